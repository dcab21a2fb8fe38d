from macronets.pipeline.standings import write_robustness
from macronets.pipeline.step import step
from macronets.replication.setup import Setup

with step(snakemake) as (order, results):
    write_robustness(Setup.from_plain(order["setup"]), results)

from macronets.pipeline.step import step
from macronets.pipeline.verdicts import write_verdicts
from macronets.replication.setup import Setup

with step(snakemake) as (order, results):
    write_verdicts(Setup.from_plain(order["setup"]), results)

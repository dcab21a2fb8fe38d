from macronets.pipeline.paper import write_paper
from macronets.pipeline.step import step
from macronets.replication.setup import Setup

with step(snakemake) as (order, results):
    write_paper(Setup.from_plain(order["setup"]), order["config"], results)

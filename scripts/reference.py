from macronets.pipeline.step import step
from macronets.replication.setup import Setup
from macronets.reporting.reference import write_reference
from macronets.reporting.run import Run

with step(snakemake) as (order, results):
    write_reference(Run.load(Setup.from_plain(order["setup"]), results))

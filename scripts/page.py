from macronets.pipeline.step import step
from macronets.replication.setup import Setup
from macronets.reporting.report import write_report
from macronets.reporting.run import Run

with step(snakemake) as (order, results):
    write_report(Run.load(Setup.from_plain(order["setup"]), results))

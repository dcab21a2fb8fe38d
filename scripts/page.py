from pathlib import Path

from macronets.pipeline.log import logged
from macronets.replication.setup import Setup
from macronets.reporting.report import write_report
from macronets.reporting.run import Run

with logged(snakemake.log[0]):
    write_report(Run.load(Setup.loads(snakemake.params.run), Path(snakemake.output[0]).parent))

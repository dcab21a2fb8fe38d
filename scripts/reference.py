from pathlib import Path

from macronets.pipeline.log import logged
from macronets.replication.setup import Setup
from macronets.reporting.reference import write_reference
from macronets.reporting.run import Run

with logged(snakemake.log[0]):
    write_reference(Run.load(Setup.loads(snakemake.params.run), Path(snakemake.input[0]).parent))

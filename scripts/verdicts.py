from pathlib import Path

from macronets.pipeline.log import logged
from macronets.pipeline.verdicts import write_verdicts
from macronets.replication.setup import Setup

with logged(snakemake.log[0]):
    write_verdicts(Setup.loads(snakemake.params.run), Path(snakemake.output[0]).parent)

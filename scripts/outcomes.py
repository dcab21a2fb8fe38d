from pathlib import Path

from macronets.pipeline.log import logged
from macronets.pipeline.outcomes import write_outcomes
from macronets.replication.variants import Study

with logged(snakemake.log[0]):
    write_outcomes(Study.loads(snakemake.params.study), Path(snakemake.output[0]).parents[1])

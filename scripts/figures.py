from pathlib import Path

from macronets.pipeline.figures import write_figures
from macronets.pipeline.log import logged
from macronets.replication.variants import Study

with logged(snakemake.log[0]):
    params, results = snakemake.params, Path(snakemake.input.tables).parents[1]
    write_figures(Study.loads(params.study), params.quick, results)

from pathlib import Path

from macronets.pipeline.log import logged
from macronets.pipeline.tables import write_tables
from macronets.replication.variants import Study

with logged(snakemake.log[0]):
    params, results = snakemake.params, Path(snakemake.output.values_csv).parents[1]
    write_tables(Study.loads(params.study), params.notes, results)

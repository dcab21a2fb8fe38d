from macronets.pipeline.figures import write_figures
from macronets.pipeline.step import step
from macronets.replication.variants import Study

with step(snakemake) as (order, results):
    write_figures(Study.loads(order["study"]), order["quick"], results)

from macronets.pipeline.outcomes import write_outcomes
from macronets.pipeline.step import step
from macronets.replication.variants import Study

with step(snakemake) as (order, results):
    write_outcomes(Study.loads(order["study"]), results)

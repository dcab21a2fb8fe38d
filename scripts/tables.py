from macronets.pipeline.step import step
from macronets.pipeline.tables import write_tables
from macronets.replication.variants import Study

with step(snakemake) as (order, results):
    write_tables(Study.loads(order["study"]), order["notes"], results)

from macronets.pipeline.jobs import run_job
from macronets.pipeline.step import step

with step(snakemake) as (order, results):
    run_job(order["tasks"], snakemake.input.series, snakemake.output[0])

from macronets.pipeline.compile import compile_kernels
from macronets.pipeline.step import step

with step(snakemake) as (order, results):
    compile_kernels(order["function"], snakemake.output[0])

from macronets.pipeline.run_yaml import write_run_yaml
from macronets.pipeline.step import step

with step(snakemake) as (order, results):
    write_run_yaml(results / "run.yaml", order["config"], results)

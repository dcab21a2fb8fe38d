# snakemake --profile workflow/profiles/slurm
# It needs the extra `slurm`, and a results folder and an environment that the nodes can see.
executor: slurm
jobs: 200
latency-wait: 60

# Most jobs take under a minute, so they go to the queue four at a time, side by side.
groups:
  - chen_racine_swanson_forecasts=forecasts
  - kuan_liu_forecasts=forecasts
  - kock_terasvirta_forecasts=forecasts
  - lgnn_forecasts=forecasts
  - mcnelis_mcadam_forecasts=forecasts
  - today_forecasts=forecasts
  - forecast=forecasts
  - robustness_job=reruns
  # A paper's tables and figures share one wait in the queue, and so do the last two steps.
  - chen_racine_swanson_tables=exhibits
  - chen_racine_swanson_figures=exhibits
  - kuan_liu_tables=exhibits
  - kuan_liu_figures=exhibits
  - kock_terasvirta_tables=exhibits
  - kock_terasvirta_figures=exhibits
  - lgnn_tables=exhibits
  - lgnn_figures=exhibits
  - mcnelis_mcadam_tables=exhibits
  - mcnelis_mcadam_figures=exhibits
  - verdicts=closing
  - page=closing
group-components:
  - forecasts=4
  - reruns=4

# Name yours here if the cluster has no defaults.
# default-resources:
#   slurm_account: my_account
#   slurm_partition: my_partition

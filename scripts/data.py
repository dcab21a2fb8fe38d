from macronets.pipeline.fetch import fetch
from macronets.pipeline.run_yaml import warn_of_other_data
from macronets.pipeline.schedule import Schedule
from macronets.pipeline.step import step
from macronets.pipeline.usable import require_fetched

# The rule has no param. Snakemake would find an older one on each series that a run left untouched.
schedule = Schedule(snakemake.config)
request = schedule.data_request

with step(snakemake, request.order) as (_, results):
    fetch(request, snakemake.output.series, results)
    require_fetched(schedule, results)
    warn_of_other_data(snakemake.config, results)

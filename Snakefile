import gc
from pathlib import Path

from snakemake.exceptions import WorkflowError

from macronets.errors import InputError
from macronets.pipeline.lock import claim
from macronets.pipeline.progress import follow
from macronets.pipeline.schedule import JUDGING, Schedule
from macronets.replication.plan import PAPERS


configfile: Path(workflow.basedir) / "config/config.yaml"


report: "workflow/report/workflow.rst"


# Planning makes many small objects, and each collection would go through all of Snakemake's too.
gc.freeze()

try:
    schedule = Schedule(config)
except InputError as error:
    raise WorkflowError(str(error)) from None

RESULTS = schedule.results
follow(workflow, logger, schedule)


include: "workflow/rules/common.smk"
include: "workflow/rules/data.smk"
include: "workflow/rules/jobs.smk"
include: "workflow/rules/papers.smk"
include: "workflow/rules/report.smk"


onstart:
    claim_results()


rule all:
    default_target: True
    input:
        after_data(f"{RESULTS}/report.html"),

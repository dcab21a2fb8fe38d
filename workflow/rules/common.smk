# What the rules share. `schedule` knows each step's settings, `files` the paths of the results,
# and `planner` what this run was asked for and which earlier results still hold.

import gc
from contextlib import contextmanager

from snakemake.exceptions import WorkflowError

from macronets.errors import InputError
from macronets.pipeline.planner import Planner
from macronets.pipeline.progress import announce
from macronets.replication.plan import PAPERS, plan_of
from macronets.replication.published import published_files


@contextmanager
def plain_errors():
    """Report what the user can put right without a traceback."""
    try:
        yield
    except InputError as error:
        raise WorkflowError(str(error)) from None


# Planning makes many small objects, and each collection would go through all of Snakemake's too.
gc.freeze()

with plain_errors():
    planner = Planner(config, workflow)
    series_to_write = planner.series_to_write()

schedule = planner.schedule
files = schedule.files
RESULTS = files.folder
announce(logger, studies=planner.studies, results=[RESULTS])


wildcard_constraints:
    paper="|".join(schedule.studies),
    job=r"[\w-]+",


def start(logs):
    announce(logger, logs=logs)
    with plain_errors():
        planner.start()
    for warning in planner.warnings():
        logger.warning(f"warning: {warning}")


# A job's param `order` holds its settings and a hash of its code. Its input `outdated` is empty
# unless the record in the results folder shows that the job must run again.


def order(step, *arguments):
    """The param, for a method of `schedule`. That takes `arguments`, then the job's wildcards."""
    return lambda wildcards: step(*arguments, *wildcard_values(wildcards)).order


def outdated(step, *arguments):
    """The input, likewise."""
    return lambda wildcards: planner.outdated(step(*arguments, *wildcard_values(wildcards)))


def wildcard_values(wildcards):
    return [wildcards[name] for name in ("paper", "job") if name in wildcards.keys()]


def job_minutes(wildcards):
    """A limit for cluster queues, with room for a slow node that has to compile."""
    return 10 + schedule.job_seconds(wildcards.paper, wildcards.job) // 10


def job_input(wildcards):
    step = schedule.job(wildcards.paper, wildcards.job)
    return {
        "series": schedule.job_series(wildcards.paper, wildcards.job),
        # A job that is due waits for the data and for run.yaml. No other may rerun for their sake.
        "first": [] if planner.is_current(step) else [files.run_yaml],
        # Not ancient: when it reran, Snakemake would skip its checks on all the jobs after it.
        "compiled": files.compiled(wildcards.paper),
        "outdated": planner.outdated(step),
    }


def own_job_input(wildcards):
    """The input of <paper>_forecasts. One that nothing makes leaves the job to `forecast`."""
    if planner.invocation.prefers_forecast(wildcards.paper):
        return {"declined": "an option names the rule forecast"}
    return job_input(wildcards)


def series_of(paper, robustness=False):
    return files.series(schedule.study(paper).series(robustness))


def run_yaml_for(rule):
    """The rule that a run was asked for sees to run.yaml. No other need rerun when that changes."""
    return [files.run_yaml] if planner.invocation.asks_for(rule) else []


def tables_input(paper):
    def paths(_):
        jobs = files.jobs(schedule.study(paper))
        given = [*series_of(paper), *published_files(paper)]
        return [*jobs, *given, *run_yaml_for(f"{paper}_tables")]

    return paths


def figures_input(paper):
    def paths(_):
        given = [*series_of(paper), *published_files(paper)]
        return [*files.results(paper), *given, *run_yaml_for(f"{paper}_figures")]

    return paths


def paper_input(paper):
    def paths(_):
        made = [*files.results(paper), files.costs(paper), *files.figures(paper)]
        made += run_yaml_for(paper)
        # Any other run shows the standings that it finds, and must not start the jobs behind them.
        if planner.wants_robustness and paper in schedule.graded:
            made.append(files.standings(paper))
        return [*made, files.provenance, *published_files(paper)]

    return paths


def pages(_):
    """What the papers' own rules write, and under `robustness` those of the further studies."""
    studies = schedule.studies if planner.wants_robustness else schedule.papers
    return [path for study in studies for path in files.page(study)]


def exhibits(paper, paths):
    """The outputs, with each table and figure marked for `snakemake --report`."""
    plan, marked = schedule.plan(paper), []
    for file in paths:
        path = Path(file)
        if path.parent.name in ("tables", "figures") and path.suffix in (".csv", ".png"):
            labels = {"name": path.stem.replace("_", " ")}
            if path.parent.name == "figures":
                labels["shows"] = plan.figures[path.stem]
            file = report(
                file,
                caption="../report/exhibit.rst",
                category=plan.authors,
                subcategory=path.parent.name,
                labels=labels,
            )
        marked.append(file)
    return marked

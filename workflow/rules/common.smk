wildcard_constraints:
    paper="|".join(schedule.studies),
    job=r"[\w-]+",


# Snakemake's default limit of 100 jobs a second never binds here. But under any limit, each job
# that ends leaves a timer that wakes the scheduler every second, and hundreds of them fill a core.
limit = getattr(workflow.scheduling_settings, "max_jobs_per_timespan", None)
if limit and (limit.max_jobs, limit.timespan) == (100, 1):
    workflow.scheduling_settings.max_jobs_per_timespan = None


def claim_results():
    try:
        claim(RESULTS)
    except InputError as error:
        raise WorkflowError(str(error)) from None


def after_data(files):
    """Ask for files once the data step has run, when it is known which series have changed."""

    def wanted(wildcards):
        checkpoints.data.get()
        return files(wildcards) if callable(files) else files

    return wanted


def paper_outputs(paper):
    return after_data(lambda _: schedule.shown_files(paper))


def series_of(papers):
    return after_data(schedule.series_files(schedule.series_of(papers)))


def reported(paper, kind):
    """Tables or figures, marked for `snakemake --report`."""
    plan = schedule.study(paper).plan
    marked = []
    for file in schedule.exhibit_files(paper, kind):
        stem, suffix = Path(file).stem, Path(file).suffix
        if suffix in (".png", ".csv"):
            labels = {"name": stem.replace("_", " ")}
            if kind == "figures":
                labels["shows"] = plan.figures[stem]
            file = report(
                file,
                caption="../report/exhibit.rst",
                category=plan.authors,
                subcategory=kind,
                labels=labels,
            )
        marked.append(file)
    return marked


def report_inputs(papers):
    files = [f"{RESULTS}/{name}.csv" for name in ("scorecard", "claims", "data/provenance")]
    for paper in papers:
        files += [f"{RESULTS}/{paper}/tables.json", f"{RESULTS}/{paper}/costs.csv"]
        files += schedule.shown_files(paper)
    return files

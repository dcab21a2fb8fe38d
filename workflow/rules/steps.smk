# The steps that every paper has. Each paper's file takes the last three by `use rule`.


rule compile:
    """Compile a paper's numerical kernels once, so that its jobs do not all do it at once."""
    input:
        outdated=outdated(schedule.compile),
    output:
        files.compiled("{paper}"),
    log:
        files.log("{paper}/compile"),
    benchmark:
        files.benchmark("{paper}/compile")
    priority: 1000
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        order=order(schedule.compile),
    script:
        "../../scripts/compile.py"


rule forecast:
    """Run one experiment of any paper: the body of every <paper>_forecasts.

    Name it in an option to reach the fits of all papers at once, as in `-R forecast`.
    """
    input:
        unpack(job_input),
    output:
        files.job("{paper}", "{job}"),
    log:
        files.log("{paper}/jobs/{job}"),
    benchmark:
        files.benchmark("{paper}/jobs/{job}")
    priority: lambda w: schedule.job_seconds(w.paper, w.job)
    threads: 1
    resources:
        mem_mb=1000,
        runtime=job_minutes,
    params:
        order=order(schedule.job),
    script:
        "../../scripts/job.py"


rule _tables:
    """The body of every <paper>_tables. It is no target."""
    log:
        files.log("{paper}/tables"),
    priority: 1000
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    script:
        "../../scripts/tables.py"


rule _figures:
    """The body of every <paper>_figures. It is no target."""
    log:
        files.log("{paper}/figures"),
    priority: 1000
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    script:
        "../../scripts/figures.py"

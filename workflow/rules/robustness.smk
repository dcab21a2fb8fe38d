# Each claim under every other reading of its paper and under other seeds. These rules run only
# when `robustness` or `reference` is asked for. The pages then wait for them and show the standings.


use rule forecast as robustness_job with:
    """Run an experiment again under another reading of the paper, or with other seeds."""
    output:
        files.rerun("{paper}", "{job}"),
    log:
        files.log("{paper}/robustness/{job}"),
    benchmark:
        files.benchmark("{paper}/robustness/{job}")


rule outcomes:
    """Make a paper's tables and decide its claims under each reading and seed."""
    input:
        lambda w: files.jobs(schedule.study(w.paper)),
        lambda w: files.reruns(schedule.study(w.paper)),
        lambda w: series_of(w.paper, robustness=True),
        lambda w: published_files(w.paper),
        outdated=outdated(schedule.outcomes),
    output:
        files.outcomes("{paper}"),
    log:
        files.log("{paper}/outcomes"),
    benchmark:
        files.benchmark("{paper}/outcomes")
    priority: 1000
    threads: 1
    resources:
        mem_mb=2000,
        runtime=20,
    params:
        order=order(schedule.outcomes),
    script:
        "../../scripts/outcomes.py"


rule standings:
    """Give each of a paper's claims its standing, and each value that differs its cause."""
    input:
        files.outcomes("{paper}"),
        lambda w: files.results(w.paper),
        lambda w: series_of(w.paper, robustness=True),
        lambda w: published_files(w.paper),
        outdated=outdated(schedule.standings),
    output:
        files.standings("{paper}"),
        directory(files.readings("{paper}")),
    log:
        files.log("{paper}/standings"),
    benchmark:
        files.benchmark("{paper}/standings")
    priority: 1000
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        order=order(schedule.standings),
    script:
        "../../scripts/standings.py"


rule robustness:
    """All of the default run, our own study of today's data, and every claim's standing."""
    input:
        [files.standings(study) for study in schedule.graded],
        files.report,
        outdated=outdated(schedule.robustness),
    output:
        files.robustness,
    log:
        files.log("robustness"),
    benchmark:
        files.benchmark("robustness")
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        order=order(schedule.robustness),
    script:
        "../../scripts/robustness.py"


rule reference:
    """Replace results/reference, the record of one full run that is kept in git.

    It declares no output, or Snakemake would delete that folder before a partial run is refused.
    """
    input:
        files.robustness,
    log:
        files.log("reference"),
    localrule: True
    params:
        order=order(schedule.reference),
    script:
        "../../scripts/reference.py"

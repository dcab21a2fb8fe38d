# It reruns, and so clears the standings, whenever the robustness results may no longer apply.
rule verdicts:
    input:
        f"{RESULTS}/data/provenance.csv",
        schedule.published_files(schedule.papers),
        [schedule.frame_files(paper) for paper in schedule.papers],
        [f"{RESULTS}/{paper}/tables.json" for paper in schedule.papers],
        series_of(schedule.papers),
    output:
        report(f"{RESULTS}/scorecard.csv", caption="../report/scorecard.rst", category="Verdicts"),
        report(f"{RESULTS}/claims.csv", caption="../report/claims.rst", category="Verdicts"),
    log:
        f"{RESULTS}/logs/verdicts.log",
    conda:
        "../../environment.yml"
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        run=schedule.run,
    script:
        "../../scripts/verdicts.py"


rule page:
    input:
        report_inputs(schedule.papers),
    output:
        report(f"{RESULTS}/report.html", caption="../report/page.rst", category="Verdicts"),
    log:
        f"{RESULTS}/logs/page.log",
    conda:
        "../../environment.yml"
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        run=schedule.run,
        code=schedule.page_code(),
    script:
        "../../scripts/page.py"


# This also writes the verdicts and the page again, with standings and causes. As their inputs,
# its results would pull the robustness jobs into the default run.
rule robustness:
    input:
        after_data([f"{RESULTS}/{paper}/outcomes.json" for paper in schedule.studies]),
        after_data(report_inputs(schedule.studies)),
        after_data(f"{RESULTS}/report.html"),
    output:
        [f"{RESULTS}/{name}.csv" for name in ("robustness", "readings", "causes")],
        f"{RESULTS}/robustness.json",
    log:
        f"{RESULTS}/logs/robustness.log",
    conda:
        "../../environment.yml"
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        run=schedule.run,
    script:
        "../../scripts/robustness.py"


# No output is declared: Snakemake would delete the tracked folder before an incomplete run is refused.
rule reference:
    input:
        after_data(f"{RESULTS}/robustness.csv"),
    log:
        f"{RESULTS}/logs/reference.log",
    localrule: True
    conda:
        "../../environment.yml"
    params:
        run=schedule.run,
    script:
        "../../scripts/reference.py"

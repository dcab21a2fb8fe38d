# Our own study of today's data, and any that the config names, get a paper's last three rules.
# `use rule` cannot take a name from a variable, so they are written in full. Their experiments
# run under the rule `forecast`, but for those of our own study.


use rule forecast as today_forecasts with:
    """Forecast today's prices or unemployment with one kind of model."""
    input:
        unpack(own_job_input),
    wildcard_constraints:
        paper="today",
    resources:
        mem_mb=lambda w: 1500 if w.job.startswith("chronos") else 1000,
        runtime=job_minutes,


ruleorder: today_forecasts > forecast


for study in planner.studies:
    if study in PAPERS:
        continue

    rule:
        """The study's tables."""
        name:
            f"{study}_tables"
        input:
            tables_input(study),
            outdated=outdated(schedule.tables, study),
        output:
            exhibits(study, files.tables(study)),
        log:
            files.log(f"{study}/tables"),
        benchmark:
            files.benchmark(f"{study}/tables")
        priority: 1000
        threads: 1
        resources:
            mem_mb=1000,
            runtime=10,
        params:
            order=order(schedule.tables, study),
            citation=plan_of(study).citation,
        script:
            "../../scripts/tables.py"

    rule:
        """The study's figures."""
        name:
            f"{study}_figures"
        input:
            figures_input(study),
            outdated=outdated(schedule.figures, study),
        output:
            exhibits(study, files.figures(study)),
        log:
            files.log(f"{study}/figures"),
        benchmark:
            files.benchmark(f"{study}/figures")
        priority: 1000
        threads: 1
        resources:
            mem_mb=1000,
            runtime=10,
        params:
            order=order(schedule.figures, study),
            citation=plan_of(study).citation,
        script:
            "../../scripts/figures.py"

    rule:
        """Decide the study's claims, and write its page."""
        name:
            study
        input:
            paper_input(study),
            outdated=outdated(planner.paper, study),
        output:
            files.page(study),
        log:
            files.log(f"{study}/page"),
        benchmark:
            files.benchmark(f"{study}/page")
        priority: 1000
        threads: 1
        resources:
            mem_mb=1000,
            runtime=10,
        params:
            order=order(planner.paper, study),
        script:
            "../../scripts/paper.py"

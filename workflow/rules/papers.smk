# One rule a paper: `snakemake lgnn` writes that paper's tables and figures.
for paper in dict.fromkeys([*PAPERS, *schedule.studies]):

    rule:
        name:
            paper
        input:
            paper_outputs(paper),


# Each paper has its own list of tables and figures, so each gets its own pair of rules.
for paper in schedule.studies:

    rule:
        name:
            f"{paper}_tables"
        input:
            jobs=schedule.job_files(paper),
            series=series_of([paper]),
        output:
            reported(paper, "tables"),
            schedule.frame_files(paper),
            f"{RESULTS}/{paper}/tables.json",
            f"{RESULTS}/{paper}/costs.csv",
            values_csv=f"{RESULTS}/{paper}/values.csv",
        log:
            f"{RESULTS}/logs/{paper}/tables.log",
        priority: 1000
        conda:
            "../../environment.yml"
        threads: 1
        resources:
            mem_mb=1000,
            runtime=10,
        params:
            study=schedule.study(paper).dumps(),
            citation=schedule.study(paper).plan.citation,
            notes=schedule.notes(paper),
            quick=schedule.options.quick,
            code=schedule.code("pipeline.tables", [paper], "tables"),
        script:
            "../../scripts/tables.py"

    rule:
        name:
            f"{paper}_figures"
        input:
            schedule.frame_files(paper),
            tables=f"{RESULTS}/{paper}/tables.json",
            series=series_of([paper]),
        output:
            reported(paper, "figures"),
        log:
            f"{RESULTS}/logs/{paper}/figures.log",
        priority: 1000
        conda:
            "../../environment.yml"
        threads: 1
        resources:
            mem_mb=1000,
            runtime=10,
        params:
            study=schedule.study(paper).dumps(),
            citation=schedule.study(paper).plan.citation,
            quick=schedule.options.quick,
            code=schedule.code("pipeline.figures", [paper], "figures"),
        script:
            "../../scripts/figures.py"


# A paper's tables and claims under each of its readings and seeds.
rule outcomes:
    input:
        after_data(lambda w: schedule.job_files(w.paper)),
        after_data(lambda w: schedule.rerun_files(w.paper)),
        after_data(lambda w: schedule.series_files(schedule.series_of([w.paper], True))),
        lambda w: schedule.published_files([w.paper]),
    output:
        f"{RESULTS}/{{paper}}/outcomes.json",
    log:
        f"{RESULTS}/logs/{{paper}}/outcomes.log",
    priority: 1000
    conda:
        "../../environment.yml"
    threads: 1
    resources:
        mem_mb=2000,
        runtime=20,
    params:
        study=lambda w: schedule.study(w.paper).dumps(),
        code=lambda w: schedule.code("pipeline.outcomes", [w.paper], *JUDGING),
    script:
        "../../scripts/outcomes.py"

# One job fills numba's cache, so that a paper's other jobs do not all compile at once.
# Its flag must not be marked ancient: when it reran, Snakemake would then skip the checks on all
# the jobs after it, and keep their stale results.
rule compile:
    output:
        f"{RESULTS}/{{paper}}/.compiled",
    log:
        f"{RESULTS}/logs/{{paper}}/compile.log",
    priority: 1000
    conda:
        "../../environment.yml"
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        function=lambda w: schedule.study(w.paper).plan.warm_up,
        code=lambda w: schedule.warm_up_code(w.paper),
    script:
        "../../scripts/compile.py"


rule forecast:
    input:
        series=after_data(lambda w: schedule.job_series(w.paper, w.job)),
        compiled=rules.compile.output[0],
    output:
        f"{RESULTS}/{{paper}}/jobs/{{job}}.zip",
    log:
        f"{RESULTS}/logs/{{paper}}/jobs/{{job}}.log",
    priority: lambda w: schedule.job_seconds(w.paper, w.job)
    conda:
        "../../environment.yml"
    threads: 1
    resources:
        mem_mb=1000,
        # A limit for cluster queues, with room for a slow node that has to compile.
        runtime=lambda w: 10 + schedule.job_seconds(w.paper, w.job) // 10,
    params:
        order=lambda w: schedule.order(w.paper, w.job),
    script:
        "../../scripts/job.py"


use rule forecast as robustness_job with:
    output:
        f"{RESULTS}/{{paper}}/robustness/{{job}}.zip",
    log:
        f"{RESULTS}/logs/{{paper}}/robustness/{{job}}.log",

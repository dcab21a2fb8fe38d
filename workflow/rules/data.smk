rule data:
    """Fetch the series, and say where each came from.

    When only some have changed, it writes those alone, so that no other job reruns.
    """
    input:
        outdated=lambda _: planner.data_outdated(),
    output:
        series=series_to_write,
        provenance=files.provenance,
    log:
        files.log("data"),
    priority: 1000
    localrule: True
    script:
        "../../scripts/data.py"


rule run_yaml:
    """Write the config that repeats this run, with its version, commit and series."""
    input:
        files.provenance,
        outdated=outdated(schedule.run_yaml),
    output:
        files.run_yaml,
    log:
        files.log("run_yaml"),
    priority: 1000
    localrule: True
    params:
        order=order(schedule.run_yaml),
    script:
        "../../scripts/run_yaml.py"

"""Accuracy beside the AR's, and how often a difference is significant."""

from macronets.exhibits.table import Table
from macronets.papers.today.scores import GROUPS, MODELS, case_label, mean, scores
from macronets.papers.today.settings import Settings
from macronets.replication.results import Results

_LEVEL = 0.05
_ABSENT = "no series is long enough, or this run leaves the model out"
_GROUPS = {
    "papers": "Mean: the papers' networks",
    "across": "Mean: networks trained across series",
    "twins": "Mean: their linear twins",
}


def tables(results: Results[Settings]) -> list[Table]:
    """A row for each model, and a column for each panel and horizon."""
    scored = scores(results)
    design = results.settings.design
    cases = {**dict(list(scored.groupby("case", sort=False))), "all": scored}
    labels = MODELS | _GROUPS | {case: case_label(case) for case in cases}
    forecasts = results.frames["forecasts"]
    covered = [
        f"{panel.capitalize()}: {own['series'].nunique()} series, each over its last "
        f"{design.origins} origins, between {own['origin'].min()} and {own['origin'].max()}."
        for panel, own in (forecasts.groupby("panel") if len(forecasts) else ())
    ]
    title = f"{results.settings.loss.upper()} over the AR's: geometric means over the series"
    accuracy = Table("accuracy", title, ["Model"], labels, list(covered))
    note = "Added after seeing results, since one fit that explodes can move a mean."
    medians = Table("medians", "The median series' ratio†", ["Model"], labels, [f"† {note}"])
    note = f"Two-sided Diebold-Mariano tests at {_LEVEL:.0%}, with the small-sample correction."
    title = "Series on which a model is significantly better / worse than the AR"
    tests = Table("significance", title, ["Model"], labels, [*covered, note])
    for case, own in cases.items():
        for row, models in ({name: (name,) for name in MODELS} | GROUPS).items():
            some = own[own["model"].isin(models)]
            accuracy.set(row, case, mean(some["ratio"]), reason=_ABSENT)
            medians.set(row, case, float(some["ratio"].astype(float).median()), reason=_ABSENT)
            if row in MODELS and case != "all":
                clear = some["ratio"][some["pvalue"] < _LEVEL]
                counts = f"{(clear < 1).sum()} / {(clear > 1).sum()}" if len(some) else None
                tests.set(row, case, counts, reason=_ABSENT)
    return [accuracy, medians, tests]

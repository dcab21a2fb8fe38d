"""Accuracy beside the AR's, with intervals, and how often a difference is significant."""

import math
from collections.abc import Iterable

import pandas as pd

from macronets.exhibits.table import Table
from macronets.papers.today.description import on_chronos
from macronets.papers.today.intervals import COVERAGE, Interval, Resampled
from macronets.papers.today.scores import (
    GROUPS,
    case_label,
    errors,
    has_chronos,
    models_of,
    power_of,
    scores,
)
from macronets.papers.today.settings import CHRONOS, Settings
from macronets.replication.results import Results

_LEVEL = 0.05
_ABSENT = "no series is long enough, or this run leaves the model out"
_ONE_YEAR = "an interval needs origins in two calendar years"
_GROUPS = {
    "papers": "Mean: the papers' networks",
    "across": "Mean: networks trained across series",
    "twins": "Mean: their linear twins",
}
# By the name of a comparison: its label, its models, and their rivals where those are not the AR.
_COMPARISONS = {
    "papers": ("The papers' networks over the AR", GROUPS["papers"], ()),
    "across": ("Networks trained across series over the AR", GROUPS["across"], ()),
    "twins": ("Their linear twins over the AR", GROUPS["twins"], ()),
    "hidden": ("Those networks over their linear twins", GROUPS["across"], GROUPS["twins"]),
    "ensemble": ("The ensemble over the AR", ("ensemble",), ()),
}
_OF_CHRONOS = {CHRONOS: ("Chronos-2 over the AR†", (CHRONOS,), ())}
_ON_INTERVALS = (
    f"{COVERAGE:.0%} intervals resample calendar years of origins, the same years for all series†."
)
_AFTER = "† Added after seeing results."


def tables(results: Results[Settings]) -> list[Table]:
    """A row for each model, and a column for each panel and horizon; then the main comparisons."""
    scored = scores(results)
    resampled = Resampled(errors(results), power_of(results))
    cases = [*scored["case"].unique(), "all"]
    shown = models_of(results)
    rows = {name: (name,) for name in shown} | GROUPS
    labels = shown | _GROUPS | {case: case_label(case) for case in cases}
    covered = _covered(results)
    loss = results.settings.loss.upper()
    title = f"{loss} over the AR's: geometric means over the series"
    accuracy = Table("accuracy", title, ["Model"], labels, [*covered, _ON_INTERVALS, _AFTER])
    notes = [_ON_INTERVALS, "One fit that explodes can move a mean, and not a median.", _AFTER]
    medians = Table("medians", "The median series' ratio†", ["Model"], labels, notes)
    for case in cases:
        for row, models in rows.items():
            _set_with_interval(accuracy, row, case, resampled.mean(models, case))
            _set_with_interval(medians, row, case, resampled.median(models, case))
    comparisons = _comparisons(resampled, cases, loss, has_chronos(results))
    comparisons.notes[:0] = covered
    significance = _significance(scored, shown, labels, covered)
    if has_chronos(results):
        significance.notes.append(_AFTER)
    made = [accuracy, comparisons, medians, significance]
    if note := " ".join(on_chronos(results)):
        for table in made:
            table.notes.insert(0, note)
    return made


def _covered(results: Results[Settings]) -> list[str]:
    forecasts = results.frames["forecasts"]
    origins = results.settings.design.origins
    return [
        f"{panel.capitalize()}: {own['series'].nunique()} series, each over its last "
        f"{origins} origins, between {own['origin'].min()} and {own['origin'].max()}."
        for panel, own in (forecasts.groupby("panel") if len(forecasts) else ())
    ]


def _set_with_interval(table: Table, row: str, case: str, found: Interval) -> None:
    mark = "" if math.isnan(found.low) else f" [{found.low:.3f}, {found.high:.3f}]"
    table.set(row, case, found.ratio, mark=mark, reason=_ABSENT)


def _comparisons(resampled: Resampled, cases: list[str], loss: str, with_chronos: bool) -> Table:
    """What the claims are decided by, for all series and for each panel."""
    panels = dict.fromkeys(["all", *(case.partition("/")[0] for case in cases)])
    compared = _COMPARISONS | _OF_CHRONOS if with_chronos else _COMPARISONS
    labels = {name: label for name, (label, *_) in compared.items()}
    labels |= {panel: case_label(panel) for panel in panels}
    labels |= {"ratio": "Ratio", "low": "Lower end", "high": "Upper end"}
    title = f"The main comparisons: ratios of {loss}, over both horizons"
    table = Table("comparisons", title, ["Comparison", "Series"], labels, [_ON_INTERVALS, _AFTER])
    for name, (_, models, rivals) in compared.items():
        for panel in panels:
            found = resampled.mean(models, panel, over=rivals)
            reason = _ABSENT if math.isnan(found.ratio) else _ONE_YEAR
            for column, value in found._asdict().items():
                table.set(f"{name}/{panel}", column, value, reason=reason)
    return table


def _significance(
    scored: pd.DataFrame, models: Iterable[str], labels: dict[str, str], covered: list[str]
) -> Table:
    note = f"Two-sided Diebold-Mariano tests at {_LEVEL:.0%}, with the small-sample correction."
    title = "Series on which a model is significantly better / worse than the AR"
    table = Table("significance", title, ["Model"], labels, [*covered, note])
    for case, own in scored.groupby("case", sort=False):
        for model in models:
            some = own[own["model"] == model]
            clear = some["ratio"][some["pvalue"] < _LEVEL]
            counts = f"{(clear < 1).sum()} / {(clear > 1).sum()}" if len(some) else None
            table.set(model, str(case), counts, reason=_ABSENT)
    return table

"""A user's models in the finished tables of real series. No cell of the paper's models changes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from macronets.arrays import FloatArray
from macronets.exhibits.table import Table
from macronets.papers.kock_terasvirta import layout
from macronets.papers.kock_terasvirta.country_tables import RANKED, TEST_NOTE
from macronets.papers.kock_terasvirta.design import (
    FILTERS,
    FORMS,
    LABELS,
    OWN_TESTS,
    WAYS,
    by_country_name,
    table_name,
)
from macronets.papers.kock_terasvirta.duels import replaced_share
from macronets.papers.kock_terasvirta.panel import Panel
from macronets.papers.kock_terasvirta.scores import BENCHMARK, Scores, mean, ranks, signed_ranks
from macronets.papers.kock_terasvirta.settings import Settings
from macronets.replication.application import OwnModel
from macronets.replication.own_models import failures
from macronets.replication.results import Results

_ROLES = {
    "regressor": "gets the networks' lags, targets, estimations and filters",
    "selector": "picks from the networks' candidates, and least squares estimates its choice",
    "forecaster": "gets the series itself, so the same forecasts stand for every form and method",
}
_RANK_NOTE = (
    "Each of your models is given the rank that a listed forecast with its errors would have, so "
    "it moves no other's."
)


def signs(scores: Scores, errors: FloatArray, rivals: FloatArray) -> list[str]:
    """For each series, the mark of a signed-rank test on the dates that both have."""
    tests = (signed_ranks(np.abs(errors[None, s]), np.abs(rivals[s])) for s in scores.spans)
    return [layout.mark(pvalue[0], z[0]) for pvalue, z in tests]


def reference_selector(settings: Settings) -> str:
    """The network that a user's models are tested against: the paper's best, if it runs."""
    selectors = settings.models.selectors
    return "marginal_bridge" if "marginal_bridge" in selectors else selectors[0]


@dataclass(frozen=True)
class Entrant:
    """A user's model in one panel."""

    model: OwnModel
    panel: Panel

    @property
    def label(self) -> str:
        return f"Your {self.model.name}"

    @property
    def role(self) -> str:
        """A key of `_ROLES`, or nothing if it has no rows."""
        own = self.panel.own
        roles = own.loc[own["model"] == self.model.key, "role"] if len(own) else []
        return next(iter(roles), "")

    @property
    def failure(self) -> str:
        return failures(self.panel.own, [self.model]).get(self.model.key, "")

    @property
    def reason(self) -> str:
        """Why a cell of its is empty."""
        return "the model failed" if self.failure else "the model has no forecasts of this series"

    @property
    def notes(self) -> list[str]:
        notes = [f"{self.label} {_ROLES[self.role]}."] if self.role else []
        if self.failure:
            notes.append(
                f"{self.failure} Its cells cover only the dates at which it gave a forecast, and "
                "compare it with the others on those dates."
            )
        return notes

    @property
    def ways(self) -> list[tuple[str, str]]:
        """Those in which it is ranked and tested."""
        return WAYS[:1] if self.role == "forecaster" else WAYS

    def errors(self, filter_name: str, way: tuple[str, str], horizon: int) -> FloatArray:
        return self.panel.scores.of(filter_name, (*way, self.model.key), horizon)

    def enter(self, table: Table) -> Table:
        """The table, with its label and notes."""
        table.labels[self.model.key] = self.label
        table.notes += [note for note in self.notes if note not in table.notes]
        return table


def with_own_models(
    tables: Sequence[Table], panels: Mapping[str, Panel], results: Results[Settings]
) -> list[Table]:
    """The tables with each model's cells, and one of tests against a network."""
    models = results.application.entered
    if not models:
        return list(tables)
    by_name = {table.name: table for table in tables}
    entrants = [Entrant(model, panel) for panel in panels.values() for model in models]
    for entrant in entrants:
        _add_ratios(entrant, by_name)
        _add_by_series(entrant, by_name)
        _add_comparisons(entrant, by_name)
        _add_insanity(entrant, by_name["insane"])
        if entrant.role == "selector":
            _add_sizes(entrant, by_name)
    return [*tables, _against_network(entrants, reference_selector(results.settings))]


def _add_ratios(entrant: Entrant, tables: Mapping[str, Table]) -> None:
    scores = entrant.panel.scores
    for way in WAYS:
        table = entrant.enter(tables[table_name(entrant.panel.design, *way)])
        for filter_name, horizon in product(FILTERS, scores.horizons):
            ratio = mean(scores.relative(entrant.errors(filter_name, way, horizon), horizon))
            row = f"{filter_name}/{horizon}"
            table.set(row, entrant.model.key, ratio, layout.digits(ratio), reason=entrant.reason)


def _add_by_series(entrant: Entrant, tables: Mapping[str, Table]) -> None:
    panel = entrant.panel
    scores = panel.scores
    for way, horizon in product(WAYS, scores.horizons):
        table = entrant.enter(tables[by_country_name(panel.design, *way)])
        errors = entrant.errors("ar_filter", way, horizon)
        ratios = scores.relative(errors, horizon)
        marks = signs(scores, errors, scores.of("unfiltered", BENCHMARK, horizon))
        for series, ratio, mark in zip(scores.series, ratios, marks, strict=True):
            row = f"{panel.members[series].key}/{horizon}"
            table.set(row, entrant.model.key, ratio, mark=mark, reason=entrant.reason)


def _add_sizes(entrant: Entrant, tables: Mapping[str, Table]) -> None:
    scores = entrant.panel.scores
    key = entrant.model.key
    for form, column in product(FORMS, layout.SIZES):
        table = entrant.enter(tables[table_name(entrant.panel.design, form, "sizes")])
        size = scores.mean(scores.of(column, (form, "recursive", key), scores.horizons[0]))
        table.set(f"recursive/{key}", column, size, ".2f", reason=entrant.reason)


def _add_insanity(entrant: Entrant, table: Table) -> None:
    panel = entrant.panel
    key = entrant.model.key
    entrant.enter(table)
    for way in WAYS:
        share = 100 * replaced_share(panel.scores, key, [way])
        table.set("/".join((panel.design, *way)), key, share, ".2f", reason=entrant.reason)


def _add_comparisons(entrant: Entrant, tables: Mapping[str, Table]) -> None:
    scores = entrant.panel.scores
    ranked = entrant.enter(tables[f"{entrant.panel.design}_ranks"])
    tested = entrant.enter(tables[f"{entrant.panel.design}_wilcoxon"])
    if _RANK_NOTE not in ranked.notes:
        ranked.notes.append(_RANK_NOTE)
    for way, horizon in product(entrant.ways, scores.horizons):
        cell = "/".join((*way, entrant.model.key)), str(horizon)
        errors = entrant.errors("ar_filter", way, horizon)
        joined = np.vstack([scores.absolute(RANKED, horizon), np.abs(errors)])
        # Less a half, so that a copy of a listed forecast gets that one's rank.
        ranked.set(*cell, scores.mean(ranks(joined)[-1] - 0.5), ".2f", reason=entrant.reason)
        counts = _counts(scores, errors, scores.of("unfiltered", BENCHMARK, horizon))
        tested.set(*cell, counts, reason=entrant.reason)


def _counts(scores: Scores, errors: FloatArray, rivals: FloatArray) -> str | None:
    if np.isnan(errors).all():
        return None
    marks = signs(scores, errors, rivals)
    return f"{marks.count('*')} / {marks.count('‡')}"


def _against_network(entrants: Sequence[Entrant], selector: str) -> Table:
    panels = {entrant.panel.design: entrant.panel for entrant in entrants}
    table = layout.new_table(
        OWN_TESTS,
        f"Wilcoxon signed-rank tests of your models against a network ({LABELS[selector]})",
        ["Series", "Model", "Form", "Method"],
        [
            *(panel.coverage for panel in panels.values()),
            "The number of series in which absolute errors are smaller, then larger, than those of "
            "the network of the same form and method. Both have passed the AR filter.",
            TEST_NOTE,
        ],
    )
    for entrant in entrants:
        scores = entrant.panel.scores
        layout.by_horizon(entrant.enter(table), scores.horizons)
        for way, horizon in product(WAYS, scores.horizons):
            network = scores.of("ar_filter", (*way, selector), horizon)
            counts = _counts(scores, entrant.errors("ar_filter", way, horizon), network)
            row = "/".join((entrant.panel.design, entrant.model.key, *way))
            table.set(row, str(horizon), counts, reason=entrant.reason)
    return table

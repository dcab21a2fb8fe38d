"""The paper's conclusions, each as a function of the ratios in Tables 1 to 13."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from statistics import fmean
from typing import NamedTuple

from macronets.exhibits.table import Table
from macronets.papers.kock_terasvirta.country_tables import countries_of
from macronets.papers.kock_terasvirta.design import (
    COUNTRIES,
    FORMS,
    LABELS,
    METHODS,
    PRICE_TABLES,
    SELECTORS,
)
from macronets.papers.kock_terasvirta.settings import (
    Settings,
)
from macronets.replication.evidence import Evidence
from macronets.replication.readings import Key
from macronets.replication.results import Claim, Results, verdict

Ratios = Mapping[Key, float]
_PRICES = [(form, method) for form in FORMS for method in METHODS]


class Outcome(NamedTuple):
    """Whether each case bears a claim out, the numbers in words, and one number for them all."""

    cases: list[bool]
    evidence: str = ""
    value: float = math.nan


@dataclass(frozen=True)
class Statement:
    """A claim, the function that decides it, and what its outcome's `value` measures."""

    text: str
    decide: Callable[[Ratios], Outcome]
    quantity: str
    simulated: bool = False


def ratios_of(tables: Iterable[Table]) -> dict[Key, float]:
    """The filled cells of the numbered tables."""
    return {
        (table.name, row, column): cell.value
        for table in tables
        if table.name.isdigit()
        for (row, column), cell in table.cells.items()
        if isinstance(cell.value, float)
    }


def _panel(
    ratios: Ratios, table: str, filter_name: str = "ar_filter"
) -> dict[int, dict[str, float]]:
    """The selectors' ratios by horizon, where all four have one."""
    rows = {row for name, row, _ in ratios if name == table and row.startswith(filter_name)}
    return {
        int(row.split("/")[1]): {selector: ratios[table, row, selector] for selector in SELECTORS}
        for row in sorted(rows, key=lambda row: int(row.split("/")[1]))
        if all((table, row, selector) in ratios for selector in SELECTORS)
    }


def _rival(row: Mapping[str, float], selector: str, pick: Callable[..., str] = min) -> str:
    return pick((name for name in row if name != selector), key=row.get)


def bridge_is_best(ratios: Ratios) -> Outcome:
    """A case for each of Tables 10 to 13, on ratios averaged over the horizons."""
    gaps, parts = [], []
    for form, method in _PRICES:
        if panel := _panel(ratios, PRICE_TABLES[form, method]):
            means = {name: fmean(row[name] for row in panel.values()) for name in SELECTORS}
            rival = _rival(means, "marginal_bridge")
            gaps.append(means["marginal_bridge"] - means[rival])
            parts.append(
                f"{method} on {form} {means['marginal_bridge']:.3f} against {means[rival]:.3f} "
                f"({LABELS[rival]})"
            )
    lead = "The bridge's RMSFE ratio and the best other selector's, averaged over horizons"
    return _outcome([gap < 0 for gap in gaps], lead, parts, gaps)


def direct_beats_recursive(ratios: Ratios) -> Outcome:
    """A case for each form and each horizon beyond one month, on the mean of the selectors."""
    gaps, parts = [], []
    for form in FORMS:
        recursive, direct = (_panel(ratios, PRICE_TABLES[form, method]) for method in METHODS)
        for horizon in (h for h in direct if h > 1 and h in recursive):
            own, other = fmean(direct[horizon].values()), fmean(recursive[horizon].values())
            gaps.append(own - other)
            parts.append(f"{form} at {horizon} months {own:.3f} against {other:.3f}")
    lead = "The four networks' mean RMSFE ratio, direct against recursive"
    return _outcome([gap < 0 for gap in gaps], lead, parts, gaps)


def levels_beat_differences(ratios: Ratios) -> Outcome:
    """A case for each method and horizon, on the best selector of each form.

    One month ahead the two methods coincide, and count once.
    """
    gaps, parts = [], []
    for method in METHODS:
        differences, levels = (_panel(ratios, PRICE_TABLES[form, method]) for form in FORMS)
        for horizon in (h for h in levels if h in differences and (h, method) != (1, "direct")):
            own, other = min(levels[horizon].values()), min(differences[horizon].values())
            gaps.append(own - other)
            parts.append(f"{method}, h = {horizon}, {own:.3f} against {other:.3f}")
    lead = "The best network's RMSFE ratio on levels against the best on differences"
    return _outcome([gap < 0 for gap in gaps], lead, parts, gaps)


def networks_go_insane(ratios: Ratios) -> Outcome:
    """A case for each selector, on its worst cell of Tables 10 to 13."""
    factors: dict[str, list[float]] = {}
    for table in (PRICE_TABLES[key] for key in _PRICES):
        filtered = _panel(ratios, table)
        for horizon, row in _panel(ratios, table, "unfiltered").items():
            for name in SELECTORS:
                factors.setdefault(name, []).append(row[name] / filtered[horizon][name])
    worst = [max(values) for values in factors.values()]
    parts = [f"{LABELS[name]} {factor:.3g}" for name, factor in zip(factors, worst, strict=True)]
    lead = "The largest factor by which the unfiltered RMSFE ratio exceeds the filtered"
    cases = [factor > 2 for factor in worst]
    return _outcome(cases, lead, parts, cases)


def no_recursive_network_beats_ar(ratios: Ratios) -> Outcome:
    """A case for each selector and horizon of Table 10, under the kinder of the two filters."""
    ignorant, linear = (_panel(ratios, "10", name) for name in ("sw_filter", "ar_filter"))
    lowest = {
        (name, horizon): min(row[name], ignorant[horizon][name])
        for horizon, row in linear.items()
        for name in SELECTORS
    }
    if not lowest:
        return Outcome([])
    (name, horizon), least = min(lowest.items(), key=lambda item: item[1])
    cases = [ratio > 1 for ratio in lowest.values()]
    evidence = (
        f"The RMSFE ratio to the AR is above 1 under both filters in {sum(cases)} of {len(cases)} "
        f"pairs of selector and horizon; the lowest is {least:.3f} ({LABELS[name]}, h = {horizon})."
    )
    return Outcome(cases, evidence, least)


def _autometrics(ratios: Ratios, tables: Mapping[str, str], best: bool) -> Outcome:
    gaps, parts = [], []
    for table, method in tables.items():
        for horizon, row in _panel(ratios, table).items():
            if (horizon, method) != (1, "direct"):
                rival = _rival(row, "autometrics", min if best else max)
                gaps.append(row["autometrics"] - row[rival])
                parts.append(
                    f"{method}, h = {horizon}, {row['autometrics']:.3f} against {row[rival]:.3f} "
                    f"({LABELS[rival]})"
                )
    lead = f"The Autometrics-style RMSFE ratio and the {'best' if best else 'worst'} other one"
    return _outcome([gap < 0 if best else gap > 0 for gap in gaps], lead, parts, gaps)


def _outcome(cases: list[bool], lead: str, parts: list[str], values: Iterable[float]) -> Outcome:
    if not cases:
        return Outcome([])
    evidence = f"True in {sum(cases)} of {len(cases)} cases. {lead}: {'; '.join(parts)}."
    return Outcome(cases, evidence, fmean(values))


STATEMENTS = (
    Statement(
        "Of four ways to select a network's hidden units, the marginal bridge gives the most "
        "accurate filtered forecasts of consumer prices.",
        bridge_is_best,
        "Bridge's RMSFE ratio minus the best other selector's",
    ),
    Statement(
        "Networks forecast consumer prices better directly, with a model for each horizon, than "
        "by iterating a one-month model.",
        direct_beats_recursive,
        "Networks' mean RMSFE ratio, direct minus recursive",
    ),
    Statement(
        "The best network on price levels is more accurate than the best on differences.",
        levels_beat_differences,
        "Best network's RMSFE ratio, levels minus differences",
    ),
    Statement(
        "Unfiltered, every selector gives some insane price forecasts, enough to double its RMSFE.",
        networks_go_insane,
        "Share of selectors whose RMSFE doubles somewhere without a filter",
    ),
    Statement(
        "Even filtered, no recursive network on differences forecasts prices better than the "
        "linear autoregression.",
        no_recursive_network_beats_ar,
        "Lowest filtered RMSFE ratio of a recursive network on differences",
    ),
    Statement(
        "Autometrics gives the best filtered recursive forecasts when the true hidden units are "
        "among the candidates.",
        lambda ratios: _autometrics(ratios, {"1": "recursive"}, best=True),
        "Sunspot network: Autometrics-style RMSFE ratio minus the best other selector's",
        simulated=True,
    ),
    Statement(
        "Autometrics gives the worst filtered forecasts when the true process is a linear AR(1).",
        lambda ratios: _autometrics(ratios, {"4": "recursive", "5": "direct"}, best=False),
        "AR(1): Autometrics-style RMSFE ratio minus the worst other selector's",
        simulated=True,
    ),
)


def claims(results: Results[Settings]) -> list[Claim]:
    """The verdicts. All but the claim on insane forecasts are judged after filtering."""
    ratios, codes = ratios_of(results.tables.values()), countries_of(results, "prices")
    scope = ""
    if len(codes) < len(COUNTRIES):
        names = ", ".join(COUNTRIES[code] for code in codes)
        scope = f"On {len(codes)} of the paper's {len(COUNTRIES)} countries only ({names}). "
    made = []
    for statement in STATEMENTS:
        cases, evidence, _ = statement.decide(ratios)
        if not cases:
            evidence = "It needs forecasts by all four selectors, which this run lacks."
        elif not statement.simulated:
            evidence = scope + evidence
        made.append(Claim(statement.text, verdict(cases), evidence, statement is STATEMENTS[0]))
    return made


def rests_on(evidence: Evidence) -> str:
    """What the headline result rests on."""
    held, seeds = evidence.main.held(STATEMENTS[0].text)
    return f"With our own pool of hidden units the bridge is best under {held} of {seeds} seeds."

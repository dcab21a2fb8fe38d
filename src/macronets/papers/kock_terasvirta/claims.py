"""The paper's conclusions, as the authors word them. rules.py decides each from the tables.

Two of their explanations are not judged: that collinearity causes the insane forecasts, and that
parsimony gives the bridge its lead.
"""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from macronets.papers.kock_terasvirta import rules
from macronets.papers.kock_terasvirta.controls import BRIDGE_IS_BEST, PLACEBO, PLANTED
from macronets.papers.kock_terasvirta.design import (
    CONCEPTS,
    COUNTRIES,
    FORMS,
    SELECTORS,
    SIMULATION_TABLES,
    table_name,
)
from macronets.papers.kock_terasvirta.grading import countries_of
from macronets.papers.kock_terasvirta.rules import BRIDGE, SINGLED_OUT, Decision
from macronets.papers.kock_terasvirta.settings import Settings
from macronets.replication.readings import Values
from macronets.replication.results import Claim, Results, doubt_about, verdict

_PRICES = ("prices",)
_UNEMPLOYMENT = ("unemployment",)
_LACKING = "This run lacks the series, dates or models that it needs."
_KERNEL = ("kernel",)
_SELECTION = ("slopes", "centres", "floor", "pool", "saturation", "base", "level", "diagnostics")

# The further claims that the finding tells of.
DIRECT_IS_BETTER = (
    "On average, networks forecast prices better directly than by iterating a one-month model."
)
LEVELS_ARE_BETTER = (
    "On average, networks on price levels are more accurate than those on differences."
)
FILTER_IS_NEEDED = "Every selector gives some insane price forecasts, so that a filter is needed."
AUTOMETRICS_FINDS_THE_TRUTH = (
    "Autometrics gives the best recursive forecasts when the true hidden units are among the "
    "candidates."
)
AUTOMETRICS_FAILS_ON_A_LINE = (
    "Autometrics gives the worst forecasts when the true process is a linear AR(1)."
)
QUICKNET_IS_BETWEEN = (
    "On average, QuickNet forecasts prices worse than the bridge and better than Autometrics."
)
AR_IS_A_SERIOUS_RIVAL = "The linear autoregression is a serious competitor for prices."


class Statement(NamedTuple):
    """A claim, the function that decides it, and the series and models that it is about."""

    text: str
    source: str
    decide: Callable[[Values], Decision]
    designs: Sequence[str] = _PRICES
    models: Sequence[str] = SELECTORS
    countries: Sequence[str] = tuple(COUNTRIES)
    after_results: bool = False


def _on_average(design: str, lower: str, higher: str, is_so: bool) -> Callable[[Values], Decision]:
    return partial(rules.on_average, design=design, lower=lower, higher=higher, is_so=is_so)


STATEMENTS = (
    Statement(BRIDGE_IS_BEST, "Section 6", rules.bridge_is_best),
    Statement(
        DIRECT_IS_BETTER,
        "Sections 5.6 and 6",
        _on_average("prices", "direct", "recursive", is_so=True),
    ),
    Statement(
        LEVELS_ARE_BETTER,
        "Sections 5.6 and 6",
        _on_average("prices", "levels", "differences", is_so=True),
    ),
    Statement(
        "The bridge is the most stable selector for prices.", "Section 5.6", rules.bridge_is_stable
    ),
    Statement(
        FILTER_IS_NEEDED,
        "Sections 5.6 and 6",
        partial(rules.go_insane, design="prices"),
    ),
    Statement(
        "Even filtered, no recursive network on differences forecasts prices better than the "
        "linear autoregression, on average over the countries.",
        "Section 5.6",
        rules.none_beats_the_ar,
    ),
    Statement(
        "For unemployment, every selector but the bridge needs a filter against insane forecasts.",
        "Section 5.7",
        partial(rules.go_insane, design="unemployment", spared=BRIDGE),
        designs=_UNEMPLOYMENT,
    ),
    Statement(
        "For unemployment, direct forecasts do not outperform recursive ones.",
        "Section 5.7",
        _on_average("unemployment", "direct", "recursive", is_so=False),
        designs=_UNEMPLOYMENT,
    ),
    Statement(
        "For unemployment, the bridge usually keeps far fewer terms than Autometrics does.",
        "Section 5.7",
        rules.bridge_is_smaller,
        designs=_UNEMPLOYMENT,
        models=(BRIDGE, "autometrics"),
    ),
    Statement(
        AUTOMETRICS_FINDS_THE_TRUTH,
        "Sections 5.3 and 6",
        partial(rules.autometrics_stands_out, tables=["1"], is_best=True),
        designs=("sunspot",),
    ),
    Statement(
        AUTOMETRICS_FAILS_ON_A_LINE,
        "Section 5.4",
        partial(rules.autometrics_stands_out, tables=["4", "5"], is_best=False),
        designs=("ar1",),
    ),
    Statement(
        "With the true hidden units among the candidates, Autometrics is ahead by far.",
        "Section 5.3",
        rules.autometrics_wins_by_far,
        designs=("sunspot",),
        after_results=True,
    ),
    Statement(
        QUICKNET_IS_BETWEEN,
        "Section 6",
        rules.quicknet_is_between,
        models=(BRIDGE, "quicknet", "autometrics"),
    ),
    Statement(
        "For unemployment, networks on levels are no more accurate than those on differences.",
        "Section 6",
        _on_average("unemployment", "levels", "differences", is_so=False),
        designs=_UNEMPLOYMENT,
    ),
    Statement(
        "The two insanity filters do almost equally well.", "Section 6", rules.filters_are_alike
    ),
    Statement(
        "The AR filter may be slightly better than Swanson and White's.",
        "Section 6",
        rules.ar_filter_has_the_edge,
    ),
    Statement(
        "On average, the linear autoregression too forecasts prices better directly than "
        "recursively.",
        "Section 6",
        rules.direct_ar_is_better,
        models=("ar",),
    ),
    Statement(
        "The kernel regression is relatively accurate on the differences of prices.",
        "Section 6",
        rules.kernel_is_accurate,
        models=_KERNEL,
    ),
    Statement(
        "The kernel regression does much worse on price levels than on their differences.",
        "Sections 5.6 and 6",
        partial(rules.kernel_is_much_worse, tables=["13"]),
        models=_KERNEL,
    ),
    Statement(
        "The kernel regression does much worse on unemployment than on the differences of prices.",
        "Section 6",
        partial(
            rules.kernel_is_much_worse,
            tables=[table_name("unemployment", form, "direct") for form in FORMS],
        ),
        designs=tuple(CONCEPTS),
        models=_KERNEL,
    ),
    Statement(
        "For prices in Italy, Japan and the United States, only the bridge beats the benchmark at "
        "every horizon.",
        "Section 5.6",
        rules.only_the_bridge_stays_below_one,
        countries=SINGLED_OUT,
    ),
    Statement(
        "Italy, Japan and the United States each have a different best selector for prices.",
        "Section 5.6",
        rules.each_country_has_its_own,
        countries=SINGLED_OUT,
    ),
    Statement(
        "The kernel regression is very inaccurate for prices in each of Italy, Japan and the "
        "United States.",
        "Section 5.6",
        rules.kernel_fails_each_country,
        models=_KERNEL,
        countries=SINGLED_OUT,
    ),
    Statement(
        "Testing linearity before the selection is of little help in forecasting.",
        "Sections 1 and 6",
        rules.pretest_is_of_little_help,
        designs=tuple(CONCEPTS),
    ),
    Statement(
        "Leaving out the crisis from July 2007 on does not change how the selectors rank.",
        "Section 5.1",
        rules.crisis_changes_no_rank,
    ),
    Statement(
        "Networks can be useful in forecasting prices.",
        "Section 6",
        rules.networks_are_useful,
        after_results=True,
    ),
    Statement(
        AR_IS_A_SERIOUS_RIVAL,
        "Section 6",
        rules.ar_is_a_serious_rival,
        after_results=True,
    ),
)


def claims(results: Results[Settings]) -> list[Claim]:
    """The verdicts, on the selectors that ran. All but those on the filters follow the AR's."""
    values = {
        (name, *key): cell.value
        for name, table in results.tables.items()
        for key, cell in table.cells.items()
        if isinstance(cell.value, float)
    }
    return [_judged(statement, values, results) for statement in STATEMENTS]


def _judged(statement: Statement, values: Values, results: Results[Settings]) -> Claim:
    decision = statement.decide(values)
    is_main = statement.text == BRIDGE_IS_BEST
    doubts = {design: _lack(statement, design, results) for design in statement.designs}
    lack = doubt_about(statement.designs, doubts)
    return Claim(
        statement.text,
        verdict(decision.cases),
        decision.evidence if decision.cases else _LACKING,
        headline=is_main,
        untestable=lack,
        source=statement.source,
        scope=_scope(statement, results),
        random=_has_networks(statement),
        margin=decision.margin,
        points=_points(statement),
        after_results=statement.after_results,
        placebo=PLACEBO if is_main else "",
        planted=PLANTED if is_main else "",
    )


def _has_networks(statement: Statement) -> bool:
    return any(model in SELECTORS for model in statement.models)


def _covered(statement: Statement, design: str, results: Results[Settings]) -> list[str]:
    """Those of the claim's countries that the run has."""
    return [code for code in countries_of(results, design) if code in statement.countries]


def _lack(statement: Statement, design: str, results: Results[Settings]) -> str:
    """A sentence if some of the claim's countries are missing, or most of them start late."""
    if design not in CONCEPTS:
        return ""
    codes = _covered(statement, design, results)
    wanted = len(statement.countries)
    if len(codes) == wanted:
        late = sum(_starts_late(f"{code}_{CONCEPTS[design]}", results) for code in codes)
        if 2 * late <= wanted:
            return ""
        return (
            f"Our series of {design} start too late for the first forecast in {late} of the "
            f"{wanted} countries, where most of the paper's begin in the 1960s."
        )
    names = ", ".join(COUNTRIES[code] for code in codes) or f"none for {design}"
    return f"On {len(codes)} of the paper's {wanted} countries only ({names})."


def _starts_late(name: str, results: Results[Settings]) -> bool:
    """Whether the series has too few observations at the first origin."""
    sample = results.settings.countries
    known = results.data[name].loc[sample.start : sample.first_origin]
    return bool(known.count() < sample.least_observations)


def _scope(statement: Statement, results: Results[Settings]) -> list[str]:
    """The series, horizons and models that entered."""
    names = []
    for design in statement.designs:
        if design in CONCEPTS:
            table = results.tables[table_name(design, "differences", "direct")]
            names += [f"{code}_{CONCEPTS[design]}" for code in _covered(statement, design, results)]
        else:
            table = results.tables[SIMULATION_TABLES[design]["direct"]]
            names.append(design)
        for (row, model), cell in table.cells.items():
            if model in statement.models and cell.value is not None:
                names += [f"{design} by {model}", f"{design} at horizon {row.split('/')[1]}"]
    return list(dict.fromkeys(names))


def _points(statement: Statement) -> list[str]:
    """The open points that can move it."""
    points: list[str] = []
    if _has_networks(statement):
        points += _SELECTION
    if "kernel" in statement.models:
        points.append("bandwidth")
    if "sunspot" in statement.designs:
        points.append("processes")
    return points

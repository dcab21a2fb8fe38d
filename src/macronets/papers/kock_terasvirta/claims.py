"""The paper's conclusions, each as a function of the tables and judged as the authors word it."""

from collections.abc import Callable, Mapping
from functools import partial
from statistics import fmean
from typing import NamedTuple

from macronets.papers.kock_terasvirta.design import (
    CONCEPTS,
    COUNTRIES,
    FORMS,
    LABELS,
    METHODS,
    PRICE_RATIOS,
    SELECTORS,
    WAYS,
    blow_ups,
    by_country_name,
    mean_ratios,
    table_name,
)
from macronets.papers.kock_terasvirta.grading import countries_of
from macronets.papers.kock_terasvirta.quantities import HEADLINE
from macronets.papers.kock_terasvirta.settings import Settings
from macronets.replication.evidence import Evidence
from macronets.replication.readings import Values
from macronets.replication.results import Claim, Results, verdict

# Whether each case bears a claim out, and the numbers in words.
Finding = tuple[list[bool], str]
_BRIDGE = "marginal_bridge"


class Statement(NamedTuple):
    """A claim, the series that it is about, and the function that decides it."""

    design: str
    text: str
    decide: Callable[[Values], Finding]


def _listed(numbers: Mapping[str, float], shown: str = ".3f") -> str:
    return ", ".join(f"{LABELS[name]} {number:{shown}}" for name, number in numbers.items())


def _stands_out(numbers: Mapping[str, float], name: str, pick: Callable[..., str]) -> list[bool]:
    return [pick(numbers, key=numbers.get) == name] if name in numbers and len(numbers) > 1 else []


def _bridge_is_best(values: Values) -> Finding:
    means = mean_ratios(values, PRICE_RATIOS)
    wins = sum(sum(_stands_out(mean_ratios(values, [t]), _BRIDGE, min)) for t in PRICE_RATIOS)
    return _stands_out(means, _BRIDGE, min), (
        f"Mean RMSFE ratio over Tables 10 to 13 and the horizons: {_listed(means)}. The bridge is "
        f"best in {wins} of the four tables."
    )


def _on_average(values: Values, design: str, lower: str, higher: str, is_so: bool) -> Finding:
    """Two forms or two methods over all networks.

    One month alone decides neither: there the methods agree, and the paper's levels do not win.
    """
    means = {}
    others = {}
    for side in (lower, higher):
        tables = [table_name(design, *way) for way in WAYS if side in way]
        if not (later := mean_ratios(values, tables, 2)):
            return [], ""
        found = later if side in METHODS else mean_ratios(values, tables)
        means[side] = fmean(found.values())
        others[side] = fmean([found[n] for n in found if n != "autometrics"] or found.values())
    beyond = " beyond one month" if lower in METHODS else ""
    is_lower = means[lower] < means[higher]
    said = f"The networks' mean filtered RMSFE ratio{beyond}: {_listed(means)}."
    if (others[lower] < others[higher]) != is_lower:
        said += (
            " The verdict turns on the Autometrics-style search, which is our reconstruction and "
            f"not the authors' program. Without it†: {_listed(others)}."
        )
    return [is_lower == is_so], said


def _bridge_is_stable(values: Values) -> Finding:
    tables = {by_country_name("prices", *way) for way in WAYS}
    worst: dict[str, dict[str, float]] = {}
    for (table, row, column), value in values.items():
        if table in tables and column in SELECTORS:
            own = worst.setdefault(column, {})
            country = row.split("/")[0]
            own[country] = max(own.get(country, 0.0), value)
    means = {name: fmean(own.values()) for name, own in worst.items()}
    said = "A country's worst filtered ratio over forms, methods and horizons, on average"
    return _stands_out(means, _BRIDGE, min), f"{said}: {_listed(means)}."


def _go_insane(values: Values, design: str, spared: str = "") -> Finding:
    factors = blow_ups(values, [table_name(design, *way) for way in WAYS])
    worst = {name: max(own) for name, own in factors.items()}
    said = "The largest factor by which an unfiltered RMSFE ratio exceeds the filtered, judged by 2"
    cases = [(factor > 2) != (name == spared) for name, factor in worst.items()]
    return cases, f"{said}: {_listed(worst, '.3g')}."


def _none_beats_the_ar(values: Values) -> Finding:
    lowest: dict[str, float] = {}
    for (table, row, column), value in values.items():
        if table == "10" and column in SELECTORS and not row.startswith("unfiltered"):
            lowest[column] = min(lowest.get(column, value), value)
    said = f"The lowest ratio to the AR over filters and horizons: {_listed(lowest)}."
    return [ratio > 1 for ratio in lowest.values()], said


def _bridge_is_smaller(values: Values) -> Finding:
    tables = [table_name("unemployment", form, "sizes") for form in FORMS]
    sizes = {}
    for name in (_BRIDGE, "autometrics"):
        if (tables[0], f"recursive/{name}", "total") not in values:
            return [], ""
        sizes[name] = fmean(values[table, f"recursive/{name}", "total"] for table in tables)
    said = f"Mean number of variables over both forms, judged by a half: {_listed(sizes, '.1f')}."
    return [sizes[_BRIDGE] <= sizes["autometrics"] / 2], said


def _autometrics(values: Values, tables: list[str], pick: Callable[..., str]) -> Finding:
    means = {table: mean_ratios(values, [table]) for table in tables}
    cases = [case for own in means.values() for case in _stands_out(own, "autometrics", pick)]
    listed = "; ".join(f"Table {table}, {_listed(own)}" for table, own in means.items())
    return cases, f"Mean filtered RMSFE ratio over the horizons: {listed}."


STATEMENTS = (
    Statement(
        "prices",
        "Of the ways to select a network's hidden units, the marginal bridge gives the most "
        "accurate forecasts of consumer prices overall.",
        _bridge_is_best,
    ),
    Statement(
        "prices",
        "On average, networks forecast prices better directly than by iterating a one-month model.",
        partial(_on_average, design="prices", lower="direct", higher="recursive", is_so=True),
    ),
    Statement(
        "prices",
        "On average, networks on price levels are more accurate than those on differences.",
        partial(_on_average, design="prices", lower="levels", higher="differences", is_so=True),
    ),
    Statement("prices", "The bridge is the most stable selector for prices.", _bridge_is_stable),
    Statement(
        "prices",
        "Every selector gives some insane price forecasts, so that a filter is needed. (This "
        "served as a fingerprint in choosing the pool.)",
        partial(_go_insane, design="prices"),
    ),
    Statement(
        "prices",
        "Even filtered, no recursive network on differences forecasts prices better than the "
        "linear autoregression, on average over the countries.",
        _none_beats_the_ar,
    ),
    Statement(
        "unemployment",
        "For unemployment, every selector but the bridge needs a filter against insane forecasts.",
        partial(_go_insane, design="unemployment", spared=_BRIDGE),
    ),
    Statement(
        "unemployment",
        "For unemployment, direct forecasts do not outperform recursive ones.",
        partial(
            _on_average, design="unemployment", lower="direct", higher="recursive", is_so=False
        ),
    ),
    Statement(
        "unemployment",
        "For unemployment, the bridge in general chooses much smaller models than Autometrics.",
        _bridge_is_smaller,
    ),
    Statement(
        "sunspot",
        "Autometrics gives the best recursive forecasts when the true hidden units are among the "
        "candidates.",
        partial(_autometrics, tables=["1"], pick=min),
    ),
    Statement(
        "ar1",
        "Autometrics gives the worst forecasts when the true process is a linear AR(1).",
        partial(_autometrics, tables=["4", "5"], pick=max),
    ),
)


def claims(results: Results[Settings]) -> list[Claim]:
    """The verdicts, on the selectors that ran. All but those on insanity follow the AR filter."""
    values = {
        (name, *key): cell.value
        for name, table in results.tables.items()
        for key, cell in table.cells.items()
        if isinstance(cell.value, float)
    }
    made: list[Claim] = []
    for design, text, decide in STATEMENTS:
        cases, evidence = decide(values)
        lack = ""
        if design in CONCEPTS and len(codes := countries_of(results, design)) < len(COUNTRIES):
            names = ", ".join(COUNTRIES[code] for code in codes)
            lack = f"On {len(codes)} of the paper's {len(COUNTRIES)} countries only ({names})."
        said = f"{lack} {evidence}".strip() if cases else "This run lacks the series or selectors."
        made.append(Claim(text, verdict(cases), said, not made, lack))
    return made


def rests_on(evidence: Evidence) -> str:
    """The bridge's lead over its best rival under three pools."""
    gentle = evidence.under(slopes="gentle", centres="rows")
    floored = evidence.under(floor="0.05")
    spreads = evidence.beside(gentle), floored, gentle, evidence.under(pool="gentle")
    steep, kept, mild, month = (f"{-spread.median(HEADLINE):.3f}" for spread in spreads)
    return (
        "It rests on the pool of hidden units, which the paper omits: on a share of origins the "
        f"bridge's error ratio leads by {steep} with our steep pool†, {kept} without saturated "
        f"units†, and {mild} with a gentle pool ({month} one month ahead)."
    )

"""The factors of the study, their labels, the tables that they go to, and means over those."""

import math
from collections.abc import Iterable
from statistics import fmean

from macronets.replication.readings import Values

SELECTORS = ("quicknet", "marginal_bridge", "autometrics", "quicknet_sg")
METHODS = ("recursive", "direct")
FORMS = ("differences", "levels")
WAYS = [(form, method) for form in FORMS for method in METHODS]
PROCESSES = ("sunspot", "ar1", "lstar2")
FILTERS = ("unfiltered", "sw_filter", "ar_filter")
# The models of each method, in the order of the paper's columns.
MODELS = {"recursive": ("ar", *SELECTORS), "direct": ("ar", *SELECTORS, "kernel", "no_change")}
# The suffix of a country's series.
CONCEPTS = {"prices": "cpi", "unemployment": "unemployment"}

COUNTRIES = {
    "can": "Canada",
    "dnk": "Denmark",
    "fin": "Finland",
    "fra": "France",
    "deu": "Germany",
    "ita": "Italy",
    "jpn": "Japan",
    "nor": "Norway",
    "swe": "Sweden",
    "gbr": "United Kingdom",
    "usa": "United States",
}

LABELS = COUNTRIES | {
    "dgp": "True model",
    "ar": "AR",
    "quicknet": "QuickNet",
    "marginal_bridge": "Bridge",
    "autometrics": "Autometrics-style",
    "quicknet_sg": "QN-SG",
    "kernel": "Kernel",
    "no_change": "No change",
    "unfiltered": "None",
    "sw_filter": "Swanson-White",
    "ar_filter": "AR",
    "recursive": "Recursive",
    "direct": "Direct",
    "direct_marginal_bridge": "Direct, bridge",
    "differences": "Differences",
    "levels": "Levels",
    "sunspot": "Sunspot network",
    "ar1": "AR(1)",
    "lstar2": "LSTAR2",
    "prices": "Consumer prices",
    "unemployment": "Unemployment",
    "total": "Total",
    "linear": "Linear lags",
    "nonlinear": "Hidden units",
    "dgp_units": "From the true model",
}

# For each process, the tables of recursive ratios, direct ratios and model sizes.
SIMULATION_TABLES = {
    "sunspot": {"recursive": "1", "direct": "2", "sizes": "3"},
    "ar1": {"recursive": "4", "direct": "5", "sizes": "6"},
    "lstar2": {"recursive": "7", "direct": "8", "sizes": "9"},
}
PRICE_TABLES = {
    ("differences", "recursive"): "10",
    ("differences", "direct"): "11",
    ("levels", "recursive"): "12",
    ("levels", "direct"): "13",
    ("differences", "sizes"): "14",
    ("levels", "sizes"): "15",
}
PRICE_RATIOS = ("10", "11", "12", "13")
OWN_TESTS = "own_wilcoxon"  # only in a run with a user's models


def table_name(design: str, form: str, content: str) -> str:
    """The table of averages over countries; `content` is a method or "sizes"."""
    return f"{design}_{form}_{content}" if design == "unemployment" else PRICE_TABLES[form, content]


def by_country_name(design: str, form: str, method: str) -> str:
    """The table that gives each country apart."""
    return f"{design}_{form}_{method}_by_country"


def benchmark(process: str) -> str:
    """The model in the denominator of a process's ratios."""
    return "ar" if process == "ar1" else "dgp"


def mean_ratios(values: Values, tables: Iterable[str], first: int = 1) -> dict[str, float]:
    """Each selector that ran, with its mean ratio after the AR filter from this horizon on."""
    found: dict[str, list[float]] = {}
    wanted = set(tables)
    for (table, row, column), value in values.items():
        if table in wanted and row.startswith("ar_filter") and int(row.split("/")[1]) >= first:
            found.setdefault(column, []).append(value)
    return {name: fmean(found[name]) for name in SELECTORS if name in found}


def bridge_gap(values: Values) -> float:
    """The bridge's mean ratio in Tables 10 to 13 less that of the best other selector."""
    means = mean_ratios(values, PRICE_RATIOS)
    return means.pop("marginal_bridge", math.nan) - min(means.values(), default=math.nan)


def blow_ups(values: Values, tables: Iterable[str]) -> dict[str, list[float]]:
    """For each selector and cell, the factor by which its unfiltered ratio exceeds the filtered."""
    found: dict[str, list[float]] = {}
    wanted = set(tables)
    for (table, row, column), value in values.items():
        if table in wanted and row.startswith("unfiltered") and column in SELECTORS:
            filtered = values[table, row.replace("unfiltered", "ar_filter"), column]
            found.setdefault(column, []).append(value / filtered)
    return found

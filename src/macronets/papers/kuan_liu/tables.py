"""Tables I to VII, and three that sum them up."""

from collections.abc import Iterator
from itertools import product
from typing import Any

import pandas as pd

from macronets.exhibits.table import Table
from macronets.papers.kuan_liu.names import (
    CURRENCIES,
    KINDS,
    NAMED,
    RANDOM_WALK,
    model_name,
    parts_of,
    printed,
)
from macronets.papers.kuan_liu.sample import changes
from macronets.papers.kuan_liu.scores import final, score, selected
from macronets.papers.kuan_liu.settings import Settings
from macronets.replication.results import Results

_LEVELS = {"a": 0.01, "b": 0.05, "c": 0.10}
_MARKS = "Marks a, b and c: significant at 1%, 5% and 10%, one-sided."
_TESTS = (
    "RMSPE is tested against the random walk's by Mizrach's test, and d marks a model that is "
    "worse at 10%. Sign is the per cent of signs predicted correctly, tested by Henriksson and "
    "Merton's test."
)
_ZEROS = "A day of no change counts as a fall."
_ABSENT = "the currency is unavailable or left out by the settings"

# The score behind each kind of column, its format, and the score that says why it is undefined.
_CELLS = {
    "rmspe": (".4f", "mizrach_reason"),
    "ratio": (".3f", "mizrach_reason"),
    "mizrach": (".3f", "mizrach_reason"),
    "sign": (".1f", "sign_reason"),
    "timing_p": (".3f", "sign_reason"),
    "pesaran_timmermann": (".2f", "sign_reason"),
}
_LABELS = KINDS | {
    "lags": "L",
    "hidden_units": "H",
    "psc": "PSC",
    "recursive_rmspe": "Recursive RMSPE",
    "recursive_sign": "Recursive sign",
    "nls_rmspe": "NLS RMSPE",
    "nls_mizrach": "Mizrach",
    "nls_sign": "NLS sign",
    "nls_timing_p": "Timing p",
    "rmspe": "RMSPE",
    "ratio": "RMSPE / random walk's",
    "mizrach": "Mizrach",
    "sign": "Sign",
    "timing_p": "Timing p",
    "pesaran_timmermann": "Pesaran-Timmermann",
}


def tables(results: Results[Settings]) -> list[Table]:
    """The tables of the plan."""
    scores = score(results.frames["forecasts"])
    return [
        *(_networks(results, scores, code) for code in CURRENCIES),
        _arma(results, scores),
        _pesaran_timmermann(results, scores),
        _named(results, scores),
        _summary(results, scores),
        _arma_search(results),
    ]


def significance_mark(pvalue: float, worse: bool = False) -> str:
    """a, b or c for an upper-tail p-value. With `worse`, d for the lower tail at 10%."""
    if worse and pvalue > 1 - _LEVELS["c"]:
        return "d"
    return next((mark for mark, level in _LEVELS.items() if pvalue < level), "")


def _fill(table: Table, row: str, column: str, found: Any, name: str, test: str = "") -> None:
    """Set a cell to the score `name` of a model, marked by the p-value `test`."""
    format, why = _CELLS[name]
    if found is None:
        table.set(row, column, None, reason=_ABSENT)
        return
    mark = significance_mark(getattr(found, test), worse=test == "mizrach_p") if test else ""
    table.set(row, column, getattr(found, name), format, mark=mark, reason=getattr(found, why))


def _find(frame: pd.DataFrame, **keys: object) -> Any:
    """The row with these values, or None."""
    if frame.empty:
        return None
    wanted = (frame[list(keys)].to_numpy() == pd.Series(keys, dtype=object).to_numpy()).all(axis=1)
    return frame.iloc[wanted.argmax()] if wanted.any() else None


def _changes(results: Results[Settings], code: str) -> pd.Series | None:
    prices = results.data.get(CURRENCIES[code].series)
    if prices is None or results.frames["forecasts"].empty:
        return None
    return changes(prices, **dict(results.settings.sample))


def _coverage(results: Results[Settings], *codes: str) -> str:
    found = {code: y for code in codes if (y := _changes(results, code)) is not None}
    if not found:
        return f"No series is covered: {_ABSENT}."
    names = ", ".join(f"{CURRENCIES[code].name} ({code})" for code in found)
    y = next(iter(found.values()))
    return (
        f"{names}: {len(y):,} daily changes of 100 times the log price in US dollars, "
        f"{y.index[0]} to {y.index[-1]}, test days included."
    )


def _networks(results: Results[Settings], scores: pd.DataFrame, code: str) -> Table:
    currency, settings = CURRENCIES[code], results.settings
    table = Table(
        currency.table,
        f"Out-of-sample RMSPE and signs of the selected networks: {currency.name}",
        ["Type", "Test days", "Rank"],
        _LABELS,
        [
            _coverage(results, code),
            "Feedforward (FF) and recurrent (REC) networks with L lags and H hidden units, ranked "
            "by PSC. Recursive: after the Newton pass. NLS: after nonlinear least squares, to "
            "which the Mizrach statistic and the timing p-value belong.",
            f"{_MARKS} {_TESTS} {_ZEROS}",
        ],
    )
    scores = scores[scores["currency"] == code]
    ranks = range(1, settings.networks.selected + 1)
    for kind, days, rank in product(KINDS, settings.test_days, ranks):
        row, keys = f"{kind}/{days}/{rank}", {"kind": kind, "test_days": days, "rank": rank}
        network = _find(results.frames["psc"], currency=code, **keys)
        for column, format in (("lags", ".0f"), ("hidden_units", ".0f"), ("psc", "#.4g")):
            value = None if network is None else network[column]
            table.set(row, column, value, format, reason=_ABSENT)
        first, second = (_find(scores, estimator=step, **keys) for step in ("recursive", "nls"))
        _fill(table, row, "recursive_rmspe", first, "rmspe", "mizrach_p")
        _fill(table, row, "recursive_sign", first, "sign", "timing_p")
        _fill(table, row, "nls_rmspe", second, "rmspe", "mizrach_p")
        _fill(table, row, "nls_mizrach", second, "mizrach")
        _fill(table, row, "nls_sign", second, "sign", "timing_p")
        _fill(table, row, "nls_timing_p", second, "timing_p")
    return table


def _arma(results: Results[Settings], scores: pd.DataFrame) -> Table:
    others = (model_name("arma", p, q) for p, q in results.settings.arma.benchmarks)
    models = list(dict.fromkeys([RANDOM_WALK, *others]))
    table = Table(
        "6",
        "Out-of-sample RMSPE and signs of ARMA models",
        ["Currency", "Test days", "Model"],
        _LABELS | {model: printed(model) for model in models},
        [
            _coverage(results, *CURRENCIES),
            "ARMA(0,0) is the random walk, with the in-sample mean as its drift. Its Sign is the "
            "per cent of rises in the estimation sample.",
            f"{_MARKS} {_TESTS} {_ZEROS}",
        ],
    )
    for code, days in product(CURRENCIES, results.settings.test_days):
        for model in models:
            row = f"{code}/{days}/{model}"
            found = _find(scores, currency=code, test_days=days, model=model)
            _fill(table, row, "rmspe", found, "rmspe", "mizrach_p")
            _fill(table, row, "sign", found, "sign", "timing_p")
        if (y := _changes(results, code)) is not None:
            rises = 100 * (y.iloc[:-days] > 0).mean()
            table.set(f"{code}/{days}/{RANDOM_WALK}", "sign", rises, ".1f")
    return table


def _named_table(results: Results[Settings], name: str, title: str, note: str) -> Table:
    labels = _LABELS | {model: printed(model) for models in NAMED.values() for model in models}
    notes = [
        _coverage(results, *NAMED),
        "Networks are shown after nonlinear least squares, whether or not PSC selects them.",
        f"{_MARKS} {note} {_ZEROS}",
    ]
    return Table(name, title, ["Currency", "Test days", "Model"], labels, notes)


def _named_rows(results: Results[Settings], scores: pd.DataFrame) -> Iterator[tuple[str, Any]]:
    for code, days in product(NAMED, results.settings.test_days):
        for model in NAMED[code]:
            yield f"{code}/{days}/{model}", _find(final(scores, code, model), test_days=days)


def _pesaran_timmermann(results: Results[Settings], scores: pd.DataFrame) -> Table:
    note = "Sign is the per cent of signs predicted correctly."
    table = _named_table(results, "7", "The Pesaran-Timmermann test of sign predictions", note)
    for row, found in _named_rows(results, scores):
        _fill(table, row, "sign", found, "sign")
        _fill(table, row, "pesaran_timmermann", found, "pesaran_timmermann", "pesaran_timmermann_p")
    return table


def _named(results: Results[Settings], scores: pd.DataFrame) -> Table:
    title = "The models that the paper singles out, against the random walk and against chance"
    table = _named_table(results, "named", title, _TESTS)
    table.labels["rank"] = "PSC rank"
    for row, found in _named_rows(results, scores):
        code, days, model = row.split("/")
        if parts_of(model)[0] in KINDS:
            network = _find(results.frames["psc"], currency=code, test_days=int(days), model=model)
            rank, reason = None if network is None else network["rank"], "not among the candidates"
            table.set(row, "rank", rank, ".0f", reason=_ABSENT if found is None else reason)
        _fill(table, row, "ratio", found, "ratio", "mizrach_p")
        _fill(table, row, "mizrach", found, "mizrach")
        _fill(table, row, "sign", found, "sign", "timing_p")
        _fill(table, row, "timing_p", found, "timing_p")
    return table


def _summary(results: Results[Settings], scores: pd.DataFrame) -> Table:
    level = results.settings.significance
    labels = {
        "networks": "Selected networks, over all test periods",
        "lower": "with a lower RMSPE than the random walk",
        "better": "significantly lower",
        "worse": "significantly higher",
        "timing": "with significant market timing",
        "ratio": "Median RMSPE / random walk's",
        "psc": "Lowest PSC / variance of the changes",
        "unchanged": "Days of no change in the sample",
    }
    table = Table(
        "summary",
        "The selected networks after nonlinear least squares, counted",
        labels=labels,
        notes=[
            _coverage(results, *CURRENCIES),
            f"Significant means at {100 * level:g}%, one-sided. The test periods overlap, so the "
            f"counts are not of independent trials. {_ZEROS}",
        ],
    )
    for code in CURRENCIES:
        values: dict[str, float] = {}
        if (y := _changes(results, code)) is not None:
            own, psc = selected(scores[scores["currency"] == code]), results.frames["psc"]
            values = {
                "networks": len(own),
                "lower": (own["ratio"] < 1).sum(),
                "better": (own["mizrach_p"] < level).sum(),
                "worse": (own["mizrach_p"] > 1 - level).sum(),
                "timing": (own["timing_p"] < level).sum(),
                "ratio": own["ratio"].median(),
                "psc": (psc["psc"] / psc["variance"])[psc["currency"] == code].min(),
                "unchanged": (y == 0).sum(),
            }
        for row in labels:
            format = ".3f" if row in ("ratio", "psc") else ".0f"
            table.set(row, code, values.get(row), format, reason=_ABSENT)
    return table


def _arma_search(results: Results[Settings]) -> Table:
    table = Table(
        "arma_search",
        "The Schwarz criterion of each ARMA(p,q), less that of ARMA(0,0)",
        ["Currency", "p"],
        notes=[
            _coverage(results, *CURRENCIES),
            "On the scale of minus twice the log likelihood, from the whole sample. A negative "
            "value is a model preferred to the random walk.",
        ],
    )
    orders = range(results.settings.arma.largest_order + 1)
    search = results.frames["arma_search"]
    for code in CURRENCIES:
        own = {(f.p, f.q): f.n * f.sic for f in search.itertuples() if f.currency == code}
        for p, q in product(orders, orders):
            value = own[p, q] - own[0, 0] if own else None
            table.set(f"{code}/{p}", f"q = {q}", value, ".1f", reason=_ABSENT)
    return table

"""Tables 1 and 2, the statistics of section 4.1, and the results that the paper does not print."""

from itertools import pairwise, product

import numpy as np
import pandas as pd

from macronets.exhibits.table import Table
from macronets.papers.chen_racine_swanson.scores import (
    LOSSES,
    NAMES,
    RATE,
    Run,
    errors_of,
    mean_loss,
    span,
)
from macronets.papers.chen_racine_swanson.settings import MODELS, NETWORKS, VARIANTS
from macronets.statistics.accuracy import diebold_mariano

_NO_DATA = "GDP or its deflator is unavailable"
_LABELS = NAMES | {
    "fmse": "FMSE",
    "fmae": "FMAE",
    "dm_fmse": "DM, FMSE",
    "dm_fmae": "DM, FMAE",
    "ratio": "FMSE / linear",
    "largest": "Largest error",
}
_TESTS = {
    "adf": "ADF",
    "adf_chosen_lags": "ADF, lags by t-test",
    "phillips_perron": "Phillips-Perron",
    "reset": "RESET",
    "cusum": "CUSUM",
    "cusum_of_squares": "CUSUM of squares",
    "arch_lm": "ARCH LM",
    "white": "White",
    "breusch_godfrey": "Breusch-Godfrey",
}
_SUBJECTS = {
    "inflation": "Inflation",
    "shorter": "Inflation, the gap's sample",
    "gap": "Output gap",
    "regression": "Linear model",
}
_DM = (
    "DM is the Diebold-Mariano statistic with a VARHAC variance; * marks a two-sided normal "
    "p-value below 0.05."
)


def tables(results: Run) -> list[Table]:
    """The tables of `PLAN.tables`."""
    makers = (_accuracy, _pairs, _text, _median, _variants, _pretests)
    simulated = [] if results.frames["convergence"].empty else [_convergence(results)]
    return [make(results) for make in makers] + simulated


def _source(results: Run, sample: str) -> str:
    series = f"{results.settings.deflator} and {results.settings.gdp}"
    return f"US inflation in per cent a year, from {series}: {sample or 'no data'}."


def _forecast_table(results: Run, name: str, title: str, stub: list[str], note: str) -> Table:
    errors = errors_of(results, "mean")
    source = _source(results, "" if errors.empty else span(errors))
    return Table(name, title, stub, dict(_LABELS), [note, source])


def _set_losses(table: Table, row: str, errors: pd.DataFrame, model: str) -> None:
    for loss in LOSSES:
        table.set(row, loss, mean_loss(errors, model, loss), reason=_NO_DATA)


def _set_tests(
    results: Run, table: Table, row: str, first: pd.Series | None, second: pd.Series | None
) -> None:
    for loss, power in LOSSES.items():
        if first is None or second is None or first.empty:
            table.set(row, f"dm_{loss}", None, reason=_NO_DATA)
            continue
        lags = results.settings.varhac_max_lags
        pair = first.align(second, join="inner")
        test = diebold_mariano(*pair, power=power, variance="varhac", lags=lags)
        mark = "*" if test.pvalue < 0.05 else ""
        table.set(row, f"dm_{loss}", test.statistic, mark=mark, reason=test.reason)


def _accuracy(results: Run) -> Table:
    note = "FMSE and FMAE are the mean squared and mean absolute one-quarter forecast error."
    table = _forecast_table(results, "1", "Accuracy of the inflation forecasts", ["Model"], note)
    for model in MODELS:
        _set_losses(table, model, errors_of(results, "mean"), model)
    return table


def _pairs(results: Run) -> Table:
    note = f"{_DM} It is positive where the second model is the more accurate."
    table = _forecast_table(results, "2", "Tests of equal accuracy", ["First", "Second"], note)
    errors = errors_of(results, "mean")
    for first, second in (*product(["linear"], NETWORKS), *pairwise(NETWORKS)):
        _set_tests(results, table, f"{first}/{second}", errors.get(first), errors.get(second))
    return table


def _median(results: Run) -> Table:
    note = (
        f"Every model is fitted by least absolute deviations. {_DM} It is positive where the "
        "network beats the linear median regression."
    )
    table = _forecast_table(
        results, "median", "Forecasts of the conditional median", ["Model"], note
    )
    errors = errors_of(results, "median")
    for model in MODELS:
        _set_losses(table, model, errors, model)
    for model in NETWORKS:
        _set_tests(results, table, model, errors.get("linear"), errors.get(model))
    return table


def _variants(results: Run) -> Table:
    note = (
        "The bounded networks are those of Table 1, and those without a linear part are the "
        f"paper's footnote 3. {_DM} It is positive where the network beats the linear model."
    )
    title = "The networks without their bounds, without their linear part, and with another ridge"
    table = _forecast_table(results, "variants", title, ["Variant", "Network"], note)
    other = "Fifth derivative" if results.settings.network.ridge == "kernel" else "Kernel"
    table.labels |= {
        "mean": "Bounded",
        "unbounded": "Unbounded",
        "nonparametric": "No linear part",
        "other_ridge": other,
    }
    benchmark = errors_of(results, "mean")
    for variant in ("mean", "unbounded", "nonparametric", "other_ridge"):
        errors = errors_of(results, variant)
        for model in (model for model in VARIANTS[variant] if model != "linear"):
            row = f"{variant}/{model}"
            _set_losses(table, row, errors, model)
            ratio = mean_loss(errors, model, "fmse") / mean_loss(benchmark, "linear", "fmse")
            table.set(row, "ratio", ratio, reason=_NO_DATA)
            largest = None if errors.empty else errors[model].abs().max()
            table.set(row, "largest", largest, ".2f", reason=_NO_DATA)
            _set_tests(results, table, row, benchmark.get("linear"), errors.get(model))
    return table


def _test_table(results: Run, name: str, title: str, stub: list[str]) -> Table:
    frame, lags = results.frames["pretests"], results.settings.pretests
    notes = [
        f"The unit-root tests have no deterministic terms. ADF has {lags.adf_lags} lagged "
        f"differences, and Phillips-Perron {lags.phillips_perron_lags} autocovariances.",
        _source(results, "" if frame.empty else frame["span"].iloc[0]),
    ]
    labels = _TESTS | _SUBJECTS | {"statistic": "Statistic", "pvalue": "p-value"}
    return Table(name, title, stub, labels, notes)


def _test_value(results: Run, subject: str, test: str, field: str) -> tuple[float | None, str]:
    """A statistic or p-value, and why it may be missing."""
    if results.frames["pretests"].empty:
        return None, _NO_DATA
    row = results.frames["pretests"].set_index(["subject", "test"]).loc[subject, test]
    return row[field], row["reason"]


def _text(results: Run) -> Table:
    table = _test_table(results, "text", "Unit-root statistics quoted in section 4.1", ["Series"])
    for test in ("adf", "phillips_perron"):
        value, reason = _test_value(results, "inflation", test, "statistic")
        table.set("inflation", test, value, ".2f", reason=reason)
    return table


def _pretests(results: Run) -> Table:
    table = _test_table(results, "pretests", "The pre-tests of section 4.1", ["Subject", "Test"])
    table.notes.insert(
        1,
        f"The linear model has {results.settings.max_lags} lags of each variable. ARCH LM and "
        f"Breusch-Godfrey have {results.settings.pretests.residual_lags} lags, RESET has "
        "squares and cubes, and White has cross-products.",
    )
    keys = list(_TESTS)
    for subject, field in product(_SUBJECTS, ("statistic", "pvalue")):
        for test in keys[3:] if subject == "regression" else keys[:3]:
            value, reason = _test_value(results, subject, test, field)
            table.set(f"{subject}/{test}", field, value, reason=reason)
    return table


def _convergence(results: Run) -> Table:
    frame = results.frames["convergence"]
    units = frame.groupby("n")["units"].first()
    sizes = units.index.to_numpy()
    table = Table(
        "convergence",
        "Error of the sieves against the sample size, in simulated data",
        ["Target", "Network"],
        NAMES | {"mean": "Mean", "median": "Median", "slope": "Slope"},
        [
            "Root mean squared distance from the true function, averaged over "
            f"{frame['replication'].nunique()} replications, for each sample size. The networks "
            f"have {', '.join(map(str, units))} hidden units in turn.",
            "Slope is that of the log error on log(n / log n), with its standard error. "
            f"Propositions 1 to 4 give {-RATE:.3f} or steeper as n grows.",
            "Simulated series: y(t) = 0.5 y(t-1) + cos(y(t-1)) sin(1.5 x(t)) + e(t), with x "
            "uniform on [-2, 2] and e uniform on [-1, 1].",
        ],
    )
    for variant, model in product(("mean", "median"), NETWORKS):
        own = frame[(frame["variant"] == variant) & (frame["model"] == model)]
        errors = own.pivot(index="n", columns="replication", values="error")
        for n, error in errors.mean(axis=1).items():
            table.set(f"{variant}/{model}", str(n), error)
        # A replication's samples are nested, so each replication gives one independent slope.
        slopes = pd.Series(np.polyfit(np.log(sizes / np.log(sizes)), np.log(errors), 1)[0])
        table.set(f"{variant}/{model}", "slope", slopes.mean(), standard_error=slopes.sem())
    return table

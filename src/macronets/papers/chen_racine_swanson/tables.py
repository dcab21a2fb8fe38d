"""Tables 1 and 2, the statistics of section 4.1, and the results that the paper does not print."""

from itertools import pairwise, product

import numpy as np
import pandas as pd

from macronets.exhibits.table import Table
from macronets.papers.chen_racine_swanson.scores import (
    LOSSES,
    RATE,
    Run,
    errors_of,
    own_errors,
    rows_of,
    source_note,
)
from macronets.papers.chen_racine_swanson.settings import (
    MODELS,
    NAMES,
    NETWORKS,
    PAPERS_LAGS,
    PAPERS_UNITS,
    VARIANTS,
)
from macronets.replication.application import OWN_FORECASTS
from macronets.replication.own_models import failures
from macronets.replication.prose import listing
from macronets.statistics.accuracy import diebold_mariano

_NO_DATA = "GDP or its deflator is unavailable"
_FAILED = "the model gave no forecast"
_LABELS = NAMES | {"fmse": "FMSE", "fmae": "FMAE", "dm_fmse": "DM, FMSE", "dm_fmae": "DM, FMAE"}
_LABELS |= {"ratio": "FMSE / linear", "largest": "Largest error", "mean": "As in Table 1"}
_LABELS |= {"unbounded": "Unbounded", "nonparametric": "No linear part"}
_CHOICES = {
    "inflation_lags": "Two lags of inflation",
    "gap_lags": "One lag of the gap",
    "both": "Both",
    "units": "One hidden unit",
}
_ROOTS = {"adf": "ADF", "adf_chosen_lags": "ADF, lags by t-test"}
_ROOTS |= {"phillips_perron": "Phillips-Perron"}
_CHECKS = {"reset": "RESET", "cusum": "CUSUM", "cusum_of_squares": "CUSUM of squares"}
_CHECKS |= {"arch_lm": "ARCH LM", "white": "White", "breusch_godfrey": "Breusch-Godfrey"}
_SUBJECTS = {"inflation": "Inflation", "shorter": "Inflation, output gap's years"}
_SUBJECTS |= {"gap": "Output gap", "regression": "Linear model"}
_ERRORS = "FMSE and FMAE are the mean squared and mean absolute one-quarter forecast error."
_DM = (
    "DM is the Diebold-Mariano statistic for equal accuracy, with Den Haan and Levin's variance. "
    "It is positive where {} is the more accurate, and * marks a two-sided normal p-value below "
    "0.05."
)


def tables(results: Run) -> list[Table]:
    """The tables of `PLAN.tables`."""
    simulated = [] if results.frames["convergence"].empty else [_convergence(results)]
    return [*_forecast_tables(results), *pretest_tables(results), *simulated]


class ForecastTables:
    """The tables that are made from the forecast errors."""

    def __init__(self, results: Run) -> None:
        self._settings = results.settings
        self._errors = {variant: errors_of(results, variant) for variant in VARIANTS}
        dates = self._errors["mean"].index.union(self._errors["lags"].index)
        span = f"{len(dates)} forecasts, {dates[0]} to {dates[-1]}" if len(dates) else "no data"
        self.source = source_note(results, span)
        self._is_graded = results.application.is_graded
        self._own = own_errors(results)
        models = results.application.models
        self._own_names = {model.key: model.name for model in models if model.key in self._own}
        self._failures = failures(results.frames.get(OWN_FORECASTS, pd.DataFrame()), models)

    def accuracy(self) -> Table:
        note = "Each network is the linear model plus nonlinear terms of the named shape."
        table = self._start("1", "Accuracy of the inflation forecasts", ["Model"], note)
        self._set_each_model(table, "mean")
        for key in self._own_names:
            _set_losses(table, key, self._own[key].dropna(), _FAILED)
        self._describe_own_models(table)
        return table

    def pairs(self) -> Table:
        note = _DM.format("the second")
        table = self._start("2", "Tests of equal accuracy", ["First", "Second"], note)
        errors = self._errors["mean"]
        for first, second in (*product(["linear"], NETWORKS), *pairwise(NETWORKS)):
            self._set_tests(table, f"{first}/{second}", errors[first], errors[second])
        for key, first in product(self._own_names, MODELS):
            self._set_tests(
                table, f"{first}/{key}", errors[first], self._own[key].dropna(), _FAILED
            )
        self._describe_own_models(table)
        return table

    def median(self) -> Table:
        note = f"Every model is fitted by least absolute deviations. {_DM.format('the network')}"
        table = self._start("median", "Forecasts of the conditional median", ["Model"], note)
        self._set_each_model(table, "median")
        errors = self._errors["median"]
        for model in NETWORKS:
            self._set_tests(table, model, errors["linear"], errors[model])
        return table

    def variants(self, linear_fmse: float) -> Table:
        title = "Other versions of the networks"
        note = (
            "The versions drop the bounds on the weights, drop the linear part, or give the "
            "ridgelet network the paper's other function. The benchmark is the linear model of "
            f"Table 1. {_DM.format('the network')}"
        )
        table = self._start("variants", title, ["Variant", "Network"], note)
        kernel = self._settings.network.ridge == "kernel"
        table.labels["other_ridge"] = "Section 2's function" if kernel else "Section 4's function"
        for variant in ("mean", "unbounded", "nonparametric", "other_ridge"):
            networks = [model for model in VARIANTS[variant] if model != "linear"]
            for model in networks:
                row = f"{variant}/{model}"
                errors = self._errors[variant][model]
                _set_losses(table, row, errors)
                table.set(row, "ratio", table.number(row, "fmse") / linear_fmse, reason=_NO_DATA)
                table.set(row, "largest", abs(errors).max(), ".2f", reason=_NO_DATA)
                self._set_tests(table, row, self._errors["mean"]["linear"], errors)
        return table

    def fixed_lags(self) -> Table:
        note = "Each has one lag of the output gap."
        title = "The linear model with fixed lags"
        if self._is_graded:
            note += " † Added after seeing that three lags do well."
            title += "†"
        table = self._start("lags", title, ["Lags of inflation"], note)
        self._set_each_model(table, "lags")
        return table

    def choices(self, rows: pd.DataFrame) -> Table:
        choice = "a choice that section 4.4 of the paper reports"
        note = (
            "Each cell is the percentage of forecasts made with "
            f"{choice if self._is_graded else 'that choice'}. The gap is the output gap, and a "
            "hidden unit is one nonlinear term."
        )
        title = "The lags and hidden units chosen"
        table = Table("choices", title, ["Model"], NAMES | _CHOICES, [note, self.source])
        for model in MODELS:
            own = rows[rows["model"] == model].reindex(columns=[*PAPERS_LAGS, *PAPERS_UNITS])
            made = {column: own[column] == lags for column, lags in PAPERS_LAGS.items()}
            made["both"] = made["inflation_lags"] & made["gap_lags"]
            if model != "linear":
                made["units"] = own["units"] == PAPERS_UNITS["units"]
            for column, chosen in made.items():
                table.set(model, column, 100 * chosen.mean(), ".1f", reason=_NO_DATA)
        return table

    def _start(self, name: str, title: str, stub: list[str], note: str) -> Table:
        return Table(name, title, stub, dict(_LABELS), [_ERRORS, note, self.source])

    def _describe_own_models(self, table: Table) -> None:
        table.labels |= self._own_names
        for key, name in self._own_names.items():
            if key in self._failures:
                table.notes.append(self._failures[key])
            scored = self._own[key].dropna().index
            if 0 < len(scored) < len(self._own):
                linear = self._errors["mean"].loc[scored, "linear"]
                table.notes.append(
                    f"The errors and tests of {name} cover only {len(scored)} of the "
                    f"{len(self._own)} quarters. In those, the linear model's FMSE is "
                    f"{(linear**2).mean():.3f} and its FMAE {abs(linear).mean():.3f}."
                )

    def _set_each_model(self, table: Table, variant: str) -> None:
        for model in VARIANTS[variant]:
            _set_losses(table, model, self._errors[variant][model])

    def _set_tests(
        self, table: Table, row: str, first: pd.Series, second: pd.Series, absent: str = _NO_DATA
    ) -> None:
        pair = first.align(second, join="inner")
        lags = self._settings.varhac_max_lags
        for loss, power in LOSSES.items():
            test = diebold_mariano(*pair, power=power, variance="varhac", lags=lags)
            mark = "*" if test.pvalue < 0.05 else ""
            reason = absent if second.empty else test.reason
            table.set(row, f"dm_{loss}", test.statistic, mark=mark, reason=reason)


def _set_losses(table: Table, row: str, errors: pd.Series, absent: str = _NO_DATA) -> None:
    for loss, power in LOSSES.items():
        table.set(row, loss, (abs(errors) ** power).mean(), reason=absent)


def _forecast_tables(results: Run) -> list[Table]:
    made = ForecastTables(results)
    accuracy = made.accuracy()
    variants = made.variants(linear_fmse=accuracy.number("linear", "fmse"))
    choices = made.choices(rows_of(results, "mean"))
    return [accuracy, made.pairs(), choices, made.median(), variants, made.fixed_lags()]


def pretest_tables(results: Run) -> tuple[Table, Table]:
    """The two statistics that section 4.1 quotes, and all its tests."""
    settings = results.settings
    lags = results.settings.pretests
    found = {(row.subject, row.test): row for row in results.frames["pretests"].itertuples()}
    span = next((row.span for row in found.values()), "no data")
    notes = [
        "The unit-root tests have no deterministic terms. The augmented Dickey-Fuller test (ADF) "
        f"has {lags.adf_lags} lagged differences, and Phillips-Perron "
        f"{lags.phillips_perron_lags} autocovariances.",
        f"The linear model has {settings.max_lags} lags of each variable. RESET tests it for "
        "nonlinearity, with squares and cubes. The two CUSUM tests look for unstable parameters. "
        "ARCH LM and White, with cross-products, test for a changing variance, and Breusch-Godfrey "
        f"for autocorrelation. ARCH LM and Breusch-Godfrey have {lags.residual_lags} lags.",
        source_note(results, span),
    ]
    subjects = dict(_SUBJECTS)
    if results.application.is_graded:
        subjects["shorter"] += "†"
        notes[1] += " † Tried after seeing that the whole sample misses the published statistics."
    labels = _ROOTS | _CHECKS | subjects | {"statistic": "Statistic", "pvalue": "p-value"}
    title = "Tests of the series and the linear model, as in section 4.1"
    table = Table("pretests", title, ["Subject", "Test"], labels, notes)
    absent = "real time has no one sample" if settings.vintage == "real time" else _NO_DATA
    for subject, field in product(_SUBJECTS, ("statistic", "pvalue")):
        for test in _CHECKS if subject == "regression" else _ROOTS:
            row = found.get((subject, test))
            value = getattr(row, field, None)
            reason = getattr(row, "reason", absent)
            table.set(f"{subject}/{test}", field, value, reason=reason)
    subject = "inflation" if settings.unit_root_sample == "own" else "shorter"
    labels = _ROOTS | {"inflation": subjects[subject]}
    text = Table("text", "Unit-root statistics of section 4.1", ["Series"], labels, notes[::2])
    for test in ("adf", "phillips_perron"):
        cell = table.cells[f"{subject}/{test}", "statistic"]
        text.set("inflation", test, cell.value, ".2f", reason=cell.reason)
    return text, table


def _convergence(results: Run) -> Table:
    frame = results.frames["convergence"]
    units = frame.groupby("n")["units"].first()
    notes = [
        "Root mean squared distance from the true function at the sample size n that heads each "
        f"column, averaged over {frame['replication'].nunique()} paths. The networks have "
        f"{listing(map(str, units))} hidden units, or nonlinear terms, in turn.",
        "Slope is that of the log error on log(n / log n), with its standard error. "
        f"Propositions 1 to 4 give {-RATE:.3f} or steeper as n grows.",
        "Simulated series: y(t) = 0.5 y(t-1) + cos(y(t-1)) sin(1.5 x(t)) + e(t), with x "
        "uniform on [-2, 2] and e uniform on [-1, 1].",
    ]
    title = "Error of the networks against the sample size, in simulated data"
    labels = NAMES | {"mean": "Mean", "median": "Median", "slope": "Slope"}
    table = Table("convergence", title, ["Target", "Network"], labels, notes)
    sizes = units.index
    for (variant, model), own in frame.groupby(["variant", "model"]):
        errors = own.pivot(index="n", columns="replication", values="error")
        for n, error in errors.mean(axis=1).items():
            table.set(f"{variant}/{model}", str(n), error)
        # A replication's samples are nested, so each replication gives one independent slope.
        slopes = pd.Series(np.polyfit(np.log(sizes / np.log(sizes)), np.log(errors), 1)[0])
        table.set(f"{variant}/{model}", "slope", slopes.mean(), standard_error=slopes.sem())
    return table

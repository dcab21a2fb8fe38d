"""Tables I, III and IV, the same at a true twelve-month horizon, and what stands behind them."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import pandas as pd

from macronets.exhibits.table import Table
from macronets.papers.mcnelis_mcadam.design import inflation
from macronets.papers.mcnelis_mcadam.indices import (
    AREAS,
    BROAD,
    COMPONENTS,
    HORIZONS,
    INDICES,
    name_of,
    sources,
)
from macronets.papers.mcnelis_mcadam.scores import CORRECTIONS, Race, races
from macronets.papers.mcnelis_mcadam.settings import Settings
from macronets.replication.results import Results
from macronets.statistics.accuracy import FELL_BACK
from macronets.statistics.direction import pesaran_timmermann, success_ratio

MODELS = ("linear", "thick")
IN_SAMPLE = {
    "inflation_lags": "Lags of inflation",
    "unemployment_lags": "Lags of unemployment",
    "r2_linear": "R², linear",
    "ljung_box_p": "Ljung-Box p",
    "mcleod_li_p": "McLeod-Li p",
    "engle_ng_p": "Engle-Ng p",
    "jarque_bera_p": "Jarque-Bera p",
    "lee_white_granger": "Lee-White-Granger",
    "bds_p": "BDS p",
    "r2_thick": "R², thick",
}
REAL_TIME = (
    {f"rmsq_{model}": f"RMSQ, {model}" for model in MODELS}
    | {f"success_ratio_{model}": f"Success ratio, {model}" for model in MODELS}
    | {f"dm_{k}_p": f"DM-{k} p" for k in CORRECTIONS}
)
BOOTSTRAP = {f"bootstrap_{part}": f"Bootstrap, {part}" for part in (*MODELS, "ratio")}

_COUNTS = ("inflation_lags", "unemployment_lags", "lee_white_granger", "lee_white_granger_alone")
_NAMES = {area: name for area, (_, name) in AREAS.items()} | {"cpi": "CPI", "ppi": "PPI"}
_BARTLETT = "† Bartlett's weights, since equal weights gave no positive variance."
_SAMPLES = "The table of samples gives the series and dates behind each row."


class _Sheet:
    """A run's results at one horizon, and how to put them into cells."""

    def __init__(self, results: Results[Settings], horizon: int) -> None:
        self.results, self.horizon = results, horizon
        self.races = races(results.frames["forecasts"], horizon)
        self.fits = fits_of(results, horizon)

    def reason(self, index: str) -> str:
        if index not in self.results.settings.indices:
            return "the index is not in this run's settings"
        if index not in self.fits:
            return "a series is unavailable"
        least = self.results.settings.least_rows
        if self.fits[index]["rows"] < least or index not in self.races:
            return f"{name_of(index)} is too short, since a fit needs {least} rows"
        return "the statistic is undefined on this sample"

    def fitted(self, table: Table, row: str, column: str, index: str, key: str) -> None:
        value = self.fits.get(index, {}).get(key)
        table.set(row, column, value, ".0f" if key in _COUNTS else ".3f", reason=self.reason(index))

    def rmse(self, table: Table, row: str, column: str, index: str, model: str) -> None:
        value = self.races[index].rmse(model) if index in self.races else None
        table.set(row, column, value, reason=self.reason(index))

    def test(self, table: Table, row: str, column: str, index: str, k: int, rival: str) -> None:
        if index not in self.races:
            table.set(row, column, None, reason=self.reason(index))
            return
        test = self.races[index].test(k, rival)
        bartlett = test.name == FELL_BACK
        table.set(row, column, test.pvalue, mark="†" * bartlett, reason=test.reason)
        if bartlett and _BARTLETT not in table.notes:
            table.notes.append(_BARTLETT)

    def coverage(self, indices: Sequence[str]) -> str:
        alike = defaultdict(list)
        for index in (index for index in indices if self.fits.get(index, {}).get("start")):
            fit, race = self.fits[index], self.races.get(index)
            forecasts = f"{len(race.months)} forecasts from {race.months.index[0]}" if race else ""
            sample = f"{fit['start']} to {fit['end']}, {forecasts or 'no forecasts'}"
            alike[sample].append(name_of(index))
        spans = [f"{', '.join(names)}: {sample}" for sample, names in alike.items()]
        return f"Samples. {'; '.join(spans)}." if spans else "No series was available."


def fits_of(results: Results[Settings], horizon: int) -> dict[str, dict[str, Any]]:
    """The whole-sample record of each index whose series were available."""
    records = results.frames["fits"].to_dict("records")
    return {record["index"]: record for record in records if record["horizon"] == horizon}


def disagreement_of(results: Results[Settings], index: str) -> pd.Series:
    """The standard deviation of the forecasts by month; empty if the index was not run."""
    frame = results.frames["disagreement"]
    if frame.empty:
        return pd.Series(dtype=float)
    return frame[frame["index"] == index].set_index("date")["sd"]


def phillips_points(results: Results[Settings], area: str) -> pd.DataFrame:
    """CPI inflation and unemployment over the span of Table I; NaN where one is not known."""
    prices, unemployment = (results.data.get(name) for name in sources(f"{area}/cpi"))
    points = pd.DataFrame(index=pd.period_range(*results.settings.summary, freq="M"))
    points["inflation"] = math.nan if prices is None else inflation(prices)
    points["unemployment"] = math.nan if unemployment is None else unemployment
    return points


def _summary(results: Results[Settings]) -> Table:
    labels = _NAMES | {"mean": "Mean", "sd": "Standard deviation", "cv": "Coefficient of variation"}
    table = Table("1", "Inflation and unemployment, in percent", ["Area", "Variable"], labels)
    spans = []
    for area in ("euro_area", "usa"):
        for variable, column in phillips_points(results, area).items():
            values = column.dropna()
            mean, sd = values.mean(), values.std()
            for name, value in (("mean", mean), ("sd", sd), ("cv", sd / mean)):
                reason = "the series is unavailable, or not in this run"
                table.set(f"{area}/{variable}", name, value, ".2f", reason=reason)
            if len(values):
                spans.append(f"{_NAMES[area]} {variable}, {values.index[0]} to {values.index[-1]}")
    table.notes.append(f"Inflation is that of the CPI over twelve months. {'; '.join(spans)}.")
    return table


def _results(sheet: _Sheet, name: str, subject: str, indices: Sequence[str]) -> Table:
    ahead = "one month" if sheet.horizon == 1 else "twelve months"
    labels = IN_SAMPLE | REAL_TIME | BOOTSTRAP | {index: name_of(index) for index in indices}
    table = Table(name, f"{subject}: diagnostics, and forecasts {ahead} ahead", labels=labels)
    table.notes += [
        sheet.coverage(indices),
        "The target is twelve-month inflation in percent. Diagnostics are for the linear model on "
        "the whole sample. Lee-White-Granger counts the rejections at 5% in "
        f"{sheet.results.settings.diagnostics.random_draws:,} draws. "
        "The success ratio is for the sign of inflation. "
        "Small Diebold-Mariano (DM) p-values, on absolute errors, favour the thick model. The "
        "bootstrap rows are 0.632 estimates of the mean squared error.",
    ]
    if sheet.horizon > 1:
        table.notes.append(
            "Errors overlap by eleven months. DM-k therefore uses 11 + k autocovariances and a "
            "small-sample correction; the diagnostics reject by construction; and the bootstrap, "
            "which treats rows as independent, flatters the more flexible model."
        )
    for index in indices:
        for row in IN_SAMPLE:
            sheet.fitted(table, row, index, index, row)
        for model in MODELS:
            sheet.rmse(table, f"rmsq_{model}", index, index, model)
        race = sheet.races.get(index)
        for model in MODELS:
            share = success_ratio(race.months["actual"], race.months[model]) if race else None
            table.set(f"success_ratio_{model}", index, share, reason=sheet.reason(index))
        for k in CORRECTIONS:
            sheet.test(table, f"dm_{k}_p", index, index, k, "linear")
        for row in BOOTSTRAP:
            sheet.fitted(table, row, index, index, row)
    return table


def _by_index(name: str, title: str, labels: dict[str, str], *notes: str) -> Table:
    spans = {"1": "1 month:", "12": "12 months:"}
    return Table(name, title, ["Area", "Index"], _NAMES | spans | labels, list(notes))


def _horizons(sheets: Sequence[_Sheet]) -> Table:
    table = _by_index(
        "horizons",
        "Both horizons, beside the random walk",
        {"r2": "R²", "random_walk": "random walk", "p_linear": "p, linear", "p_walk": "p, walk"},
        "R² is the linear model's, in sample. The three models' columns are root mean squared "
        "errors in percentage points. The p-values are DM-1, and are small where the thick model "
        f"beats the linear one or the random walk. {_SAMPLES}",
    )
    for index in INDICES:
        for sheet in sheets:
            sheet.fitted(table, index, f"{sheet.horizon}/r2", index, "r2_linear")
            for model in ("random_walk", *MODELS):
                sheet.rmse(table, index, f"{sheet.horizon}/{model}", index, model)
            for column, rival in (("p_linear", "linear"), ("p_walk", "random_walk")):
                sheet.test(table, index, f"{sheet.horizon}/{column}", index, 1, rival)
    return table


def _changes(race: Race, model: str) -> tuple[pd.Series, pd.Series]:
    return race.months["actual"] - race.months["last"], race.months[model] - race.months["last"]


def _direction(sheets: Sequence[_Sheet]) -> Table:
    table = _by_index(
        "direction",
        "Success ratios for the sign of the change in inflation",
        {"p": "p"},
        "Inflation is nearly always positive, so its own sign, in Tables 3 and 4, is easy to call. "
        "The p-values are Pesaran and Timmermann's. They assume independent months, and so are too "
        f"small at twelve months. {_SAMPLES}",
    )
    for index in INDICES:
        for sheet in sheets:
            race, reason = sheet.races.get(index), sheet.reason(index)
            for model in MODELS:
                column = f"{sheet.horizon}/{model}"
                share = success_ratio(*_changes(race, model)) if race else None
                test = pesaran_timmermann(*_changes(race, model)) if race else None
                table.set(index, column, share, reason=reason)
                pvalue, why = (test.pvalue, test.reason) if test else (None, reason)
                table.set(index, f"{column}/p", pvalue, reason=why)
    return table


def _nonlinearity(sheet: _Sheet) -> Table:
    draws = sheet.results.settings.diagnostics.random_draws
    columns = {
        "lee_white_granger_alone": "Units alone",
        "lee_white_granger": "With the regressors",
        "lee_white_granger_p": "Bound on p",
    }
    table = _by_index(
        "nonlinearity",
        "Two forms of the Lee-White-Granger test, one month ahead",
        columns,
        f"Rejections at 5% in {draws:,} draws. A test of the right size averages {draws / 20:g} "
        "under linearity, which needs the linear model's regressors in the auxiliary regression. "
        "The last column is Hochberg's bound over the draws of that form. Neither form allows for "
        f"heteroskedasticity. {_SAMPLES}",
    )
    for index in INDICES:
        for column in columns:
            sheet.fitted(table, index, column, index, column)
    return table


def _samples(sheets: Sequence[_Sheet]) -> Table:
    table = _by_index(
        "samples",
        "The series and samples used",
        {"prices": "Prices", "data": "Data", "first": "first forecast", "count": "forecasts"},
        "The data span the sample's months in which both inflation and the change in the area's "
        "unemployment rate are known. Forecasts are dated by their target, and begin once "
        f"{sheets[0].results.settings.least_rows} rows are known at the origin.",
    )
    for index in INDICES:
        fit = sheets[0].fits.get(index, {})
        span = f"{fit['start']} to {fit['end']}" if fit.get("start") else None
        table.set(index, "prices", sources(index).prices)
        table.set(index, "data", span, reason=sheets[0].reason(index))
        for sheet in sheets:
            race, reason = sheet.races.get(index), sheet.reason(index)
            first, count = (race.months.index[0], len(race.months)) if race else (None, None)
            table.set(index, f"{sheet.horizon}/first", first, reason=reason)
            table.set(index, f"{sheet.horizon}/count", count, ".0f", reason=reason)
    return table


def tables(results: Results[Settings]) -> list[Table]:
    """The tables of the plan."""
    sheets = short, long = [_Sheet(results, horizon) for horizon in HORIZONS]
    broad, components = "Consumer and producer prices", "Food, energy and services"
    return [
        _summary(results),
        _results(short, "3", broad, BROAD),
        _results(short, "4", components, COMPONENTS),
        _horizons(sheets),
        _results(long, "broad_twelve_months", broad, BROAD),
        _results(long, "components_twelve_months", components, COMPONENTS),
        _direction(sheets),
        _nonlinearity(short),
        _samples(sheets),
    ]

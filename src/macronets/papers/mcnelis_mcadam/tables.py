"""Tables I, III and IV, the same at a true twelve-month horizon, and what stands behind them."""

from collections.abc import Mapping
from itertools import product
from typing import Literal

import pandas as pd

from macronets.exhibits.table import Table
from macronets.papers.mcnelis_mcadam.cells import fill
from macronets.papers.mcnelis_mcadam.indices import AREAS, BROAD, COMPONENTS, sources
from macronets.papers.mcnelis_mcadam.own_rows import add_own_rows
from macronets.papers.mcnelis_mcadam.phillips import twelve_month_inflation
from macronets.papers.mcnelis_mcadam.scores import DM, Sheet, records
from macronets.papers.mcnelis_mcadam.settings import Settings
from macronets.replication.results import Results

MODELS = ("linear", "thick")
REAL_TIME = (
    {f"rmsq_{model}": f"Forecast error, {model}" for model in MODELS}
    | {f"success_ratio_{model}": f"Success ratio, {model}" for model in MODELS}
    | {key: f"DM-{k} p" for k, key in enumerate(DM, 1)}
)
ROWS = {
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
    **REAL_TIME,
    **{f"bootstrap_{part}": f"Bootstrap, {part}" for part in (*MODELS, "ratio")},
}
MOVED = "another sample"
SUMMARY_TITLE = "Inflation and unemployment, in percent"
ALREADY_KNOWN = "One month ahead, eleven of the twelve months of the annual rate are already known."
LABELS = {
    **{"1": "1 month:", "12": "12 months:", "r2": "R²"},
    **{"sd": "Standard deviation", "cv": "Coefficient of variation", "mean": "Mean"},
    **{"p_linear": "p against linear", "p_walk": "p against random walk"},
    **{"first": "first forecast", "count": "forecasts", "raced": "Forecasts"},
    **{"gain": "p-value of a gain", "loss": "p-value of a loss"},
    **{"prices": "Name of the series", "data": "Sample"},
    **{"ratio": "Over linear", "walk": "Over random walk", "lee_white_granger_p": "Bound on p"},
    **{"lee_white_granger_alone": "Units alone", "lee_white_granger": "With the regressors"},
}
_LABELS = {area: name for area, (_, name) in AREAS.items()} | {"cpi": "CPI", "ppi": "PPI"} | LABELS
_THICK = "The thick model is the average of the networks, without the most extreme."
_OVERLAP = (
    "Errors overlap, so DM-k has 11 + k autocovariances and a small-sample correction, the "
    "diagnostics reject by construction, and the bootstrap flatters the more flexible model."
)


def phillips_points(results: Results[Settings], area: str) -> pd.DataFrame:
    """CPI inflation and unemployment over the span of Table I; NaN where one is not known."""
    prices, rate = map(results.data.get, sources(f"{area}/cpi", results.settings.us_cpi))
    inflation = None if prices is None else twelve_month_inflation(prices)
    span = pd.period_range(*results.settings.summary, freq="M")
    return pd.DataFrame({"inflation": inflation, "unemployment": rate}, span, dtype=float)


def summary(points: Mapping[str, pd.DataFrame], table: Table, prices: str) -> Table:
    """Fill in Table I, from each area's inflation and unemployment."""
    spans = []
    reason = "the series is unavailable, or not in this run"
    for area, variables in points.items():
        for variable, column in variables.items():
            known = column.dropna().index
            mean = column.mean()
            sd = column.std()
            for name, value in (("mean", mean), ("sd", sd), ("cv", sd / mean if mean else None)):
                table.set(f"{area}/{variable}", name, value, ".2f", reason=reason)
            if len(known):
                spans.append(f"{table.label(area)} {variable}, {known[0]} to {known[-1]}")
    table.notes.append(f"Inflation is that of {prices} over twelve months. {'; '.join(spans)}.")
    return table


def _summary(results: Results[Settings]) -> Table:
    table = Table("1", SUMMARY_TITLE, ["Area", "Variable"], _LABELS)
    points = {area: phillips_points(results, area) for area in ("euro_area", "usa")}
    return summary(points, table, "the CPI")


def main_table(name: str, subject: str, sheet: Sheet, h: int, results: Results[Settings]) -> Table:
    """The layout of Tables III and IV, with a column for each index of the sheet."""
    settings = results.settings
    ahead = "one month" if h == 1 else "twelve months"
    alike: dict[str, list[str]] = {}
    table = Table(name, f"{subject}: diagnostics, and forecasts {ahead} ahead", labels=dict(ROWS))
    for index, record in sheet.items():
        table.labels[index] = record["label"]
        if record["moved"]:
            table.labels[index] += f" ({MOVED})"
        if "first" in record and "data" in record:
            span = f"{record['data']}, {record['count']} forecasts from {record['first']}"
            alike.setdefault(span, []).append(table.labels[index])
        for row in ROWS:
            alone = row == "lee_white_granger" and not settings.keep_regressors
            fill(table, row, index, record, "lee_white_granger_alone" if alone else row)
    spans = "; ".join(f"{', '.join(names)}: {span}" for span, names in alike.items())
    less = "" if settings.equation == "levels" else ", less the annual rate of the month before"
    glossary = "CPI and PPI are consumer and producer prices, and p is a p-value."
    if results.application.on_other_series:
        glossary = "The letter p marks a p-value."
    table.notes[:0] = [
        f"Samples. {spans}." if spans else "No index has forecasts.",
        f"{_THICK} Forecast errors are root mean squared, in percentage points. {glossary}",
        f"The target is inflation over twelve months in percent{less}, and the success ratio is "
        "the share of forecasts with its sign. Diagnostics are for the linear model on the whole "
        "sample, and BDS is Brock, Dechert and Scheinkman's test. Lee-White-Granger "
        f"counts the rejections at 5% in {settings.diagnostics.random_draws:,} draws. Small "
        "Diebold-Mariano (DM) p-values, on absolute errors, favour the thick model. The bootstrap "
        "rows are 0.632 estimates of the mean squared error.",
    ]
    if h > 1:
        table.notes.append(_OVERLAP)
    elif not results.application.is_graded:
        table.notes.append(ALREADY_KNOWN)
    add_own_rows(table, sheet, results)
    return table


def _white_noise(results: Results[Settings]) -> Table:
    labels = ROWS | {"1": "1 month", "12": "12 months", "excess": "Error over the least possible"}
    title = "Simulated: the linear model on white noise"
    runs = results.frames["white_noise"]
    table = Table("white_noise", title, ["Horizon"], labels)
    table.notes.append(
        f"Not real data. Medians over {results.settings.white_noise} series of the US span, whose "
        "monthly inflation cannot be forecast. The fit comes from months that are already known."
    )
    for horizon, medians in runs.groupby("horizon").median().iterrows() if len(runs) else ():
        for column, value in medians.items():
            table.set(str(horizon), column, value, reason="the sample is too short")
    return table


def doctoring(results: Results[Settings]) -> list[str]:
    """What a table must say if a control has changed the targets or the forecasts."""
    notes = []
    if results.settings.planted:
        notes.append("Not real data: a threshold in unemployment is planted in the targets.")
    if "placebo" in results.frames["forecasts"]:
        notes.append("Not real forecasts: a placebo has altered them.")
    return notes


def tables_by_index(
    sheets: Mapping[int, Sheet],
    results: Results[Settings],
    stub: list[str],
    labels: dict[str, str],
) -> dict[str, Table]:
    """Those with a row for each index, by name. `sheets` has both horizons."""
    settings = results.settings
    main = sheets[settings.horizons[0]]
    left_out = {"reason": f"it is on {MOVED}"}
    gains = {i: left_out | {"raced": r.get("raced")} if r["moved"] else r for i, r in main.items()}

    def by_index(name: str, title: str, note: str, *keys: str, **each_horizon: str) -> Table:
        table = Table(name, title, stub, labels, [note])
        for index, record in (gains if name == "gains" else main).items():
            for key in keys:
                fill(table, index, key, record, key)
            for horizon, (column, key) in product(sheets, each_horizon.items()):
                fill(table, index, f"{horizon}/{column}", sheets[horizon][index], key)
        moved = ", ".join(record["label"] for record in main.values() if record["moved"])
        if moved:
            table.notes.append(f"On {MOVED}, since the series start too late: {moved}.")
        return table

    source = "Table 3" if results.application.on_other_series else "Tables 3 and 4"
    errors = {model: f"rmsq_{model}" for model in ("random_walk", *MODELS)}
    signs = {}
    for model in MODELS:
        signs[model] = f"direction_{model}"
        signs[f"{model}/p"] = f"direction_{model}_p"
    made = [
        by_index(
            "gains",
            f"The networks' forecast error relative to their rivals', from {source}",
            "The ratios are of root mean squared errors, and one below 1 favours the networks. "
            "Each p-value is the least of the five Diebold-Mariano tests against the linear model, "
            "as the paper counts a gain. That is lenient, for a gain and a loss alike.",
            *("raced", "ratio", "gain", "loss", "walk"),
        ),
        by_index(
            "horizons",
            "Forecast errors one and twelve months ahead, beside the random walk's",
            f"{_THICK} R² is the linear model's, and the models' columns are root mean squared "
            "errors. The random walk keeps twelve-month inflation unchanged. The p-values are from "
            "the first Diebold-Mariano test, and small ones favour the thick model.",
            **{"r2": "r2_linear", **errors, "p_linear": DM[0], "p_walk": "walk_p"},
        ),
        by_index(
            "direction",
            "Success ratios for the sign of the change in twelve-month inflation",
            f"{_THICK} A success ratio is the share of forecasts with the right sign. The p-values "
            "are Pesaran and Timmermann's, and are too small at twelve months, where errors "
            "overlap.",
            **signs,
        ),
        by_index(
            "nonlinearity",
            "Two forms of the Lee-White-Granger test",
            f"Rejections at 5% in {settings.diagnostics.random_draws:,} draws. The second form has "
            "the right size if errors are homoskedastic, and the bound on its p is Hochberg's.",
            *("lee_white_granger_alone", "lee_white_granger", "lee_white_granger_p"),
        ),
        by_index(
            "samples",
            "The series and samples used",
            "The series are named as in data/provenance.csv, which gives their sources. Dates are "
            f"those of the month forecast. Forecasts begin once {settings.least_rows} months can "
            "be used for estimation.",
            *("prices", "data"),
            **{key: key for key in ("first", "count")},
        ),
    ]
    return {table.name: table for table in made}


def tables(results: Results[Settings]) -> list[Table]:
    sheets = {h: records(results, h) for h in (1, 12)}
    by_index = tables_by_index(sheets, results, ["Area", "Index"], _LABELS)

    def both_tables(broad: str, components: str, h: Literal[1, 12]) -> list[Table]:
        parts = (
            (broad, "Consumer and producer prices", BROAD),
            (components, "Food, energy and services", COMPONENTS),
        )
        return [
            main_table(name, subject, {index: sheets[h][index] for index in indices}, h, results)
            for name, subject, indices in parts
        ]

    made = [
        _summary(results),
        *both_tables("3", "4", results.settings.horizons[0]),
        by_index["gains"],
        _white_noise(results),
        by_index["horizons"],
        *both_tables("broad_twelve_months", "components_twelve_months", 12),
        *(by_index[name] for name in ("direction", "nonlinearity", "samples")),
    ]
    for table in made:
        if table.name not in ("1", "white_noise"):
            table.notes[:0] = doctoring(results)
    return made

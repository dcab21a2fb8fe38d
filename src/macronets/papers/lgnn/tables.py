"""Table 1, the figures quoted in the text, and the evidence behind them."""

import pandas as pd

from macronets.exhibits.table import Table
from macronets.papers.lgnn.grading import printed_errors
from macronets.papers.lgnn.names import ABBREVIATIONS, ERROR_ABBREVIATIONS
from macronets.papers.lgnn.race import races
from macronets.papers.lgnn.race_cells import add_own_models
from macronets.papers.lgnn.scores import (
    COMPARED,
    LABELS,
    MODELS,
    RIVALS,
    accuracy,
    errors_by_year,
    scored,
)
from macronets.papers.lgnn.settings import Settings
from macronets.replication.published import published_values
from macronets.replication.results import Results
from macronets.statistics.accuracy import diebold_mariano

_PLAIN = ("lags", "parameters", "paper", "growth", "residual_sd", "corrected_sd", "largest_root")
_PAIR = "A neuron pair is one linear model with the switch that turns it on."
_BIC = "BIC is the Bayesian information criterion."
ON_ESTIMATES = (
    "Pair i adds (b + a'x) B(x), and B is active where d'x lies between beta1 and beta2. Brackets "
    "give the lag. Standard errors (s.e.) are asymptotic (Theorem 5). Where the slope gamma times "
    "the distance from beta1 to beta2 is small, the data fix only its product with a and b."
)
HEADINGS = LABELS | {
    **{f"wins_over_{name}": f"Wins: {LABELS[name]}" for name in RIVALS},
    **{name: name.capitalize().replace("_", " ") for name in _PLAIN},
    "lags_bic": "Lags by BIC",
    "lags_aic": "Lags by AIC",
    "neuron_pairs": "Pairs by BIC",
    "sd_ratio_to_ar2": "Residual sd over the AR's",
    "wins": "L²GNN's wins",
    "p_value": "p, squared errors",
    "p_absolute": "p, absolute errors",
    "later": "Later RMSE",
    "sd": "Residual sd",
    "ljung_box": "Ljung-Box p",
    "largest": "Largest coefficient",
    "rounds": "Rounds",
    "condition": "Theorem 1",
    "cycle": "Cycle without shocks",
}


def tables(results: Results[Settings]) -> list[Table]:
    """All the tables. Both series come with the package, so none lacks data."""
    errors = errors_by_year(scored(results))
    made = [table(results, errors) for table in (_forecasts, _text, _accuracy, _errors)]
    estimates = (_estimates(results, series) for series in ("lynx", "sunspots"))
    if results.application.models:
        add_own_models({table.name: table for table in made}, *races(results))
    return [*made, _printed(results), _sizes(results), *estimates, _examples(results)]


def _covers(results: Results[Settings], series: str) -> str:
    own = getattr(results.settings, series)
    if series == "lynx":
        return f"Lynx trapped in Canada, {own.first}-{own.last}, in base-10 logarithms."
    if own.simulated:
        source = "Simulated: a path of a known L²GNN stands in for the sunspots."
        scale = "that path"
    else:
        version = " (version 1)" if results.application.is_graded else ""
        source = f"Annual sunspot numbers N{version}."
        scale = "2(sqrt(1 + N) - 1)"
    if "shuffled" in scored(results):
        source += " Placebo: each year's forecasts are shuffled among the models."
    return (
        f"{source} Models are estimated once, on {scale} for {own.first}-{own.estimation_last}, "
        f"and forecast one step ahead {'after' if results.settings.later_years else 'to'} "
        f"{own.last}."
    )


def _forecasts(results: Results[Settings], errors: pd.DataFrame) -> Table:
    notes = [
        _covers(results, "sunspots"),
        f"{ABBREVIATIONS} {ERROR_ABBREVIATIONS}",
        f"The L²GNN has {results.settings.sunspots.pairs} neuron pairs. {_PAIR} The Bayesian ANN, "
        "Chen's SETAR, the SNN and NCSTAR are re-estimated, and are not their authors' fitted "
        "models.",
    ]
    table = Table("1", "One-step forecasts of the sunspot number", ["Year"], LABELS, notes)
    rows = list(scored(results).itertuples())
    scores = accuracy(errors)
    for model in COMPARED if scores else ():
        for row in (row for row in rows if row.model == model):
            table.set(row.date, "observed", row.actual, ".1f")
            table.set(row.date, model, row.forecast, ".1f")
        for by in ("rmse", "mae"):
            table.set(by, model, scores[model][by], ".1f")
    return table


def _errors(results: Results[Settings], errors: pd.DataFrame) -> Table:
    title = "Errors of the sunspot forecasts: observed less forecast"
    notes = [_covers(results, "sunspots"), f"{ABBREVIATIONS} {_BIC}"]
    table = Table("errors", title, ["Year"], LABELS, notes)
    for year, own in errors.to_dict("index").items():
        for model in MODELS:
            table.set(year, model, own[model], ".1f")
    return table


def _text(results: Results[Settings], errors: pd.DataFrame) -> Table:
    pairs = results.settings.lynx.pairs
    corrected = results.settings.corrected_sd
    if corrected:
        correction = "corrected for degrees of freedom"
        if results.application.is_graded:
            correction += " (a choice made after seeing results)"
    else:
        correction = "not corrected for degrees of freedom"
    notes = [
        _covers(results, "lynx"),
        _covers(results, "sunspots"),
        f"{_BIC} AIC is Akaike's. {_PAIR}",
        f"The residual standard deviation (sd) is that of {pairs} pairs, {correction}. A win is a "
        "year in which the L²GNN has a smaller absolute error than the rival. Table 1 explains "
        "the models' names.",
    ]
    title = "Results quoted in the text" if results.application.is_graded else "Lags, fit and wins"
    table = Table("text", title, ["Series"], HEADINGS, notes)
    for row in results.frames["lags"].itertuples():
        table.set(row.series, f"lags_{row.criterion}", row.lags)
    sd = {}
    for row in results.frames["sizes"].itertuples():
        sd[row.series, row.pairs] = row.corrected_sd if corrected else row.sd
        if row.chosen:
            table.set(row.series, "neuron_pairs", row.pairs, ".0f")
    for column, over in (("residual_sd", 1.0), ("sd_ratio_to_ar2", sd["lynx", 0])):
        table.set("lynx", column, sd["lynx", pairs] / over, reason="no freedom is left")
    scores = accuracy(errors)
    for name in RIVALS if scores else ():
        table.set("sunspots", f"wins_over_{name}", scores[name]["wins"], ".0f")
    return table


def _compare(table: Table, errors: pd.DataFrame) -> None:
    table.notes.append(
        "A win is a year in which the L²GNN of the first row has the smaller absolute error. The "
        "p-values are from two-sided Diebold-Mariano tests of equal accuracy with that model, "
        "corrected for a small sample."
    )
    scores = accuracy(errors)
    for name in (model for model in MODELS if model in scores):
        for by in ("rmse", "mae"):
            table.set(name, by, scores[name][by], ".1f")
        if name != "l2gnn":
            table.set(name, "wins", scores[name]["wins"], ".0f")
            for column, power in (("p_value", 2), ("p_absolute", 1)):
                test = diebold_mariano(
                    errors[name], errors["l2gnn"], power=power, small_sample=True
                )
                table.set(name, column, test.pvalue, ".2f", reason=test.reason)


def _printed(results: Results[Settings]) -> Table:
    if not results.application.is_graded:
        notes = ["This table is empty, since the run's sample is not the paper's."]
        return Table("printed", "Tests on printed forecasts", ["Model"], {}, notes, on_pages=False)
    notes = [
        "These are the sunspot forecasts that the paper prints for 1980-1998. Table 1 explains the "
        f"models' names. {ERROR_ABBREVIATIONS}"
    ]
    table = Table("printed", "Tests on the paper's printed forecasts", ["Model"], HEADINGS, notes)
    if results.settings.details:
        _compare(table, printed_errors(published_values("lgnn")))
    return table


def _accuracy(results: Results[Settings], errors: pd.DataFrame) -> Table:
    models = {row.model: row for row in scored(results).itertuples()}
    forms = (f"{LABELS[name]}: {models[name].form}." for name in MODELS if name in models)
    notes = [
        _covers(results, "sunspots"),
        f"Table 1 explains the models' names. {ERROR_ABBREVIATIONS} {_BIC}",
        " ".join(forms),
        "The ANN's count is its effective number of parameters, which regularisation lowers.",
    ]
    table = Table("accuracy", "The sunspot models and their accuracy", ["Model"], HEADINGS, notes)
    for name in MODELS if models else ():
        lags = models[name].lags.split()
        unbroken = len(lags) > 2 and int(lags[-1]) == len(lags)
        table.set(name, "lags", f"1 to {lags[-1]}" if unbroken else models[name].lags)
        table.set(name, "parameters", models[name].parameters, ".0f")
    if results.settings.details:
        _compare(table, errors)
    if len(later := results.frames["later"]):
        notes.append(f"The later years are {later['date'].min()}-{later['date'].max()}.")
        for name, scores in accuracy(errors_by_year(later)).items():
            table.set(name, "later", scores["rmse"], ".1f")
    return table


def _sizes(results: Results[Settings]) -> Table:
    covers = [_covers(results, "lynx"), _covers(results, "sunspots")]
    return sizes_table(results, results.frames["sizes"], HEADINGS, covers)


def sizes_table(
    results: Results[Settings], sizes: pd.DataFrame, labels: dict[str, str], covers: list[str]
) -> Table:
    """The fit at each size, with a block of rows for each series. `covers` are its first notes."""
    notes = [
        *covers,
        f"{_PAIR} {_BIC} * marks the size at which it stops falling, counted from one pair.",
        "The corrected standard deviation (sd) divides by the observations less the parameters. "
        "The Ljung-Box test uses 10 autocorrelations and as many degrees of freedom. The last "
        "column names the condition for stationarity in the paper's Theorem 1 that the fit meets.",
        f"A fit that takes all {results.settings.network.max_iter:,} rounds of the optimiser has "
        "not converged.",
    ]
    table = Table("sizes", "The fit by number of neuron pairs", ["Series", "Model"], labels, notes)
    for size in sizes.itertuples():
        row = f"{size.series}/" + {0: "Linear", 1: "1 pair"}.get(size.pairs, f"{size.pairs} pairs")
        table.set(row, "lags", size.lags)
        table.set(row, "parameters", size.parameters, ".0f")
        table.set(row, "sd", size.sd, ".4f")
        table.set(row, "corrected_sd", size.corrected_sd, ".4f", reason="no freedom is left")
        table.set(row, "bic", size.bic, mark="*" if size.chosen else "")
        table.set(row, "ljung_box", size.ljung_box, reason="the residuals do not vary")
        if size.pairs:
            table.set(row, "largest", size.largest, ".1f")
            table.set(row, "rounds", size.rounds, ".0f")
            table.set(row, "condition", size.condition or "none")
    return table


def _estimates(results: Results[Settings], series: str) -> Table:
    frame = results.frames["parameters"]
    notes = [_covers(results, series), ON_ESTIMATES]
    title = f"Estimates of the L²GNN: {series}"
    table = Table(f"{series}_estimates", title, ["Parameter"], {}, notes)
    set_estimates(table, frame, series)
    return table


def set_estimates(table: Table, parameters: pd.DataFrame, series: str, prefix: str = "") -> None:
    """A row for each of one series' parameters, whose key starts with `prefix`."""
    for row in (row for row in parameters.itertuples() if row.series == series):
        key = prefix + row.parameter
        estimate = f"pair_{row.pair}"
        error = f"error_{row.pair}"
        heading = f"Pair {row.pair}" if row.pair else "Global term"
        table.labels |= {estimate: heading, error: "s.e."}
        table.set(key, estimate, row.estimate)
        table.set(key, error, row.standard_error, reason="the sample cannot identify it")


def _examples(results: Results[Settings]) -> Table:
    own = results.settings.examples
    is_graded = results.application.is_graded
    verdict = " The paper's verdict stands beside the sign that we take." if is_graded else ""
    notes = [
        f"Simulated: {own.paths} paths of {own.periods:,} periods from zero. The paper "
        "prints its examples without the leading minus of its eq. 3, so each is run with both "
        f"signs.{verdict}",
        "Theorem 1 is the stationarity condition that is met. Growth is the median path's largest "
        "absolute value in the last quarter over that in the first: about 1 if it is stationary, "
        "2 for a random walk. The cycle is where the path without shocks ends, if it repeats "
        "within 12 periods.",
    ]
    table = Table("examples", "The examples under both signs", ["Example", "Sign"], HEADINGS, notes)
    for case in results.frames["examples"].itertuples():
        row = f"{case.label.removeprefix('Example ')}/{'printed' if case.as_printed else 'eq. 3'}"
        if case.taken and is_graded:
            table.set(row, "paper", "stationary" if case.said_stationary else "not stationary")
        table.set(row, "largest_root", case.largest_root, ".2f")
        table.set(row, "condition", case.condition or "none")
        table.set(row, "growth", case.growth, ".2f")
        table.set(row, "cycle", case.cycle or "none")
    return table

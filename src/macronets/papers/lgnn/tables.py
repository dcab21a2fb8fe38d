"""Table 1, the figures quoted in the text, and the evidence behind them."""

from macronets.exhibits.table import Table
from macronets.papers.lgnn.names import LABELS, RIVALS, TABLE_1
from macronets.papers.lgnn.scores import accuracy, errors_by_year
from macronets.papers.lgnn.settings import Settings
from macronets.replication.results import Results
from macronets.statistics.accuracy import diebold_mariano

_ALL = ("l2gnn", "l2gnn_bic", *RIVALS)
_SHORT = {"bayesian_ann": "ANN", "setar_tong": "Tong", "setar_chen": "Chen"}
_NOT_IDENTIFIED = "the sample does not identify the parameter"


def tables(results: Results[Settings]) -> list[Table]:
    """All the tables. Both series come with the package, so none lacks data."""
    made = [
        _forecasts(results),
        _text(results),
        _accuracy(results),
        _errors(results),
        _sizes(results),
        _estimates(results, "lynx"),
        _estimates(results, "sunspots"),
    ]
    return made + ([_examples(results)] if len(results.frames["examples"]) else [])


def _covers(results: Results[Settings], series: str) -> str:
    own = getattr(results.settings, series)
    if series == "lynx":
        return f"Lynx trapped in Canada, {own.first}-{own.last}, in base-10 logarithms."
    return (
        f"Annual sunspot numbers N (version 1). Models are estimated once, on "
        f"2(sqrt(1 + N) - 1) for {own.first}-{own.estimation_last}, and forecast one step "
        f"ahead to {own.last}."
    )


def _forecasts(results: Results[Settings]) -> Table:
    forecasts, pairs = results.frames["forecasts"], results.settings.sunspots.pairs
    notes = [
        _covers(results, "sunspots"),
        f"The L²GNN has {pairs} neuron pairs. The Bayesian ANN, Chen's SETAR, the SNN and NCSTAR "
        "are re-estimated from their forms, and are not their authors' fitted models.",
    ]
    table = Table("1", "One-step forecasts of the sunspot number", ["Year"], LABELS, notes)
    for year, own in forecasts.set_index("model").groupby("date"):
        table.set(year, "observed", own["actual"].iloc[0], ".1f")
        for model in TABLE_1:
            table.set(year, model, own.loc[model, "forecast"], ".1f")
    scores = accuracy(errors_by_year(forecasts))
    for measure in ("rmse", "mae"):
        for model in TABLE_1:
            table.set(measure, model, scores.loc[model, measure], ".1f")
    return table


def _errors(results: Results[Settings]) -> Table:
    title = "Errors of the sunspot forecasts: observed less forecast"
    table = Table("errors", title, ["Year"], LABELS, [_covers(results, "sunspots")])
    for year, errors in errors_by_year(results.frames["forecasts"]).iterrows():
        for model in _ALL:
            table.set(year, model, errors[model], ".1f")
    return table


def _text(results: Results[Settings]) -> Table:
    labels = LABELS | {
        f"wins_over_{name}": f"Wins: {_SHORT.get(name, LABELS[name])}" for name in RIVALS
    }
    labels |= {
        "lags_bic": "Lags by BIC",
        "lags_aic": "Lags by AIC",
        "neuron_pairs": "Pairs by BIC",
        "residual_sd": "Residual sd",
        "sd_ratio_to_ar2": "Ratio to AR's",
    }
    pairs = results.settings.lynx.pairs
    notes = [
        _covers(results, "lynx"),
        _covers(results, "sunspots"),
        f"The residual sd is that of {pairs} pairs, with no correction for degrees of freedom. A "
        "win is a year in which the L²GNN of Table 1 has the smaller absolute error.",
    ]
    table = Table("text", "Results quoted in the text", ["Series"], labels, notes)
    for row in results.frames["lags"].itertuples():
        table.set(row.series, f"lags_{row.criterion}", row.lags)
    sizes = results.frames["sizes"]
    for row in sizes[sizes["chosen"]].itertuples():
        table.set(row.series, "neuron_pairs", row.pairs, ".0f")
    sd = sizes[sizes["series"] == "lynx"].set_index("pairs")["sd"]
    table.set("lynx", "residual_sd", sd[pairs])
    table.set("lynx", "sd_ratio_to_ar2", sd[pairs] / sd[0])
    wins = accuracy(errors_by_year(results.frames["forecasts"]))["wins"]
    for name in RIVALS:
        table.set("sunspots", f"wins_over_{name}", wins[name], ".0f")
    return table


def _accuracy(results: Results[Settings]) -> Table:
    forecasts, models = results.frames["forecasts"], results.frames["models"].set_index("model")
    labels = LABELS | {
        "lags": "Lags",
        "parameters": "Parameters",
        "wins": "L²GNN's wins",
        "p_value": "Diebold-Mariano p",
    }
    notes = [
        _covers(results, "sunspots"),
        "Wins and the two-sided test of equal squared errors, with the small-sample correction, "
        "are against the first row. The Bayesian ANN's parameters are the effective number.",
        " ".join(f"{LABELS[name]}: {models.loc[name, 'form']}." for name in _ALL if name != "ar"),
    ]
    table = Table("accuracy", "The sunspot models and their accuracy", ["Model"], labels, notes)
    scores, errors = accuracy(errors_by_year(forecasts)), errors_by_year(forecasts)
    for name in _ALL:
        lags = models.loc[name, "lags"].split()
        unbroken = len(lags) > 2 and int(lags[-1]) == len(lags)
        table.set(name, "lags", f"1 to {lags[-1]}" if unbroken else " ".join(lags))
        table.set(name, "parameters", models.loc[name, "parameters"], ".0f")
        for measure in ("rmse", "mae"):
            table.set(name, measure, scores.loc[name, measure], ".1f")
        if name != "l2gnn":
            test = diebold_mariano(errors[name], errors["l2gnn"], small_sample=True)
            table.set(name, "wins", scores.loc[name, "wins"], ".0f")
            table.set(name, "p_value", test.pvalue, ".2f", reason=test.reason)
    return table


def _condition(condition: str) -> str:
    return condition.replace("remark", "Remark") or "none"


def _sizes(results: Results[Settings]) -> Table:
    labels = LABELS | {
        "parameters": "Parameters",
        "sd": "Residual sd",
        "corrected_sd": "Corrected sd",
        "bic": "BIC",
        "ljung_box": "Ljung-Box p",
        "condition": "Theorem 1",
    }
    notes = [
        _covers(results, "lynx"),
        _covers(results, "sunspots"),
        "* marks the size at which growth by BIC stops; it starts from one pair. The corrected sd "
        "divides by the observations less the parameters. Ljung-Box uses 10 autocorrelations and "
        "as many degrees of freedom. The last column is the stationarity condition that is met.",
    ]
    stub = ["Series", "Lags", "Model"]
    table = Table("sizes", "The fit by number of neuron pairs", stub, labels, notes)
    for size in results.frames["sizes"].itertuples():
        model = {0: "Linear", 1: "1 pair"}.get(size.pairs, f"{size.pairs} pairs")
        row = f"{size.series}/{size.lags}/{model}"
        table.set(row, "parameters", size.parameters, ".0f")
        table.set(row, "sd", size.sd, ".4f")
        table.set(row, "corrected_sd", size.corrected_sd, ".4f", reason="no freedom is left")
        table.set(row, "bic", size.bic, mark="*" if size.chosen else "")
        table.set(row, "ljung_box", size.ljung_box)
        if size.pairs:
            table.set(row, "condition", _condition(size.condition))
    return table


def _estimates(results: Results[Settings], series: str) -> Table:
    frame = results.frames["parameters"]
    notes = [
        _covers(results, series),
        "Pair i adds (b + a'x) B(x), and B is active where d'x lies between beta1 and beta2. "
        "Brackets give the lag. Standard errors are asymptotic (Theorem 5). Where gamma times the "
        "distance between the edges is small, the data fix only its product with a and b.",
    ]
    title = f"Estimates of the L²GNN: {LABELS[series].lower()}"
    table = Table(f"{series}_estimates", title, ["Parameter"], {}, notes)
    for row in frame[frame["series"] == series].itertuples():
        estimate, error = f"pair_{row.pair}", f"error_{row.pair}"
        table.labels |= {estimate: f"Pair {row.pair}", error: "s.e."}
        table.set(row.parameter, estimate, row.estimate)
        table.set(row.parameter, error, row.standard_error, reason=_NOT_IDENTIFIED)
    return table


def _examples(results: Results[Settings]) -> Table:
    own = results.settings.examples
    labels = {
        "paper": "Paper",
        "largest_root": "Largest root",
        "condition": "Theorem 1",
        "growth": "Growth",
        "cycle": "Skeleton's cycle",
    }
    notes = [
        f"Simulated: {own.paths} paths of {own.periods:,} periods from zero. The paper's "
        "verdict stands beside the sign that we take.",
        "Theorem 1 is the stationarity condition that is met. Growth is the median path's largest "
        "absolute value in the last quarter over that in the first: about 1 if it is stationary, "
        "2 for a random walk. The cycle is where the path without shocks ends, if it repeats "
        "within 12 periods.",
    ]
    table = Table("examples", "The examples under both signs", ["Example", "Sign"], labels, notes)
    for case in results.frames["examples"].itertuples():
        row = f"{case.label.removeprefix('Example ')}/{'printed' if case.as_printed else 'eq. 3'}"
        if case.taken:
            table.set(row, "paper", "stationary" if case.said_stationary else "not stationary")
        table.set(row, "largest_root", case.largest_root, ".2f")
        table.set(row, "condition", _condition(case.condition))
        table.set(row, "growth", case.growth, ".2f")
        table.set(row, "cycle", case.cycle or "none")
    return table

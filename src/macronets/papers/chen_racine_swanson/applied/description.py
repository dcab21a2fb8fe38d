"""What a run that is not graded chose, and how far to trust it, in plain words."""

import math

import numpy as np
from scipy import stats

from macronets.papers.chen_racine_swanson.applied.cases import cases, prepared
from macronets.papers.chen_racine_swanson.applied.comparisons import LEVEL
from macronets.papers.chen_racine_swanson.experiment import variables
from macronets.papers.chen_racine_swanson.scores import Run, data_note, errors_of, series_labels
from macronets.papers.chen_racine_swanson.settings import NETWORKS
from macronets.replication.prose import counted, listing, percent

_CRITERIA = {"sic": "Schwarz", "aic": "Akaike", "hq": "Hannan-Quinn"}
_SEASONAL_LEVEL = 0.01
_LAGS_FOR_SEASONS = 4
_DOMINANT_SHARE = 0.5


def label_of(case: Run) -> str:
    """What the finding calls a case."""
    prices, _ = series_labels(case)
    return prices if case.settings.planted_kink is None else f"simulated data in place of {prices}"


def design(results: Run) -> list[str]:
    """The models, each series' sample, and what was left out."""
    settings = results.settings
    models = (
        "Inflation is 400 times the quarterly change in the logarithm of the price index. The "
        "output gap is the distance of real output from a quadratic trend through its last "
        f"{settings.gap_window} quarters, extended by one. We make no seasonal adjustment. The "
        "linear model predicts inflation from the past of both. Each network adds up to "
        f"{counted(settings.network.max_units, 'nonlinear term')} of one shape: an S-curve "
        "(logistic), a bell (radial basis) or a ripple (ridgelet). Every quarter, each model is "
        f"refitted to the data so far. The {_CRITERIA[settings.criterion]} criterion then chooses "
        f"the number of terms, and up to {counted(settings.max_lags, 'lag')} of each variable."
    )
    if not results.application.on_other_series:
        return [models, _configured_sample(results)]
    left_out = (
        "The simulation of how fast the networks converge is left out, since it does not depend "
        "on the data. So are forecasts of the median, and the other versions of the models."
    )
    return [models, *map(_chosen_sample, cases(results)), left_out]


def _configured_sample(results: Run) -> str:
    dates = errors_of(results, "mean").index
    scored = f", and forecasts are scored for {dates[0]} to {dates[-1]}" if len(dates) else ""
    return (
        f"{data_note(results)} The dates are those of the config: no inflation before "
        f"{results.settings.start} is used{scored}."
    )


def _chosen_sample(case: Run) -> str:
    own = prepared(case)
    division = own.division
    dates = (
        f"The sample runs from {division.start} to {division.end}. The {division.forecast} "
        f"quarters after {division.split} are forecast."
    )
    given = listing(f"{key} to {date}" for key, date in case.application.dates.items() if date)
    if given:
        why = f"You set {given}, and any other date follows the data."
    else:
        why = "The dates follow the quarters that both series cover."
    return " ".join([data_note(case), dates, why, *division.reasons, *own.notes])


def checks(results: Run) -> list[str]:
    """For each series, what its tests and its errors say about the comparison."""
    paragraphs = []
    for case in cases(results):
        sentences = [_nonlinearity(case), _seasons(case), _dominant_quarter(case)]
        if any(sentences):
            paragraphs.append(" ".join([f"{label_of(case)}:", *filter(None, sentences)]))
    return paragraphs


def _nonlinearity(case: Run) -> str:
    tests = case.frames["pretests"]
    pvalue = math.nan if tests.empty else tests.loc[tests["test"] == "reset", "pvalue"].iloc[0]
    if math.isnan(pvalue):
        return ""
    shown = "below 0.001" if pvalue < 0.001 else f"{pvalue:.3f}"
    if pvalue < LEVEL:
        found = "finds nonlinearity that a network might use"
    else:
        found = "finds no nonlinearity for a network to use"
    return f"Over the whole sample, the RESET test {found} (p-value {shown})."


def _seasons(case: Run) -> str:
    """An F test of the quarters' means, in the changes of inflation up to the first origin."""
    settings = case.settings
    is_one_real_series = settings.planted_kink is None and settings.vintage != "real time"
    if not (case.application.on_other_series and is_one_real_series):
        return ""
    own = prepared(case)
    inflation, _ = variables(own.data, own.sample)
    changes = inflation.loc[: own.division.split].diff().dropna()
    by_quarter = [group for _, group in changes.groupby(changes.index.quarter)]
    if not stats.f_oneway(*by_quarter).pvalue < _SEASONAL_LEVEL:
        return ""
    if settings.max_lags < _LAGS_FOR_SEASONS:
        reach = "which this run's lags are too few to follow"
    else:
        reach = "which the models can follow only through their lags"
    return f"Inflation has a seasonal pattern, {reach}. An adjusted index suits the design better."


def _dominant_quarter(case: Run) -> str:
    squares = errors_of(case, "mean") ** 2
    gaps = abs(squares[list(NETWORKS)].mean(axis=1) - squares["linear"])
    if not (np.isfinite(gaps.sum()) and gaps.max() > _DOMINANT_SHARE * gaps.sum()):
        return ""
    return (
        f"One quarter, {gaps.idxmax()}, makes up {percent(gaps.max() / gaps.sum())} of the "
        "differences in squared error between the networks and the linear model."
    )

"""The contest of section 7.2 on one series."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from macronets.forecasting.backtest import backtest
from macronets.forecasting.protocol import Forecaster
from macronets.models.linear import LeastSquares
from macronets.models.selection.polynomial import best_subsets
from macronets.models.threshold import ThresholdAutoregression
from macronets.papers.lgnn.applied.sample import Prepared, prepared
from macronets.papers.lgnn.applied.scale import OnScale
from macronets.papers.lgnn.estimated import Estimated, on_lags
from macronets.papers.lgnn.experiment import (
    Data,
    Frames,
    Lags,
    described,
    estimates_of,
    fitted,
    grown,
    lag_sets,
    linear_and_threshold_rivals,
    rival_networks,
    select_lags,
)
from macronets.papers.lgnn.settings import Settings
from macronets.replication.application import Application, Subject

# A polynomial with nearly as many terms as rows fits almost exactly, and the BIC would pick it.
_ROWS_PER_TERM = 2


def selected_lags(sample: Prepared, settings: Settings, degree: int) -> Mapping[str, Lags]:
    """The lags that "bic" and "aic" choose by a polynomial of this degree (section 6.1)."""
    count = settings.sunspots.candidate_lags
    if sample.is_papers:
        return select_lags(tuple(sample.known), count, degree)
    candidates = sample.lags_up_to(count)
    rows = on_lags(sample.known, candidates)
    most = len(rows.y) / _ROWS_PER_TERM
    chosen = best_subsets(rows.X, rows.y, degree, ("bic", "aic"), max_terms=most)
    return {name: [candidates[column] for column in columns] for name, columns in chosen.items()}


def lags_used(sample: Prepared, settings: Settings, selected: Mapping[str, Lags]) -> Lags:
    """The BIC's, with those that the paper adds for its own series. A model needs at least one."""
    added = settings.sunspots.added_lags if sample.is_papers else []
    return sorted({*selected["bic"], *added}) or [1]


def run_contest(
    data: Data, seed: int, settings: Settings, application: Application, subject: Subject
) -> Frames:
    """The L2GNN and its six rivals, each estimated once, with forecasts in the series' units."""
    sample = prepared(settings, application, subject, data)
    y = sample.known
    selected = selected_lags(sample, settings, settings.degree)
    lags = lags_used(sample, settings, selected)

    pairs = settings.sunspots.pairs if sample.is_papers else 1
    fits, by_bic, sizes = grown(y, seed, settings.network, lags, pairs)
    networks = (
        {"l2gnn": fits[pairs], "l2gnn_bic": by_bic} if sample.is_papers else {"l2gnn": by_bic}
    )
    models = {name: described(network, lags) for name, network in networks.items()}
    models |= _rivals(sample, seed, settings, lags)

    on_scale = {name: OnScale(model, sample.scale) for name, model in models.items()}
    frames = {
        "forecasts": forecasts_of(sample, on_scale),
        "lags": lag_sets(selected),
        "sizes": sizes,
        "parameters": estimates_of(networks["l2gnn"], y, lags)["parameters"],
    }
    return {name: frame.assign(series=subject.key) for name, frame in frames.items()}


def _rivals(sample: Prepared, seed: int, settings: Settings, lags: Lags) -> dict[str, Estimated]:
    y = sample.known
    rivals = settings.rivals.changed({"ncstar": {"search": dict(settings.ncstar_search)}})
    networks = rival_networks(y, seed, rivals, lags, sample.lags_up_to(rivals.bayesian_ann.lags))
    if sample.is_papers:
        return linear_and_threshold_rivals(y, settings.sunspots, rivals) | networks

    longest = sample.lags_up_to(settings.sunspots.candidate_lags)[-1]
    search = rivals.setar_chen
    models = {}
    for name, variables in (("setar_lag", "lags"), ("setar_pair", "pairs")):
        model = ThresholdAutoregression(
            variables=variables, trim=search.trim, criterion=search.criterion
        )
        models[name] = fitted(y, model, range(1, longest + 1))
    linear_lags = lags_used(sample, settings, selected_lags(sample, settings, 1))
    return models | {"ar": fitted(y, LeastSquares(), linear_lags)} | networks


def forecasts_of(
    sample: Prepared, models: Mapping[str, Forecaster], **options: Any
) -> pd.DataFrame:
    """For each period after the split that has a value. No model is estimated again."""
    periods = sample.division.periods
    known = sample.division.known
    has_outcome = sample.observed.notna().to_numpy()[known:]
    origins = [str(origin) for origin in periods[known - 1 : -1][has_outcome]]
    return backtest(
        sample.filled, models, origins, respecify_every=None, refit_every=None, **options
    )

"""The robustness jobs: other seeds, later years and other choices."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import pandas as pd

from macronets.models.local_global.network import LinearLocalGlobalNetwork
from macronets.papers.lgnn.design import (
    Sunspots,
    fit_network,
    log_lynx,
    on_lags,
    select_lags,
)
from macronets.papers.lgnn.names import RANDOM
from macronets.papers.lgnn.scores import accuracy
from macronets.replication.plan import Settings
from macronets.seeds import derive_seed

Data = Mapping[str, pd.Series]
Frames = dict[str, pd.DataFrame]


def _forecasts(
    study: Sunspots, design: Settings, seed: int, numbers: Sequence[int]
) -> Iterator[tuple[int, pd.DataFrame]]:
    """All the models under each seed. Those that draw no random number are fitted once."""
    models = study.models(design["network"], design["rivals"])
    random = {name: models.pop(name) for name in RANDOM}
    fixed = study.forecasts(models, seed)
    for number in numbers:
        yield number, pd.concat([fixed, study.forecasts(random, derive_seed(seed, number))])


def _scores(forecasts: pd.DataFrame, **keys: object) -> pd.DataFrame:
    pairs = forecasts.groupby("model")["units"].first()
    return accuracy(forecasts).assign(units=pairs, **keys).reset_index()


def run_seeds(data: Data, seed: int, design: Settings, seeds: list[int]) -> Frames:
    """Both applications under each of these numbered seeds."""
    study = Sunspots(data["sunspots"], design["sunspots"], design["degree"])
    scores = [_scores(frame, seed=n) for n, frame in _forecasts(study, design, seed, seeds)]
    lynx, fits = design["lynx"], []
    y = log_lynx(data["lynx"], lynx)
    lags = select_lags(y, lynx["candidate_lags"], design["degree"])["bic"]
    for number in seeds:
        by_bic, fixed = (
            fit_network(y, lags, pairs, design["network"], derive_seed(seed, number))
            for pairs in (None, lynx["pairs"])
        )
        fits.append({"seed": number, "pairs": by_bic.n_pairs_, "sd": fixed.sigma_})
    return {"seeds": pd.concat(scores, ignore_index=True), "lynx_seeds": pd.DataFrame(fits)}


def run_later(data: Data, seed: int, design: Settings, seeds: int) -> Frames:
    """The years after the paper's last, from its own estimation sample and from all its years."""
    own, series = design["sunspots"], data["sunspots"]
    end = str(series.last_valid_index())
    if end <= own["last"]:
        return {}
    scores = []
    for estimation_last in (own["estimation_last"], own["last"]):
        later = {**own, "estimation_last": estimation_last, "last": end}
        study = Sunspots(series, later, design["degree"])
        variant = f"{int(own['last']) + 1}-{end}, estimated to {estimation_last}"
        for number, frame in _forecasts(study, design, seed, range(1, seeds + 1)):
            scores.append(_scores(frame[frame["date"] > own["last"]], seed=number, variant=variant))
    return {"later": pd.concat(scores, ignore_index=True)}


def run_choices(
    data: Data, seed: int, design: Settings, seeds: int, searches: int, slope_range: list[float]
) -> Frames:
    """The L2GNN on sunspots under other settings of what the paper leaves open, and other lags."""
    study = Sunspots(data["sunspots"], design["sunspots"], design["degree"])
    base, pairs = design["network"], design["sunspots"]["pairs"]
    shared = {"n_starts": searches, "n_directions": max(base["n_directions"] // searches, 1)}
    variants: dict[str, tuple[dict[str, Any], list[int]]] = {
        "as in the main run": ({}, study.lags),
        f"the random directions split into {searches} searches": (shared, study.lags),
        "starting slopes from {:g} to {:g}".format(*slope_range): (
            {"slope_range": slope_range},
            study.lags,
        ),
        "starting edges drawn at random": ({"start_edges": "random"}, study.lags),
        "no floor on the rows that a pair covers": ({"rows_per_term": 0}, study.lags),
        "only the lags that the BIC selects": ({}, study.selected["bic"]),
    }
    rows = []
    for variant, (changes, lags) in variants.items():
        network = {**base, **changes}
        model = on_lags(LinearLocalGlobalNetwork(pairs, **network), lags)
        for number in range(1, seeds + 1):
            own_seed = derive_seed(seed, number)
            scores = accuracy(study.forecasts({"l2gnn": model}, own_seed)).loc["l2gnn"]
            chosen = fit_network(study.known, lags, None, network, own_seed).n_pairs_
            rows.append((variant, number, scores["rmse"], scores["mae"], chosen))
    return {"choices": pd.DataFrame(rows, columns=["variant", "seed", "rmse", "mae", "pairs"])}

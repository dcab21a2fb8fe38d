"""Whether the conclusions survive other seeds, later years and other choices."""

import math
from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from macronets.papers.lgnn.claims import BEATS_LINEAR, LOWEST, size_claim
from macronets.papers.lgnn.names import LABELS, RANDOM, RIVALS, TABLE_1
from macronets.papers.lgnn.scores import beats_linear, is_lowest
from macronets.replication.results import Finding, Results

_MEASURES = ["rmse", "mae"]


def findings(results: Results) -> list[Finding]:
    """The findings of the three studies."""
    return [*_seeds(results), *_lynx_seeds(results), *_later(results), *_choices(results)]


def _groups(results: Results, frame: str, by: str) -> list[tuple[str, pd.DataFrame]]:
    if frame not in results.frames:
        return []
    return [(str(key), own) for key, own in results.frames[frame].groupby(by, sort=by == "seed")]


def _rmse(blank: Finding, scores: pd.DataFrame, model: str, published: bool) -> Finding:
    return replace(
        blank,
        quantity=f"RMSE of the sunspot forecasts: {LABELS[model]}",
        value=float(scores.loc[model, "rmse"]),
        key=("1", "rmse", model) if published and model in TABLE_1 else None,
    )


def _comparison(blank: Finding, scores: pd.DataFrame, published: bool) -> Iterator[Finding]:
    yield replace(
        _rmse(blank, scores, "l2gnn", published), claim=LOWEST, holds=all(is_lowest(scores))
    )
    yield replace(
        blank,
        quantity="RMSE of the L²GNN over the autoregression's",
        value=float(scores.loc["l2gnn", "rmse"] / scores.loc["ar", "rmse"]),
        claim=BEATS_LINEAR,
        holds=all(beats_linear(scores)),
    )


def _size(blank: Finding, results: Results, series: str, chosen: float) -> Finding:
    pairs = results.settings[series]["pairs"]
    return replace(
        blank,
        quantity=f"Neuron pairs chosen by the BIC: {series}",
        value=float(chosen),
        key=("text", series, "neuron_pairs"),
        claim=size_claim(series, pairs),
        holds=bool(chosen == pairs),
    )


def _seeds(results: Results) -> Iterator[Finding]:
    for seed, own in _groups(results, "seeds", "seed"):
        blank, scores = Finding("seeds", seed, "", math.nan), own.set_index("model")
        yield from _comparison(blank, scores, published=True)
        yield replace(
            blank,
            quantity="MAE of the sunspot forecasts: L²GNN",
            value=float(scores.loc["l2gnn", "mae"]),
            key=("1", "mae", "l2gnn"),
        )
        yield from (_rmse(blank, scores, model, True) for model in RANDOM if model in RIVALS)
        yield _size(blank, results, "sunspots", scores.loc["l2gnn_bic", "units"])


def _lynx_seeds(results: Results) -> Iterator[Finding]:
    pairs = results.settings["lynx"]["pairs"]
    for seed, own in _groups(results, "lynx_seeds", "seed"):
        blank = Finding("seeds", seed, "", math.nan)
        yield _size(blank, results, "lynx", own["pairs"].item())
        quantity, key = f"Residual sd of {pairs} pairs: lynx", ("text", "lynx", "residual_sd")
        yield replace(blank, quantity=quantity, value=own["sd"].item(), key=key)


def _later(results: Results) -> Iterator[Finding]:
    variants = _groups(results, "later", "variant")
    for variant, own in variants:
        note = f"Medians over {own['seed'].nunique()} seeds."
        blank = Finding("since publication", variant, "", math.nan, note=note)
        scores = own.groupby("model")[_MEASURES].median()
        yield from _comparison(blank, scores, published=False)
        yield from (_rmse(blank, scores, model, False) for model in ("l2gnn_bic", *RIVALS))
    if not variants:
        quantity, note = "RMSE of the sunspot forecasts: L²GNN", "The series has no later years."
        yield Finding("since publication", "later years", quantity, math.nan, note=note)


def _choices(results: Results) -> Iterator[Finding]:
    table = results.tables["1"]
    rivals = {name: [table.number(measure, name) for measure in _MEASURES] for name in RIVALS}
    for variant, own in _groups(results, "choices", "variant"):
        note = f"Medians over {len(own)} seeds, against the main run's rivals."
        blank = Finding("choices", variant, "", math.nan, note=note)
        scores = pd.DataFrame(rivals | {"l2gnn": own[_MEASURES].median()}, index=_MEASURES).T
        yield from _comparison(blank, scores, published=True)
        yield _size(blank, results, "sunspots", own["pairs"].quantile(interpolation="lower"))

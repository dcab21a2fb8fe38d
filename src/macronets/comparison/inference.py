"""Whether differences in accuracy are more than chance, when many models are tried."""

from functools import lru_cache

import numpy as np
import pandas as pd
from scipy import special

from macronets.arrays import FloatArray
from macronets.comparison.design import LEAST_ORIGINS
from macronets.statistics.accuracy import Alternative, cube_root, diebold_mariano

MCS_SIZE = 0.1
_DRAWS, _RESAMPLES = 20_000, 1000


def least_origins(horizon: int) -> int:
    """The fewest origins that are tested. Errors overlap, so a long horizon needs more."""
    return max(LEAST_ORIGINS, 3 * horizon)


def dm_pvalue(benchmark: FloatArray, errors: FloatArray, horizon: int, side: Alternative) -> float:
    """Diebold-Mariano with the small-sample correction of Harvey, Leybourne and Newbold."""
    return diebold_mariano(
        benchmark, errors, horizon=horizon, small_sample=True, alternative=side, fall_back=True
    ).pvalue


def adjusted_pvalues(
    benchmark: FloatArray, errors: pd.DataFrame, horizon: int, seed: int
) -> pd.Series:
    """For each model, the chance that the best of them all would beat the benchmark as clearly.

    This is the single-step max-t adjustment of one-sided p-values. The statistics are drawn from a
    normal law with the correlations of the loss differentials, so near copies count as one try.
    """
    single = {m: dm_pvalue(benchmark, errors[m].to_numpy(), horizon, "greater") for m in errors}
    raw = pd.Series(single, dtype=float).dropna()
    if len(raw) < 2:
        return raw
    gains = benchmark[:, None] ** 2 - errors[raw.index].to_numpy() ** 2
    roots, vectors = np.linalg.eigh(np.corrcoef(gains, rowvar=False))
    factor = vectors * np.sqrt(roots.clip(0)) @ vectors.T
    best = (factor @ _normals(len(raw), seed)).max(axis=0)
    simulated = (best >= -special.ndtri(raw.to_numpy())[:, None]).mean(axis=1)
    # Beyond the reach of the draws, Bonferroni's bound is the better estimate.
    bound = np.minimum(len(raw) * raw, 1.0)
    return np.maximum(raw, np.minimum(bound, np.maximum(simulated, 10 / _DRAWS)))


@lru_cache(maxsize=2)  # all horizons share them
def _normals(count: int, seed: int) -> FloatArray:
    return np.random.default_rng(seed).standard_normal((count, _DRAWS))


def confidence_set_pvalues(errors: pd.DataFrame, horizon: int, seed: int) -> pd.Series:
    """The p-values of the model confidence set (Hansen, Lunde and Nason 2011), by squared error.

    The statistic is their range T_R. arch has it too, but takes a second for twelve horizons.
    """
    losses = errors.to_numpy() ** 2
    # The test divides by the variance of each difference, so equal models enter as one.
    gaps = np.ptp(losses[:, :, None] - losses[:, None, :], axis=0)
    twin = (gaps <= 1e-9 * np.median(losses.mean(axis=0))).argmax(axis=1)
    distinct, place = np.unique(twin, return_inverse=True)
    losses, count = losses[:, distinct], len(distinct)
    means = losses.mean(axis=0)
    luck = (losses - means).T @ _resampled(len(losses), max(horizon, cube_root(len(losses))), seed)
    luck = np.abs(luck[:, None] - luck)  # by pair of models and resample
    sizes = np.sqrt((luck**2).mean(axis=2)) + np.eye(count)
    behind, luck = (means[:, None] - means) / sizes, luck / sizes[..., None]
    left, pvalues, highest = list(range(count)), np.ones(count), 0.0
    while len(left) > 1:
        pairs = np.ix_(left, left)
        highest = max(highest, np.mean(luck[pairs].max(axis=(0, 1)) > behind[pairs].max()))
        pvalues[left.pop(behind[pairs].max(axis=1).argmax())] = highest
    return pd.Series(pvalues[place], errors.columns)


def _resampled(n: int, block: int, seed: int) -> FloatArray:
    """Each row's share in each resample of Politis and Romano's (1994) stationary bootstrap."""
    rng, steps = np.random.default_rng(seed), np.arange(n)[:, None]
    begun = np.maximum.accumulate(steps * (rng.random((n, _RESAMPLES)) < 1 / block))
    starts = np.take_along_axis(rng.integers(n, size=(n, _RESAMPLES)), begun, axis=0)
    cells = (starts + steps - begun) % n * _RESAMPLES + np.arange(_RESAMPLES)
    return np.bincount(cells.ravel(), minlength=cells.size).reshape(cells.shape) / n

"""A user's selector in the place of the paper's."""

import warnings
from typing import Any

import numpy as np
from sklearn.base import clone
from sklearn.pipeline import Pipeline

from macronets.arrays import FloatArray, IntArray
from macronets.cloning import seeded_clone
from macronets.errors import InputError
from macronets.models.selection.base import Selector
from macronets.numerics.candidates import Moments
from macronets.numerics.columns import location_and_scale
from macronets.replication.application import OwnModel
from macronets.replication.own_models import build

_TRIAL_SHAPE = (60, 12)


class ByEstimator(Selector):
    """The columns that an estimator's `get_support` names, or those with a nonzero `coef_`.

    It sees standardised candidates and a standardised target. A penalty would otherwise shut out
    the lags of monthly changes, which are far smaller than a hidden unit's output.
    """

    def __init__(self, estimator: Any) -> None:
        self.estimator = estimator

    def _select(self, X: FloatArray, y: FloatArray, moments: Moments) -> IntArray:
        centre, scale = location_and_scale(np.ascontiguousarray(X))
        fitted = clone(self.estimator, safe=False)
        fitted.fit((X - centre) / scale, y * np.sqrt(len(y)))
        weights = _weights(fitted)
        if weights is None or len(weights) != X.shape[1] or not np.isfinite(weights).all():
            raise ValueError("it gave no get_support or finite coef_ for each candidate")
        chosen = np.flatnonzero(weights)
        if len(chosen) >= len(y) - 1:
            raise ValueError(
                f"it chose {len(chosen)} candidates, too many for least squares on {len(y)} rows"
            )
        return chosen


def _weights(fitted: Any) -> FloatArray | None:
    """A number for each column, which is zero if it is not chosen."""
    last = fitted[-1] if isinstance(fitted, Pipeline) else fitted
    weights = last.get_support() if hasattr(last, "get_support") else getattr(last, "coef_", None)
    return None if weights is None else np.asarray(weights, dtype=float).ravel()


def as_selector(built: Any, seed: int) -> Selector:
    """A seeded copy that `PoolNetwork` can use."""
    seeded = seeded_clone(built, seed)
    return seeded if isinstance(seeded, Selector) else ByEstimator(seeded)


def require_selector(model: OwnModel) -> None:
    """Refuse what cannot be built, or cannot say which columns it chooses."""
    built = build(model)
    if isinstance(built, Selector) or (hasattr(built, "fit") and _may_select(built)):
        return
    raise InputError(
        f"the selector {model.name} ({model.reference}) has neither get_support nor, once fitted, "
        "coef_. Enter a regressor or a forecaster with --model, or under models in the config"
    )


def _may_select(built: Any) -> bool:
    """`coef_` exists only after a fit, so this makes a small one."""
    X = np.random.default_rng(0).standard_normal(_TRIAL_SHAPE)
    try:
        with warnings.catch_warnings(action="ignore"):
            trial = seeded_clone(built, 0)
            trial.fit(X[:, 1:], X.sum(axis=1))
        return _weights(trial) is not None
    except (Exception, SystemExit):
        return True  # It may yet suit the real pool. If not, its cells show the error.

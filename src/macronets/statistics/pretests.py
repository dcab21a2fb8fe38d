"""Unit-root and specification tests, as run before fitting a nonlinear model.

These are the tests of Chen, Racine and Swanson (2001, section 4.1). Those that take X and y test
the least-squares regression of y on X and an intercept, with the rows in time order.
"""

import math
import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from macronets.arrays import FloatArray
from macronets.checks import require_at_least, require_one_of
from macronets.errors import InputError
from macronets.numerics.columns import location_and_scale
from macronets.statistics.result import HypothesisTest, unusable

_UNIT_ROOT = "the series has a unit root"
# Edgerton and Wells's (1994) terms in 1 / sqrt(n) and 1 / n, for the CUSUM of squares at 5%.
_EDGERTON_WELLS = (0.6701, 0.8859)
_STABLE = "the coefficients and the error variance are constant"


def augmented_dickey_fuller(
    x: ArrayLike, trend: str = "c", lags: int | None = None
) -> HypothesisTest:
    """The Dickey-Fuller t statistic, with MacKinnon's p-value.

    Parameters
    ----------
    trend
        "n" for no deterministic term, "c" for a constant, "ct" for a constant and a trend.
    lags
        The number of lagged differences. By default the last is dropped until it is significant.
    """
    from arch.unitroot import ADF

    return _unit_root("Augmented Dickey-Fuller", ADF, x, trend, lags, method="t-stat")


def phillips_perron(x: ArrayLike, trend: str = "c", lags: int | None = None) -> HypothesisTest:
    """Phillips and Perron's Z(t), with Bartlett weights up to `lags`.

    The default is Newey and West's int(4 (n / 100)^(2/9)). `trend` is "n", "c" or "ct".
    """
    from arch.unitroot import PhillipsPerron

    lags = int(4 * (np.size(x) / 100) ** (2 / 9)) if lags is None else lags
    return _unit_root("Phillips-Perron", PhillipsPerron, x, trend, lags)


def _unit_root(
    name: str, test: Any, x: ArrayLike, trend: str, lags: int | None, **options: str
) -> HypothesisTest:
    from arch.utility.exceptions import InfeasibleTestException

    require_one_of(("n", "c", "ct"), trend=trend)
    require_at_least(0, lags=lags or 0)
    series = np.asarray(x, dtype=float)
    if series.ndim != 1:
        raise InputError(f"{name} needs a vector, not shape {series.shape}")
    reason = unusable(series, least=2 * (lags or 0) + 8)
    if not reason and np.ptp(np.diff(series)) <= 1e-12 * np.abs(series).max():
        reason = "the series is constant or a straight line"
    if not reason:
        try:
            with warnings.catch_warnings(action="ignore"):
                run = test(series / series.std(), lags=lags, trend=trend, **options)
                if run.regression.ssr > 1e-20 * len(series):
                    return HypothesisTest(name, _UNIT_ROOT, float(run.stat), float(run.pvalue))
        except InfeasibleTestException:
            pass
        reason = "the test's regression is singular or fits exactly"
    return HypothesisTest.undefined(name, _UNIT_ROOT, reason)


def _on_regression(
    name: str,
    null: str,
    X: ArrayLike,
    y: ArrayLike,
    spare: Callable[[int], int],
    test: Callable[[Any], tuple[float, float]],
) -> HypothesisTest:
    """Run `test` on the fit. `spare(k)` is the number of rows it needs beyond the k columns'."""
    from statsmodels.regression.linear_model import OLS

    inputs = np.asarray(X, dtype=float)
    target = np.asarray(y, dtype=float)
    if inputs.ndim != 2 or inputs.shape[1] == 0 or target.shape != inputs.shape[:1]:
        raise InputError(f"X must be n by k and y of length n, not {inputs.shape}, {target.shape}")
    k = inputs.shape[1]
    if reason := unusable(target, inputs, least=k + 2 + spare(k)):
        return HypothesisTest.undefined(name, null, reason)
    # No statistic depends on the units, and powers of unscaled data would be ill-conditioned.
    both = np.column_stack([target, inputs])
    mean, scale = location_and_scale(both)
    design = (both - mean) / scale
    target = design[:, 0].copy()
    design[:, 0] = 1.0
    if np.linalg.matrix_rank(design, tol=1e-8) <= k:
        return HypothesisTest.undefined(name, null, "the regressors are collinear or constant")
    fit = OLS(target, design).fit()
    if fit.ssr <= 1e-20 * len(target):
        return HypothesisTest.undefined(name, null, "the regression fits exactly")
    try:
        with warnings.catch_warnings(action="ignore"):
            statistic, pvalue = map(float, test(fit))
    except _Undefined as cause:
        return HypothesisTest.undefined(name, null, str(cause))
    if not (math.isfinite(statistic) and math.isfinite(pvalue)):
        return HypothesisTest.undefined(name, null, "the auxiliary regression is degenerate")
    return HypothesisTest(name, null, statistic, pvalue)


class _Undefined(Exception):
    """A statistic does not exist for this fit."""


def reset(X: ArrayLike, y: ArrayLike, power: int = 3) -> HypothesisTest:
    """Ramsey's RESET: the F test of the fitted values' powers from 2 to `power`."""
    from statsmodels.stats.diagnostic import linear_reset

    require_at_least(2, power=power)

    def test(fit: Any) -> tuple[float, float]:
        if len(np.unique(fit.fittedvalues.round(10))) <= power:
            raise _Undefined("the fitted values take too few different values")
        result = linear_reset(fit, power, use_f=True)
        return result.fvalue, result.pvalue

    return _on_regression("RESET", "the conditional mean is linear", X, y, lambda k: power, test)


def _recursive_residuals(fit: Any) -> FloatArray:
    from statsmodels.stats.diagnostic import recursive_olsresiduals

    k = fit.model.exog.shape[1]
    if np.linalg.cond(fit.model.exog[:k]) > 1e6:
        raise _Undefined("the first rows do not identify the coefficients")
    return np.asarray(recursive_olsresiduals(fit, skip=k)[4][k:])


def cusum(X: ArrayLike, y: ArrayLike) -> HypothesisTest:
    """Brown, Durbin and Evans's (1975) CUSUM of the m recursive residuals.

    The statistic is the largest a for which the path reaches a line +-a sqrt(m) (1 + 2 r / m). Its
    5% point is 0.948.
    """

    def test(fit: Any) -> tuple[float, float]:
        w = _recursive_residuals(fit)
        lines = math.sqrt(len(w)) * (1 + 2 * np.arange(1, len(w) + 1) / len(w))
        a = np.max(np.abs(np.cumsum(w)) / lines) / w.std(ddof=1)
        return a, min(2 * (special.ndtr(-3 * a) + np.exp(-4 * a * a) * special.ndtr(a)), 1.0)

    return _on_regression("CUSUM", _STABLE, X, y, lambda k: 8, test)


def cusum_of_squares(X: ArrayLike, y: ArrayLike) -> HypothesisTest:
    """Brown, Durbin and Evans's (1975) largest gap between the CUSUM of squares and r / m.

    The p-value is Kolmogorov's, with the small-sample terms that Edgerton and Wells (1994) give
    for the 5% level.
    """

    def test(fit: Any) -> tuple[float, float]:
        path = np.cumsum(_recursive_residuals(fit) ** 2)
        m = len(path)
        gap = np.max(np.abs(path / path[-1] - np.arange(1, m + 1) / m))
        n = m / 2 - 1
        first, second = _EDGERTON_WELLS
        return gap, special.kolmogorov(math.sqrt(n) * gap + first / math.sqrt(n) + second / n)

    return _on_regression("CUSUM of squares", _STABLE, X, y, lambda k: 8, test)


def _require_varying_squares(fit: Any) -> None:
    if np.ptp(fit.resid**2) <= 1e-10 * fit.ssr / fit.nobs:
        raise _Undefined("the squared residuals are constant")


def arch_lm(X: ArrayLike, y: ArrayLike, lags: int = 4) -> HypothesisTest:
    """Engle's test: n R^2 of the squared residuals on `lags` of their own lags."""
    from statsmodels.stats.diagnostic import acorr_lm

    require_at_least(1, lags=lags)

    def test(fit: Any) -> Any:
        _require_varying_squares(fit)
        return tuple(acorr_lm(fit.resid**2, nlags=lags))[:2]

    null = "the errors have no autoregressive heteroskedasticity"
    return _on_regression("ARCH LM", null, X, y, lambda k: 2 * lags, test)


def white(X: ArrayLike, y: ArrayLike) -> HypothesisTest:
    """White's test: n R^2 of the squared residuals on the regressors, squares and products."""
    from statsmodels.stats.diagnostic import het_white

    def test(fit: Any) -> Any:
        _require_varying_squares(fit)
        return tuple(het_white(fit.resid, fit.model.exog))[:2]

    null = "the errors are homoskedastic"
    return _on_regression("White", null, X, y, lambda k: k * (k + 1) // 2, test)


def breusch_godfrey(X: ArrayLike, y: ArrayLike, lags: int = 4) -> HypothesisTest:
    """n R^2 of the residuals on the regressors and `lags` of their own lags."""
    from statsmodels.stats.diagnostic import acorr_breusch_godfrey

    require_at_least(1, lags=lags)

    def test(fit: Any) -> Any:
        return tuple(acorr_breusch_godfrey(fit, nlags=lags))[:2]

    null = "the errors are serially uncorrelated"
    return _on_regression("Breusch-Godfrey", null, X, y, lambda k: lags, test)

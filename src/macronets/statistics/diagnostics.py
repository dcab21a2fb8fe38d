"""Residual diagnostics (McNelis and McAdam 2005, section 3.4.1)."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from macronets.arrays import FloatArray
from macronets.checks import require_at_least
from macronets.errors import InputError
from macronets.numerics.linalg import least_squares
from macronets.statistics.result import HypothesisTest, paired, unusable


def _standardised(residuals: ArrayLike, least: int) -> tuple[FloatArray, str]:
    """The residuals in units of the largest, which no test depends on; or why none can be run."""
    e, _ = paired(residuals, residuals)
    if reason := unusable(e, least=least):
        return e, reason
    largest = np.abs(e).max()
    return (e / largest, "") if np.ptp(e) > 1e-12 * largest else (e, "the values are constant")


def _portmanteau(
    name: str, null: str, residuals: ArrayLike, power: int, lags: int, fitted: int
) -> HypothesisTest:
    from statsmodels.stats.diagnostic import acorr_ljungbox

    require_at_least(0, fitted=fitted)
    require_at_least(fitted + 1, lags=lags)
    e, reason = _standardised(residuals, lags + 2)
    if not reason:
        e, reason = _standardised(e**power, lags + 2)
    if reason:
        return HypothesisTest.undefined(name, null, reason)
    statistic, pvalue = acorr_ljungbox(e, lags=[lags], model_df=fitted).iloc[0]
    return HypothesisTest(name, null, float(statistic), float(pvalue))


def ljung_box(residuals: ArrayLike, lags: int = 12, fitted: int = 0) -> HypothesisTest:
    """Ljung and Box (1978), against chi-square(lags - fitted) for `fitted` ARMA coefficients."""
    return _portmanteau("Ljung-Box", "no autocorrelation", residuals, 1, lags, fitted)


def mcleod_li(residuals: ArrayLike, lags: int = 12, fitted: int = 0) -> HypothesisTest:
    """McLeod and Li (1983): `ljung_box` on the squares."""
    null = "no autocorrelation in the squares"
    return _portmanteau("McLeod-Li", null, residuals, 2, lags, fitted)


def jarque_bera(residuals: ArrayLike) -> HypothesisTest:
    """n/6 (skewness^2 + (kurtosis - 3)^2 / 4), against chi-square(2)."""
    from scipy import stats

    name = "Jarque-Bera"
    null = "normality"
    e, reason = _standardised(residuals, 4)
    if reason:
        return HypothesisTest.undefined(name, null, reason)
    statistic, pvalue = stats.jarque_bera(e)
    return HypothesisTest(name, null, float(statistic), float(pvalue))


def engle_ng(residuals: ArrayLike) -> HypothesisTest:
    """Engle and Ng's (1993) joint test of sign and size bias: (T - 1) R^2 against chi-square(3).

    The squared residual is regressed on whether the one before was negative, and on the negative
    and the positive part of that one.
    """
    name = "Engle-Ng"
    null = "volatility does not depend on the sign or size of the last shock"
    e, reason = _standardised(residuals, 6)
    if not reason:
        squares, reason = _standardised(e[1:] ** 2, 5)
    if not reason and (e[:-1].min() >= 0 or e[:-1].max() <= 0):
        reason = "all the residuals have one sign"
    if reason:
        return HypothesisTest.undefined(name, null, reason)
    last = e[:-1]
    columns = np.array([np.ones(len(last)), last < 0, np.minimum(last, 0), np.maximum(last, 0)])
    left = least_squares(columns, squares)[1]
    statistic = max(len(last) * (1 - float(left.var() / squares.var())), 0.0)
    return HypothesisTest(name, null, statistic, float(special.chdtrc(3, statistic)))


def bds(residuals: ArrayLike, dimension: int = 2, distance: float = 1.5) -> HypothesisTest:
    """Brock, Dechert and Scheinkman (1987), two-sided; `distance` is in standard deviations.

    This is statsmodels' statistic, whose variance uses every observation. R's tseries drops the
    last `dimension - 1` throughout, and differs in small samples. Memory grows with n^2.
    """
    from statsmodels.tsa.stattools import bds as statsmodels_bds

    require_at_least(2, dimension=dimension)
    if not distance > 0:
        raise InputError(f"distance must be positive, not {distance!r}")
    name = "BDS"
    null = "independent and identically distributed"
    e, reason = _standardised(residuals, dimension + 3)
    if reason:
        return HypothesisTest.undefined(name, null, reason)
    with np.errstate(divide="ignore", invalid="ignore"):
        found = statsmodels_bds(e, max_dim=dimension, distance=distance)
    statistic, pvalue = (float(np.atleast_1d(values)[-1]) for values in found)
    if not math.isfinite(statistic):
        return HypothesisTest.undefined(name, null, "all pairs, or none, are within the distance")
    return HypothesisTest(name, null, statistic, pvalue)


@dataclass(frozen=True)
class RepeatedTest:
    """One p-value for each draw of a test's random ingredients; none, with a `reason`."""

    name: str
    null: str
    pvalues: FloatArray
    reason: str = ""

    def rejections(self, level: float = 0.05) -> float:
        """How many draws reject at this level, or NaN if the test is undefined."""
        return math.nan if self.reason else int(np.sum(self.pvalues < level))

    @property
    def pvalue(self) -> float:
        """Hochberg's (1988) Bonferroni bound on the p-value of all the draws together."""
        weights = np.arange(len(self.pvalues), 0, -1)
        return math.nan if self.reason else float(np.min(weights * np.sort(self.pvalues)))

    def __str__(self) -> str:
        if self.reason:
            return f"{self.name}: undefined, as {self.reason}"
        counted = f"{self.rejections()} of {len(self.pvalues)} draws reject at 5%"
        return f"{self.name}: {counted}, p <= {self.pvalue:.4g} (null: {self.null})"


def lee_white_granger(
    residuals: ArrayLike,
    X: ArrayLike,
    *,
    units: int = 5,
    draws: int = 1000,
    keep_regressors: bool = True,
    seed: int = 0,
) -> RepeatedTest:
    """Lee, White and Granger (1993): F tests of random logistic units in the residuals.

    The units' weights are uniform on [-2, 2], and their inputs are X scaled to [0, 1].

    Parameters
    ----------
    residuals, X
        From a linear regression with an intercept, and its other regressors.
    keep_regressors
        Whether X stays in the auxiliary regression. Without it the test rejects far less often
        than its level says, since the units are nearly linear in X and the residuals are
        orthogonal to X.
    """
    require_at_least(1, units=units, draws=draws)
    name = "Lee-White-Granger"
    null = "no neglected nonlinearity"
    inputs = np.asarray(X, dtype=float)
    if inputs.ndim != 2 or inputs.shape[:1] != np.shape(residuals):
        raise InputError(f"X needs a row for each residual, but has shape {inputs.shape}")
    e, reason = _standardised(residuals, inputs.shape[1] + units + 2)
    reason = reason or unusable(inputs)
    if reason:
        return RepeatedTest(name, null, np.empty(0), reason)
    spread = np.ptp(inputs, axis=0)
    scaled = (inputs - inputs.min(axis=0))[:, spread > 0] / spread[spread > 0]
    columns = np.vstack([np.ones(len(e)), scaled.T])
    kept = np.ascontiguousarray(columns if keep_regressors else columns[:1])
    restricted = float(np.sum(least_squares(kept, e)[1] ** 2))
    if len(columns) == 1 or restricted <= 1e-20:
        return RepeatedTest(name, null, np.empty(0), "X is constant or fits exactly")

    rank = int(np.linalg.matrix_rank(kept))
    pvalues = np.ones(draws)
    weights = np.random.default_rng(seed).uniform(-2, 2, (draws, units, len(columns)))
    for draw in range(draws):
        hidden = special.expit(weights[draw] @ columns)
        coefficients, left = least_squares(np.vstack([kept, hidden]), e)
        added = np.count_nonzero(coefficients[-units:])
        ssr = left @ left
        if added:  # a unit that the other columns span tests nothing
            freedom = len(e) - rank - added
            pvalues[draw] = special.betainc(freedom / 2, added / 2, min(ssr / restricted, 1.0))
    return RepeatedTest(name, null, pvalues)

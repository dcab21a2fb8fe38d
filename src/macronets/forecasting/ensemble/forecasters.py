"""The robust ridge, the networks that are trained across series, and their average."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, replace
from functools import lru_cache
from typing import Any, ClassVar, TypedDict

import numpy as np

from macronets.arrays import FloatArray
from macronets.checks import require_at_least
from macronets.errors import InputError
from macronets.forecasting.ensemble.members import (
    EVERY_ROW,
    LAST_ROW,
    AutoregressiveMember,
    Inputs,
    Member,
    NetworkMember,
    PretrainedMember,
    RidgeMember,
    ThetaMember,
)
from macronets.forecasting.ensemble.pooling import Pool
from macronets.forecasting.ensemble.weighting import weights
from macronets.forecasting.plain_rules import Check, checked, rows_judged, rules_for
from macronets.forecasting.preprocessing.autoregression import has_unit_root
from macronets.forecasting.preprocessing.sample import (
    Pace,
    Sample,
    ahead,
    cycle_of,
    pace_of,
)
from macronets.forecasting.preprocessing.shocks import events
from macronets.forecasting.preprocessing.treatment import Treated, Treatment
from macronets.forecasting.protocol import MISSING_INPUT, Forecast, Past

_LEAST_VALUES = 4
# Dickey and Fuller's t. A mean is costly to return to if it has moved, so 5% is too little proof.
_STATIONARY = -4.0
_EXPLAINED = 0.8  # the seasons are left to the predictors if so little of the error then remains
_POOLED_ROWS = 1000  # a pooled network that has seen so many counts as much as the pretrained one


@lru_cache(maxsize=128)  # the models of a backtest ask at the same origins
def _sample(
    content: bytes, pace: Pace, treatment: Treatment, foreseen: tuple[int, ...], stationary: bool
) -> Sample:
    y = np.frombuffer(content)
    return Sample.of(y, pace, treatment.cycle, treatment.leaves_seasons, foreseen, stationary)


def sample_of(past: Past, treatment: Treatment, stationary: bool) -> Sample:
    """The known values of the past on the modelled scale, with their seasons and shocks."""
    known = _known(past)
    y = treatment.apply(past.y, past.origin).y[known]
    foreseen = events(Past(y, past.exog[known], leads=past.leads))
    return _sample(y.tobytes(), pace_of(past.origin), treatment, foreseen, stationary)


class EnsembleOptions(TypedDict):
    """The arguments that `Averaged` describes."""

    pool: Pool | None
    differences: bool | None
    seasonal: bool | None
    season: int
    find_proportional: bool
    exog_lags: int


@dataclass
class Averaged:
    """Members that forecast the adjusted and scaled series, and the weights of their mean.

    Parameters
    ----------
    pool
        The panel that the series belongs to. Its common factor is an input.
    differences
        Whether the series has no mean to return to. By default a test decides.
    seasonal, season
        Whether to adjust for seasons, which by default a test decides; and the periods in their
        cycle, which by default the dates give.
    find_proportional
        Whether to look for seasons that are proportional to the level.
    exog_lags
        How many of each predictor's latest values are inputs.
    """

    pool: Pool | None = None
    _: KW_ONLY
    differences: bool | None = None
    seasonal: bool | None = None
    season: int | None = None
    find_proportional: bool = True
    exog_lags: int = 2
    reads_exog: ClassVar[bool] = True
    is_checked: ClassVar[bool] = False  # against the plain rules

    def __post_init__(self) -> None:
        require_at_least(0, exog_lags=self.exog_lags)
        require_at_least(1, season=1 if self.season is None else self.season)
        if not isinstance(self.pool, Pool | None):
            raise InputError(f"pool must be a macronets.Pool, not a {type(self.pool).__name__}")

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(Treatment.added_to(state))

    def members(self, inputs: Inputs, origin: object) -> dict[str, Member]:
        """Fit the members that can be had at this origin."""
        raise NotImplementedError

    def specify(self, past: Past, horizons: Sequence[int], seed: int) -> None:
        self.horizons_ = tuple(horizons)
        _known(past)
        cycle = self.season or cycle_of(past.origin)
        treatment = Treatment.of(past.y, past.origin, cycle, self.seasonal, self.find_proportional)
        # Predictors that bring the seasons with them would no longer fit an adjusted series.
        if self.seasonal is None and past.lagged(self.exog_lags).size:
            plain = Treatment(cycle)
            if self._missed(past, plain) < _EXPLAINED * self._missed(past, treatment):
                treatment = plain
        self._settle(past, treatment)
        self.refit(past)

    def _missed(self, past: Past, treatment: Treatment) -> float:
        """The autoregression's mean squared error a step ahead, in the units of the series."""
        self._settle(past, treatment)
        inputs = replace(self.inputs(past), horizon=1)
        errors = inputs.sample.outcomes(1) - AutoregressiveMember(inputs).predict(inputs, EVERY_ROW)
        if treatment.proportional:
            roots, factors = inputs.sample.y, self.treated(past).factors(0)[_known(past)]
            errors *= ahead(2 * roots * factors, 1)
        return float(np.nansum(errors**2) / max(np.isfinite(errors).sum(), 1))

    def _settle(self, past: Past, treatment: Treatment) -> None:
        self.treatment_, self.season_ = treatment, treatment.season
        if self.differences is None:
            changes = sample_of(past, treatment, stationary=False).changes
            moves = bool(changes[1:].any())
            self.stationary_ = moves and not has_unit_root(np.nancumsum(changes), _STATIONARY)
        else:
            self.stationary_ = not self.differences

    def refit(self, past: Past) -> None:
        if not self.treatment_.suits(past.y):
            self.specify(past, self.horizons_, 0)
            return
        inputs = self.inputs(past)
        self.members_ = self.members(inputs, past.origin)
        self._by_horizon = weights(self.members_.values(), inputs)
        self.weights_ = self._by_horizon[:, 0]

    def forecast(self, past: Past, seed: int) -> list[Forecast]:
        if np.isnan(past.y[-1]):
            return [MISSING_INPUT] * len(self.horizons_)
        if not self.treatment_.suits(past.y):
            self.specify(past, self.horizons_, seed)
        inputs, treated = self.inputs(past), self.treated(past)
        rows = self._rows_checked(inputs) if self.is_checked else LAST_ROW
        changes = self._changes(inputs, rows)
        path = self._path(inputs, changes)
        details: list[dict[str, Any]] = [{} for _ in path]
        if self.is_checked:
            check = self._check(inputs, changes, past)
            path, details = check.leaning(path, check.path), check.details()
        path = treated.restored(path)
        return [Forecast(float(path[h - 1]), details[h - 1]) for h in self.horizons_]

    def treated(self, past: Past) -> Treated:
        """The series on the modelled scale, and the way back."""
        return self.treatment_.apply(past.y, past.origin)

    def _rows_checked(self, inputs: Inputs) -> slice:
        return slice(-rows_judged(inputs.sample.pace.year) - inputs.horizon, None)

    def _check(self, inputs: Inputs, changes: FloatArray, past: Past) -> Check:
        """How far to lean on a plain rule, by the `changes` forecast from the latest rows."""
        sample, horizon, rows = inputs.sample, inputs.horizon, self._rows_checked(inputs)
        known = (
            ahead(sample.seasons, horizon) - sample.seasons[:, None] + sample.fates.fading(horizon)
        )
        made = sample.y[rows, None] + known[rows] + changes[rows]
        rules = rules_for(self.treated(past), horizon)
        rules = {name: table[_known(past)] for name, table in rules.items()}
        return checked(sample.y, made, rules, sample.pace.year)

    def inputs(self, past: Past) -> Inputs:
        """What the members see of the past."""
        known = _known(past)
        sample = sample_of(past, self.treatment_, self.stationary_)
        rows = len(past.y)
        factor = self.pool.factor(past.origin, rows) if self.pool else np.empty((rows, 0))
        predictors = past.lagged(self.exog_lags)[known]
        return Inputs(sample, max(self.horizons_), self.stationary_, predictors, factor[known])

    def _path(self, inputs: Inputs, changes: FloatArray) -> FloatArray:
        """The forecasts of the sample at each step ahead, from the last row of `changes`."""
        sample = inputs.sample
        return np.asarray(sample.y[-1] + changes[-1] + sample.known_ahead(inputs.horizon))

    def _changes(self, inputs: Inputs, rows: slice) -> FloatArray:
        made = [member.predict(inputs, rows) for member in self.members_.values()]
        if self._by_horizon is None:  # as in a stored forecaster of release 0.2
            return np.tensordot(self.weights_, made, 1)
        return np.asarray((self._by_horizon[:, None] * made).sum(axis=0))


def _known(past: Past) -> slice:
    known = np.flatnonzero(~np.isnan(past.y))
    if len(known) < _LEAST_VALUES:
        raise InputError(f"{len(known)} values are too few: start forecasting later")
    return slice(known[0], known[-1] + 1)


def _pooled(inputs: Inputs, origin: object, linear: bool, pool: Pool) -> dict[str, Member]:
    if (trained := pool.network(origin, linear)) is None:
        return {}
    return {"pooled": NetworkMember(inputs, trained.network, True, trained.rows / _POOLED_ROWS)}


@dataclass
class RobustRidge(Averaged):
    """For each horizon, a ridge regression under Huber's loss on changes scaled by volatility.

    The penalty is 20, and there is no intercept.

    Parameters
    ----------
    pool, differences, seasonal, season, find_proportional, exog_lags
        As for `Ensemble`.
    """

    def members(self, inputs: Inputs, origin: object) -> dict[str, Member]:
        return {"ridge": RidgeMember(inputs)}


@dataclass
class _WithNetworks(Averaged):
    _: KW_ONLY
    linear: bool = False


@dataclass
class PretrainedNetwork(_WithNetworks):
    """A network that ships with the package, and has learnt from simulated series alone.

    Parameters
    ----------
    pool, differences, seasonal, season, find_proportional, exog_lags
        As for `Ensemble`.
    linear
        Whether to take its twin, which has the same inputs and training but no hidden units.

    Notes
    -----
    It has two layers of 128 ReLU units and a linear skip, and gives five quantiles at each horizon.
    Its forecast is the median. It has seen no real data, so the same weights serve every origin.

    One network forecasts 24 months ahead, one 8 quarters, and one 6 years or half-years. Beyond
    that a path goes on at its pace over the second half. Weeks, days and undated steps are treated
    as months are. `python tools/pretrain.py` rebuilds the weights, with no download.
    """

    def members(self, inputs: Inputs, origin: object) -> dict[str, Member]:
        return {"pretrained": PretrainedMember(inputs, self.linear)}


@dataclass
class PooledNetwork(_WithNetworks):
    """A network trained on all the series of `pool`, up to the end of the year before the origin.

    It is the mean of five networks of 32 ReLU units and a linear skip, under Huber's loss. The
    panel's common factor is among its inputs.

    Parameters
    ----------
    pool
        The panel, as a `Pool`. It must be given.
    differences, seasonal, season, find_proportional, exog_lags
        As for `Ensemble`.
    linear
        Whether to take its twin, which has the same inputs and training but no hidden units.
    """

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.pool is None:
            raise InputError("a pooled network needs its panel: PooledNetwork(Pool(series))")

    def members(self, inputs: Inputs, origin: object) -> dict[str, Member]:
        if not (found := self.pool and _pooled(inputs, origin, self.linear, self.pool)):
            raise InputError(f"the pool holds too little before {origin} to train a network")
        return found


@dataclass
class Ensemble(_WithNetworks):
    """The mean of a direct AR, the robust ridge, Theta, the pretrained network and a panel's.

    Parameters
    ----------
    pool
        The `Pool` of the panel that the series belongs to. Once four of its series have begun, its
        common factor is an input and its network is a member.
    differences
        Whether the series has no mean to return to. By default a test decides.
    seasonal, season
        Whether to adjust for seasons, which by default a test decides; and the periods in their
        cycle, which by default the dates give. `seasonal=False` leaves moving dates in too.
    find_proportional
        Whether to look for seasons that are proportional to the level. Turn it off for a
        series that is in logs already.
    exog_lags
        How many of each predictor's latest values are inputs.
    linear
        Whether the networks give way to their twins, which have no hidden units.

    Notes
    -----
    **Weights.** The AR, `RobustRidge` and `Theta` have a weight of 1 each. The networks share
    2 + 80/n for a series of n values, so a short series leans on what was learnt elsewhere. A
    member whose squared error in the sample is k times the best one's keeps (3/k)^2 of its weight,
    if k is over 3. For a series that returns to a mean, 1.25 takes the place of 3. With
    predictors, each weight is instead divided by k^2, at each horizon. A strong predictor is then
    not held back by the members that shrink it.

    **Seasons.** They are taken out if the other years' pattern predicts each year's changes, which
    takes two years of values, and added back to the forecasts. The pattern moves as fast as it has
    in this series. They are proportional if the series keeps to one side of zero, its largest value
    is a quarter above its smallest, and the pattern fits its logs at most 5% worse than its values.
    One spell of zeros is passed over, and one more for every four years. The members then forecast
    the square root of the adjusted series. A season that has been zero for more years than chance
    would explain is forecast as zero. The calendar is left in if the predictors bring it: that is,
    if the AR's squared errors are a fifth smaller without the adjustment.

    **Moving dates.** Leap days, the number of working days, both Easters and the lunar New Year are
    candidates in a regression of the changes. Days have the days of the month, Christmas, New Year
    and a yearly cycle too. A candidate is kept if it is significant at 0.2%, divided by their
    number. This takes three years of months or quarters, and is judged at each origin.

    **Inputs.** The ridge and the networks see changes over their recent mean absolute size, with a
    decay of 0.97 a month. That makes series and decades alike. The inputs are the last 12 changes
    (6 of quarters, 3 of years or half-years) and their means over half a year to ten years. The
    networks also get the level's distance from its smoothed path, and measures of volatility and
    autocorrelation.

    **Return to a mean.** The series returns to a mean only if it is no smooth trend and its
    Dickey-Fuller statistic is below -4, since a mean that has moved is costly to return to.

    **Shocks.** A change is a shock if it departs from the recent mean change by over eight times
    the usual distance, both judged on the values before it. A season that has jumped in nearby
    years is judged by the size of those jumps. A large move that leads into a shock belongs to it,
    and so does one back within three periods. From the third in a row in one direction, the moves
    count as a new regime instead. Shocks are left out of the fits, the seasons and the errors
    behind the intervals.

    **Persistence.** Where ordinary surprises last, so does a shock that has not been reversed.
    Where they mostly fade, a shock fades as they do, unless the values since then make a step to a
    new level likelier. That takes three values that lie close together, and more if the step is
    small, unless earlier shocks were mostly steps. In such a series a shift of level by five
    standard errors is a shock too, and a shock back towards the old level ends a step of the last
    24 periods. A shock that fades leaves no more behind than a surprise of four standard deviations
    would. A value that is as far out within four periods of it is a shock too.

    **The last check.** The errors of the last two years, or 12 periods, are compared with those of
    three rules: the last value, last year's value, and that with the latest year's growth. Days
    take last week's. The best rule's weight rises from nothing where the ensemble's mean absolute
    error is twice its own, to everything at 3.5 times. A backtest records such a rule and its
    weight in the columns `rule` and `rule_weight`. A series that has moved only in a few fixed
    seasons, for three years or more, gets the mean of their last ten jumps and no other change.

    **Events.** A jump is no shock if a predictor accounts for it. Such a predictor moves at least
    six times and in under half the periods, and the series jumps at 40% of its moves, or one or two
    periods after them. A jump is three times the usual surprise. This is judged at each origin, and
    not for principal components.
    """

    is_checked: ClassVar[bool] = True

    def members(self, inputs: Inputs, origin: object) -> dict[str, Member]:
        found: dict[str, Member] = {
            "ar": AutoregressiveMember(inputs),
            "ridge": RidgeMember(inputs),
            "theta": ThetaMember(inputs),
            "pretrained": PretrainedMember(inputs, self.linear),
        }
        if self.pool and self.pool.is_panel_at(origin):
            found |= _pooled(inputs, origin, self.linear, self.pool)
        return found

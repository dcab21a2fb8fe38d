"""The members of the ensemble. Each forecasts the adjusted change from a row to 1 to H steps on."""

from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

import numpy as np

from macronets.arrays import FloatArray
from macronets.forecasting.ensemble.pretrained import pretrained, signed_inputs
from macronets.forecasting.ensemble.quantile_network import MEDIAN
from macronets.forecasting.ensemble.shared_network import HUBER, Network
from macronets.forecasting.preprocessing.autoregression import ROWS_PER_LAG, autoregressive_order
from macronets.forecasting.preprocessing.gaps import spread, trailing_means
from macronets.forecasting.preprocessing.sample import CLIP, GAPS, Sample, growth
from macronets.forecasting.theta import ThetaFit
from macronets.lags import lag_matrix

PENALTY = 20.0
_REWEIGHTINGS = 4
_CHOSEN = 2.0  # an input that the user chose is this much larger, so it is shrunk less
_THETA_YEARS = 20
EVERY_ROW, LAST_ROW = slice(None), slice(-1, None)


@dataclass(frozen=True)
class Inputs:
    """A sample with its lagged predictors and its panel's factor, either of which may be empty."""

    sample: Sample
    horizon: int
    stationary: bool
    predictors: FloatArray
    factor: FloatArray

    @cached_property
    def standardised(self) -> FloatArray:
        """The predictors, centred and bounded, with the mean where one is missing."""
        columns = np.zeros(self.predictors.shape)
        for place, column in enumerate(self.predictors.T):
            if size := spread(column):
                columns[:, place] = np.nan_to_num((column - np.nanmean(column)) / size)
        return columns.clip(-CLIP, CLIP)

    @cached_property
    def further(self) -> FloatArray:
        """The predictors, and the distance from the mean if that is where the series returns."""
        sample = self.sample
        columns = _CHOSEN * np.median(sample.scale) * self.standardised
        if self.stationary:
            distance = sample.level - trailing_means(sample.level, [len(sample.y)])[:, 0]
            columns = np.column_stack([columns, distance])
        return sample.scaled(columns).clip(-_CHOSEN * CLIP, _CHOSEN * CLIP)

    @cached_property
    def signed_for_pretrained(self) -> FloatArray:
        return signed_inputs(self.sample)

    @cached_property
    def targets(self) -> FloatArray:
        return self.sample.targets(self.horizon)

    @cached_property
    def in_sample(self) -> dict[object, FloatArray]:
        """Members' own forecasts from every row, which both their fits and their weights need."""
        return {}

    def in_units(self, scaled: FloatArray, rows: slice) -> FloatArray:
        """Scaled forecasts as changes in the series."""
        return scaled * self.sample.scale[rows, None] * growth(self.horizon)


def huber_ridge(X: FloatArray, targets: FloatArray, penalty: float = PENALTY) -> FloatArray:
    """For each column of targets, minimise Huber's loss plus penalty |b|^2 / 2, by reweighting."""
    known, y = ~np.isnan(targets.T), np.nan_to_num(targets.T)
    coefficients: FloatArray = np.zeros((len(y), X.shape[1]))
    for _ in range(_REWEIGHTINGS if X.size else 0):
        weights = known * HUBER / np.maximum(np.abs(y - coefficients @ X.T), HUBER)
        gram = (X.T * weights[:, None, :]) @ X + penalty * np.eye(X.shape[1])
        coefficients = np.asarray(np.linalg.solve(gram, (weights * y @ X)[..., None]))[..., 0]
    return coefficients.T


class Member(Protocol):
    """Fitted when it is built."""

    def predict(self, inputs: Inputs, rows: slice) -> FloatArray:
        """A row for each of `rows` taken as the origin, and a column for each horizon."""


class RidgeMember:
    """A robust ridge regression on the signed inputs, without an intercept."""

    def __init__(self, inputs: Inputs) -> None:
        self.coefficients = huber_ridge(self._columns(inputs, EVERY_ROW), inputs.targets)

    @staticmethod
    def _columns(inputs: Inputs, rows: slice) -> FloatArray:
        return np.hstack(
            [inputs.sample.signed[rows, :-GAPS], inputs.factor[rows], inputs.further[rows]]
        )

    def predict(self, inputs: Inputs, rows: slice) -> FloatArray:
        return inputs.in_units(self._columns(inputs, rows) @ self.coefficients, rows)


class _Corrected:
    """A model that sees only some of the inputs. The rest enter by a ridge on its errors."""

    def __init__(self, inputs: Inputs) -> None:
        rest = self._rest(inputs)
        left = inputs.targets - self._kept(inputs, EVERY_ROW) if rest.size else inputs.targets
        self.coefficients = huber_ridge(rest, left)

    def _rest(self, inputs: Inputs) -> FloatArray:
        return np.hstack([inputs.further, inputs.factor])

    def _scaled(self, inputs: Inputs, rows: slice) -> FloatArray:
        """The model's own forecasts, on the scale of the targets."""
        raise NotImplementedError

    def _kept(self, inputs: Inputs, rows: slice) -> FloatArray:
        if rows != EVERY_ROW:
            return self._scaled(inputs, rows)
        if self not in inputs.in_sample:
            inputs.in_sample[self] = self._scaled(inputs, rows)
        return inputs.in_sample[self]

    def predict(self, inputs: Inputs, rows: slice) -> FloatArray:
        scaled = self._kept(inputs, rows) + self._rest(inputs)[rows] @ self.coefficients
        return inputs.in_units(scaled, rows)


class PretrainedMember(_Corrected):
    """The median of a pretrained network."""

    share = 1.0

    def __init__(self, inputs: Inputs, linear: bool) -> None:
        self.network = pretrained(inputs.sample.pace, linear)
        super().__init__(inputs)

    def _scaled(self, inputs: Inputs, rows: slice) -> FloatArray:
        signed, unsigned = inputs.signed_for_pretrained[rows], inputs.sample.unsigned[rows]
        return _up_to(inputs.horizon, self.network.quantiles(signed, unsigned)[:, MEDIAN])


class NetworkMember(_Corrected):
    """A panel's network. `share` is its weight beside the pretrained one.

    Stored forecasters of release 0.2 hold their pretrained network in one too, without the factor.
    """

    def __init__(
        self, inputs: Inputs, network: Network, knows_factor: bool, share: float = 1.0
    ) -> None:
        self.network, self.knows_factor, self.share = network, knows_factor, share
        super().__init__(inputs)

    def _rest(self, inputs: Inputs) -> FloatArray:
        return inputs.further if self.knows_factor else super()._rest(inputs)

    def _scaled(self, inputs: Inputs, rows: slice) -> FloatArray:
        signed, unsigned = inputs.sample.signed[rows], inputs.sample.unsigned[rows]
        if self.knows_factor:
            signed = np.hstack([signed, inputs.factor[rows]])
        return _up_to(inputs.horizon, self.network.predict(signed, unsigned))


def _up_to(horizon: int, scaled: FloatArray) -> FloatArray:
    """A network's outputs. Beyond the last, the path goes on as over the second half of them."""
    outputs = scaled.shape[1]
    if horizon <= outputs:
        return scaled[:, :horizon]
    path, half = scaled * growth(outputs), outputs // 2
    slope = (path[:, -1:] - path[:, -1 - half, None]) / half
    beyond = path[:, -1:] + slope * np.arange(1, horizon - outputs + 1)
    return np.hstack([path, beyond]) / growth(horizon)


class ThetaMember(_Corrected):
    """The Theta method, on the latest years of the level without its shocks."""

    def __init__(self, inputs: Inputs) -> None:
        changes = inputs.sample.changes[1:][-_THETA_YEARS * inputs.sample.pace.year :]
        self.theta = ThetaFit.of(changes)
        super().__init__(inputs)

    def _scaled(self, inputs: Inputs, rows: slice) -> FloatArray:
        paths = self.theta.paths(inputs.sample.changes[1:], inputs.horizon)
        return inputs.sample.scaled(paths)[rows] / growth(inputs.horizon)


class AutoregressiveMember:
    """A direct autoregression by least squares, with its order by AIC, without the shocks.

    A panel's factor enters by a ridge on its errors.
    """

    def __init__(self, inputs: Inputs) -> None:
        sample, horizon = inputs.sample, inputs.horizon
        own = sample.level if inputs.stationary else sample.changes
        self.centre = float(np.median(own)) if inputs.stationary else 0.0
        self.unit = float(sample.scale.max()) or 1.0
        own = np.where(sample.replaced, np.nan, own)
        self.order = autoregressive_order(own, sample.pace.lags)
        X = self._columns(inputs)
        targets = sample.outcomes(horizon)
        if inputs.stationary:
            targets = targets + sample.level[:, None] - self.centre
            X[np.isnan(lag_matrix(own, self.order).sum(axis=1))] = np.nan
        known = ~np.isnan(targets.T + X.sum(axis=1))
        X, y = np.nan_to_num(X), np.where(known, targets.T, 0.0)
        counts, width = known.sum(axis=1), X.shape[1]
        # A horizon with few rows keeps few inputs: the constant, the predictors, the first lags.
        kept = np.arange(width) <= counts[:, None] // ROWS_PER_LAG
        gram = (X.T * known[:, None, :]) @ X * kept[:, :, None] * kept[:, None, :]
        moments = (y @ X * kept)[..., None]
        self.coefficients = np.linalg.solve(gram + 1e-9 * np.eye(width), moments)[..., 0].T
        if not inputs.stationary:
            drift = np.nan_to_num(sample.changes).sum() / max(len(own) - 1, 1)
            few = counts < ROWS_PER_LAG
            self.coefficients[0, few] = drift * np.arange(1, horizon + 1)[few]
        left = inputs.targets - sample.scaled(self._own(inputs, EVERY_ROW)) / growth(horizon)
        self.loadings = huber_ridge(inputs.factor, left)

    def _columns(self, inputs: Inputs) -> FloatArray:
        sample = inputs.sample
        own = sample.level if inputs.stationary else sample.changes
        lags = lag_matrix((own - self.centre) / self.unit, self.order)
        return np.column_stack([np.ones(len(own)), inputs.standardised, lags])

    def _own(self, inputs: Inputs, rows: slice) -> FloatArray:
        made = self._columns(inputs)[rows] @ self.coefficients
        return made + self.centre - inputs.sample.level[rows, None] if inputs.stationary else made

    def predict(self, inputs: Inputs, rows: slice) -> FloatArray:
        return self._own(inputs, rows) + inputs.in_units(inputs.factor[rows] @ self.loadings, rows)

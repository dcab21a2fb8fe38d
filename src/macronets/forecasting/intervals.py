"""Forecast intervals from a model's past errors, at the volatility of today."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from scipy import special

from macronets.arrays import BoolArray, FloatArray, IntArray
from macronets.forecasting.limits import Limits
from macronets.forecasting.preprocessing.gaps import spells, spread
from macronets.forecasting.preprocessing.sample import Sample
from macronets.forecasting.recurring import jump_widths
from macronets.inputs.bounds import Bounds

LEVELS = (80, 95)
_RATIOS = np.array([1.0, 1.5])  # of the widths at LEVELS, under a normal law
# How far the intervals at LEVELS reach towards a shock's other fate: if it is taken to last for
# want of evidence, and if the series' own persistence says that it fades.
_LASTING_DOUBTED = np.array([2 / 3, 1.0])
_FADING_DOUBTED = np.array([1 / 3, 1.0])
_SIDES = np.array([-1.0, 1.0])
_MARGIN = 2.5  # mean absolute deviations, which are two standard ones
_RECENT = 36  # periods, which show how calm the series is and how common zero is
_STRAY_SPELLS = 2  # of zeros among them, which say nothing of the next
_LEAST_ERRORS = 8
_LEAST_SHARE = 0.5  # of a normal law's width: where most errors are zero, a quantile is too
_LEAST_VOLATILITY = 0.2  # of the mean: a first move after a long calm must not count a thousandfold
_LEAST_WIDTH = 0.02  # of today's volatility
# The powers of the horizon at which errors are taken to grow, where too few are known.
_STATIONARY_GROWTH = 0.25
_WANDERING_GROWTH = 0.75
_POWERS = np.array([0.0, 1.0])
_BEYOND_RECORD = 1.5  # times its distance from the median, and more for a short record
_SHORT_RECORD = 10
_LEAST_IN_SEASON = 3  # errors from each season, on average
_SEASONAL_NOISE = 2.5  # over their count: four times the variance of the log of a mean size
_SEASONAL_LEVEL = 0.01
_LEAST_RELIEF = 0.02


def interval_columns(levels: Iterable[float]) -> list[str]:
    """The names of the ends of these intervals."""
    return [f"{end}_{level:g}" for level in levels for end in ("lower", "upper")]


def interval_chances(levels: Iterable[float]) -> FloatArray:
    """The chance of a value below each of those ends."""
    return np.array([0.5 + side * level / 200 for level in levels for side in (-1, 1)])


NUMBERS = ("forecast", *interval_columns(LEVELS))


def half_widths(errors: FloatArray, horizon: int) -> FloatArray:
    """For each of LEVELS, a distance within which the next error falls with that chance.

    It is the quantile of the absolute errors at rank p (n + 1), which covers p of independent
    errors. Overlapping errors are worth fewer, so it is widened as Student's t would be.
    """
    n, levels, size = len(errors), np.array(LEVELS) / 100, np.abs(errors).max(initial=0.0)
    if size == 0:
        return np.zeros(len(LEVELS))
    size *= np.sqrt(np.mean((errors / size) ** 2))
    scaled = errors / size
    correlations = np.correlate(np.append(scaled, np.zeros(horizon - 1)), scaled)[1:] / n
    overlap = correlations @ correlations
    student = special.stdtrit(max(n / (1 + 2 * overlap), 1.0), (1 + levels) / 2)
    quantiles = np.interp(levels * (n + 1), np.arange(1, n + 1), np.sort(np.abs(errors)))
    widths = quantiles * student / special.stdtrit(n, (1 + levels) / 2)
    # A rank beyond the largest error has no quantile, and a normal law takes over.
    least = np.where(levels * (n + 1) > n, 1.0, _LEAST_SHARE) * student * size
    return np.maximum.accumulate(np.maximum(widths, least))


class Fan(NamedTuple):
    """A forecast for each step ahead, and past errors as large as they would be today.

    `errors` has a row for each origin, with NaN where one is unknown. `shape` says how they grow
    with the horizon where too few are known, and no interval is narrower than `least`. `relief` is
    the factor that the origin's season has brought to the errors at each step. `stretch` multiplies
    the widths, by step, level and side. `doubt` is how far they must reach in any case, to hold a
    young shock's other fates, a zero that is common, or a yearly jump of uncertain size. Short of
    that, none reaches beyond `most`. All are on the modelled scale, and `in_units` leads back.
    """

    path: FloatArray
    errors: FloatArray
    shape: FloatArray
    least: float
    relief: FloatArray
    doubt: FloatArray | float = 0.0
    most: FloatArray | float = np.inf
    stretch: FloatArray | float = 1.0
    limits: Limits = Limits()

    @classmethod
    def of(
        cls, path: FloatArray, errors: FloatArray, rows: object, sample: Sample, stationary: bool
    ) -> "Fan":
        """From errors as they were, at these rows of the sample."""
        now, then = sample.volatility[-1], sample.volatility[np.asarray(rows)]
        lasting = 0.0 if stationary else sample.fates.persistence.share
        ratios = np.ones(len(then))
        if then.any():
            then = np.maximum(then, _LEAST_VOLATILITY * then.mean())
            ratios = (now / then) ** (1.0 if lasting == 1 else _heed(errors[:, 0], then))
        errors, relief = _in_season(errors * ratios[:, None], np.asarray(rows), sample)
        power = np.interp(lasting, (0, 1), (_STATIONARY_GROWTH, _WANDERING_GROWTH))
        shape = np.arange(1.0, len(path) + 1) ** power
        least = max(_LEAST_WIDTH * now, 1e-9 * np.nanmax(np.abs(sample.y))) or 1e-9
        most = _farthest(sample, len(path), lasting) if lasting < 1 else np.inf
        doubt = np.maximum(_to_other_fates(sample, shape), _to_zero(sample, path))
        jumps = jump_widths(sample.y, sample.cycle, len(path), np.array(LEVELS) / 100)
        doubt = np.maximum(doubt, jumps[:, :, None])
        return cls(path, errors, shape, least, relief, doubt, most)

    def widths(self) -> FloatArray:
        """A row for each step and a column for each of LEVELS."""
        found = np.zeros((len(self.path), len(LEVELS)))
        for step, column in enumerate((self.errors / self.relief).T):
            known = column[~np.isnan(column)]
            if step == 0 or len(known) >= max(_LEAST_ERRORS, 2 * (step + 1)):
                found[step] = half_widths(known, step + 1)
            else:
                found[step] = found[step - 1] * self.shape[step] / self.shape[step - 1]
        # But for the seasons, the more distant future is never the better known.
        found = np.maximum.accumulate(found) * self.relief[:, None]
        return np.asarray(np.maximum(found, self.least * _RATIOS))

    def reaches(self) -> FloatArray:
        """How far the intervals reach from the path: by step, level and side (below and above)."""
        relief = self.relief[:, None, None]
        stretched = self.widths()[:, :, None] * np.ones(2) * self.stretch
        found = np.maximum.accumulate(np.minimum(stretched / relief, self.most)) * relief
        least = np.maximum(self.least * _RATIOS[:, None], self.doubt)
        return np.maximum.accumulate(np.maximum(found, least), axis=1)

    def knots(self) -> FloatArray:
        """A row for each of NUMBERS, on the modelled scale."""
        offsets = (self.reaches() * _SIDES).reshape(len(self.path), -1).T
        return self.path + np.vstack([np.zeros(len(self.path)), *offsets])

    def numbers(self, y: FloatArray, log: bool) -> FloatArray:
        """A row for each of NUMBERS, in the units of the series y, which is in logs if `log`."""
        return self.in_units(self.knots(), y, log)

    def within(self, bounds: Bounds) -> "Fan":
        """With the bounds that the user stated."""
        return self._replace(limits=self.limits._replace(bounds=bounds))

    def in_units(self, values: FloatArray, y: FloatArray, log: bool) -> FloatArray:
        """Any paths on the modelled scale, a row each, as bounded values. See `Limits`."""
        return self.limits.in_units(values, y, log)


def _to_other_fates(sample: Sample, shape: FloatArray) -> FloatArray:
    """By step, level and side: far enough to hold the outcomes of a young shock's other fates.

    One that is taken to last may be undone. One that is taken to fade may last, or go at once.
    """
    gaps, shares = np.full((1, len(shape)), sample.doubt), _LASTING_DOUBTED
    if sample.doubts_fading:
        fates = sample.fates
        left = fates.passing[-1] * fates.persistence.decay ** np.arange(1, len(shape) + 1)
        gaps = np.array([sample.doubt - left, -left - fates.left_behind])
        shares = _FADING_DOUBTED
    calm = sample.changes[1:][-_RECENT:]
    margin = _MARGIN * np.abs(calm - np.median(calm)).mean() * np.sqrt(shape)
    beyond = (gaps + np.sign(gaps) * margin)[:, :, None] * _SIDES
    return np.asarray(beyond.max(axis=0)[:, None] * shares[:, None])


def _to_zero(sample: Sample, path: FloatArray) -> FloatArray:
    """By step, level and side: an interval holds zero if that is commoner than its tail.

    Errors around the mean of intermittent counts are lopsided, which their sizes do not show.
    """
    latest = sample.y[~np.isnan(sample.y)][-_RECENT:]
    is_zero = latest == 0
    is_usual = is_zero[-1] or (sample.season == 1 and spells(is_zero) > _STRAY_SPELLS)
    is_held = is_usual & (is_zero.mean() > (1 - np.array(LEVELS) / 100) / 2)
    return np.asarray(np.outer(-path, _SIDES)[:, None] * is_held[:, None])


def _farthest(sample: Sample, steps: int, lasting: float) -> FloatArray:
    """By step, level and side: a series whose surprises fade stays near its past range.

    The share of them that is `lasting` takes it further, as the horizon nears the sample's length.
    """
    level, middle, ahead = sample.level, np.median(sample.level), np.arange(1, steps + 1)
    expected = middle + (level[-1] - middle) * sample.fates.persistence.decay**ahead
    below = np.maximum(expected, middle) - level.min()
    above = level.max() - np.minimum(expected, middle)
    room = np.column_stack([below, above]).clip(spread(level))  # the median may lie at one end
    room *= _BEYOND_RECORD + _SHORT_RECORD / len(level)
    room *= np.sqrt(1 + lasting * ahead / len(level))[:, None]
    return np.asarray(room[:, None, :] * _RATIOS[:, None] / _RATIOS[-1])


def _heed(errors: FloatArray, volatility: FloatArray) -> float:
    """The power of volatility that the errors have followed: its posterior mean, from 0 to 1.

    In plain noise a few large values say nothing about the next ones.
    """
    known = ~np.isnan(errors)
    sizes, logs = np.abs(errors[known]), np.log(volatility[known])
    if not sizes.any():
        return 1.0
    scales = np.exp(np.outer(_POWERS, logs - logs.mean()))
    fits = -len(sizes) * np.log((sizes / sizes.max() / scales).mean(axis=1))  # under Laplace's law
    return float(_POWERS @ special.softmax(fits))


def _in_season(errors: FloatArray, rows: IntArray, sample: Sample) -> tuple[FloatArray, FloatArray]:
    """The errors as large as they are from the last origin's season, and the factor for that.

    Some forecasts reach across an uncertain season, such as a yearly rise of prices, and others do
    not. Each season's mean size is shrunk towards the common one, as by James and Stein. It counts
    only if the seasons differ in the ranks of their errors too, which a few large ones cannot fake.
    """
    seasons = (len(sample.y) - 1 - rows) % sample.cycle
    members = np.eye(sample.cycle)[seasons].T
    sums, counts = members @ np.nan_to_num(np.abs(errors)), members @ ~np.isnan(errors)
    common = sums.sum(axis=0) / counts.sum(axis=0).clip(1)
    shares = np.where(counts > 0, sums / counts.clip(1) / np.where(common > 0, common, 1.0), 1.0)
    logs = np.log(shares + _LEAST_RELIEF)
    each = counts.mean(axis=0)
    trust = (1 - _SEASONAL_NOISE / (each * logs.var(axis=0) + 1e-12)).clip(0)
    factors = np.exp(trust * (each >= _LEAST_IN_SEASON) * _differ(errors, members) * logs)
    return errors / factors[seasons] * factors[0], factors[0]


def _differ(errors: FloatArray, members: FloatArray) -> BoolArray:
    """For each column, whether Kruskal and Wallis's test tells the groups' sizes apart."""
    known = ~np.isnan(errors)
    n = known.sum(axis=0)
    ranks = np.abs(errors).argsort(axis=0, kind="stable").argsort(axis=0) - (n - 1) / 2
    between = ((members @ (ranks * known)) ** 2 / (members @ known).clip(1)).sum(axis=0)
    statistic = 12 * between / (n * (n + 1)).clip(1)
    return np.asarray(statistic > special.chdtri(max(len(members) - 1, 1), _SEASONAL_LEVEL))

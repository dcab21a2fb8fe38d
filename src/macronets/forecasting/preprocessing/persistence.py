"""What becomes of a shock, judged by what became of the series' ordinary surprises.

The calm series is taken as an ARIMA(1, 1, 1), in which a share of each surprise lasts and the rest
fades. Where it all lasts, so does a shock. Otherwise a shock either fades as a surprise would, or
is a step to a new level: the innovational outlier and the level shift of Chen and Liu (1993). The
values since then decide between the two.
"""

from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from macronets.arrays import BoolArray, FloatArray
from macronets.forecasting.preprocessing.gaps import weighted_sum
from macronets.forecasting.preprocessing.shocks import (
    Surprises,
    surprises,
    with_onsets,
    without_spikes,
)

_SHARES = (0.0, 0.1, 0.2, 0.35, 0.5)  # above a half, a surprise is taken to last
_DECAYS = (0.0, 0.3, 0.6, 0.8)
_SLOW_DECAYS = (0.9, 0.95)  # told from a random walk only if the series is known to return
_LONGEST_MEMORY = 0.98
_EVIDENCE = 10.0  # twice the log likelihood ratio that it takes to reject a random walk
_EVIDENCE_PER_CHANGE = 0.15  # or this much, if that is less: a short series cannot give more
_LEAST_CHANGES = 8
_DEVIATION = 1.25  # a normal law's standard deviation over its mean absolute one
_STEP = 5.0  # standard errors, from which a shift of level is a shock though no one change was
_ORDINARY = 2.5  # standard deviations, within which the model foresaw a supposed shock
_SETTLING = 6  # the first changes, in which a step cannot be told from the start
_ROUNDS = 4
_WITNESSES = 24  # the values after a shock that speak on it
_YOUNG = 5  # periods, with its own, for which a step may yet be undone
_DECISIVE = 3.0  # log odds of 20 to 1
_PRIOR = (0.5, 1.5)  # the shocks that count as having lasted and faded, before any is seen


class Persistence(NamedTuple):
    """The share of a surprise that lasts, and the decay in each period of the rest."""

    share: float = 1.0
    decay: float = 0.0

    @property
    def memory(self) -> float:
        """The coefficient of the moving average."""
        return min(1 - self.share * (1 - self.decay), _LONGEST_MEMORY)


class Shocks(NamedTuple):
    """A series' shocks, and its changes without them.

    Attributes
    ----------
    found
        The surprises, with the shocks marked.
    changes, displacement
        The calm changes, and what shocks have added to each value.
    passing
        The part of each displacement that will fade.
    doubt
        What to add to the forecasts if the latest shock has the other fate. Zero once it is known.
    """

    found: Surprises
    changes: FloatArray
    displacement: FloatArray
    persistence: Persistence
    passing: FloatArray
    doubt: float

    def fading(self, steps: int) -> FloatArray:
        """The change of the displacement, 1 to `steps` periods after each row."""
        return np.outer(self.passing, self.persistence.decay ** np.arange(1.0, steps + 1) - 1)


def shocks_in(
    changes: FloatArray, cycle: int = 1, foreseen: Sequence[int] = (), stationary: bool = False
) -> Shocks:
    """Find the shocks and settle their fates. If `stationary`, no ordinary surprise lasts."""
    found = with_onsets(surprises(changes, foreseen, cycle), foreseen)
    lined, spikes = without_spikes(changes, found)
    unsettled = found._replace(shocks=found.shocks & ~spikes)
    shocks = _all_lasting(lined, unsettled)
    judged = _before_young(unsettled.shocks)
    persistence = persistence_of(shocks.changes[judged], stationary)
    # Shocks blur the persistence that judges them, so the two are estimated in turn.
    for _ in range(_ROUNDS if persistence.share < 1 else 0):
        step = _unseen_step(shocks.changes, persistence, unsettled, foreseen)
        if step is not None:
            unsettled.shocks[step] = True
        if not unsettled.shocks.any():
            shocks = shocks._replace(persistence=persistence)
            break
        shocks = _settled(lined, shocks.changes, unsettled, persistence)
        again = persistence_of(shocks.changes[judged], stationary)
        if again.share == 1 or (again == persistence and step is None):
            break
        persistence = again
    return shocks._replace(
        found=found._replace(shocks=shocks.found.shocks | spikes),
        displacement=shocks.displacement + np.nancumsum(changes - lined),
    )


def _before_young(shocks: BoolArray) -> slice:
    """Up to a young shock, less the move that led into it. Its fate must not judge itself."""
    young = np.flatnonzero(shocks[-_YOUNG:]) + max(len(shocks) - _YOUNG, 0)
    return slice(max(int(young[0]) - 1, 0) if len(young) else None)


def _all_lasting(changes: FloatArray, found: Surprises) -> Shocks:
    """As for a random walk, in which a shock stays unless another undoes it."""
    moves = np.where(found.shocks, found.values, 0.0)
    doubt, none = -float(moves[-_YOUNG:].sum()), np.zeros(len(moves))
    return Shocks(found, changes - moves, np.cumsum(moves), Persistence(), none, doubt)


def persistence_of(changes: FloatArray, stationary: bool = False) -> Persistence:
    """The persistence with the least absolute innovations, if it clearly beats a random walk."""
    known = changes[~np.isnan(changes)]
    walk = np.abs(known - np.median(known)).mean() if len(known) >= _LEAST_CHANGES else 0.0
    if not walk > 1e-9 * np.abs(known).max(initial=0.0):
        return Persistence()
    pairs = product([0.0], _DECAYS + _SLOW_DECAYS) if stationary else product(_SHARES, _DECAYS)
    grid = [Persistence(*pair) for pair in pairs]
    losses = np.abs(_innovations(known, grid)).mean(axis=0)
    # A long memory lets the drift and the start fit more, for which the restricted likelihood pays.
    decays, memories = np.array([(one.decay, one.memory) for one in grid]).T
    losses *= ((1 - decays) / (1 - memories)) ** (1 / len(known))
    best = int(losses.argmin())
    is_clear = losses[best] < walk * np.exp(-min(_EVIDENCE / len(known), _EVIDENCE_PER_CHANGE) / 2)
    return grid[best] if stationary or is_clear else Persistence()


def _filtered(changes: FloatArray, grid: Sequence[Persistence]) -> FloatArray:
    """A column of innovations for each persistence, from rest and without a drift."""
    decays, memories = np.array([(one.decay, one.memory) for one in grid]).T
    return weighted_sum(changes[:, None] - decays * np.append(0.0, changes[:-1])[:, None], memories)


def _innovations(changes: FloatArray, grid: Sequence[Persistence]) -> FloatArray:
    """The same, with the drift and the starting state that fit best."""
    errors = _filtered(changes, grid)
    start = np.exp(np.arange(len(changes))[:, None] * np.log([one.memory for one in grid]))
    errors, start = errors - errors.mean(axis=0), start - start.mean(axis=0)
    return np.asarray(errors - start * (start * errors).sum(axis=0) / (start**2).sum(axis=0))


def _traces(persistence: Persistence, length: int) -> tuple[FloatArray, FloatArray]:
    """The innovations that follow a shock of one: if it is a step, and if it fades."""
    fading = persistence.share + (1 - persistence.share) * persistence.decay ** np.arange(length)
    paths = (np.ones(length), fading)
    step, fade = (_filtered(np.diff(path, prepend=0.0), [persistence])[:, 0] for path in paths)
    return step, fade


def _unseen_step(
    calm: FloatArray, persistence: Persistence, found: Surprises, foreseen: Sequence[int]
) -> int | None:
    """Where the level most clearly shifts, by too little for its noise to show it at once."""
    rows = np.flatnonzero(~np.isnan(calm))
    errors = _innovations(calm[rows], [persistence])[:, 0]
    trace = _traces(persistence, min(_WITNESSES, len(rows)))[0]
    sums = np.convolve(errors[::-1], trace)[: len(rows)][::-1]
    weights = np.cumsum(np.append(trace**2, np.zeros(len(rows) - len(trace))))[::-1]
    # A stormy spell or season is judged by its own size.
    storminess = np.maximum(found.sizes[rows] / (np.median(found.sizes[rows]) or np.inf), 1.0)
    deviations = _DEVIATION * np.abs(errors).mean() * storminess
    scores = np.abs(sums) / np.sqrt(weights) / (deviations + 1e-300)
    scores[found.shocks[rows] | np.isin(rows, foreseen) | (found.sizes[rows] == 0)] = 0.0
    scores[:_SETTLING] = 0.0
    return int(rows[scores.argmax()]) if scores.max() > _STEP else None


def _fits(since: FloatArray, traces: FloatArray) -> tuple[FloatArray, float]:
    """A shock's size as a step and as fading, and the log likelihood ratio of the step."""
    seen = traces[:, : len(since)]
    weights = (seen**2).sum(axis=1)
    sizes = seen @ since / weights
    return sizes, float(-np.diff(sizes**2 * weights)[0] / 2)


def _settled(
    changes: FloatArray, calm: FloatArray, found: Surprises, persistence: Persistence
) -> Shocks:
    """Each shock in turn gets the likelier fate, given those of the shocks before it."""
    rows = np.flatnonzero(~np.isnan(changes))
    errors = _innovations(calm[rows], [persistence])[:, 0]
    deviation = _DEVIATION * float(np.abs(errors).mean()) + 1e-9 * np.abs(changes[rows]).max()
    errors += _filtered((changes - calm)[rows], [persistence])[:, 0]
    traces = np.array(_traces(persistence, len(rows)))

    kept: BoolArray = np.zeros(len(changes), dtype=bool)
    steps, passing = np.zeros(len(changes)), np.zeros(len(changes))
    (lasted, faded), doubt = _PRIOR, 0.0
    places = np.flatnonzero(found.shocks[rows]).tolist()
    for at, following in zip(places, [*places[1:], len(rows)], strict=True):
        since = errors[at : min(following, at + _WITNESSES)] / deviation
        if abs(since[0]) < _ORDINARY:
            continue
        row, (sizes, evidence) = rows[at], _fits(since, traces)
        standing = steps[max(row - _WITNESSES, 0) : row].sum() / deviation
        if standing * since[0] < 0 and evidence > -_DECISIVE:
            # A move back ends a recent step. Only what overshoots has a fate of its own.
            back = np.sign(since[0]) * min(abs(standing), abs(sizes[0]))
            kept[row], steps[row], doubt = True, deviation * back, 0.0
            errors[at:] -= steps[row] * traces[0, : len(rows) - at]
            since = since - back * traces[0, : len(since)]
            if abs(since[0]) < _ORDINARY:
                continue
            sizes, evidence = _fits(since, traces)
        odds = evidence + np.log(lasted / faded)
        fate, share = (0, 1.0) if odds > 0 else (1, persistence.share)
        size = deviation * float(sizes[fate])
        kept[row], steps[row], passing[row] = True, steps[row] + share * size, (1 - share) * size
        errors[at:] -= size * traces[fate, : len(rows) - at]
        lasted, faded = lasted + (evidence > _DECISIVE), faded + (evidence < -_DECISIVE)
        doubt = 0.0
        if abs(odds) < _DECISIVE and at + len(since) == len(rows):
            doubt = size * (1 - persistence.share) * (-1 if odds > 0 else 1)
    young = float(steps[-_YOUNG:][passing[-_YOUNG:] == 0].sum())
    if not doubt and abs(young) > _ORDINARY * deviation:
        doubt = -young
    passing = weighted_sum(passing, persistence.decay)
    displacement = np.cumsum(steps) + passing
    calm = changes - np.diff(displacement, prepend=0.0)
    return Shocks(found._replace(shocks=kept), calm, displacement, persistence, passing, doubt)

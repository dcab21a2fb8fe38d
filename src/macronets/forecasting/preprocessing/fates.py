"""What becomes of a shock, judged by what became of the series' ordinary surprises.

Where they last, so does a shock. Otherwise a shock either fades as a surprise would, or is a step
to a new level: the innovational outlier and the level shift of Chen and Liu (1993). The values
since then decide between the two, and a step must also fit better than a stormy spell.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from macronets.arrays import BoolArray, FloatArray
from macronets.forecasting.preprocessing.gaps import weighted_sum
from macronets.forecasting.preprocessing.persistence import (
    Persistence,
    filtered,
    innovations,
    persistence_of,
    traces,
)
from macronets.forecasting.preprocessing.shocks import (
    LARGE,
    Surprises,
    surprises,
    with_onsets,
    without_spikes,
)

_DEVIATION = 1.25  # a normal law's standard deviation over its mean absolute one
_STEP = 5.0  # standard errors, from which a shift of level is a shock though no one change was
_ORDINARY = 2.5  # standard deviations, within which the model foresaw a supposed shock
_SETTLING = 6  # the first changes, in which a step cannot be told from the start
_ROUNDS = 4
_WITNESSES = 24  # the values after a shock that speak on it
_YOUNG = 5  # periods, with its own, for which a step may yet be undone
_DECISIVE = 3.0  # log odds of 20 to 1
_STORM = 0.4  # the scatter of the values in a stormy spell, as a share of its first shock
_PRIOR = (0.5, 1.5)  # the shocks that count as having lasted and faded, before any is seen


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
    left_behind
        The lasting part of the young shocks that are taken to fade.
    """

    found: Surprises
    changes: FloatArray
    displacement: FloatArray
    persistence: Persistence
    passing: FloatArray
    doubt: float
    left_behind: float = 0.0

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
    judged = _before_young(unsettled.shocks | (_is_large(found) & ~spikes))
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


def _is_large(found: Surprises) -> BoolArray:
    """The surprises that may yet prove to be shocks."""
    return np.asarray((found.sizes > 0) & (np.abs(found.values) > LARGE * found.sizes))


def _before_young(shocks: BoolArray) -> slice:
    """Up to a young shock, less the move that led into it. Its fate must not judge itself."""
    young = np.flatnonzero(shocks[-_YOUNG:]) + max(len(shocks) - _YOUNG, 0)
    return slice(max(int(young[0]) - 1, 0) if len(young) else None)


def _all_lasting(changes: FloatArray, found: Surprises) -> Shocks:
    """As for a random walk, in which a shock stays unless another undoes it."""
    moves = np.where(found.shocks, found.values, 0.0)
    doubt, none = -float(moves[-_YOUNG:].sum()), np.zeros(len(moves))
    return Shocks(found, changes - moves, np.cumsum(moves), Persistence(), none, doubt)


def _unseen_step(
    calm: FloatArray, persistence: Persistence, found: Surprises, foreseen: Sequence[int]
) -> int | None:
    """Where the level most clearly shifts, by too little for its noise to show it at once."""
    rows = np.flatnonzero(~np.isnan(calm))
    errors = innovations(calm[rows], [persistence])[:, 0]
    trace = traces(persistence, min(_WITNESSES, len(rows)))[0]
    sums = np.convolve(errors[::-1], trace)[: len(rows)][::-1]
    weights = np.cumsum(np.append(trace**2, np.zeros(len(rows) - len(trace))))[::-1]
    # A stormy spell or season is judged by its own size.
    storminess = np.maximum(found.sizes[rows] / (np.median(found.sizes[rows]) or np.inf), 1.0)
    deviations = _DEVIATION * np.abs(errors).mean() * storminess
    scores = np.abs(sums) / np.sqrt(weights) / (deviations + 1e-300)
    scores[found.shocks[rows] | np.isin(rows, foreseen) | (found.sizes[rows] == 0)] = 0.0
    scores[:_SETTLING] = 0.0
    return int(rows[scores.argmax()]) if scores.max() > _STEP else None


def _over_storm(left: FloatArray, size: float) -> float:
    """The log likelihood ratio of a step to a stormy spell, given the innovations that it leaves.

    Shocks come in clusters, so a second large value proves no new level. The values must lie close
    together beside the size of the step. Two of them go to estimate that size and their scatter.
    """
    scatter = np.sqrt(max(float(left @ left) / max(len(left) - 1, 1), 1.0))
    return max(len(left) - 2, 0) * float(np.log(max(_STORM * abs(size) / scatter, 1e-9)))


class _Ledger:
    """The innovations of a series, in standard deviations, as its shocks are taken out of them."""

    def __init__(self, changes: FloatArray, calm: FloatArray, persistence: Persistence) -> None:
        errors = innovations(calm, [persistence])[:, 0]
        self.deviation = _DEVIATION * float(np.abs(errors).mean()) + 1e-9 * np.abs(changes).max()
        errors += filtered(changes - calm, [persistence])[:, 0]
        self.errors: FloatArray = errors / self.deviation
        self.persistence = persistence
        self.traces = np.array(traces(persistence, len(changes)))
        self.steps, self.passing = np.zeros(len(changes)), np.zeros(len(changes))

    def trace(self, share: float) -> FloatArray:
        """The innovations after a shock of one, of which this share lasts."""
        return np.asarray(share * self.traces[0] + (1 - share) * self.traces[1])

    def book(self, at: int, size: float, share: float) -> None:
        self.steps[at] += share * size
        self.passing[at] += (1 - share) * size
        self.errors[at:] -= size * self.trace(share)[: len(self.errors) - at]

    def lasting_share(self, at: int) -> float:
        """A shock that fades leaves no more behind than a large ordinary surprise would."""
        return self.persistence.share * min(LARGE / max(abs(float(self.errors[at])), 1e-9), 1.0)

    def fits(self, at: int, end: int) -> tuple[float, float, float]:
        """A shock's size as a step and as fading, and the log likelihood ratio for the step."""
        since = self.errors[at:end]
        seen = np.array([self.trace(1.0), self.trace(self.lasting_share(at))])[:, : len(since)]
        weights = (seen**2).sum(axis=1)
        step, fading = seen @ since / weights
        over_fading = float(step**2 * weights[0] - fading**2 * weights[1]) / 2
        return step, fading, min(over_fading, _over_storm(since - step * seen[0], step))

    def aftershock(self, start: int, end: int) -> int | None:
        """A value that stays far out while a shock fades is a shock too, though it moved little."""
        is_far = np.abs(self.errors[start:end]) > LARGE
        return start + int(is_far.argmax()) if is_far.any() else None


def _settled(
    changes: FloatArray, calm: FloatArray, found: Surprises, persistence: Persistence
) -> Shocks:
    """Each shock in turn gets the likelier fate, given those of the shocks before it."""
    rows = np.flatnonzero(~np.isnan(changes))
    ledger = _Ledger(changes[rows], calm[rows], persistence)
    lasted, faded = _PRIOR
    doubt = 0.0
    places = np.flatnonzero(found.shocks[rows]).tolist()
    at, watched_until = -1, 0
    while True:
        following = places[0] if places else len(rows)
        aftershock = ledger.aftershock(at + 1, min(following, watched_until))
        if aftershock is None and not places:
            break
        at = places.pop(0) if aftershock is None else aftershock
        if abs(ledger.errors[at]) < _ORDINARY:
            continue
        end = min(places[0] if places else len(rows), at + _WITNESSES)
        step, fading, evidence = ledger.fits(at, end)
        standing = ledger.steps[max(at - _WITNESSES, 0) : at].sum()
        if standing * ledger.errors[at] < 0 and evidence > -_DECISIVE:
            # A move back ends a recent step. Only what overshoots has a fate of its own.
            ledger.book(at, -np.sign(standing) * min(abs(standing), abs(step)), 1.0)
            doubt = 0.0
            if abs(ledger.errors[at]) < _ORDINARY:
                continue
            step, fading, evidence = ledger.fits(at, end)
        odds = evidence + np.log(lasted / faded)
        share = ledger.lasting_share(at)
        if odds > 0:
            ledger.book(at, step, 1.0)
            watched_until, other_fate = 0, -step * (1 - share)
        else:
            ledger.book(at, fading, share)
            watched_until, other_fate = at + _YOUNG, fading * (1 - share)
        lasted += evidence > _DECISIVE
        faded += evidence < -_DECISIVE
        doubt = other_fate if abs(odds) < _DECISIVE and end == len(rows) else 0.0
    return _shocks_of(ledger, changes, found, doubt)


def _shocks_of(ledger: _Ledger, changes: FloatArray, found: Surprises, doubt: float) -> Shocks:
    """What the ledger holds, in the units of the series. `doubt` is that of the last shock."""
    steps, passing = np.zeros((2, len(changes)))
    steps[~np.isnan(changes)] = ledger.deviation * ledger.steps
    passing[~np.isnan(changes)] = ledger.deviation * ledger.passing
    found = found._replace(shocks=(steps != 0) | (passing != 0))
    is_step = passing[-_YOUNG:] == 0
    young = float(steps[-_YOUNG:][is_step].sum())
    left_behind = float(steps[-_YOUNG:][~is_step].sum())
    passing = weighted_sum(passing, ledger.persistence.decay)

    doubt *= ledger.deviation
    if not doubt and abs(young) > _ORDINARY * ledger.deviation:
        doubt = -young
    if doubt * passing[-1] > 0:  # the whole of a cluster may last
        doubt = max(doubt, float(passing[-1]), key=abs)
    displacement = np.cumsum(steps) + passing
    calm = changes - np.diff(displacement, prepend=0.0)
    return Shocks(found, calm, displacement, ledger.persistence, passing, doubt, left_behind)

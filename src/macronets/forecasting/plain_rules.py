"""A last check of a model against rules that anyone could apply by hand."""

from typing import Any, NamedTuple

import numpy as np

from macronets.arrays import FloatArray
from macronets.forecasting.preprocessing.gaps import interpolated, trailing_means
from macronets.forecasting.preprocessing.sample import ahead, letter_of
from macronets.forecasting.preprocessing.treatment import Treated
from macronets.forecasting.recurring import usual_jumps

_LAST_VALUE = "the last value"
USUAL_JUMPS = "the usual jumps"
_YEARS_JUDGED = 2
_LEAST_JUDGED = 12  # errors at each horizon, if the series has so many
_LEAST_ERRORS = 6
# A model starts to give way at the first multiple of a rule's error, and has at the second.
_FAR_WORSE = (2.0, 3.5)


class Check(NamedTuple):
    """For each horizon, the rule that has lately done best and the weight that it has earned.

    `errors` are those rules' errors, with a row for each origin, and `path` their forecasts.
    """

    rules: list[str]
    weights: FloatArray
    path: FloatArray
    errors: FloatArray

    def leaning(self, own: FloatArray, rule: FloatArray) -> FloatArray:
        """The weighted mean of the model's numbers and the rule's, for each horizon."""
        return np.where(self.weights > 0, own + self.weights * (rule - own), own)

    def details(self) -> list[dict[str, Any]]:
        """For each horizon, what a backtest records: nothing unless a rule has weight."""
        pairs = zip(self.rules, self.weights.tolist(), strict=True)
        return [{"rule": rule, "rule_weight": weight} if weight else {} for rule, weight in pairs]


def rows_judged(year: int) -> int:
    """How many of the latest errors at each horizon the check looks at."""
    return max(_YEARS_JUDGED * year, _LEAST_JUDGED)


def checked(y: FloatArray, made: FloatArray, forecasts: dict[str, FloatArray], year: int) -> Check:
    """Compare a model's forecasts of y from its latest rows, `made`, with the rules' `forecasts`.

    A horizon is judged by the mean absolute errors up to it, so that no forecast depends on how
    many later ones were asked for. Shocks count, since a pattern may have been mistaken for them.
    """
    horizon = made.shape[1]
    outcomes = ahead(y, horizon) + 0 * y[:, None]
    errors = outcomes - np.array(list(forecasts.values()))
    own = np.abs(outcomes[-len(made) :] - made)
    theirs = np.abs(errors[:, -len(made) :])

    age = np.arange(len(made))[::-1, None] - np.arange(1, horizon + 1)  # of each outcome
    is_judged = ~np.isnan(own + theirs) & (age < rows_judged(year))
    is_judged &= is_judged.sum(axis=1, keepdims=True) >= _LEAST_ERRORS
    own_losses = np.where(is_judged, own, 0.0).sum(axis=1).cumsum(axis=1)
    rule_losses = np.where(is_judged, theirs, 0.0).sum(axis=1).cumsum(axis=1)
    rounding = 1e-9 * np.nanmax(np.abs(y)) + 1e-300
    ratios = own_losses / (rule_losses + rounding)
    if USUAL_JUMPS in forecasts:  # exact between the jumps, whose noise would hide that
        ratios[list(forecasts).index(USUAL_JUMPS)] = np.inf

    best, steps = ratios.argmax(axis=0), np.arange(horizon)
    return Check(
        rules=[list(forecasts)[place] for place in best],
        weights=np.interp(ratios[best, steps], _FAR_WORSE, (0.0, 1.0)),
        path=np.array([table[-1] for table in forecasts.values()])[best, steps],
        errors=errors[best, :, steps].T,
    )


def rules_for(treated: Treated, horizon: int) -> dict[str, FloatArray]:
    """The rules' forecasts on the modelled scale. The rules themselves see the seasons."""
    y, cycle = interpolated(treated.y), treated.treatment.cycle
    unit = "week" if letter_of(treated.origin) == "D" else "year"
    may_jump = not treated.closed.any()  # what stands in for a closed season only seems still
    if not treated.treatment.proportional:
        return _forecasts(y, cycle, horizon, unit, may_jump)
    seasons = np.log(treated.seasons(horizon))
    coming = ahead(seasons, horizon)[: len(y)]
    logs = 2 * np.log(interpolated(np.where(y == 0, np.nan, np.abs(y))))  # a zero does not recur
    in_logs = _forecasts(logs + seasons[: len(y)], cycle, horizon, unit, may_jump)
    rules = {name: treated.sign * np.exp((table - coming) / 2) for name, table in in_logs.items()}
    rules[_LAST_VALUE][y == 0] = 0.0
    return rules


def _forecasts(
    y: FloatArray, cycle: int, horizon: int, unit: str, may_jump: bool
) -> dict[str, FloatArray]:
    """For each rule, a row for each origin and a column for each horizon."""
    rules = {_LAST_VALUE: np.repeat(y[:, None], horizon, axis=1)}
    if cycle == 1 or len(y) <= 2 * cycle:
        return rules
    steps = np.arange(1, horizon + 1)
    cycles = -(-steps // cycle)  # back to the latest value of the same season
    sources = np.arange(len(y))[:, None] + steps - cycles * cycle
    repeated = np.where(sources >= 0, y[sources.clip(0)], np.nan)
    yearly = np.append(np.full(cycle, np.nan), y[cycle:] - y[:-cycle])
    growth = np.where(np.isnan(yearly), np.nan, trailing_means(yearly, [cycle])[:, 0])
    rules[f"last {unit}'s value"] = repeated
    rules[f"last {unit}'s value with its growth"] = repeated + cycles * growth[:, None]
    if may_jump and (jumps := usual_jumps(y, cycle, horizon)) is not None:
        rules[USUAL_JUMPS] = jumps
    return rules

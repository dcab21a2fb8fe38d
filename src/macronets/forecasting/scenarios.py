"""Forecasts that are conditional on given paths of the predictors."""

from collections.abc import Mapping, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np
import pandas as pd

from macronets.arrays import FloatArray
from macronets.dates.periods import ends, extend, label
from macronets.errors import InputError, Option
from macronets.forecasting.limits import Limits
from macronets.forecasting.preprocessing.autoregression import has_unit_root
from macronets.forecasting.preprocessing.gaps import spread
from macronets.forecasting.rates import Rate
from macronets.forecasting.responses import Response, Variable, expected, fit_response
from macronets.inputs.names import listing
from macronets.inputs.predictors import Predictor
from macronets.inputs.scenarios import BASELINE, Assumption, Scenarios, on_steps
from macronets.inputs.target import Target
from macronets.inputs.timing import length

_CODES_IN_LOGS = (4, 5, 6, 7)
_CODES_IN_LEVELS = (1, 4)
_UNCLEAR = 0.05  # a larger p-value gets a note
_RECENT, _FAR_OUT = 120, 3.0  # so does a value three times beyond the range of so many periods


class Conditional(NamedTuple):
    """The rows of `Outlook.scenarios` for one series, and notes on them."""

    table: pd.DataFrame
    notes: list[str]


class _Fit(NamedTuple):
    """The response to some predictors, the form of each variable, and the baseline's paths."""

    response: Response
    y: Variable
    variables: dict[str, Variable]
    baseline: dict[str, FloatArray]


def conditional_forecasts(
    target: Target,
    forecasts: pd.DataFrame,
    scenarios: Scenarios,
    rates: Sequence[Rate],
    differences: bool | None,
    limits: Limits,
    reads_predictors: bool,
) -> Conditional:
    """Each scenario is the baseline, plus the response to the predictors' departure from theirs.

    `forecasts` are the baseline, and `differences` says whether the series has no mean to return
    to, if the user knows. Unless the baseline's model `reads_predictors`, it knew none of their
    future.
    """
    baseline = forecasts["forecast"].to_numpy()
    bounds = limits.ends(target.y.to_numpy(), target.log)
    model = _Model(target, baseline, differences, reads_predictors)
    paths = {BASELINE: baseline}
    for name, assumptions in scenarios.items():
        moved = model.forecast(name, assumptions)
        if moved is None:
            continue
        moved = np.where(limits.factors == 0, baseline, moved)  # a closed season stays closed
        paths[name] = moved.clip(*bounds)
        if (paths[name] != moved).any():
            model.note(f"Scenario {name} reaches a bound, so its effect is not proportional.")
    return Conditional(_table(target, forecasts, paths, rates), list(model.notes))


class _Model:
    """One series' responses. A regression holds just the predictors that a scenario names."""

    def __init__(
        self, target: Target, baseline: FloatArray, differences: bool | None, reads_predictors: bool
    ) -> None:
        self._reads_predictors = reads_predictors
        self._target = target
        self._members = {member.name: member for member in target.predictors.members}
        self._baseline = baseline
        self._horizon = len(baseline)
        self._calendar = extend(target.y.index, self._horizon)
        y = target.y.to_numpy()
        changes = has_unit_root(y) if differences is None else differences
        self._own_forms = [Variable(np.exp(y) if target.log else y, target.log, changes)]
        if changes and not target.log and np.nanmin(y) > 0:
            self._own_forms.append(Variable(y, True, changes))
        self._fits: dict[tuple[str, ...], _Fit] = {}
        self.notes: dict[str, None] = {}

    def note(self, text: str) -> None:
        self.notes[text] = None

    def forecast(self, name: str, paths: Mapping[str, Sequence[Assumption]]) -> FloatArray | None:
        """In the units of the series. None if the series lacks a predictor of the scenario."""
        if lacking := [predictor for predictor in paths if predictor not in self._members]:
            self.note(f"Scenario {name} is left out, as {lacking[0]} is no predictor here.")
            return None
        predictors = tuple(sorted(paths))
        if predictors not in self._fits:
            self._fits[predictors] = self._fit(predictors)
        fit = self._fits[predictors]
        moves = [self._move(name, predictor, paths[predictor], fit) for predictor in predictors]
        effect = fit.response.to(moves)
        effect = np.cumsum(effect) if fit.y.changes else effect
        return self._baseline * np.exp(effect) if fit.y.log else self._baseline + effect

    def _fit(self, predictors: Sequence[str]) -> _Fit:
        """AIC chooses between logs and the series' own units, where that is open."""
        defaults, past = self._target.defaults, len(self._target.y)
        choices = [self._forms(self._members[name]) for name in predictors]
        # All in their first form or all in their last, so that the search stays small.
        alike = [[forms[0] for forms in choices], [forms[-1] for forms in choices]]
        if all(len(forms) == 1 for forms in choices):
            alike.pop()
        candidates = []
        for y, forms in product(self._own_forms, alike):
            inputs = [form.entering()[:past] for form in forms]
            try:
                response = fit_response(y, inputs, defaults.lags, defaults.season)
            except InputError as error:
                raise InputError(f"no scenario for {listing(predictors)}: ", error) from None
            candidates.append((response, y, dict(zip(predictors, forms, strict=True))))
        response, y, variables = min(candidates, key=lambda candidate: candidate[0].aic)
        fit = _Fit(response, y, variables, {name: self._ahead(x) for name, x in variables.items()})
        self._describe(fit)
        return fit

    def _forms(self, member: Predictor) -> list[Variable]:
        """Its code decides. Without one, a positive predictor that wanders may enter in logs."""
        values = self._on_calendar(member)
        if not spread(values[: -self._horizon]):
            raise InputError(f"no scenario for {member.name}: it never varies in the sample")
        is_positive = bool(np.nanmin(values) > 0)
        if member.code:
            log = member.code in _CODES_IN_LOGS and is_positive
            return [Variable(values, log, member.code not in _CODES_IN_LEVELS)]
        plain = Variable(values, False, member.changes)
        return [plain, plain._replace(log=True)] if is_positive and member.changes else [plain]

    def _on_calendar(self, member: Predictor) -> FloatArray:
        """Its mean in each period. It has only those future values that the baseline knew."""
        x, index = member.values.dropna(), self._target.y.index
        if length(x.index) > length(index):
            raise InputError(
                f"no scenario for {member.name}: it has fewer values a year than the series"
            )
        days = ends(self._calendar)
        days = np.append(days[0] - round(length(index)), days)
        places = np.searchsorted(days, ends(x.index)) - 1
        means = x.groupby(places).mean().reindex(range(len(self._calendar))).to_numpy(copy=True)
        ahead = round(max(-member.delay, 0) * length(x.index) / length(index))
        means[len(index) + (ahead if self._reads_predictors else 0) :] = np.nan
        return np.asarray(means)

    def _ahead(self, x: Variable) -> FloatArray:
        """The values that the baseline was given, and after them those to be expected."""
        values, defaults = x.values.copy(), self._target.defaults
        known = int(np.flatnonzero(np.isfinite(values))[-1]) + 1
        if steps := len(values) - known:
            past = x._replace(values=values[:known])
            values[known:] = expected(past, steps, defaults.lags, defaults.season)
        return np.asarray(pd.Series(values).ffill().to_numpy()[-self._horizon :])

    def _move(self, name: str, predictor: str, path: Sequence[Assumption], fit: _Fit) -> FloatArray:
        """A predictor's departure from its baseline, as it enters the regression."""
        x, baseline = fit.variables[predictor], fit.baseline[predictor]
        calendar = self._calendar[-self._horizon - 1 :]
        wrong = next((assumption for assumption in path if assumption.value <= 0), None)
        if x.log and wrong:
            raise InputError(
                f"{wrong.place}: {predictor} is {wrong.value:g}, but it enters in logs: give a "
                "positive value, or ",
                Option("codes", flag="--code"),
                " 2",
            )
        placed = on_steps(path, calendar)
        last = int(np.flatnonzero(np.isfinite(placed.values))[-1])
        if last < self._horizon - 1:
            self.note(
                f"Scenario {name} holds {predictor} at {placed.last:g} after "
                f"{label(calendar[last + 1])}."
            )
        if placed.starts_in_the_past:
            self.note(
                f"Scenario {name} is used only from {label(calendar[1])}, the first forecast."
            )
        self._check_units(name, predictor, np.append(placed.values, placed.last), x)
        values = placed.shares * placed.values + (1 - placed.shares) * baseline
        values[last + 1 :] = placed.last
        values = np.where(np.isnan(values), baseline, values)
        gap = np.log(values / baseline) if x.log else values - baseline
        return np.asarray(np.diff(gap, prepend=0.0) if x.changes else gap)

    def _check_units(self, name: str, predictor: str, values: FloatArray, x: Variable) -> None:
        """A multiple or a percentage is easily given in place of a level."""
        past = x.values[np.isfinite(x.values)][-_RECENT:]
        low, high = past.min(), past.max()
        if low > 0:
            is_odd = (values < low / _FAR_OUT) | (values > high * _FAR_OUT)
        else:
            is_odd = np.abs(values - (low + high) / 2) > _FAR_OUT * (high - low)
        if is_odd.any():
            self.note(
                f"Scenario {name} takes {predictor} to {values[is_odd][0]:g}, far outside its "
                f"recent range of {low:.4g} to {high:.4g}: check that it is in the same units."
            )

    def _describe(self, fit: _Fit) -> None:
        names, end = listing(fit.variables), label(self._calendar[-1])
        moves = listing(f"log({n})" if x.log else n for n, x in fit.variables.items())
        levels = listing(f"{name} at {path[-1]:.4g}" for name, path in fit.baseline.items())
        scale = " in percent" if fit.y.log else ""
        self.note(
            f"Scenarios for {names} rest on a linear regression over {fit.response.rows} periods, "
            f"so the effect{scale} is proportional to the move in {moves}. The baseline has "
            f"{levels} in {end}. They are conditional forecasts, and not causal effects."
        )
        given = [name for name, x in fit.variables.items() if np.isfinite(x.values[-self._horizon])]
        if given:
            self.note(
                f"The baseline was given some of the future of {listing(given)}, and may hold more "
                "or less of its effect than that regression would. The scenarios' levels share "
                "that error. To avoid it, give that future as a scenario and not as a predictor."
            )
        if fit.response.pvalue > _UNCLEAR:
            self.note(
                f"The response to {names} cannot be told from zero "
                f"(p = {fit.response.pvalue:.2f}), so those scenarios say little."
            )


def _table(
    target: Target, forecasts: pd.DataFrame, paths: Mapping[str, FloatArray], rates: Sequence[Rate]
) -> pd.DataFrame:
    levels = np.column_stack(list(paths.values()))
    horizon = len(levels)
    columns = {
        "series": target.name,
        "scenario": np.repeat(list(paths), horizon),
        "horizon": np.tile(forecasts["horizon"], len(paths)),
        "date": np.tile(forecasts["date"], len(paths)),
        "forecast": levels.T.ravel(),
        "effect": (levels - levels[:, :1]).T.ravel(),
    }
    for rate in rates:
        changes = rate.of_future(target.observed.to_numpy(), levels)
        columns[rate.name] = changes.T.ravel()
        columns[f"{rate.name}_effect"] = (changes - changes[:, :1]).T.ravel()
    return pd.DataFrame(columns)

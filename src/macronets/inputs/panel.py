"""The front door of `compare` and `forecast`: each series, checked, with its predictors."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from macronets.arrays import BoolArray, FloatArray
from macronets.comparison.settings import TRANSFORMS, Defaults, Settings, defaults_for
from macronets.dates.periods import (
    NAMES,
    ends,
    frequency,
    is_daily,
    label,
    on_long_breaks,
    require_calendar,
    unbroken,
)
from macronets.errors import InputError
from macronets.forecasting.autoregression import wanders
from macronets.forecasting.backtest import run_backtest
from macronets.forecasting.protocol import Forecaster, Past
from macronets.forecasting.seasons import is_seasonal
from macronets.forecasting.shocks import events
from macronets.inputs.containers import observed
from macronets.inputs.exclusion import leave_out
from macronets.inputs.given import Given, paired
from macronets.inputs.history import History
from macronets.inputs.predictors import (
    Predictor,
    Predictors,
    listing,
    ragged_edge,
    require_known,
)
from macronets.inputs.timing import length
from macronets.inputs.vintages import Vintages, is_vintage_table

FACTORS = 4
_MOST_PREDICTORS = 10
_ROWS_PER_INPUT = 4


@dataclass(frozen=True)
class Target:
    """A series that is ready to be forecast. `y` is in logs if `log`, and its latest vintage."""

    name: str
    y: pd.Series
    log: bool
    defaults: Defaults
    notes: list[str]
    predictors: Predictors
    factors: int = 0
    vintages: pd.DataFrame | None = None
    actual: Any = "first"
    rebase: str | None = None
    excluded: Sequence[Any] = ()

    @cached_property
    def _history(self) -> History:
        # Under one name, so that renaming a series does not change its seeds.
        data = self.y if self.vintages is None else self.vintages
        return History(data, "y", self.actual, self.rebase).beside(self.predictors)

    @property
    def exog(self) -> pd.DataFrame | None:
        """Row t holds what was known of the predictors at t, before any components are taken."""
        if not self.predictors.members:
            return None
        table = self.predictors.table
        return pd.DataFrame(table.values, self.y.index, table.names)

    @property
    def width(self) -> int:
        """The number of predictor columns that a model gets."""
        return self.factors or len(self.predictors.table.names)

    @property
    def possible(self) -> list[int]:
        """The positions that can be origins: their value, and every vintage needed, was out."""
        return self._history.possible()

    def known(self, at: int) -> FloatArray:
        """The values up to position `at`, as they stood then."""
        return self._history.known(at)[0][: at + 1]

    def events(self, y: pd.Series) -> tuple[int, ...]:
        """The positions in y, the end of this series, of jumps that a predictor accounts for."""
        if self.factors or not self.predictors.members:
            return ()
        table = self.predictors.table
        return events(Past(y.to_numpy(), table.values[-len(y) :], leads=table.leads.tolist()))

    def gaps(self) -> list[str]:
        """A note on the missing values, if there are any."""
        gaps = self.y.index[self.y.isna()]
        if len(gaps) == 0 or len(gaps := gaps[~gaps.isin(self.excluded)]) == 0:
            return []
        return [
            f"Missing values: {len(gaps)}, the first at {label(gaps[0])}. They are left out of "
            "estimation and scoring, and interpolated where a later forecast needs them as lags."
        ]

    def settled(self, at: int, start: int = 0) -> "Target":
        """From position `start` on, with predictors in levels or changes as judged at `at`."""
        members, notes = self.predictors.members, list(self.notes)
        if any(member.code is None for member in members):
            brief = replace(self, predictors=replace(self.predictors, brief=True))
            columns = brief._history.known(at)[1][start : at + 1].T
            members = tuple(
                member._replace(changes=member.code is None and _wanders(column))
                for member, column in zip(members, columns, strict=True)
            )
        if changed := [member.name for member in members if member.changes]:
            notes.append(f"Predictors that enter in changes: {listing(changed)}.")
        return replace(self._since(start, members), notes=notes)

    def backtest(
        self,
        models: Mapping[str, Forecaster],
        origins: Any,
        horizons: Sequence[int],
        **options: Any,
    ) -> pd.DataFrame:
        """`macronets.backtest`, with the delays, components and vintages of this series."""
        run = run_backtest(self._history, models, origins, horizons, self.factors, **options)
        return run.assign(series=self.name)

    def _since(self, start: int, members: tuple[Predictor, ...]) -> "Target":
        y = self.y.iloc[start:]
        return replace(
            self,
            y=y,
            predictors=replace(self.predictors, members=members, index=y.index),
            vintages=None if self.vintages is None else self.vintages.iloc[start:],
        )


def _wanders(column: FloatArray) -> bool:
    known = np.flatnonzero(~np.isnan(column))
    return len(known) > 3 and wanders(column[known[0] :])


def gather(y: Any, exog: Any = None, settings: Settings | None = None) -> dict[str, Given]:
    """Each series by name with its predictors, from whatever containers they came in."""
    panel = paired(y, exog)
    if settings:
        names = dict.fromkeys(name for entry in panel.values() for name in entry.exog)
        require_known(names, delays=settings.delays, codes=settings.codes, factors=settings.factors)
    return panel


def align(name: str, given: Given, settings: Settings) -> Target:
    """Check a series, put it on its calendar, and settle what was known of its predictors when."""
    log, notes, table = TRANSFORMS[settings.transform].log, list(given.notes), None
    if is_vintage_table(given.values):
        table = Vintages(given.values, name).table
        plain = table.ffill(axis=1).iloc[:, -1]  # the latest vintage may start later than others
        plain = observed(plain, name)
        table = table.reindex(plain.index)
    elif settings.actual != "first":
        raise InputError(f"--actual needs a table of vintages, and {name} is a single series")
    else:
        plain = _with_weekdays(observed(given.values, name), settings.seasonal)
        notes += on_long_breaks(plain.index)
    require_calendar(plain, name)
    kept, excluded = leave_out(plain, settings.exclude, notes)
    y = _logs(kept, name) if log else kept
    target = Target(name, y, log, defaults_for(y.index), notes, Predictors((), y.index))
    target = replace(target, excluded=excluded)
    if table is not None:
        table = table.drop(excluded.difference(y.index[-1:])).reindex(y.index)
        target = _in_real_time(target, table, settings)
    return _with_predictors(target, plain, given.exog, settings) if given.exog else target


def _with_weekdays(y: pd.Series, seasonal: bool | None) -> pd.Series:
    """An absent working day is a gap if the days of the week differ, and otherwise a holiday."""
    if not is_daily(y.index):
        return y
    whole = y.reindex(unbroken(y.index))
    if len(whole) == len(y) or whole.count() < len(y) or len(whole) > 2 * len(y):
        return y
    if seasonal is None:  # by the earlier half, which precedes the origins
        week = len(set(whole.index.day_of_week))
        seasonal = is_seasonal(whole.to_numpy()[: len(whole) // 2], week)
    return whole if seasonal else y


def _logs(data: Any, name: str) -> Any:
    lowest = data if isinstance(data, pd.Series) else data.min(axis=1)
    if len(wrong := lowest[lowest <= 0]):
        raise InputError(
            f"{name} is {wrong.iloc[0]:g} at {label(wrong.index[0])}, and a log needs positive "
            "values: use --transform none"
        )
    return np.log(data)


def _in_real_time(target: Target, table: pd.DataFrame, settings: Settings) -> Target:
    vintages = Vintages(table, target.name)
    vintages.scoring(settings.actual)
    rebase = "difference" if target.log else "ratio" if vintages.is_rebased() else None
    first = "first releases" if settings.actual == "first" else f"--actual {settings.actual}"
    note = (
        f"In real time: each origin has the vintage that first published it, and is scored on "
        f"{first}{', in the base of its own vintage' if rebase else ''}."
    )
    return replace(
        target,
        vintages=_logs(table, target.name) if target.log else table,
        actual=settings.actual,
        rebase=rebase,
        notes=[*target.notes, note],
    )


def _is_same(x: pd.Series, y: pd.Series) -> bool:
    if x.index.dtype != y.index.dtype:
        return False
    both = np.column_stack([x.reindex(y.index), y])
    both = both[~np.isnan(both).any(axis=1)]
    return 2 * len(both) > min(x.count(), y.count()) and bool((both[:, 0] == both[:, 1]).all())


def _with_predictors(
    target: Target, plain: pd.Series, exog: Mapping[str, Any], settings: Settings
) -> Target:
    name, index = target.name, target.y.index
    horizon = settings.horizon or target.defaults.horizon
    vintage = target._history.latest_vintage()
    edge = ragged_edge(
        exog, index, len(index) - 1, horizon, settings.delays, settings.codes, vintage
    )
    if own := [m.name for m in edge.predictors.members if _is_same(m.values, plain)]:
        target.notes.append(f"The predictor {own[0]} is the series itself, and enters as its lags.")
        others = {label: x for label, x in exog.items() if label not in own}
        return _with_predictors(target, plain, others, settings) if others else target
    predictors, notes = replace(edge.predictors, carry=True), [*target.notes, *edge.notes]
    factors, brief = _size(predictors, settings, int(target.y.count()))
    predictors = replace(predictors, brief=brief)
    plain_values = tuple(member._replace(code=None) for member in predictors.members)
    held = ~np.isnan(Predictors(plain_values, index, brief=True).table.values)
    unusable = [
        member
        for member, column in zip(predictors.members, held.T, strict=True)
        if member.name in edge.ended or not column.any()
    ]
    if unusable and len(predictors.members) - len(unusable) < (factors or np.inf):
        x = unusable[0].values
        raise InputError(
            f"the predictor {unusable[0].name} covers {label(x.index[0])} to {label(x.index[-1])}, "
            f"but {name} ends at {label(index[-1])}: leave it out, end both at one date, or give "
            "its --delay"
        )
    if unusable:
        names = [member.name for member in unusable]
        notes.append(f"Predictors left out, as they do not cover the end: {listing(names)}.")
        held = held[:, [member.name not in names for member in predictors.members]]
        predictors = predictors.without(names)
    target = replace(target, predictors=predictors, factors=factors, notes=notes)
    return _described(_from_their_start(target, held), held)


def _size(predictors: Predictors, settings: Settings, rows: int) -> tuple[int, bool]:
    """The number of components, and whether each predictor must make do with one input."""
    count, room = len(predictors.members), rows / _ROWS_PER_INPUT / settings.exog_lags
    factors = settings.factors
    if factors is None:
        factors = FACTORS if count > max(min(_MOST_PREDICTORS, room), FACTORS) else 0
    if factors > count:
        raise InputError(f"{count} predictors do not have {factors} components: lower --factors")
    return factors, bool(factors) or count < len(predictors.table.names) > room


def _from_their_start(target: Target, held: BoolArray) -> Target:
    """Components can do without a predictor that starts late. A regression cannot."""
    index, members = target.y.index, target.predictors.members
    held = np.maximum.accumulate(held)
    begun = held.mean(axis=1) >= (0.5 if target.factors else 1)
    start = int(np.argmax(begun & target.y.notna().to_numpy()))
    if start == 0:
        return target
    late = [
        member.name for member, known in zip(members, held[start - 1], strict=True) if not known
    ]
    if 2 * _ROWS_PER_INPUT > len(index) - start < start:
        raise InputError(
            f"the predictor {late[0]} has values for only {len(index) - start} periods of "
            f"{target.name}: give its past together with its future, or leave it out"
        )
    note = f"The sample starts at {label(index[start])}, with {listing(late, 3)}."
    return replace(target._since(start, members), notes=[*target.notes, note])


def _described(target: Target, held: BoolArray) -> Target:
    members, index, notes = target.predictors.members, target.y.index, target.notes
    for letter, words in NAMES.items():
        mixed = [
            member.name
            for member in members
            if length(member.values.index) != length(index)
            and frequency(member.values.index) == letter
        ]
        if mixed:
            notes.append(f"Of the {words} {listing(mixed)}, each origin has what was out by then.")
    gapped = (np.maximum.accumulate(held) & ~held)[-len(index) :].sum(axis=0)
    if names := [member.name for member, gaps in zip(members, gapped, strict=True) if gaps]:
        notes.append(f"The last known value stands in for missing ones of {listing(names)}.")
    if stale := [m.name for m, out in zip(members, held[-1], strict=True) if _lacks(m, out, index)]:
        notes.append(
            "The intervals may be too narrow, as the forecast lacks the latest values that the "
            f"delay promises: {listing(stale)}."
        )
    if coded := [member.name for member in members if member.code]:
        notes.append(f"Predictors transformed by their codes: {listing(coded, 3)}.")
    if target.factors:
        notes.append(
            f"The {len(members)} predictors enter through {target.factors} principal components, "
            "estimated anew with each fit (--factors)."
        )
    if target.vintages is not None and (revised := [m.name for m in members if not m.vintages]):
        notes.append(f"Predictors without vintages, which may be revised: {listing(revised)}.")
    return target


def _lacks(member: Predictor, out: bool, index: pd.Index) -> bool:
    """Whether a predictor ends before its delay says, or has a gap where it is known ahead."""
    x = member.values
    gap = member.delay < 0 and x[ends(x.index) > ends(index[-1:])[0]].hasnans
    return bool(gap or not (out or member.inferred))

"""Named future paths of predictors, as the user gives them and on a series' calendar."""

import math
from collections.abc import Collection, Hashable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from macronets.arrays import FloatArray, IntArray
from macronets.dates.labels import as_period
from macronets.dates.periods import ends, extend, frequency, in_fiscal_years, label
from macronets.errors import InputError, Option
from macronets.inputs.containers import native
from macronets.inputs.names import by_name, listing, one_line
from macronets.inputs.target import Target

BASELINE = "baseline"
KEYS = ("scenario", "date")
_SCENARIOS = Option("scenarios")
_LEAST_MONTH = 28  # days. A path of weeks or days may start late and skip some, as holidays do


class Assumption(NamedTuple):
    """One value of one predictor. `place` names the row that gave it."""

    place: str
    date: Any
    value: float


# By the scenario's name, and then by the predictor's.
Scenarios = dict[str, dict[str, list[Assumption]]]


class _Cell(NamedTuple):
    place: str
    scenario: str
    predictor: str
    date: Any
    value: Any


def read_scenarios(given: Any, targets: Sequence[Target], horizon: int | None) -> Scenarios:
    """From a table of `scenario`, `date` and a column for each predictor, or from a mapping.

    The mapping holds a frame, a series or a mapping of series for each scenario.
    """
    predictors = dict.fromkeys(m.name for target in targets for m in target.predictors.members)
    if not predictors:
        raise InputError(
            _SCENARIOS, " are paths of predictors: give their past in ", Option("exog")
        )
    given = native(given)
    if isinstance(given, pd.DataFrame):
        cells = _cells_of_table(given, predictors)
    elif isinstance(given, Mapping):
        cells = _cells_of_mapping(given, predictors)
    else:
        raise InputError(
            _SCENARIOS,
            " takes a table of scenario, date and the predictors, or a mapping of paths by name, "
            f"not a {type(given).__name__}",
        )
    scenarios: Scenarios = {}
    for cell in cells:
        if cell.scenario.casefold() == BASELINE:
            raise InputError(f"{cell.place}: {BASELINE} is the name of the forecast itself")
        paths = scenarios.setdefault(cell.scenario, {})
        if not _is_blank(cell.value):
            assumption = Assumption(cell.place, cell.date, _number(cell))
            paths.setdefault(cell.predictor, []).append(assumption)
    if not scenarios:
        raise InputError(_SCENARIOS, " holds no scenario")
    for name, paths in scenarios.items():
        if not paths:
            raise InputError(f"the scenario {name} has no values")
    _require_placeable(scenarios, targets, horizon)
    return scenarios


def _require_placeable(
    scenarios: Scenarios, targets: Sequence[Target], horizon: int | None
) -> None:
    """A fault in a path is the scenario's, and must not cost a panel its series one by one."""
    latest = max(targets, key=lambda target: ends(target.y.index[-1:])[0])
    index = latest.y.index
    calendar = extend(index, horizon or latest.defaults.horizon)[len(index) - 1 :]
    for paths in scenarios.values():
        for path in paths.values():
            on_steps(path, calendar)


def _cells_of_table(table: pd.DataFrame, predictors: Collection[str]) -> Iterator[_Cell]:
    """A row is named by its label in the index, which for a file is its line."""
    source = table.attrs.get("source", "scenarios")
    row = "line" if table.index.name == "line" else "row"
    if {str(name).casefold() for name in table.index.names} & set(KEYS):
        table = table.reset_index()
    headings = [one_line(heading) for heading in table.columns]
    folded = [heading.casefold() for heading in headings]
    for key in KEYS:
        if key not in folded:
            raise InputError(
                f"{source} has no column {key}: it needs scenario, date and a column for each "
                f"predictor, and has {listing(headings) or 'none'}"
            )
    if repeated := [heading for heading in headings if folded.count(heading.casefold()) > 1]:
        raise InputError(f"{source} has the column {repeated[0]} twice")
    columns = {
        column: _predictor(heading, predictors, source)
        for column, heading in enumerate(headings)
        if folded[column] not in KEYS
    }
    if not columns:
        raise InputError(f"{source} has no column for a predictor: add {listing(predictors)}")
    for number, values in zip(table.index, table.to_numpy(object), strict=True):
        if all(map(_is_blank, values)):
            continue
        place = f"{source}, {row} {number}"
        scenario, date = (values[folded.index(key)] for key in KEYS)
        if _is_blank(scenario):
            raise InputError(f"{place}: the scenario has no name")
        if all(_is_blank(values[column]) for column in columns):
            raise InputError(f"{place}: there is no value")
        for column, predictor in columns.items():
            yield _Cell(place, one_line(scenario), predictor, date, values[column])


def _cells_of_mapping(
    given: Mapping[Hashable, Any], predictors: Collection[str]
) -> Iterator[_Cell]:
    for name, paths in by_name(given.items()).items():
        source = f"the scenario {name}"
        paths = native(paths)
        if isinstance(paths, pd.Series):
            is_clear = paths.name is None and len(predictors) == 1
            paths = {next(iter(predictors)) if is_clear else paths.name: paths}
        if not isinstance(paths, pd.DataFrame | Mapping):
            raise InputError(f"{source} must be a series or a frame with dates, or a mapping")
        if len(paths) == 0:
            raise InputError(f"{source} has no values")
        for heading, path in paths.items():
            predictor = _predictor(one_line(heading), predictors, source)
            if not isinstance(path, pd.Series | Mapping) or len(path) == 0:
                raise InputError(f"{source} must give {predictor} as values by their dates")
            for date, value in path.items():
                yield _Cell(f"{source}, row {label(date)}", name, predictor, date, value)


def _predictor(heading: str, predictors: Collection[str], source: str) -> str:
    if heading in predictors:
        return heading
    for name in predictors:
        if name.casefold() == heading.casefold():
            return name
    raise InputError(
        f"{source} names {heading}, which is no predictor: choose from {listing(predictors)}"
    )


def _is_blank(value: object) -> bool:
    return not value.strip() if isinstance(value, str) else pd.isna(value) is True


def _number(cell: _Cell) -> float:
    try:
        number = float(cell.value)
    except (TypeError, ValueError):
        number = math.nan
    if not math.isfinite(number) or isinstance(cell.value, bool | np.bool_):
        raise InputError(f"{cell.place}: {cell.predictor} is {cell.value!r}, which is no number")
    return number


class PlacedPath(NamedTuple):
    """A predictor's value at each step ahead, NaN before its path begins and after it ends.

    `shares` are the parts of the steps that the path speaks for, which is less than one if it
    begins within a step. `last` is the value that it ends on.
    """

    values: FloatArray
    shares: FloatArray
    last: float
    starts_in_the_past: bool


def on_steps(path: Sequence[Assumption], calendar: pd.Index) -> PlacedPath:
    """The path at each period of `calendar` but the first, which is the series' last.

    A value for a longer period, such as a year, holds throughout it. Those for shorter ones are
    averaged, and the last of them holds to the end of its step. What lies beyond the calendar is
    checked, and not used.
    """
    spans = np.array([_first_and_last_day(assumption, calendar) for assumption in path])
    if isinstance(calendar, pd.PeriodIndex) and frequency(calendar) in "QHY":
        spans = _as_months(spans)
    order = np.argsort(spans[:, 0], kind="stable")
    path, (firsts, lasts) = [path[row] for row in order], spans[order].T
    for row in np.flatnonzero(firsts[1:] <= lasts[:-1]) + 1:
        earlier = path[row - 1].place.rpartition(", ")[2]
        raise InputError(f"{path[row].place}: {path[row].date} has a value already, in {earlier}")

    days, given = ends(calendar), np.array([assumption.value for assumption in path])
    values, shares = np.full(len(calendar) - 1, np.nan), np.ones(len(calendar) - 1)
    is_long = lasts - firsts + 1 >= _LEAST_MONTH
    for step in range(len(values)):
        inside = (lasts > days[step]) & (firsts <= days[step + 1])
        if inside.any():
            length = days[step + 1] - days[step]
            before = max(firsts[0] - 1 - days[step], 0) * is_long[0]
            held = max(days[step + 1] - lasts[-1], 0) * is_long[-1] / (length - before)
            values[step] = (1 - held) * given[inside].mean() + held * given[-1]
            shares[step] = 1 - before / length
        elif lasts[0] <= days[step] and (after := np.flatnonzero(firsts > days[step + 1])).size:
            raise InputError(
                f"{path[after[0]].place}: the path skips {label(calendar[step + 1])}: give a value "
                "for each period"
            )
    is_needed = (firsts[1:] > days[0] + 1) & (lasts[:-1] < days[-1])
    for row in np.flatnonzero(is_needed & is_long[:-1] & (firsts[1:] - lasts[:-1] > _LEAST_MONTH)):
        raise InputError(
            f"{path[row + 1].place}: the path skips the period after {path[row].date}: give a "
            "value for each"
        )
    if np.isnan(values).all():
        raise InputError(
            f"{path[0].place}: the path from {path[0].date} to {path[-1].date} lies outside the "
            f"forecasts, from {label(calendar[1])} to {label(calendar[-1])}"
        )
    return PlacedPath(values, shares, float(given[-1]), bool(lasts[0] <= days[0]))


def _as_months(spans: IntArray) -> IntArray:
    """Single days in months that follow each other stand for those months, as in a monthly file."""
    months = spans[:, 0].astype("datetime64[D]").astype("datetime64[M]")
    steps = np.diff(np.sort(months)).astype(int)
    if (spans[:, 0] != spans[:, 1]).any() or len(steps) == 0 or steps.min() != 1:
        return spans
    starts = np.column_stack([months, months + np.timedelta64(1, "M")]).astype("datetime64[D]")
    return np.asarray(starts.astype(int) - [0, 1])


def _first_and_last_day(assumption: Assumption, calendar: pd.Index) -> tuple[int, int]:
    """Of the period that a date names. An undated series counts its steps as days."""
    date = assumption.date
    if _is_blank(date):
        raise InputError(f"{assumption.place}: there is no date")
    if not isinstance(calendar, pd.PeriodIndex):
        if str(date).isdecimal():
            return int(date), int(date)
    elif (period := as_period(date, frequency(calendar))) is not None:
        is_like = frequency(calendar) in "QY" and period.freqstr[0] == calendar.freqstr[0]
        if is_like and not isinstance(date, pd.Period):
            period = in_fiscal_years(period, calendar)
        return period.asfreq("D", "S").ordinal, period.asfreq("D", "E").ordinal
    raise InputError(
        f"{assumption.place}: {str(date)!r} is no clear date: write it like {label(calendar[1])}"
    )

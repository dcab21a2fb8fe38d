"""The cells of one series as values on periods of one frequency."""

import math
from collections.abc import Sequence

import numpy as np
import pandas as pd

from macronets.data.reader.entry import Cell, Entry
from macronets.data.reader.numbers import read_numbers
from macronets.data.reader.options import ReadOptions
from macronets.data.reader.totals import PARTS_A_YEAR, are_totals
from macronets.dates.indexes import index_of
from macronets.dates.periods import NAMES, UNITS, frequency, label, labels, regular, to_periods
from macronets.dates.stamps import Stamp
from macronets.errors import InputError, Message, Option

KINDS = "".join(NAMES)  # lowest frequency first
_FEWEST_TO_SHOW_SPACING = 3
_MOST_GAPS_SHOWN = 5
_USUAL_BREAK = 10  # days, for holidays


def kinds_of(entry: Entry) -> list[str]:
    """The kinds of period for which the series has values, lowest frequency first."""
    return sorted({stamp.kind for stamp in entry.periods()}, key=KINDS.index)


def wanted_kind(options: ReadOptions) -> str | None:
    """The letter of the option `frequency`."""
    return next((kind for kind, name in NAMES.items() if name == options.get("frequency")), None)


def _dates(cells: Sequence[Cell]) -> pd.DatetimeIndex | pd.PeriodIndex:
    return index_of([cell.stamp for cell in cells])


def _spacing(cells: Sequence[Cell]) -> str:
    return frequency(to_periods(_dates(cells)))


def _observations(
    entry: Entry, cells: list[Cell], options: ReadOptions
) -> tuple[list[Cell], list[float], list[str]]:
    """The cells that hold a value, their values, and notes."""
    texts = [cell.text for cell in cells]
    values, notes = read_numbers(texts, lambda n: cells[n].place, entry.table_mark, options)
    observed = [n for n, value in enumerate(values) if not math.isnan(value)]
    return [cells[n] for n in observed], [values[n] for n in observed], notes


def _check_days_among_others(entry: Entry, days: list[Cell]) -> None:
    """Refuse to drop most of a series for a few periods that are written as days."""
    periods = entry.periods()
    others = [cell for cell in entry.cells() if cell.stamp.kind != "D" and cell.stamp in periods]
    if len(days) >= _FEWEST_TO_SHOW_SPACING:
        others = [cell for cell in others if cell.stamp.kind == "M"]
        if not others or _spacing(days) in "DWF":
            return
    kind = others[0].stamp.kind
    raise InputError(
        f"{others[0].place}: some periods are {UNITS[kind]}s and others days: write them alike, "
        "or choose with ",
        Option("frequency", NAMES[kind]),
        " or ",
        Option("frequency", "daily"),
    )


def _check_numbered_total(entry: Entry, kind: str, options: ReadOptions) -> None:
    """Refuse a thirteenth month or a fifth quarter whose values are not those of a total."""
    cells, values, _ = _observations(entry, list(entry.cells()), options)
    by_period: dict[Stamp, float] = {c.stamp: x for c, x in zip(cells, values, strict=True)}
    if are_totals(by_period, kind):
        return
    first = next(cell for cell in cells if cell.stamp.kind == "Y")
    raise InputError(
        f"{first.place}: the values of periods such as {entry.numbered_total!r} are neither the "
        f"total nor the average of their year, so the others may not be {UNITS[kind]}s: give "
        "each value its own date, or leave these out with ",
        Option("frequency", NAMES[kind]),
    )


def _check_mixed_kinds(entry: Entry, observed: list[Cell], options: ReadOptions) -> None:
    """Refuse to take the highest of several frequencies where that may be a misreading."""
    kind = observed[0].stamp.kind
    if kind == "D":
        _check_days_among_others(entry, observed)
    elif entry.numbered_total and kind in PARTS_A_YEAR:
        _check_numbered_total(entry, kind, options)


def _letter(observed: list[Cell], cells: list[Cell], wanted: str | None) -> str:
    """The series' frequency: that of its dates, or a higher one that they can be written in."""
    shown = _spacing(observed if len(observed) > _FEWEST_TO_SHOW_SPACING else cells)
    if wanted is None or wanted == shown:
        return shown
    if KINDS.index(shown) < KINDS.index(wanted) <= KINDS.index(cells[0].stamp.kind):
        return wanted
    raise InputError(
        Option("frequency", NAMES[wanted]),
        f" does not fit: the values are {NAMES[shown]}, and the reader neither aggregates nor "
        "interpolates",
    )


def _conflict(period: pd.Period, cells: list[Cell], values: list[float]) -> InputError:
    earlier, later = cells
    remedy = Message(Option("duplicates", "first"), " or ", Option("duplicates", "last"))
    if earlier.sheet.name != later.sheet.name:
        remedy = Message(remedy, " for the earlier or the later year's")
    return InputError(
        f"{later.place}: {label(period)} has the value {values[1]}, but {values[0]} at "
        f"{earlier.place}: remove one, or pass ",
        remedy,
    )


def _one_value_each(
    index: pd.PeriodIndex, cells: list[Cell], values: list[float], keep: str | None
) -> list[int]:
    """The position of one value for each period."""
    chosen: dict[int, int] = {}
    for n, ordinal in enumerate(index.asi8.tolist()):
        earlier = chosen.setdefault(ordinal, n)
        if values[earlier] == values[n]:
            continue
        if keep is None:
            raise _conflict(index[n], [cells[earlier], cells[n]], [values[earlier], values[n]])
        if keep == "last":
            chosen[ordinal] = n
    return list(chosen.values())


def _summary(series: pd.Series, letter: str) -> list[str]:
    index = series.index
    notes = [f"{NAMES[letter]}, {label(index[0])} to {label(index[-1])}, {series.count()} values"]
    gaps = index[series.isna()]
    if len(gaps):
        shown = labels(gaps[:_MOST_GAPS_SHOWN])
        if len(gaps) > len(shown):
            shown.append("...")
        notes.append(f"{len(gaps)} missing inside the series: {', '.join(shown)}")
    elif letter == "D" and len(index) > 1:
        steps = np.diff(index.asi8)
        if steps.max() > max(_USUAL_BREAK, np.median(steps)):
            after = index[int(steps.argmax())]
            notes.append(f"the longest break between values is {steps.max()} days, after {after}")
    return notes


def _left_out(entry: Entry, kinds: list[str]) -> Message:
    what = " and ".join(NAMES[kind] for kind in kinds) + " values"
    if entry.numbered_total and "Y" in kinds:
        what += f" such as {entry.numbered_total!r}"
    return Message(f"{what} left out (", Option("frequency"), " chooses)")


def assemble(entry: Entry, name: str, options: ReadOptions) -> tuple[pd.Series, list[str]]:
    """The series from its first value to its last, and notes on what was inferred."""
    kinds = kinds_of(entry)
    wanted = wanted_kind(options)
    kind = wanted if wanted in kinds else kinds[-1]
    cells = [cell for cell in entry.cells() if cell.stamp.kind == kind]
    observed, values, notes = _observations(entry, cells, options)
    if not observed:
        raise InputError(f"{name} has no values")
    if len(kinds) > 1:
        if wanted is None:
            _check_mixed_kinds(entry, observed, options)
        notes.append(_left_out(entry, [other for other in kinds if other != kind]))

    letter = _letter(observed, cells, wanted)
    index = to_periods(_dates(observed), letter)
    kept = _one_value_each(index, observed, values, options.get("duplicates"))
    if len(kept) < len(values):
        notes.append(f"{len(values) - len(kept)} repeats of a period dropped")
    series = regular(pd.Series(values, index=index).iloc[kept]).rename(name)
    notes += _summary(series, letter)
    return series.dropna() if letter == "D" else series, notes

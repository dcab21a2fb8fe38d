"""The cells of one series as values on periods of one frequency."""

import math
from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd

from macronets.data.reader.layout import Entry
from macronets.data.reader.numbers import read_numbers
from macronets.data.reader.options import ReadOptions
from macronets.dates.periods import NAMES, UNITS, frequency, label, labels, regular, to_periods
from macronets.dates.stamps import Stamp
from macronets.errors import InputError

KINDS = "".join(NAMES)
_MONTHS = {"Y": 12, "H": 6, "Q": 3, "M": 1, "D": 1}


def kinds_of(entry: Entry) -> list[str]:
    """The kinds of period for which the series has values, lowest frequency first."""
    return sorted({stamp.kind for stamp in entry.periods()}, key=KINDS.index)


def wanted_kind(options: ReadOptions) -> str | None:
    """The letter of --frequency."""
    return next((kind for kind, name in NAMES.items() if name == options.get("frequency")), None)


def _dates(stamps: Sequence[Stamp]) -> pd.DatetimeIndex | pd.PeriodIndex:
    """Stamps of one kind as they are written, for `to_periods` to settle what they stand for."""
    kind = stamps[0].kind
    ordinals = [12 * (s.year - 1970) + _MONTHS[kind] * (s.part - 1) for s in stamps]
    if kind != "D":
        return to_periods(pd.PeriodIndex.from_ordinals(ordinals, freq="M"), kind)
    seconds = np.array([86400 * (s.day - 1) + s.clock for s in stamps], "m8[s]")
    dates = pd.DatetimeIndex(np.array(ordinals, "M8[M]") + seconds)
    return dates.tz_localize("UTC") if all(s.utc for s in stamps) else dates


def _spacing(stamps: Sequence[Stamp]) -> str:
    return frequency(to_periods(_dates(stamps)))


def _one_value_each(
    index: pd.PeriodIndex, values: list[float], place: Callable[[int], str], keep: str | None
) -> tuple[list[int], int]:
    """Positions of one value for each period, and the number of repeats dropped."""
    chosen: dict[int, int] = {}
    for position, ordinal in enumerate(index.asi8.tolist()):
        earlier = chosen.setdefault(ordinal, position)
        if earlier == position or values[earlier] == values[position]:
            continue
        if keep is None:
            raise InputError(
                f"{place(position)}: {label(index[position])} has the value {values[position]}, "
                f"but {values[earlier]} at {place(earlier)}: remove one, or pass --duplicates "
                "first or --duplicates last"
            )
        if keep == "last":
            chosen[ordinal] = position
    return list(chosen.values()), len(values) - len(chosen)


def _summary(series: pd.Series, letter: str) -> list[str]:
    index = series.index
    notes = [f"{NAMES[letter]}, {label(index[0])} to {label(index[-1])}, {series.count()} values"]
    if len(gaps := index[series.isna()]):
        shown = ", ".join(labels(gaps[:5])) + (", ..." if len(gaps) > 5 else "")
        notes.append(f"{len(gaps)} missing inside the series: {shown}")
    elif letter == "D" and len(index) > 1:
        steps = np.diff(index.asi8)
        if steps.max() > max(10, np.median(steps)):
            after = index[int(steps.argmax())]
            notes.append(f"the longest break between values is {steps.max()} days, after {after}")
    return notes


def assemble(entry: Entry, name: str, options: ReadOptions) -> tuple[pd.Series, list[str]]:
    """The series from its first value to its last, and notes on what was inferred."""
    sheet, kinds, wanted = entry.sheet, kinds_of(entry), wanted_kind(options)
    kind = wanted if wanted in kinds else kinds[-1]
    cells = [cell for cell in entry.cells() if cell[2].kind == kind]

    def place(position: int) -> str:
        return sheet.place(*cells[position][:2])

    values, notes = read_numbers(
        [sheet.columns[j][i] for i, j, _ in cells], place, entry.table_mark, options
    )
    observed = [position for position, value in enumerate(values) if not math.isnan(value)]
    if not observed:
        raise InputError(f"{name} has no values")
    if len(kinds) > 1:
        _check_stacked(entry, kind, [cells[position][2] for position in observed], wanted)
        others = " and ".join(NAMES[other] for other in kinds if other != kind)
        notes.append(f"{others} values left out (--frequency chooses)")
    stamps = [cells[position][2] for position in observed]
    letter = _spacing(stamps if len(stamps) > 3 else [stamp for _, _, stamp in cells])
    if wanted is not None and wanted != letter:
        if not KINDS.index(letter) < KINDS.index(wanted) <= KINDS.index(kind):
            raise InputError(
                f"--frequency {NAMES[wanted]} does not fit: the values are {NAMES[letter]}, "
                "and the reader neither aggregates nor interpolates"
            )
        letter = wanted
    index = to_periods(_dates(stamps), letter)
    numbers = [values[position] for position in observed]
    kept, repeats = _one_value_each(
        index, numbers, lambda position: place(observed[position]), options.get("duplicates")
    )
    if repeats:
        notes.append(f"{repeats} repeats of a period dropped")
    series = regular(pd.Series(numbers, index=index).iloc[kept]).rename(name)
    return series.dropna() if letter == "D" else series, [*notes, *_summary(series, letter)]


def _check_stacked(entry: Entry, kind: str, kept: list[Stamp], wanted: str | None) -> None:
    """Refuse to drop most of a series for a few periods written in another form."""
    periods = entry.periods()
    others = [cell for cell in entry.cells() if cell[2].kind != kind and cell[2] in periods]
    others = [cell for cell in others if cell[2].kind == "M" or len(kept) < 3]
    if wanted is None and kind == "D" and others and (len(kept) < 3 or _spacing(kept) not in "DWF"):
        i, j, stamp = others[0]
        raise InputError(
            f"{entry.sheet.place(i, j)}: some periods are {UNITS[stamp.kind]}s and others days: "
            f"write them alike, or choose with --frequency {NAMES[stamp.kind]} or --frequency daily"
        )

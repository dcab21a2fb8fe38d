"""Dates that a frame spreads over columns, such as year and month."""

import re
from collections.abc import Hashable, Mapping
from functools import cache

import numpy as np
import pandas as pd

from macronets.dates import words
from macronets.dates.indexes import index_of
from macronets.dates.labels import as_text
from macronets.dates.parser import read_dates
from macronets.dates.parts import (
    fiscal_turn,
    fiscal_year_error,
    part_number,
    parts_of_year,
    with_years,
)
from macronets.dates.stamps import NO_YEAR, Stamp, day_stamp, week_stamp
from macronets.errors import InputError

ENGLISH_UNITS = ("year", "quarter", "month", "week", "day")
# A column headed "period" or the like counts if its cells say what they are, as M01 and Q1 do.
_HEADINGS = {
    "year": words.YEAR,
    "period": words.DATE,
    "half": words.HALF,
    "quarter": words.QUARTER | {"q"},
    "month": words.MONTH,
    "week": words.WEEK,
    "day": words.DAY,
}
_KINDS = {"month": "M", "quarter": "Q", "half": "H", "period": ""}  # the finest first
_FIFTH_QUARTER = re.compile(r"[Qq]0?5")

# The column of each unit.
Units = Mapping[str, Hashable]


def unit_columns(frame: pd.DataFrame) -> Units:
    """The columns of the year and of what divides it, if the frame has both."""
    names = {str(column).strip().lower(): column for column in frame.columns}
    english = {unit: names[unit] for unit in ENGLISH_UNITS if unit in names}
    if "year" in english and len(english) > 1:
        return english
    units: dict[str, Hashable] = {}
    for unit, headings in _HEADINGS.items():
        if found := [c for c in frame.columns if words.is_word(str(c), headings)]:
            units[unit] = found[0]
    # Other headings may be those of series, as "mm" is of rain, so the cells must bear them out.
    if len(units) < 2 or "year" not in units or frame[units["year"]].is_unique:
        return {}
    stamps = _stamps(frame, units)
    return units if None not in stamps and len(set(stamps)) > frame[units["year"]].nunique() else {}


def joined_dates(frame: pd.DataFrame, units: Units) -> pd.Index:
    """One label for each row. A year that is written once holds for all its months."""

    def place(position: int) -> str:
        return f"the row of {' '.join(_cells(frame[c])[position] for c in units.values()).strip()}"

    found = _stamps(frame, units)
    if None in found:
        raise InputError(
            f"the columns {', '.join(map(str, units.values()))} give no dates in "
            f"{place(found.index(None))}: correct it, or make one column of dates from them"
        )
    stamps = with_years([stamp for stamp in found if stamp], place)
    if (turn := fiscal_turn(stamps)) is not None:
        raise fiscal_year_error(place(turn))
    if len({stamp.kind for stamp in stamps}) == 1:
        return index_of(stamps)
    # No index of periods holds totals beside their months, so these go on as text.
    return pd.Index([_label(stamp) for stamp in stamps], dtype=object)


def _cells(column: pd.Series) -> list[str]:
    codes, distinct = pd.factorize(column)
    return list(np.array([*as_text(distinct), ""], object)[codes])


def _years(cells: list[str]) -> dict[str, int]:
    """The year in each cell. Simulated data may number theirs from 0 or 1."""
    counted = {cell: int(cell) for cell in set(cells) if cell.isdecimal() and len(cell) < 4}
    stamps = read_dates(cells).stamps
    written = {cell: stamp.year for cell, stamp in stamps.items() if stamp.kind == "Y"}
    return (written or counted) | {"": NO_YEAR}


def _stamps(frame: pd.DataFrame, units: Units) -> list[Stamp | None]:
    """The period of each row, with NO_YEAR where its year is blank."""
    cells = {unit: _cells(frame[column]) for unit, column in units.items()}
    years = _years(cells["year"])
    if "week" in cells and "day" not in cells:
        unit, parts = "week", {}
    elif unit := next((unit for unit in _KINDS if unit in cells), ""):
        parts = parts_of_year(cells[unit], _KINDS[unit])
        if unit == "period":  # under any other heading Q5 may be a quintile
            totals = filter(_FIFTH_QUARTER.fullmatch, set(cells[unit]))
            parts |= dict.fromkeys(totals, Stamp("Y", NO_YEAR))
    else:
        return [None] * len(frame)
    days = cells["day"] if "day" in cells and unit == "month" else [None] * len(frame)

    @cache
    def period(year: str, part: str, day: str | None) -> Stamp | None:
        if year not in years:
            return None
        if unit == "week":
            return week_stamp(years[year], part_number(part) or 0)
        if part not in parts:
            return None
        if day is None:
            return parts[part]._replace(year=years[year])
        return day_stamp(years[year], parts[part].part, part_number(day) or 0) if year else None

    return list(map(period, cells["year"], cells[unit], days))


def _label(stamp: Stamp) -> str:
    return str(stamp.year) if stamp.kind == "Y" else f"{stamp.year}{stamp.kind}{stamp.part}"

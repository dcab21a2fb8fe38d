"""The origins and dates of a table of forecasts, as periods of the series that it forecasts."""

from typing import Any, NamedTuple

import pandas as pd

from macronets.comparison.supplied.table import Row, Table
from macronets.dates.doubts import UnclearDate
from macronets.dates.indexes import period_of
from macronets.dates.parser import read_dates
from macronets.dates.periods import (
    DAYS,
    NAMES,
    UNITS,
    frequency,
    in_fiscal_years,
    label,
    to_periods,
)
from macronets.dates.stamps import NO_YEAR, PARTS_A_YEAR, Stamp
from macronets.inputs.target import Target

_LONGEST_SHOWN = 60  # characters of a cell


class Dated(NamedTuple):
    """The period, or the number of the step, that each label stands for; and what was assumed."""

    periods: dict[str, Any]
    notes: list[str]


def dated(table: Table, target: Target) -> Dated:
    """Refuse a label that is no date, or is of another frequency than the series.

    A day or a month stands for the longer period that it falls in, as it does in a series' file.
    """
    first_use: dict[str, tuple[Row, str]] = {}
    for row in table.rows:
        first_use.setdefault(row.origin, (row, "origin"))
        first_use.setdefault(row.date, (row, "date"))
    labels = _Labels(table, target, first_use)
    return labels.as_periods() if isinstance(target.y.index, pd.PeriodIndex) else labels.as_steps()


class _Labels(NamedTuple):
    """Each distinct label, with the first row and the column in which it stands."""

    table: Table
    target: Target
    first_use: dict[str, tuple[Row, str]]

    def as_steps(self) -> Dated:
        for cell in self.first_use:
            if not cell.removeprefix("-").isdecimal():
                self._refuse(cell, f"is no whole number, and {self.target.name} has no dates")
        return Dated({cell: int(cell) for cell in self.first_use}, [])

    def as_periods(self) -> Dated:
        index = self.target.y.index
        letter = frequency(index)
        stamps, notes = self._stamps(letter)
        self._require_frequency(stamps, letter)
        periods = {cell: _containing(stamp, index) for cell, stamp in stamps.items()}
        self._require_one_label_a_period(stamps, periods, letter)
        return Dated(periods, notes + self._on_days_as_origins(stamps, periods, letter))

    def _stamps(self, letter: str) -> tuple[dict[str, Stamp], list[str]]:
        """Both columns are read together, since either may settle what the other leaves open."""
        try:
            found, notes = read_dates(self.first_use, frequency=NAMES[letter])
        except UnclearDate as error:
            row, _ = self.first_use.get(error.label, (self.table.rows[0], ""))
            self.table.refuse(row, f"{error.cause}: write the dates like {self._example}")
        for cell in self.first_use:
            if cell not in found or found[cell].year == NO_YEAR:
                self._refuse(cell, f"is not a date: write it like {self._example}")
        assumed = "; ".join(note.text for note in notes)
        said = [f"In reading the dates of the forecasts: {assumed}."] if notes else []
        return {cell: found[cell] for cell in self.first_use}, said

    def _require_frequency(self, stamps: dict[str, Stamp], letter: str) -> None:
        for cell, stamp in stamps.items():
            can_stand_for_it = stamp.kind in "MD" and DAYS[stamp.kind] < DAYS[letter]
            if stamp.kind != letter and not can_stand_for_it:
                self._refuse(cell, f"is a {UNITS[stamp.kind]}, and {self._frequency(letter)}")

    def _require_one_label_a_period(
        self, stamps: dict[str, Stamp], periods: dict[str, Any], letter: str
    ) -> None:
        """Labels of a shorter period pass only if a model's dates keep to the longer one."""
        months = 12 // PARTS_A_YEAR.get(letter, 12)
        first_of_model: dict[str, str] = {}
        first_in_period: dict[tuple[str, Any], str] = {}
        for row in self.table.rows:
            stamp = stamps[row.date]
            if stamp.kind == letter:
                continue
            other = first_in_period.setdefault((row.model, periods[row.date]), row.date)
            is_out_of_step = stamps[other][:4] != stamp[:4]
            if not is_out_of_step:
                other = first_of_model.setdefault(row.model, row.date)
                is_out_of_step = (stamp.part - stamps[other].part) % months != 0
            if is_out_of_step:
                self.table.refuse(
                    row,
                    f"the dates {other!r} and {row.date!r} are not whole {UNITS[letter]}s apart, "
                    f"and {self._frequency(letter)}",
                )

    def _on_days_as_origins(
        self, stamps: dict[str, Stamp], periods: dict[str, Any], letter: str
    ) -> list[str]:
        """The day of a meeting or a survey is easily given in place of the last period known."""
        for cell in dict.fromkeys(row.origin for row in self.table.rows):
            if stamps[cell].kind != "D" or letter not in PARTS_A_YEAR:
                continue
            day = period_of(stamps[cell])
            if day.day not in (1, day.days_in_month):
                return [
                    f"The origin {cell} is read as {label(periods[cell])}, whose value the models "
                    f"know. If the forecaster did not, give the last {UNITS[letter]} that was "
                    "known as each origin."
                ]
        return []

    @property
    def _example(self) -> str:
        return label(self.target.y.index[-1])

    def _frequency(self, letter: str) -> str:
        return (
            f"the frequency of {self.target.name} is {NAMES[letter]}: give forecasts of its own "
            f"periods, such as {self._example}"
        )

    def _refuse(self, cell: str, cause: str) -> None:
        row, column = self.first_use[cell]
        self.table.refuse(row, f"the {column} {cell[:_LONGEST_SHOWN]!r} {cause}")


def _containing(stamp: Stamp, index: pd.PeriodIndex) -> pd.Period:
    """The period of the series' calendar in which a label begins."""
    period, letter = period_of(stamp), frequency(index)
    if letter in "WF":  # the series says on which day its weeks end
        last = index[-1]
        days = period.ordinal - last.asfreq("D", "E").ordinal
        return last - (-days // int(DAYS[letter]))
    if letter in "QY":
        is_alike = stamp.kind == letter
        return in_fiscal_years(period, index) if is_alike else period.asfreq(index.freq, "S")
    return to_periods(pd.PeriodIndex([period]), letter)[0]

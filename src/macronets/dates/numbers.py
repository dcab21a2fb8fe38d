"""Plain numbers as periods: 1990, 19901, 199001, 19900131, 1990.25, and counts of days or seconds.

One number seldom shows its form, so a column is judged as a whole.
"""

import re
from collections.abc import Callable, Iterable
from datetime import date, timedelta
from itertools import pairwise
from typing import NamedTuple

from macronets.dates.centuries import with_centuries
from macronets.dates.days import DAY, QUARTER_HOUR
from macronets.dates.doubts import Note, UnclearDate
from macronets.dates.marks import unmarked
from macronets.dates.spacing import coverage, day_numbers, has_weekend
from macronets.dates.stamps import YEARS, Stamp, Stamps, day_stamp, week_stamp
from macronets.errors import Message, Option

MOST = 0.9  # of a column, so that a mistyped label is refused and does not change the form

_NUMBER = re.compile(r"-?[0-9]+(?:[.,][0-9]+)?")
_LONGEST_NUMBER = 30
_DECIMAL_YEAR = re.compile(r"([12][0-9]{3})(?:[.,]([0-9]+))?")
_MONTH_FIRST = re.compile(r"(0[1-9]|1[0-2])\.([12][0-9]{3})")
_ROUNDING = 0.1  # of a month: two decimals of a year may be cut and not rounded
_COMPACT_YEARS = range(1500, 2200)
_SPREADSHEET_ORIGIN = date(1899, 12, 30)
_SPREADSHEET_DAYS = range(61, 80_000)  # Excel errs before March 1900, its false leap year
_STATA_ORIGIN = date(1960, 1, 1)  # that of SAS too; R's is ten years later
_UNIX_ORIGIN = date(1970, 1, 1)
_TICKS_A_SECOND = (10**9, 10**6, 10**3, 1)
_SHORTEST_DAY = 80_000  # in seconds, with a change to summer time
_UNIX_SECONDS = range(-12 * 10**9, 10**10)  # about 1590 to 2286

_DAY_NUMBERS = Note("dates are spreadsheet day numbers, counted from 1900")
_UNIX_TIMES = Note("dates are Unix times, counted from 1970")

# The digits of each cell, without its marks.
_Digits = dict[str, str]


class Numbers(NamedTuple):
    """The cells that are periods, a note on their form if it needs one, and any doubt of it."""

    stamps: Stamps
    note: Note | None = None
    doubt: UnclearDate | None = None


def numeric_stamps(
    cells: Iterable[str], century: int | None = None, date_order: str | None = None
) -> Numbers:
    """The plain numbers among `cells` as periods. The two options put doubts to rest."""
    numbers = {cell: number for cell in cells if (number := plain_number(cell))}
    years = {cell: match for cell, n in numbers.items() if (match := _DECIMAL_YEAR.fullmatch(n))}
    if any(match[2] for match in years.values()):
        return Numbers(_decimal_years({c: (int(m[1]), m[2] or "") for c, m in years.items()}))
    if months := _months_before_years(numbers):
        return Numbers(months)
    if times := _unix_times(numbers):
        return Numbers(times, _UNIX_TIMES)
    whole = {cell: re.split("[.,]", n)[0] for cell, n in numbers.items() if n[0] != "-"}
    five = {cell: digits for cell, digits in whole.items() if len(digits) == 5}
    if 2 * len(five) > sum(len(digits) >= 4 for digits in whole.values()):
        if parts := _years_with_digit(five):
            return Numbers(parts)
        if days := _days_without_zeros(whole):
            return Numbers(days)
        days = _spreadsheet_days(whole)
        return Numbers(days, _DAY_NUMBERS, None if century else _doubt_of_origin(days))
    exact = {cell: digits for cell, digits in whole.items() if digits == numbers[cell]}
    six = {cell: digits for cell, digits in exact.items() if len(digits) == 6}
    found = _six_digits(six, date_order)
    return found._replace(stamps=_each(exact, _year_or_day) | found.stamps)


def plain_number(cell: str) -> str | None:
    """The number that the cell holds, without any footnote mark."""
    if len(cell) > _LONGEST_NUMBER:
        return None
    if _NUMBER.fullmatch(cell):
        return cell
    if cell[-1:].isascii() and cell[-1:].isdigit() and cell[0].isalnum() and cell[1:2] != " ":
        return None  # no mark at either end, which spares most cells the search for one
    bare = unmarked(cell)
    return bare if _NUMBER.fullmatch(bare) else None


def _each(numbers: _Digits, read: Callable[[int], Stamp | None]) -> Stamps:
    return {cell: stamp for cell, digits in numbers.items() if (stamp := read(int(digits)))}


def _compact_day(number: int) -> Stamp | None:
    return day_stamp(number // 10_000, number // 100 % 100, number % 100)


def _year_or_day(number: int) -> Stamp | None:
    if number in YEARS:
        return Stamp("Y", number)
    return _compact_day(number) if number // 10_000 in YEARS else None


def _decimal_years(split: dict[str, tuple[int, str]]) -> Stamps:
    """1990.01 to 1990.12, 1990.1 to 1990.4, or fractions of a year such as 1990.25."""
    tails = {tail for _, tail in split.values()}
    if not any(tail.strip("0") for tail in tails):
        return {cell: Stamp("Y", year) for cell, (year, _) in split.items()}
    if all(len(tail) <= 2 and 1 <= int(tail or 0) <= 12 for tail in tails):
        width = 2 if any(tail[0] == "0" for tail in tails) else 1  # then 1990.1 is October
        return {
            cell: Stamp("N", year, int(tail.ljust(width, "0")))
            for cell, (year, tail) in split.items()
        }
    for shift in (0.0, 0.5):  # the start or the middle of the month
        twelfths = {tail: 12 * float(f"0.{tail}") - shift for tail in tails}
        if all(abs(months - round(months)) <= _ROUNDING for months in twelfths.values()):
            return {cell: _month(year, round(twelfths[t])) for cell, (year, t) in split.items()}
    return {}


def _month(year: int, months_later: int) -> Stamp:
    return Stamp("M", year + months_later // 12, months_later % 12 + 1)


def _months_before_years(numbers: _Digits) -> Stamps:
    """01.1990 to 12.1990, which only a leading zero tells from values."""
    matches = {cell: match for cell, n in numbers.items() if (match := _MONTH_FIRST.fullmatch(n))}
    if not any(match[1][0] == "0" for match in matches.values()):
        return {}
    return {cell: Stamp("N", int(match[2]), int(match[1])) for cell, match in matches.items()}


def _days_without_zeros(whole: _Digits) -> Stamps:
    """30131 for 030131. A dozen day numbers that span months would not all pass for such dates."""
    days = _each(whole, _compact_day)
    months = {(day.year, day.part) for day in days.values()}
    return days if len(days) == len(whole) >= 12 and len(months) > 1 else {}


def _years_with_digit(five: _Digits) -> Stamps:
    """19901 to 19904 as quarters, or as half-years if year after year stops at 2."""
    split = {cell: divmod(int(digits), 10) for cell, digits in five.items()}
    years = {year for year, _ in split.values()}
    parts = {part for _, part in split.values()}
    if not parts <= {1, 2, 3, 4} or not all(year in _COMPACT_YEARS for year in years):
        return {}
    kind = "H" if parts == {1, 2} and len(years) > 1 else "Q"
    return {cell: Stamp(kind, year, part) for cell, (year, part) in split.items()}


def _six_digits(six: _Digits, date_order: str | None) -> Numbers:
    """199001 as a year and a month, 199052 as a year and a week, or 900131 as a day."""
    days = _each(six, _compact_day)
    weeks = _weeks(six)
    if weeks and len(days) < MOST * len(six):
        return Numbers(weeks, Note(f"{next(iter(six))!r} is a year and a week"))
    pairs = _each(six, _year_and_number)
    if len(pairs) >= MOST * len(six) and not (days and date_order == "ymd"):
        return Numbers(pairs)
    one_month = len({digits[:4] for digits in six.values()}) == 1
    if weeks and one_month and not date_order and _has_weekend(days):
        return Numbers(days, doubt=_week_or_day(*next(iter(six.items()))))
    return Numbers(days)


def _year_and_number(number: int) -> Stamp | None:
    """Totals, which offices number 0, 13 or 99, are no months but speak for this form."""
    year, part = divmod(number, 100)
    fits = year in _COMPACT_YEARS and (part <= 13 or part == 99)
    return Stamp("N", year, part) if fits else None


def _weeks(six: _Digits) -> Stamps:
    """The numbers as weeks, if all are such, some can be no months, and few weeks are absent."""
    split = [divmod(int(digits), 100) for digits in six.values()]
    if not all(year in _COMPACT_YEARS for year, _ in split) or all(n <= 13 for _, n in split):
        return {}
    weeks = _each(six, lambda number: week_stamp(*divmod(number, 100)))
    return weeks if len(weeks) == len(six) and coverage(day_numbers(weeks.values())) > 0.5 else {}


def _has_weekend(days: Stamps) -> bool:
    return has_weekend(day_numbers(with_centuries(days).values()))


def _week_or_day(cell: str, digits: str) -> UnclearDate:
    week = f"{digits[:4]}W{digits[4:]}"
    return UnclearDate(
        f"{cell!r} may be a week or a day",
        f"write weeks like {week}, or days with the year in full",
        label=cell,
        for_files=Message(
            f"write weeks like {week}, or pass ", Option("date_order", "ymd"), " for days"
        ),
    )


def _spreadsheet_days(whole: _Digits) -> Stamps:
    def day_of(number: int) -> Stamp | None:
        return _after(_SPREADSHEET_ORIGIN, number) if number in _SPREADSHEET_DAYS else None

    return _each(whole, day_of)


def _after(origin: date, days: int) -> Stamp:
    day = origin + timedelta(days)
    return Stamp("D", day.year, day.month, day.day)


def _doubt_of_origin(days: Stamps) -> UnclearDate | None:
    """Stata, SAS and R count days too, from 1960 and 1970.

    A spreadsheet's origin is sure if theirs would put dates over a year ahead, or if it gives
    the firsts of months or working days alone, which theirs then cannot.
    """
    numbers = day_numbers(days.values())
    next_year = date.today().toordinal() + 366
    later = (_STATA_ORIGIN - _SPREADSHEET_ORIGIN).days
    if not days or max(numbers) + later > next_year:
        return None
    firsts = all(stamp.day == 1 for stamp in days.values())
    every_working_day = len({number % 7 for number in numbers}) == 5 and not has_weekend(numbers)
    if firsts or every_working_day:
        return None
    cell = next(iter(days))
    return UnclearDate(
        f"{cell!r} may count days from 1900, as spreadsheets do, or from 1960 or 1970",
        "convert the numbers with pandas.to_datetime, unit='D' and origin='1899-12-30' for a "
        "spreadsheet, '1960-01-01' for Stata and SAS, or '1970-01-01' for R",
        label=cell,
        for_files=Message(
            "pass ", Option("century", 1900), " for a spreadsheet's, or write the dates out"
        ),
    )


def _unix_times(numbers: _Digits) -> Stamps:
    """Seconds since 1970, or fractions of them, that fall on quarter-hours a day or more apart."""
    if not any(len(number) > 8 for number in numbers.values()):
        return {}
    if not all(number.lstrip("-").isdigit() for number in numbers.values()):
        return {}
    ticks = sorted(set(map(int, numbers.values())))
    step = min((later - earlier for earlier, later in pairwise(ticks)), default=0)
    for rate in _TICKS_A_SECOND:
        on_the_clock = all(tick % (QUARTER_HOUR * rate) == 0 for tick in ticks)
        in_range = ticks[0] // rate in _UNIX_SECONDS and ticks[-1] // rate in _UNIX_SECONDS
        if on_the_clock and in_range and step > _SHORTEST_DAY * rate:
            return {cell: _unix_time(int(number) // rate) for cell, number in numbers.items()}
    return {}


def _unix_time(seconds: int) -> Stamp:
    days, clock = divmod(seconds, DAY)
    return Stamp(*_after(_UNIX_ORIGIN, days)[:4], clock, offset=0)

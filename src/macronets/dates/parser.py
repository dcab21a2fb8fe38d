"""A column of labels as periods: what one cell leaves open, its neighbours may settle."""

import re
from collections.abc import Callable, Iterable, Sequence
from datetime import date, timedelta
from itertools import pairwise
from statistics import median

from macronets.data.reader.options import ReadOptions
from macronets.dates.stamps import NUMERIC, Stamp, day_stamp, parse
from macronets.errors import InputError

Stamps = dict[str, Stamp]
_ORDERS = {"dmy": (3, 2, 1), "mdy": (3, 1, 2), "ymd": (1, 2, 3)}
_ORDER_NAMES = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}
_EXCEL_EPOCH = date(1899, 12, 30)


def _decimal_years(cells: list[str]) -> Stamps:
    """1990.01 to 1990.12, 1990.1 to 1990.4, or fractions of a year such as 1990.25."""
    split = {cell: (int(cell[:4]), cell[5:]) for cell in cells}
    tails = {tail for _, tail in split.values()}
    if tails <= {"", "0"}:
        return {cell: Stamp("Y", year) for cell, (year, _) in split.items()}
    if all(len(tail) <= 2 and 1 <= int(tail or 0) <= 12 for tail in tails):
        padded = any(tail[0] == "0" for tail in tails)  # then 1990.1 is October, cut short
        return {
            cell: Stamp("N", year, int(tail.ljust(2, "0") if padded else tail))
            for cell, (year, tail) in split.items()
        }
    twelfths = {tail: 12 * float(f"0.{tail}") for tail in tails}
    for shift in (0.0, 0.5):  # the start or the middle of the month
        months = {tail: round(t - shift) for tail, t in twelfths.items()}
        if all(abs(t - shift - months[tail]) < 0.07 and t < 11.6 for tail, t in twelfths.items()):
            return {cell: Stamp("M", y, months[tail] + 1) for cell, (y, tail) in split.items()}
    return {}


def numeric_stamps(cells: Iterable[str]) -> tuple[Stamps, str]:
    """The plain numbers among `cells` as periods, and a note on the form if it needs one."""
    numbers = [cell for cell in cells if len(cell) < 24 and NUMERIC.fullmatch(cell)]
    if any(re.fullmatch(r"[12]\d{3}[.,]\d+", cell) for cell in numbers):
        return _decimal_years([c for c in numbers if re.fullmatch(r"[12]\d{3}([.,]\d+)?", c)]), ""
    whole = {cell: int(re.split("[.,]", cell)[0]) for cell in numbers}
    five = [n for n in whole.values() if 10_000 <= n < 80_000]
    if len(five) >= 4 and all(1 <= n % 10 <= 4 and n < 22_000 for n in five):
        return {c: Stamp("Q", n // 10, n % 10) for c, n in whole.items() if len(c) == 5}, ""
    if 2 * len(five) > sum(len(cell) >= 4 for cell in whole):
        days = {c: _EXCEL_EPOCH + timedelta(n) for c, n in whole.items() if 60 < n < 80_000}
        stamps = {cell: Stamp("D", day.year, day.month, day.day) for cell, day in days.items()}
        return stamps, "dates are spreadsheet day numbers, counted from 1900"
    six = [n for cell, n in whole.items() if len(cell) == 6]
    monthly = 10 * sum(1500 <= n // 100 < 2200 and n % 100 <= 13 for n in six) >= 9 * len(six)
    found = {}
    for cell, n in whole.items():
        stamp = parse(cell)
        if cell.isdigit() and len(cell) == 6 and monthly:
            stamp = parse(f"{cell[:4]}-{cell[4:]}")
        elif cell.isdigit() and (len(cell) == 6 or (len(cell) == 8 and cell[0] in "12")):
            stamp = day_stamp(n // 10_000, n // 100 % 100, n % 100)
        if stamp is not None:
            found[cell] = stamp
    return found, ""


def _full_years(stamps: Stamps, century: int | None) -> Stamps:
    """Two-digit years as the shortest unbroken span, begun by now and ending within ten years."""
    short = sorted({stamp.year for stamp in stamps.values() if 0 <= stamp.year < 100})
    if not short:
        return stamps
    gaps = {later: (later - earlier) % 100 for earlier, later in pairwise([short[-1], *short])}
    start = max(gaps, key=lambda year: gaps[year])
    span = max((year - start) % 100 for year in short)
    now = date.today().year
    latest = min(now, now + 10 - span)
    first = century + start if century else latest - (latest - start) % 100
    return {
        cell: s._replace(year=first + (s.year - start) % 100) if 0 <= s.year < 100 else s
        for cell, s in stamps.items()
    }


def _day_numbers(stamps: Stamps) -> list[int]:
    return [date(s.year, s.part, 1).toordinal() + s.day for s in _full_years(stamps, None).values()]


def _coverage(stamps: Stamps) -> float:
    """The share of their span that the days fill at their usual spacing."""
    gaps = [b - a for a, b in pairwise(sorted(set(_day_numbers(stamps))))]
    return len(gaps) * median(gaps) / sum(gaps) if gaps else 1.0


def _is_sorted(stamps: Stamps) -> bool:
    days = _day_numbers(stamps)
    return sorted(days) in (days, days[::-1])


def _merit(stamps: Stamps) -> tuple[bool, bool]:
    return _coverage(stamps) >= 0.2, _is_sorted(stamps)


def _order_days(
    triples: Stamps, place: Callable[[str], str], given: str | None
) -> tuple[Stamps, str]:
    """Dates such as 01/02/2024, in the one order that makes a calendar of all of them."""
    tried: dict[str, Stamps] = {}
    for order in [given] if given else _ORDERS:
        y, m, d = _ORDERS[order]
        dates = ((c, day_stamp(int(t[y]), int(t[m]), int(t[d]))) for c, t in triples.items())
        tried[order] = {c: Stamp._make(day[:4] + triples[c][4:]) for c, day in dates if day}
    readings = {order: days for order, days in tried.items() if len(days) == len(triples)}
    # One mistyped date must not hand the whole column to another order.
    nearly = [
        order
        for order, days in tried.items()
        if days
        and 0 < len(triples) - len(days) <= max(1, len(triples) // 20)
        and all(o == "ymd" or _merit(days) > _merit(valid) for o, valid in readings.items())
    ]
    if nearly or not readings:
        order = max(nearly or tried, key=lambda order: len(tried[order]))
        cell = next(cell for cell in triples if cell not in tried[order])
        raise InputError(
            f"{place(cell)}: {cell!r} is no date with the {_ORDER_NAMES[order]}: correct it, "
            "give the right --date-order or leave it out with --skip"
        )
    if len(readings) > 1 and len(triples) >= 6:
        # The first of each month, read the other way, is twelve days of every January.
        cover = {order: _coverage(days) for order, days in readings.items()}
        if max(cover.values()) >= 0.6:
            readings = {order: days for order, days in readings.items() if cover[order] >= 0.2}
        if "ymd" in readings and any(map(_is_sorted, readings.values())):
            readings = {order: days for order, days in readings.items() if _is_sorted(days)}
    (order, days), *others = readings.items()
    annual = len({day.year for day in days.values()}) == len(days) > 1
    for other, rival in others:
        for cell, day in days.items():
            if day != rival[cell] and not (annual and day.year == rival[cell].year):
                raise InputError(
                    f"{place(cell)}: {cell!r} may have the {_ORDER_NAMES[order]} or the "
                    f"{_ORDER_NAMES[other]}: pass --date-order {order} or --date-order {other}"
                )
    return days, f"dates have the {_ORDER_NAMES[order]}"


def _number_parts(
    pairs: Stamps, place: Callable[[str], str], frequency: str | None
) -> tuple[Stamps, str]:
    """A year and a number: a month, a quarter, or the end of a split year such as 2001-02."""
    if len(pairs) > 1 and all(s.part == (s.year + 1) % 100 for s in pairs.values()):
        return {cell: Stamp("Y", s.year) for cell, s in pairs.items()}, ""
    parts = {stamp.part for stamp in pairs.values()}
    cell = next(iter(pairs))
    kind = "M"
    if max(parts) <= 4 and frequency != "monthly":
        years = len({stamp.year for stamp in pairs.values()})
        like_months = all(re.search(r"(?<!\d)0\d(?!\d)", c) and ":" not in c for c in pairs)
        if frequency == "quarterly" or (years > 1 and len(parts) > 2 and not like_months):
            kind = "Q"
        elif len(parts) > 1 and (not like_months or (years > 1 and len(parts) == 4)):
            raise InputError(
                f"{place(cell)}: {cell!r} may be a month or a quarter: "
                "pass --frequency monthly or --frequency quarterly"
            )
    note = f"{cell!r} is a quarter" if kind == "Q" else ""
    return {cell: stamp._replace(kind=kind) for cell, stamp in pairs.items()}, note


def _check_short_years(stamps: Stamps, place: Callable[[str], str]) -> None:
    short = {cell: stamp for cell, stamp in stamps.items() if 0 <= stamp.year < 100}
    if len({stamp.year for stamp in short.values()}) == 100:
        cell = next(iter(short))
        raise InputError(
            f"{place(cell)}: two-digit years such as {cell!r} cannot date a century or more: "
            "write the years in full"
        )
    months = [(cell, stamp) for cell, stamp in short.items() if stamp.kind == "M"]
    repeats = sum(a.part == b.part for (_, a), (_, b) in pairwise(months))
    if 2 * repeats > len(months) and all(1 <= stamp.year <= 31 for _, stamp in months):
        cell = months[0][0]
        raise InputError(
            f"{place(cell)}: the number in {cell!r} may be a day or a year: write the year in "
            "full, or pass --century if it is a year"
        )


def read_dates(
    cells: Sequence[str], place: Callable[[int], str], options: ReadOptions
) -> tuple[Stamps, list[str]]:
    """The period of each cell that names one, and notes on what was inferred."""

    def place_of(cell: str) -> str:
        return place(cells.index(cell))

    distinct = dict.fromkeys(cells)
    stamps = {cell: stamp for cell in distinct if (stamp := parse(cell)) is not None}
    notes = []
    numeric, note = numeric_stamps(distinct)
    if 2 * len(numeric) > len(stamps):
        stamps |= numeric
        notes.append(note)
    if triples := {cell: stamp for cell, stamp in stamps.items() if stamp.kind == "T"}:
        days, note = _order_days(triples, place_of, options.get("date_order"))
        stamps |= days
        notes.append(note)
    if pairs := {cell: stamp for cell, stamp in stamps.items() if stamp.kind == "N"}:
        parts, note = _number_parts(pairs, place_of, options.get("frequency"))
        stamps |= parts
        notes.append(note)
    if short := [cell for cell, stamp in stamps.items() if 0 <= stamp.year < 100]:
        if not options.get("century"):
            _check_short_years(stamps, place_of)
        stamps = _full_years(stamps, options.get("century"))
        notes.append(f"{short[0]!r} is in {stamps[short[0]].year} (--century changes that)")
    return stamps, [note for note in notes if note]

"""Dates such as 01/02/2024, in the one order that makes a calendar of all of them."""

import re
from functools import cached_property

from macronets.dates.centuries import with_centuries
from macronets.dates.doubts import Note, UnclearDate, pass_either
from macronets.dates.spacing import coverage, day_numbers
from macronets.dates.stamps import Stamp, Stamps, day_stamp
from macronets.errors import Message, Option

_NAMES = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}
_NUMBERS = re.compile(r"(\D*)\d+(\D+)\d+(\D+)(\d+)(.*)")
# The first of each month, read the other way, is twelve days of every January: a coverage of
# 0.03. Working days have 0.7, and months nearly 1.
_SPARSE = 0.2
_DENSE = 0.3
_UNBROKEN = 0.9
_FEW = 6  # so few dates can look dense by chance, and must be unbroken


class _Order:
    """The labels that are days when their three numbers are taken in one order."""

    def __init__(self, letters: str, triples: Stamps) -> None:
        self.letters = letters
        self.name = _NAMES[letters]
        year, month, day = (1 + letters.index(letter) for letter in "ymd")
        self.days: Stamps = {}
        for cell, triple in triples.items():
            numbers = dict(enumerate(triple[1:4], start=1))
            if found := day_stamp(numbers[year], numbers[month], numbers[day]):
                self.days[cell] = Stamp(*found[:4], triple.clock, triple.offset)
        self.misfits = [cell for cell in triples if cell not in self.days]

    @cached_property
    def _numbers(self) -> list[int]:
        return day_numbers(with_centuries(self.days).values())

    @cached_property
    def coverage(self) -> float:
        return coverage(self._numbers)

    @cached_property
    def is_sorted(self) -> bool:
        return sorted(self._numbers) in (self._numbers, self._numbers[::-1])

    @property
    def merit(self) -> tuple[bool, bool]:
        return self.coverage >= _SPARSE, self.is_sorted


def in_one_order(triples: Stamps, given: str | None) -> tuple[Stamps, Note]:
    """The days that stamps of kind T stand for, in the order `given` or the one that fits."""
    orders = [_Order(letters, triples) for letters in ([given] if given else _NAMES)]
    possible = [order for order in orders if not order.misfits]
    _refuse_misfits(orders, possible)
    if len(possible) > 1:
        possible = _likeliest(possible)
    chosen, *rivals = possible
    for rival in rivals:
        _refuse_rival(chosen, rival)
    return chosen.days, Note(f"dates have the {chosen.name}")


def _refuse_misfits(orders: list[_Order], possible: list[_Order]) -> None:
    """One mistyped date must not hand the whole column to another order."""
    nearly = [
        order
        for order in orders
        if order.days
        and 0 < len(order.misfits) <= max(1, (len(order.days) + len(order.misfits)) // 20)
        and all(other.letters == "ymd" or order.merit > other.merit for other in possible)
    ]
    if possible and not nearly:
        return
    order = max(nearly or orders, key=lambda order: len(order.days))
    raise UnclearDate(
        f"{order.misfits[0]!r} is no date with the {order.name}",
        "correct it, or drop its row",
        label=order.misfits[0],
        for_files=Message(
            "correct it, give the right ",
            Option("date_order"),
            " or leave it out with ",
            Option("skip"),
        ),
    )


def _likeliest(orders: list[_Order]) -> list[_Order]:
    """The orders without those that scatter the days, where another gives a calendar."""
    few = len(orders[0].days) < _FEW
    best = max(order.coverage for order in orders)
    if best >= (_UNBROKEN if few else _DENSE):
        orders = [order for order in orders if order.coverage >= min(_SPARSE, best / 3)]
    year_first = any(order.letters == "ymd" for order in orders)
    if year_first and not few:
        return [order for order in orders if order.is_sorted] or orders
    return orders


def _refuse_rival(chosen: _Order, rival: _Order) -> None:
    """Two orders may both stand if they give the same days, or the same year for each value."""
    annual = len({day.year for day in chosen.days.values()}) == len(chosen.days) > 1
    for cell, day in chosen.days.items():
        other = rival.days[cell]
        if day != other and not (annual and day.year == other.year):
            raise UnclearDate(
                f"{cell!r} may have the {chosen.name} or the {rival.name}",
                f"convert the labels with pandas.to_datetime and {_format(cell, chosen)} or "
                f"{_format(cell, rival)}",
                label=cell,
                for_files=pass_either("date_order", chosen.letters, rival.letters),
            )


def _format(cell: str, order: _Order) -> str:
    """The arguments with which pandas reads the cell in this order."""
    match = _NUMBERS.fullmatch(cell)
    before, first_gap, second_gap, last, after = match.groups() if match else ("", "/", "/", "", "")
    letters = order.letters.replace("y", "Y") if len(last) == 4 else order.letters
    pattern = f"%{letters[0]}{first_gap}%{letters[1]}{second_gap}%{letters[2]}"
    return f"format={pattern!r}, exact=False" if before or after else f"format={pattern!r}"

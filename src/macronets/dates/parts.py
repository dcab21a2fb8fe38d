"""Months and quarters that are written apart from their year, and how they get it."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from macronets.dates import words
from macronets.dates.marks import unmarked
from macronets.dates.stamps import (
    LONGEST_LABEL,
    NO_YEAR,
    PARTS_A_YEAR,
    Stamp,
    Stamps,
    parse,
)
from macronets.errors import InputError

_NUMBER = re.compile(r"[mw]?([0-9]{1,2})(?:[.,]0)?")
_STEADY = 0.75  # of the steps from row to row; shuffled quarters reach a quarter


def part_number(cell: str) -> int | None:
    """The number of a month, quarter, week or day in a cell such as 3, 03, 3.0, M03 or III."""
    if len(cell) > LONGEST_LABEL:
        return None
    text = unmarked(cell).rstrip(".")
    match = _NUMBER.fullmatch(text)
    return int(match[1]) if match else words.ROMAN.get(text)


def parts_of_year(cells: Iterable[str], kind: str = "") -> Stamps:
    """The cells that name a part of the year. Bare numbers count if their `kind` is given."""
    found = {}
    for cell in dict.fromkeys(cells):
        number = part_number(cell) if kind else None
        if number and number <= PARTS_A_YEAR[kind]:
            found[cell] = Stamp(kind, NO_YEAR, number)
        elif (stamp := parse(cell)) and stamp.year == NO_YEAR:
            found[cell] = stamp
    return found


@dataclass
class _Round:
    """The periods of one year, by their positions."""

    year: int = NO_YEAR
    positions: list[int] = field(default_factory=list)
    last_parts: dict[str, int] = field(default_factory=dict)

    def is_ended_by(self, stamp: Stamp, direction: int) -> bool:
        turned = (stamp.part - self.last_parts.get(stamp.kind, stamp.part)) * direction < 0
        other_year = stamp.year not in (NO_YEAR, self.year)
        # A year on a line of its own heads what follows.
        return turned or (other_year and (stamp.kind == "Y" or self.year != NO_YEAR))

    def add(self, position: int, stamp: Stamp) -> None:
        self.positions.append(position)
        self.year = max(self.year, stamp.year)
        self.last_parts[stamp.kind] = stamp.part


def with_years(stamps: Sequence[Stamp], place: Callable[[int], str]) -> list[Stamp]:
    """Give the months or quarters of one round the year that is written on any of their rows."""
    if all(stamp.year != NO_YEAR for stamp in stamps):
        return list(stamps)
    rounds = _rounds(stamps)
    # A cut round at either end may lack the row for its year, unless that row opens the table:
    # the year then starts there, and is a fiscal one.
    if len(rounds) > 2 and stamps[0].year == NO_YEAR:
        for end, near, far in (rounds[:3], rounds[:-4:-1]):
            if end.year == NO_YEAR and abs(near.year - far.year) == 1:
                end.year = 2 * near.year - far.year
    for found in rounds:
        if found.year == NO_YEAR:
            cause = "the periods turn back without a new year"
            if found is rounds[0]:
                cause = "the period has no year"
            raise InputError(f"{place(found.positions[0])}: {cause}: write it in every row")
    return [stamps[n]._replace(year=found.year) for found in rounds for n in found.positions]


def _rounds(stamps: Sequence[Stamp]) -> list[_Round]:
    parts = [stamp for stamp in stamps if stamp.kind != "Y"]
    steps = [b.part - a.part for a, b in pairwise(parts) if a.kind == b.kind]
    direction = -1 if sum(step < 0 for step in steps) > sum(step > 0 for step in steps) else 1
    rounds: list[_Round] = []
    for position, stamp in enumerate(stamps):
        if not rounds or rounds[-1].is_ended_by(stamp, direction):
            rounds.append(_Round())
        rounds[-1].add(position, stamp)
    return rounds


def fiscal_turn(stamps: Sequence[Stamp]) -> int | None:
    """The first position at which January follows December, or Q1 follows Q4, of the same "year".

    That shows a fiscal year if the rows are in order, and the year changes at another month.
    """
    turns = []
    moves = neighbours = 0
    changes_within = False
    for position, (a, b) in enumerate(pairwise(stamps), start=1):
        if a.kind != b.kind or a.kind not in "MQ" or a.part == b.part:
            continue
        years, parts = b.year - a.year, b.part - a.part
        last = PARTS_A_YEAR[a.kind] - 1
        moves += 1
        neighbours += abs(parts) in (1, last) and abs(years) <= 1
        changes_within |= years == parts and abs(parts) == 1
        if years == 0 and abs(parts) == last:
            turns.append(position)
    return turns[0] if turns and changes_within and neighbours >= _STEADY * moves else None


def fiscal_year_error(place: str) -> InputError:
    """The refusal of months or quarters whose year is a fiscal one."""
    return InputError(
        f"{place}: the year is a fiscal one, so the calendar year of its periods is unclear: "
        "give each value its own date"
    )

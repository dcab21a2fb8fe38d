"""Labels as months or quarters without a year: by their words, their heading or their cycle."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import groupby, pairwise

from macronets.data.reader import words
from macronets.dates.marks import unmarked
from macronets.dates.parts import part_number, parts_of_year
from macronets.dates.stamps import LONGEST_LABEL, NO_YEAR, Stamp, Stamps, parse
from macronets.dates.words import HALF

_KINDS = {4: "Q", 12: "M"}
_MOST_LABELS = 100
ENOUGH_SIGNS = 2

# A year, and a label that stands beside it on one row or on several in succession.
_Run = tuple[str, str]


def filled(cells: Sequence[str]) -> list[str]:
    """Each empty cell takes the label before it, as under a merged cell."""
    last = ""
    return [last := cell or last for cell in cells]


def read_parts(cells: Sequence[str], heading: str = "") -> Stamps:
    """The months or quarters that the cells name, unless most are something else."""
    counts = Counter(filter(None, cells))
    if len(counts) > _MOST_LABELS or "q5" in map(words.fold, counts):  # five Qs are quintiles
        return {}
    kind = _kind_of_numbers(list(counts), heading)
    parts = parts_of_year(counts, kind)
    within = {stamp for stamp in parts.values() if stamp.kind != "Y"}
    several = len(within) >= (1 if kind else 2)
    most = 2 * sum(counts[cell] for cell in parts) > counts.total()
    return parts if several and most else {}


def _kind_of_numbers(cells: list[str], heading: str) -> str:
    """What the bare numbers among the cells count, if they or their heading show it."""
    numbered = {cell: number for cell in cells if (number := part_number(cell))}
    numbers = set(numbered.values())
    if words.is_word(heading, words.MONTH) or numbers - {13} == set(range(1, 13)):
        return "" if words.mentions(heading, words.IDENTIFIER) else "M"
    if words.is_word(heading, words.QUARTER):
        return "Q"
    if numbers == {1, 2} and len(heading) > 1 and words.is_word(heading, HALF):
        return "H"
    roman = not any(character.isdigit() for cell in numbered for character in cell)
    timely = roman or words.mentions(heading, words.DATE | {"q"})
    return "Q" if numbers == {1, 2, 3, 4} and timely else ""


def cycle_parts(years: Sequence[str], cells: Sequence[str], heading: str, signs: int) -> Stamps:
    """Four or twelve labels that follow each other round within the years, in any language.

    Regions or firms can do so too. So it takes two signs of time, of which the caller has
    `signs`: others are that the labels are plain numbers, and that a year at either end is cut.
    """
    bare = {cell: unmarked(cell[:LONGEST_LABEL]) for cell in dict.fromkeys(cells)}
    rows = zip(filled(years), cells, strict=True)
    runs = [(year, bare[cell]) for (year, cell), _ in groupby(rows) if cell]
    places = _places_by_number(runs, heading)
    if places is None:
        places = _places_by_order(runs)
        if len(places) == 4 and not words.mentions(heading, words.QUARTER):
            signs -= 1  # four names are more often regions than seasons
    size = len(places)
    steps = [places[label] for _, label in runs if label in places]
    if size not in _KINDS or not _go_round(steps, size, [year for year, _ in runs]):
        return {}
    if all(map(part_number, places)):
        signs += 1
    if {steps[0], steps[-1]} != {1, size}:
        signs += 1
    named = any(words.mentions(text, words.IDENTIFIER) for text in (heading, *places))
    parts = {c: Stamp(_KINDS[size], NO_YEAR, places[b]) for c, b in bare.items() if b in places}
    # "Listopad" is November in Poland and October in Croatia, so one name may disagree.
    disagreeing = sum(parse(c) not in (None, part) for c, part in parts.items() if c.isalpha())
    return parts if signs >= ENOUGH_SIGNS and disagreeing < 2 and not named else {}


def _places_by_number(runs: list[_Run], heading: str) -> dict[str, int] | None:
    """The place of each label in the year, if most labels hold a number."""
    counts = Counter(label for _, label in runs)
    rounds = max(counts.values(), default=0)
    labels = [label for label in counts if counts[label] > 1 or rounds < 3]  # no total or slip
    places = {}
    for label in labels:
        numbers = map(part_number, re.findall(r"\d+|[a-z]+", label))
        if number := next(filter(None, numbers), None):
            places[label] = number
    if 2 * len(places) <= len(labels):
        return None
    # A month may stand for its quarter. Under a heading 3, 6, 9 and 12 may be maturities.
    months = set(places.values())
    if months == {1, 4, 7, 10} or (months == {3, 6, 9, 12} and not heading):
        return {label: (month + 2) // 3 for label, month in places.items()}
    return places


def _places_by_order(runs: list[_Run]) -> dict[str, int]:
    """Names take their number from a whole year, unless that has them in alphabetical order."""
    years = ([label for _, label in year] for _, year in groupby(runs, lambda run: run[0]))
    order = max(years, key=len, default=[])
    if not runs or runs[0][0] >= runs[-1][0] or order == sorted(order):
        return {}
    return {label: place for place, label in enumerate(order, start=1)}


def _go_round(steps: list[int], size: int, years: list[str]) -> bool:
    """Whether all places occur, mostly follow each other, and change faster than the years."""
    if set(steps) != set(range(1, size + 1)):
        return False
    turns = Counter((later - earlier) % size for earlier, later in pairwise(steps))
    steady = 4 * max(turns[1], turns[size - 1]) >= 3 * turns.total()
    return steady and 2 * len(list(groupby(years))) <= len(steps) + 2

"""Labels as months or quarters without a year: by their words, their heading or their cycle."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import groupby, pairwise

from macronets.data.reader import words
from macronets.dates.stamps import NO_YEAR, Stamp, parse

_KINDS = {4: "Q", 12: "M"}


def filled(cells: Sequence[str]) -> list[str]:
    """Each empty cell takes the label before it, as under a merged cell."""
    last = ""
    return [last := cell or last for cell in cells]


def _unflagged(cell: str) -> str:
    return re.sub(r"^[pre] |(?:\*+|(?<=\d)[pre]| [pre]| ?\([pre]\))$", "", cell, flags=re.I)


def _number(cell: str) -> int | None:
    text = words.fold(_unflagged(cell)).rstrip(".")
    match = re.fullmatch(r"m?([0-9]{1,2})(?:[.,]0)?", text)
    return int(match[1]) if match else words.ROMAN.get(text)


def read_parts(cells: Sequence[str], heading: str = "") -> dict[str, Stamp]:
    """The months or quarters that the cells name, unless most are something else."""
    counts = Counter(filter(None, cells))
    if len(counts) > 100 or "q5" in map(words.fold, counts):  # five Qs are quintiles
        return {}
    parts = {c: stamp for c in counts if (stamp := parse(c)) and stamp.year == NO_YEAR}
    numbered = {cell: number for cell in counts if (number := _number(cell))}
    numbers = set(numbered.values())
    roman = not any(character.isdigit() for cell in numbered for character in cell)
    quarters = numbers == {1, 2, 3, 4} and (roman or words.mentions(heading, words.DATE | {"q"}))
    size = 4 if words.is_word(heading, words.QUARTER) or quarters else 0
    if words.is_word(heading, words.MONTH) or numbers - {13} == set(range(1, 13)):
        size = 0 if words.mentions(heading, words.IDENTIFIER) else 12
    parts |= {c: Stamp(_KINDS[size], NO_YEAR, n) for c, n in numbered.items() if n <= size}
    within = {stamp for stamp in parts.values() if stamp.kind != "Y"}
    enough = len(within) >= (1 if size else 2) and 2 * sum(map(counts.__getitem__, parts))
    return parts if enough > counts.total() else {}


def cycle_parts(
    years: Sequence[str], cells: Sequence[str], heading: str, signs: int
) -> dict[str, Stamp]:
    """Four or twelve labels that follow each other round within the years, in any language.

    Regions or firms can do so too. So it takes two signs of time, of which the caller has
    `signs`: others are that the labels are plain numbers, and that a year at either end is cut.
    """
    bare = {cell: _unflagged(cell) for cell in dict.fromkeys(cells)}
    runs = [(y, bare[c]) for (y, c), _ in groupby(zip(filled(years), cells, strict=True)) if c]
    counts = Counter(cell for _, cell in runs)
    rounds = max(counts.values(), default=0)
    order = [cell for cell in counts if counts[cell] > 1 or rounds < 3]  # not a total or a slip
    tokens = {cell: re.findall(r"\d+|[a-z]+", words.fold(cell)) for cell in order}
    place = {c: n for c in order if (n := next(filter(None, map(_number, tokens[c])), 0))}
    if set(place.values()) in ({1, 4, 7, 10}, not heading and {3, 6, 9, 12}):
        place = {cell: (n + 2) // 3 for cell, n in place.items()}  # a month stands for its quarter
    if 2 * len(place) <= len(order):  # names take their number from a whole year
        spans = ([cell for _, cell in span] for _, span in groupby(runs, lambda run: run[0]))
        order = max(spans, key=len, default=[])
        rising = runs and runs[0][0] < runs[-1][0] and order != sorted(order)
        place = {cell: n for n, cell in enumerate(order, start=1) if rising}
        signs -= len(place) == 4 and not words.mentions(heading, words.QUARTER)
    size, steps = len(place), [place[cell] for _, cell in runs if cell in place]
    if size not in _KINDS or set(steps) != set(range(1, size + 1)) or len(steps) < size:
        return {}
    turns = Counter((b - a) % size for a, b in pairwise(steps))
    steady = 4 * max(turns[1], turns[size - 1]) >= 3 * turns.total()
    within = 2 * len(list(groupby(year for year, _ in runs))) <= len(steps) + 2
    signs += all(map(_number, place)) + ({steps[0], steps[-1]} != {1, size})
    named = any(words.mentions(text, words.IDENTIFIER) for text in (heading, *place))
    parts = {c: Stamp(_KINDS[size], NO_YEAR, place[b]) for c, b in bare.items() if b in place}
    # "Listopad" is November in Poland and October in Croatia, so one name may disagree.
    agreed = sum(parse(c) not in (None, part) for c, part in parts.items() if c.isalpha()) < 2
    return parts if steady and within and agreed and signs >= 2 and not named else {}

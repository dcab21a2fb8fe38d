"""A heading that is written once for several columns, whether or not its cells are merged."""

from collections.abc import Sequence

from macronets.dates.stamps import parse

Labels = list[str]  # one row of headings, with a label for each column of values


def _distinct(rows: Sequence[Labels]) -> int:
    """How many columns the rows tell apart."""
    return len(set(zip(*rows, strict=True)))


def _starts(rows: Sequence[Labels]) -> set[int]:
    """The columns at which any of the rows has a label."""
    return {n for row in rows for n, label in enumerate(row) if label}


def _over_equal_groups(row: Labels, below: Sequence[Labels]) -> Labels | None:
    """Where the headings below repeat in equal groups, each takes the one label above it.

    That label may stand over any member, as one that is centred by eye does.
    """
    members = list(zip(*below, strict=True))
    size = len(set(members))
    if members != members[:size] * (len(members) // size):
        return None
    spread: Labels = []
    for start in range(0, len(row), size):
        labels = [label for label in row[start : start + size] if label]
        if len(labels) != 1:
            return None
        spread += labels * size
    return spread


def _rightwards(row: Labels, stops: set[int]) -> Labels:
    """Each empty cell takes the label on its left, but for those at `stops`."""
    spread = list(row)
    for n in range(1, len(row)):
        if not row[n] and n not in stops:
            spread[n] = spread[n - 1]
    return spread


def _continues(label: str) -> bool:
    """Whether a label reads as the second line of a heading: "prices", "(millions)"."""
    return label[:1].islower() or label.startswith("(")


def _needed_spread(row: Labels, above: Sequence[Labels], below: Sequence[Labels]) -> Labels:
    """The row spread where the headings below it repeat, and so must belong to groups."""
    groups = [upper for upper in above if not all(upper)]
    return _over_equal_groups(row, below) or _rightwards(row, _starts(groups))


def _likely_spread(row: Labels, above: Sequence[Labels], below: Sequence[Labels]) -> Labels:
    """The row spread where nothing shows that a label is one column's alone."""
    stops = _starts(above)
    for n in range(1, len(row)):
        is_headed = any(lower[n] for lower in below)
        ends_a_phrase = _continues(below[0][n - 1]) and not _continues(below[0][n])
        if not is_headed or ends_a_phrase or parse(row[n - 1]):
            stops.add(n)
    return _rightwards(row, stops)


def spread_groups(rows: Sequence[Labels], may_group: Sequence[bool]) -> list[Labels]:
    """The rows of headings, from the top down, with a group's name over each of its members.

    A label reaches to the next one in its row, and never into another group of a higher row.
    A row that `may_group` rules out is spread only if the columns cannot be told apart otherwise.
    """
    spread = list(rows)
    for k in reversed(range(len(rows) - 1)):
        row, above, below = rows[k], rows[:k], spread[k + 1 :]
        if all(row) or not any(row):
            continue
        if _distinct(below) < len(row):
            wider = _needed_spread(row, above, below)
        elif may_group[k]:
            wider = _likely_spread(row, above, below)
        else:
            continue
        if _distinct([*above, wider, *below]) >= _distinct([*above, row, *below]):
            spread[k] = wider
    return spread

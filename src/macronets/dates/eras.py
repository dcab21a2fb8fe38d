"""Years of a Japanese or Taiwanese era, which a table names only when it changes."""

import re
from collections.abc import Sequence

from macronets.dates.respelling import ERA, REPUBLIC
from macronets.dates.stamps import is_dated

_SHORT_YEAR = re.compile(r"\d\d? ?年")
_YEAR_OF_REPUBLIC = re.compile(r"1\d\d年")  # no other era has lasted a hundred years


def with_eras(cells: Sequence[str]) -> Sequence[str]:
    """The cells with the era before each of its years."""
    if not any("年" in cell for cell in cells[:100]):
        return cells
    era = REPUBLIC if any(map(_YEAR_OF_REPUBLIC.match, cells)) else ""
    full = []
    for cell in cells:
        if (named := ERA.match(cell)) and is_dated(cell):
            era = named[0]
        lacks_era = _SHORT_YEAR.match(cell) and is_dated(era + cell)
        full.append(era + cell if lacks_era else cell)
    return full

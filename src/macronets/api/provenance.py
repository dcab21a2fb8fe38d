"""What a page says of where its numbers came from."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

import pandas as pd

from macronets.dates.periods import label
from macronets.inputs.names import listing, one_line


class Provenance(NamedTuple):
    """The day of the run, and the files that it read. A stored result may know neither."""

    day: date | None = None
    files: tuple[str, ...] = ()

    def sentence(self, series: Sequence[tuple[str, pd.Series]]) -> str:
        """Of these series by name."""
        source = listing(map(one_line, self.files)) or listing(name for name, _ in series)
        ends = sorted({label(y.index[-1]) for _, y in series})
        until = ends[0] if len(ends) == 1 else f"between {ends[0]} and {ends[-1]}"
        made = f"Made on {self.day.isoformat()} from" if self.day else "Made from"
        return f"{made} {source}, with data up to {until}."


def today() -> Provenance:
    """Of a run that is made now."""
    return Provenance(date.today())

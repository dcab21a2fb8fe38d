"""A series that a config takes from a user's file. The Snakefile imports this: keep it light."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

from macronets.errors import InputError

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class OwnFile:
    """`series` picks one of several in the file, and `options` are those of the reader."""

    path: str
    series: str | None = None
    options: Mapping[str, Any] = field(default_factory=dict)

    def read(self) -> "pd.Series":
        """The series from its first value to its last, under the name that the file gives it."""
        from macronets.data.reader.read import SeriesFile

        series = SeriesFile(self.path, **self.options).series(self.series)
        return series.loc[series.first_valid_index() : series.last_valid_index()]

    def state(self) -> str:
        """A short string that changes with the file's content, or with how it is read."""
        try:
            content = Path(self.path).read_bytes()
        except OSError as error:
            raise InputError(f"cannot read {self.path}: {error.strerror}") from error
        how = json.dumps([Path(self.path).name, self.series, self.options], sort_keys=True)
        return f"local:{hashlib.blake2b(how.encode() + content, digest_size=8).hexdigest()}"

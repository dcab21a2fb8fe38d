"""`macronets compare`: every method on a series from a file."""

from dataclasses import asdict
from typing import Any

from macronets.commands.groups import with_option_groups
from macronets.commands.options import DataOptions, RaceOptions, RunOptions
from macronets.commands.read import ReaderOptions


@with_option_groups
def compare(data: DataOptions, run: RunOptions, race: RaceOptions, reader: ReaderOptions) -> None:
    """Find whether any network beats a linear model on your series, and what comes next."""
    # Imported here, so that --help and the other commands do not wait for them.
    from macronets.api.compare import compare
    from macronets.api.comparison import FILES, Comparison, with_flags
    from macronets.commands.running import run_and_save

    def comparison(y: Any, **keywords: Any) -> Comparison:
        return with_flags(compare(y, **keywords, **asdict(race), progress=True))

    run_and_save(comparison, FILES, data, run, reader.keywords())

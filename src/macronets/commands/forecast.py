"""`macronets forecast`: what comes next, for a series from a file."""

from typing import Any

from macronets.commands.groups import with_option_groups
from macronets.commands.options import DataOptions, RunOptions
from macronets.commands.read import ReaderOptions


@with_option_groups
def forecast(data: DataOptions, run: RunOptions, reader: ReaderOptions) -> None:
    """Forecast your series or panel in seconds, with intervals."""
    # Imported here, so that --help and the other commands do not wait for them.
    from macronets.api.forecast import forecast
    from macronets.api.outlook import FILES, Outlook, with_flags
    from macronets.commands.running import run_and_save

    def outlook(y: Any, **keywords: Any) -> Outlook:
        return with_flags(forecast(y, **keywords))

    run_and_save(outlook, FILES, data, run, reader.keywords())

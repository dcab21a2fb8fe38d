"""`macronets forecast`: what comes next, for a series from a file."""

from macronets.commands.groups import with_option_groups
from macronets.commands.options import DataOptions, RunOptions
from macronets.commands.read import ReaderOptions
from macronets.commands.stopping import RESULTS_KEPT, stoppable


@with_option_groups
def forecast(data: DataOptions, run: RunOptions, reader: ReaderOptions) -> None:
    """Forecast your series or panel in seconds, with intervals."""
    # Imported here, so that --help and the other commands do not wait for them.
    from macronets.api.forecast import forecast
    from macronets.api.outlook import with_flags
    from macronets.api.saving import OUTLOOK_FILES
    from macronets.commands.running import keywords, read_inputs, show

    with stoppable(RESULTS_KEPT):
        inputs = read_inputs(data, reader.keywords(), run.out, OUTLOOK_FILES)
        outlook = with_flags(forecast(inputs.y, **keywords(inputs, data, run)))
        report = outlook.save(run.out)
    show(inputs, report, outlook.summary())

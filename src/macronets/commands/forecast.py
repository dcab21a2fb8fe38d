"""`macronets forecast`: what comes next, for a series from a file."""

from macronets.commands.groups import with_option_groups
from macronets.commands.options import DataOptions, RunOptions
from macronets.commands.outlook_options import OutlookOptions
from macronets.commands.read import ReaderOptions
from macronets.commands.stopping import RESULTS_KEPT, stoppable


@with_option_groups
def forecast(
    data: DataOptions, run: RunOptions, shown: OutlookOptions, reader: ReaderOptions
) -> None:
    """Forecast your series or panel in seconds, with intervals."""
    # Imported here, so that --help and the other commands do not wait for them.
    from macronets.api.forecast import forecast
    from macronets.api.outlook import report_of, with_flags
    from macronets.commands.running import input_names, keywords, read_inputs, show

    with stoppable(RESULTS_KEPT):
        extras = shown.extras(run)
        files = extras.files(has_scenarios=shown.scenarios is not None)
        inputs = read_inputs(data, reader.keywords(), run, files, shown.scenarios)
        arguments = keywords(inputs, data, run)
        arguments["scenarios"] = shown.scenario_table()
        arguments["model"] = shown.model
        outlook = with_flags(forecast(inputs.y, **arguments), input_names(data, shown.scenarios))
        report = report_of(outlook, extras)
        page = report.save(run.out)
    show(inputs, page, report.summary())

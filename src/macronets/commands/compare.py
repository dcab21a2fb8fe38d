"""`macronets compare`: every method on a series from a file."""

from dataclasses import asdict

from macronets.commands.groups import with_option_groups
from macronets.commands.options import DataOptions, RaceOptions, RunOptions
from macronets.commands.read import ReaderOptions
from macronets.commands.stopping import RESULTS_KEPT, stoppable
from macronets.signals import interrupted_afterwards


@with_option_groups
def compare(data: DataOptions, run: RunOptions, race: RaceOptions, reader: ReaderOptions) -> None:
    """Find whether any network beats a linear model on your series, and what comes next."""
    # Imported here, so that --help and the other commands do not wait for them.
    from macronets.parallel import workers_importing

    with stoppable(RESULTS_KEPT):
        with workers_importing("macronets.comparison.race", run.cores):
            with interrupted_afterwards():
                from macronets.api.saving import COMPARISON_FILES
                from macronets.commands.running import input_names, keywords, read_inputs, show
            # Before the slow imports, so that a file that cannot be used is refused at once.
            inputs = read_inputs(data, reader.keywords(), run, COMPARISON_FILES, race.forecasts)
            with interrupted_afterwards():
                from macronets.api.compare import compare
                from macronets.api.comparison import save, with_flags
        arguments = keywords(inputs, data, run) | asdict(race)
        result = compare(inputs.y, **arguments, progress=True)
        comparison = with_flags(result, input_names(data, race.forecasts))
        report = save(comparison, run.out, run.cores, run.excel)
    show(inputs, report, comparison.summary())

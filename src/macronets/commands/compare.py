"""`macronets compare`: every method on a series from a file."""

from typing import Annotated

import typer

from macronets.commands import inputs, read, running
from macronets.startup import import_sklearn


def compare(
    context: typer.Context,
    file: read.File,
    series: inputs.Series = None,
    panel: inputs.Panel = False,
    horizon: running.Horizon = None,
    transform: running.Transform = "none",
    report: running.Report = None,
    exclude: running.Exclude = None,
    models: Annotated[
        str | None,
        typer.Option(
            metavar="A,B",
            help="Such as lgnn,thick,quicknet-direct. By default, every family. The random walk, "
            "the AR and the ensemble always run.",
        ),
    ] = None,
    origins: Annotated[
        int | None, running.count("How many of the latest periods to test on.")
    ] = None,
    exog: inputs.Exog = None,
    exog_file: inputs.ExogFile = None,
    exog_lags: inputs.ExogLags = 2,
    delay: inputs.Delay = None,
    code: inputs.Code = None,
    factors: inputs.Factors = None,
    vintages: inputs.Vintages = False,
    actual: inputs.Actual = "first",
    lags: Annotated[
        int | None, running.count("Lags of the series. By default AIC chooses.")
    ] = None,
    seasonal: running.Seasonal = None,
    window: running.Window = None,
    respecify_every: Annotated[
        int | None, running.count("Origins between choices of model.")
    ] = None,
    refit_every: Annotated[int | None, running.count("Origins between estimates.")] = None,
    seed: running.Seed = 0,
    cores: running.Cores = None,
    out: running.Out = running.OUT,
    sheet: read.Sheet = None,
    encoding: read.Encoding = None,
    delimiter: read.Delimiter = None,
    decimal: read.Decimal = None,
    parentheses: read.Parentheses = None,
    missing: read.Missing = None,
    date_order: read.DateOrder = None,
    century: read.Century = None,
    date_column: read.DateColumn = None,
    periods: read.Periods = None,
    frequency: read.Frequency = None,
    duplicates: read.Duplicates = None,
    skip: read.Skip = None,
) -> None:
    """Find whether any network beats a linear model on your series, and what comes next."""
    import_sklearn()
    from macronets.comparison import run, saving

    running.run_and_save(
        context,
        run.compare,
        saving.FILES,
        models=models,
        origins=origins,
        lags=lags,
        respecify_every=respecify_every,
        refit_every=refit_every,
        progress=True,
    )

"""`macronets forecast`: what comes next, for a series from a file."""

import typer

from macronets.commands import inputs, read, running
from macronets.startup import import_sklearn


def forecast(
    context: typer.Context,
    file: read.File,
    series: inputs.Series = None,
    panel: inputs.Panel = False,
    horizon: running.Horizon = None,
    transform: running.Transform = "none",
    report: running.Report = None,
    exclude: running.Exclude = None,
    exog: inputs.Exog = None,
    exog_file: inputs.ExogFile = None,
    exog_lags: inputs.ExogLags = 2,
    delay: inputs.Delay = None,
    code: inputs.Code = None,
    factors: inputs.Factors = None,
    vintages: inputs.Vintages = False,
    actual: inputs.Actual = "first",
    seasonal: running.Seasonal = None,
    window: running.Window = None,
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
    """Forecast your series or panel in seconds, with intervals."""
    import_sklearn()
    from macronets.comparison import forecast, outlook

    running.run_and_save(context, forecast.forecast, outlook.FILES)

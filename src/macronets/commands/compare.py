"""`macronets compare`: every method on a series from a file."""

import signal
from pathlib import Path
from typing import Annotated, Any

import typer

from macronets.commands import inputs, read
from macronets.errors import InputError


def _count(text: str) -> Any:
    return typer.Option(help=text, metavar="N")


def compare(
    context: typer.Context,
    file: read.File,
    series: inputs.Series = None,
    panel: inputs.Panel = False,
    horizon: Annotated[
        int | None, _count("Steps ahead. By default 12 months, 4 quarters, 13 weeks or 5 days.")
    ] = None,
    transform: Annotated[
        str,
        typer.Option(
            metavar="T",
            help="none or log, after which a test chooses levels or changes. Or make that choice: "
            "diff, log-diff, level, log-level.",
        ),
    ] = "none",
    models: Annotated[
        str | None,
        typer.Option(
            metavar="A,B",
            help="Such as lgnn,thick,quicknet-direct. By default, every family. The random walk "
            "and the AR always run.",
        ),
    ] = None,
    origins: Annotated[int | None, _count("How many of the latest periods to test on.")] = None,
    exog: inputs.Exog = None,
    exog_file: inputs.ExogFile = None,
    exog_lags: inputs.ExogLags = 2,
    delay: inputs.Delay = None,
    code: inputs.Code = None,
    factors: inputs.Factors = None,
    vintages: inputs.Vintages = False,
    actual: inputs.Actual = "first",
    lags: Annotated[int | None, _count("Lags of the series. By default AIC chooses.")] = None,
    seasonal: Annotated[
        bool | None, typer.Option(help="Adjust for seasons. By default, if that helps.")
    ] = None,
    window: Annotated[int | None, _count("The most periods that a model is fitted on.")] = None,
    respecify_every: Annotated[int | None, _count("Origins between choices of model.")] = None,
    refit_every: Annotated[int | None, _count("Origins between estimates.")] = None,
    seed: Annotated[int, _count("Seeds every fit and test.")] = 0,
    cores: Annotated[int | None, _count("Processes. By default, one for each core.")] = None,
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder for the results.")] = Path(
        "macronets-results"
    ),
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
    from macronets.comparison import output, run

    loaded = inputs.load(context)
    output.require_writable(out)
    for path in loaded.files:
        if any((out / name).resolve() == path.resolve() for name in output.FILES):
            raise InputError(f"the results would replace {path}: choose another --out")
    # A scheduler's SIGTERM ends the workers as Ctrl-C does.
    usual = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        result = run.compare(
            loaded.y,
            horizon,
            transform=transform,
            models=models,
            origins=origins,
            lags=lags,
            seasonal=seasonal,
            window=window,
            respecify_every=respecify_every,
            refit_every=refit_every,
            seed=seed,
            cores=cores,
            progress=True,
            **loaded.keywords,
        )
        report = result.save(out)
    except KeyboardInterrupt:
        typer.echo("Stopped. Earlier results are as they were.", err=True)
        raise typer.Exit(130) from None
    finally:
        signal.signal(signal.SIGTERM, usual)
    for note in [*loaded.notes, f"Report: {report}"]:
        typer.echo(note, err=True)
    typer.echo(result.summary())

"""The options of `forecast` and `compare`, in groups."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

import typer

from macronets.commands.read import File


def count(text: str) -> Any:
    """An option that takes a whole number."""
    return typer.Option(help=text, metavar="N")


def _text(text: str, metavar: str) -> Any:
    return typer.Option(help=text, metavar=metavar)


def _on_predictors(text: str, metavar: str | None, *flags: str) -> Any:
    panel = "Predictors and vintages"
    return typer.Option(*flags, help=text, metavar=metavar, rich_help_panel=panel)


Cores = Annotated[int | None, count("Processes. By default, one for each core.")]


@dataclass(frozen=True)
class DataOptions:
    """Which series to take from which files, and how their predictors enter."""

    file: File
    series: Annotated[
        list[str] | None,
        _text("A column name, or codes or labels joined by dots: DEU.CPI. Repeatable.", "NAME"),
    ] = None
    panel: Annotated[
        bool, typer.Option("--panel", help="Take every series, or all that --series matches.")
    ] = False
    exog: Annotated[
        list[str] | None,
        _on_predictors("A predictor among the file's series, or all. Repeatable.", "NAME"),
    ] = None
    exog_file: Annotated[
        list[Path] | None,
        _on_predictors(
            "A file of predictors: those that --exog names, or else all. Repeatable.", "FILE"
        ),
    ] = None
    exog_lags: Annotated[
        int, _on_predictors("The latest values of each predictor that are inputs.", "N")
    ] = 2
    delay: Annotated[
        list[str] | None,
        _on_predictors(
            "Periods by which a predictor is published after the series, negative if before. By "
            "default, as it ends. Repeatable.",
            "[NAME=]N",
        ),
    ] = None
    code: Annotated[
        list[str] | None,
        _on_predictors(
            "A predictor's transformation, as FRED-MD codes it. Repeatable.", "[NAME=]N"
        ),
    ] = None
    factors: Annotated[
        int | None,
        _on_predictors(
            "Principal components of the predictors. By default 4 if they are many.", "N"
        ),
    ] = None
    vintages: Annotated[
        bool,
        _on_predictors("FILE has a column for each vintage: run in real time.", None, "--vintages"),
    ] = False
    actual: Annotated[
        str,
        _on_predictors(
            "Score on first releases, the n-th, the latest or a named vintage.", "WHICH"
        ),
    ] = "first"


@dataclass(frozen=True)
class RunOptions:
    """What to forecast of the series, and where to put it."""

    horizon: Annotated[
        int | None, count("Steps ahead. By default 12 months, 4 quarters, 13 weeks or 5 days.")
    ] = None
    transform: Annotated[
        str,
        _text(
            "auto also finds seasons that are proportional to the level. After auto, none or "
            "log, a test chooses levels or changes. Or make that choice: diff, log-diff, level, "
            "log-level.",
            "T",
        ),
    ] = "auto"
    bounds: Annotated[
        str | None,
        _text("The values that the series can take, such as 0:100, -1: or :100.", "LOW:HIGH"),
    ] = None
    report: Annotated[
        list[str] | None,
        _text("Give and chart the forecasts as yoy, qoq, mom or annualised changes.", "A,B"),
    ] = None
    exclude: Annotated[
        list[str] | None,
        _text(
            "Periods to leave out of estimation and scoring: 2020-03:2020-12. Repeatable.",
            "FIRST:LAST",
        ),
    ] = None
    seasonal: Annotated[
        bool | None, typer.Option(help="Adjust for seasons. By default, if that helps.")
    ] = None
    window: Annotated[int | None, count("The most periods that a model is fitted on.")] = None
    seed: Annotated[int, count("Seeds every fit and test.")] = 0
    cores: Cores = None
    out: Annotated[Path, _text("The folder for the results.", "DIR")] = Path("macronets-results")
    excel: Annotated[
        bool, typer.Option("--excel", help="Also write the tables to results.xlsx.")
    ] = False
    strict: Annotated[
        bool, typer.Option("--strict", help="Make it an error if a series has to be left out.")
    ] = False


@dataclass(frozen=True)
class RaceOptions:
    """Which models `compare` runs, and how it tests them."""

    models: Annotated[
        str | None,
        _text(
            "Such as lgnn,thick,quicknet-direct. By default, every family. The random walk, the "
            "AR and the ensemble always run. chronos needs the extra foundation.",
            "A,B",
        ),
    ] = None
    forecasts: Annotated[
        Path | None,
        _text(
            "Past forecasts to score beside the models, with the columns model, origin, date and "
            "forecast, and series in a panel.",
            "FILE",
        ),
    ] = None
    benchmark: Annotated[
        str | None,
        _text(
            "A model, or a name in --forecasts, to measure against. By default ar, and with "
            "predictors ar-direct.",
            "NAME",
        ),
    ] = None
    filter_own: Annotated[
        bool,
        typer.Option("--filter-own", help="Apply the insanity filter to --forecasts too."),
    ] = False
    origins: Annotated[int | None, count("How many of the latest periods to test on.")] = None
    lags: Annotated[int | None, count("Lags of the series. By default AIC chooses.")] = None
    respecify_every: Annotated[int | None, count("Origins between choices of model.")] = None
    refit_every: Annotated[int | None, count("Origins between estimates.")] = None

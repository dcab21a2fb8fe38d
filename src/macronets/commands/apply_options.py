"""The options of `apply`, in groups."""

from dataclasses import dataclass
from typing import Annotated, Any

import typer


def _many(text: str, metavar: str) -> Any:
    return typer.Option(help=f"{text} Repeatable.", metavar=metavar)


def _date(text: str) -> Any:
    return typer.Option(help=f"{text} By default it follows the data.", metavar="DATE")


@dataclass(frozen=True)
class SeriesOptions:
    """Which series to take from which files."""

    files: Annotated[
        list[str],
        typer.Argument(metavar="FILE...", help="Files of series, or names in the catalogue."),
    ]
    series: Annotated[
        list[str] | None, _many("A column name, or codes or labels joined by dots.", "NAME")
    ] = None
    panel: Annotated[
        bool, typer.Option("--panel", help="Take every series, or all that --series matches.")
    ] = False
    label: Annotated[list[str] | None, _many("What to call each series, in order.", "TEXT")] = None
    exog: Annotated[
        list[str] | None,
        _many(
            "Unemployment for mcnelis_mcadam, and real output for chen_racine_swanson: one file "
            "for all series, or one for each.",
            "FILE",
        ),
    ] = None
    exog_series: Annotated[
        list[str] | None,
        _many("Which series that is, in its file or else in the series' own.", "NAME"),
    ] = None


@dataclass(frozen=True)
class DesignOptions:
    """The sample, and the user's own models."""

    start: Annotated[str | None, _date("The first period that is used.")] = None
    split: Annotated[str | None, _date("The last period before the forecasts begin.")] = None
    end: Annotated[str | None, _date("The last period that is forecast.")] = None
    model: Annotated[
        list[str] | None,
        _many(
            "A scikit-learn regressor or a forecaster to enter in the race, such as "
            "lasso=sklearn.linear_model:LassoCV.",
            "NAME=module:Class",
        ),
    ] = None
    selector: Annotated[
        list[str] | None,
        _many("For kock_terasvirta, a model that picks the hidden units.", "NAME=module:Class"),
    ] = None
    seed: Annotated[int | None, typer.Option(min=0, metavar="N", help="The master seed.")] = None

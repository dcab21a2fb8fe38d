"""The options that only `forecast` has: what to hand in beside the forecasts."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from macronets.commands.options import RunOptions
from macronets.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

    from macronets.api.outlook_report import Extras


def _option(text: str, metavar: str | None = None) -> Any:
    return typer.Option(help=text, metavar=metavar, rich_help_panel="The outlook")


@dataclass(frozen=True)
class OutlookOptions:
    """Intervals, chances, scenarios and the changes since an earlier run."""

    model: Annotated[
        str | None,
        _option("Forecast with one of compare's models, such as thick. It is slower.", "NAME"),
    ] = None
    levels: Annotated[str, _option("The intervals to show, in percent.", "A,B")] = "80,95"
    above: Annotated[
        list[float] | None,
        _option("The chance of a value above X, for the first rate of --report. Repeatable.", "X"),
    ] = None
    below: Annotated[list[float] | None, _option("Likewise below X. Repeatable.", "X")] = None
    between: Annotated[
        list[str] | None, _option("Likewise between two numbers. Repeatable.", "LOW:HIGH")
    ] = None
    scenarios: Annotated[
        Path | None,
        _option("Paths of predictors: the columns scenario, date and each predictor.", "FILE"),
    ] = None
    previous: Annotated[
        Path | None, _option("Show what has changed since the run in this folder.", "DIR")
    ] = None
    table: Annotated[
        bool | None, _option("Give quarterly and annual averages. By default, up to 12 series.")
    ] = None
    paths: Annotated[int | None, _option("Write so many simulated paths.", "N")] = None

    def extras(self, run: RunOptions) -> "Extras":
        """Checked, and with the earlier run read before anything can replace it."""
        from macronets.api.changes import read_previous
        from macronets.api.outlook import events_of
        from macronets.api.outlook_report import Extras
        from macronets.api.series_forecast import checked_levels

        return Extras(
            levels=checked_levels(self.levels),
            events=events_of(self.above, self.below, [_pair(text) for text in self.between or ()]),
            previous=None if self.previous is None else read_previous(self.previous),
            table=self.table,
            paths=self.paths,
            seed=run.seed,
            excel=run.excel,
        )

    def scenario_table(self) -> "pd.DataFrame | None":
        """The file of --scenarios."""
        if self.scenarios is None:
            return None
        from macronets.data.records import read_records
        from macronets.inputs.scenarios import KEYS

        return read_records(self.scenarios, text=KEYS)


def _pair(text: str) -> tuple[float, float]:
    low, _, high = text.partition(":")
    try:
        return float(low), float(high)
    except ValueError:
        raise InputError(f"--between takes LOW:HIGH, such as 1:3, not {text!r}") from None

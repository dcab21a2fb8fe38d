"""What `forecast` returns."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from macronets.api.changes import changes_since, read_previous
from macronets.api.outlook_report import Event, Extras, Report, seed_of
from macronets.api.provenance import Provenance
from macronets.api.series_forecast import Future, SeriesForecast, checked_levels
from macronets.errors import InputError, Option, in_shell
from macronets.files import StrPath
from macronets.forecasting.intervals import LEVELS
from macronets.inputs.names import listing

if TYPE_CHECKING:
    from matplotlib.figure import Figure

__all__ = ["Outlook", "SeriesForecast"]  # released pickles look for both here

Levels = float | str | Sequence[float]
Thresholds = float | Sequence[float] | None


@dataclass(frozen=True, repr=False, eq=False)
class Outlook:
    """The result of `forecast`. Printing it gives the forecasts, the outlook table and the notes.

    It is not built by hand. It shows its charts in a notebook, and can be pickled.

    Notes
    -----
    In a panel, `series` names the series that a method is for. `rate` is "yoy", "qoq", "mom" or
    "annualised", whether or not `report` asked for it, and by default the level is meant.

    **Paths.** At each horizon the forecast is the median of the paths, and the ends of the 80% and
    95% intervals are their quantiles. Between and beyond these a value is linear in its normal
    score, on the scale that is modelled. The paths keep to the bounds and the closed seasons as the
    intervals do. A Gaussian copula joins the horizons. Its correlations are those of an
    autoregression along the horizons, fitted to the model's past errors. An outlook that was stored
    without errors takes that autoregression from the series, and keeps the intervals that it was
    stored with.

    Quantiles, probabilities, the outlook table and the intervals of rates all come from one fixed
    set of 9,999 paths, so they agree with each other and depend on no seed.
    """

    # Stored outlooks hold the first two names, and may lack the third.
    _prospects: Sequence[SeriesForecast]
    _skipped: list[str]
    _provenance: Provenance = Provenance()  # noqa: RUF009

    @property
    def forecasts(self) -> pd.DataFrame:
        """A row for each series and horizon, with intervals, in the units of the series.

        The columns are `series`, `model`, `origin`, `horizon`, `date`, `forecast`, `lower_80`,
        `upper_80`, `lower_95`, `upper_95`, `insane` and `recommended`, and those of `report`.
        `insane` and `recommended` matter only in a comparison.
        """
        return pd.concat([series.forecasts for series in self._prospects], ignore_index=True)

    @property
    def scenarios(self) -> pd.DataFrame:
        """A row for each series, scenario and horizon, the baseline among them.

        The columns are `series`, `scenario`, `horizon`, `date`, `forecast` and `effect`, which is
        the distance from the baseline. Each rate of `report` adds two, such as `yoy` and
        `yoy_effect`.
        """
        tables = [one.scenarios for one in self._prospects if one.scenarios is not None]
        if not tables:
            return pd.DataFrame(
                columns=["series", "scenario", "horizon", "date", "forecast", "effect"]
            )
        return pd.concat(tables, ignore_index=True)

    @property
    def notes(self) -> list[str]:
        """Series that were left out or are short, shocks, gaps, and how predictors enter."""
        return report_of(self, Extras()).notes

    def frame(self, series: str | None = None) -> pd.DataFrame:
        """History and forecasts on one index of periods.

        The columns are `observed`, `forecast` and the ends of the intervals. Each rate of `report`
        adds its own, such as `yoy_observed`, `yoy` and `yoy_lower_80`.
        """
        return Future(self._one(series)).frame()

    def paths(
        self, n: int = 1000, *, series: str | None = None, rate: str | None = None, seed: int = 0
    ) -> pd.DataFrame:
        """`n` simulated futures: a row for each period and a column for each path.

        The series of a panel are drawn independently of each other. Paths that would take over
        half of the machine's memory are refused.
        """
        one = self._one(series)
        return Future(one).paths(n, rate, seed_of(one, self._prospects, seed))

    def quantiles(
        self, levels: Levels = LEVELS, *, series: str | None = None, rate: str | None = None
    ) -> pd.DataFrame:
        """Intervals or quantiles, with a row for each period.

        Percentages such as ``[50, 90]`` give `forecast`, `lower_50`, `upper_50` and so on. Chances
        such as ``[0.05, 0.5]`` give a column of quantiles each, as in pandas.
        """
        return Future(self._one(series)).quantiles(checked_levels(levels, or_chances=True), rate)

    def probability(
        self,
        *,
        above: float | None = None,
        below: float | None = None,
        rate: str | None = None,
        series: str | None = None,
    ) -> pd.Series:
        """For each period, the chance of a value above one number, below another, or between."""
        return Future(self._one(series)).probability(above, below, rate)

    def table(
        self, series: str | None = None, *, scenario: str | None = None, levels: Levels = LEVELS
    ) -> pd.DataFrame:
        """The outlook table: averages by quarter and by year, and their growth.

        It has a row for each `series`, `frequency`, `period` and `measure`, and by default covers
        every series. The measures are `average`, its change on the quarter before (`qoq`) and on a
        year before (`yoy`), and `q4_on_q4`. `value` is that of the forecasts, and `lower_80` to
        `upper_95` come from the paths, as do any further `levels`. The table of a `scenario` has no
        intervals.

        `status` is "observed", "interpolated" where a value is missing, "partly forecast" or
        "forecast". A quarter or year that the forecasts leave unfinished is left out. Weeks count
        where they end.

        `unit` is "percent" or "series". Changes are in percent under a log or a `report`, and for
        a positive series that has passed 100, or has passed 30 and risen on the year two times in
        three, as an index does before its base year. Any other, and one with an upper bound of 100
        or less, is taken for a rate or a balance, and its changes are in its own units.
        """
        wanted = self._prospects if series is None else [self._one(series)]
        tables = [Future(one).table(scenario, checked_levels(levels)) for one in wanted]
        return pd.concat(tables, ignore_index=True)

    def changes(self, previous: "Outlook | StrPath") -> pd.DataFrame:
        """What has changed since an earlier outlook, or since the run in a folder of results.

        It has a row for each `series`, `measure` (the level, or a rate of `report`) and `date`
        that the earlier run forecast from its `previous_origin`. `change` is `current` less
        `previous`. Its `kind` is "surprise" if the value has come out since, and otherwise
        "revision".
        """
        return changes_since(_forecasts_of(previous), self._prospects).table

    def fitted_model(self, series: str | None = None) -> Any:
        """The `model` that was asked for, as it was fitted at the end of the series.

        A regressor was fitted to lags of the adjusted and standardised series. A direct one comes
        as a dict by horizon, and `combination` as a dict of its members.
        """
        if (fitted := self._one(series).fitted) is None:
            advice = Option("model", "ensemble")
            raise InputError("an outlook keeps its model only if one was named, as by ", advice)
        return fitted

    def summary(self) -> str:
        """The forecasts, the outlook table and the notes. A large panel is cut short."""
        return report_of(self, Extras()).summary()

    def plot(
        self,
        series: str | Sequence[str] | None = None,
        *,
        rate: str | None = None,
        levels: Levels = LEVELS,
    ) -> "Figure":
        """A fan chart of each named series, or of the first twelve, with any scenarios.

        It shows each rate of `report`, or else the level. `rate` asks for another, or for "level".
        """
        from macronets.api.fan_chart import chosen, outlook_chart, plot

        levels = checked_levels(levels)
        names = chosen(series, [one.name for one in self._prospects])
        charts = {name: outlook_chart(Future(self._one(name)), levels, rate) for name in names}
        return plot(charts, names)

    def save(
        self,
        folder: StrPath,
        *,
        levels: Levels = LEVELS,
        above: Thresholds = None,
        below: Thresholds = None,
        between: tuple[float, float] | None = None,
        previous: "Outlook | StrPath | None" = None,
        table: bool | None = None,
        paths: int | None = None,
        excel: bool = False,
    ) -> Path:
        """Write the tables and report.html, replacing all or none. Returns the report's path.

        Parameters
        ----------
        folder
            What an earlier run left there is removed, and other files stay.
        levels
            The intervals to show. forecasts.csv always holds those of 80% and 95% too.
        above, below, between
            Add the chance of a value above or below each number, or between two. They are for the
            first rate of `report`, or else for the level.
        previous
            Add the `changes` since this outlook or folder, which may be `folder` itself.
        table
            Whether to give the outlook table. By default it is given for up to twelve series,
            which is also how many get a chart.
        paths
            Write so many to paths.csv.
        excel
            Also write the tables and the notes to results.xlsx.
        """
        extras = Extras(
            levels=checked_levels(levels),
            events=events_of(above, below, [] if between is None else [between]),
            previous=None if previous is None else _forecasts_of(previous),
            table=table,
            paths=paths,
            excel=excel,
        )
        return report_of(self, extras).save(Path(folder))

    def __repr__(self) -> str:
        return self.summary()

    def _repr_html_(self) -> str:
        return report_of(self, Extras()).display()

    def _one(self, name: str | None) -> SeriesForecast:
        if name is None and len(self._prospects) == 1:
            return self._prospects[0]
        for series in self._prospects:
            if series.name == name:
                return series
        known = listing(series.name for series in self._prospects)
        if name is None:
            raise InputError("in a panel, choose one with ", Option("series"), f": {known}")
        raise InputError(f"there is no series {name!r}: choose from {known}")


def report_of(outlook: Outlook, extras: Extras) -> Report:
    """For a caller that both saves and prints it."""
    return Report(outlook._prospects, outlook._skipped, outlook._provenance, extras)


def events_of(above: Thresholds, below: Thresholds, between: Sequence[object]) -> list[Event]:
    """One for each number, and for each pair of `between`."""
    events = [Event(low, None) for low in _listed(above)]
    events += [Event(None, high) for high in _listed(below)]
    for pair in between:
        if not isinstance(pair, tuple | list) or len(pair) != 2:
            raise InputError(Option("between"), f" takes a low and a high number, not {pair!r}")
        events.append(Event(*pair))
    return events


def with_flags(outlook: Outlook, files: Sequence[str] = ()) -> Outlook:
    """The same as made from these files, with the options in its notes spelt as flags."""
    forecasts = [
        series._replace(notes=[in_shell(note) for note in series.notes])
        for series in outlook._prospects
    ]
    return replace(
        outlook,
        _prospects=forecasts,
        _skipped=[in_shell(note) for note in outlook._skipped],
        _provenance=outlook._provenance._replace(files=tuple(files)),
    )


def _listed(thresholds: Thresholds) -> list[float]:
    return [] if thresholds is None else list(np.ravel(thresholds).tolist())


def _forecasts_of(previous: Outlook | StrPath) -> pd.DataFrame:
    return previous.forecasts if isinstance(previous, Outlook) else read_previous(Path(previous))

"""An outlook as it is handed in: its text, its page and its files."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from macronets.api import outlook_text
from macronets.api.changes import Changes, changes_since
from macronets.api.notes import by_recency
from macronets.api.outlook_text import Tables
from macronets.api.provenance import Provenance
from macronets.api.saving import OUTLOOK_FILES, WORKBOOK, as_csv, replace_all, require_writable
from macronets.api.series_forecast import (
    MOST_CHARTS,
    Future,
    SeriesForecast,
    checked_levels,
    checked_range,
    require_room,
)
from macronets.api.text import aligned, printed, readable
from macronets.checks import require_at_least
from macronets.dates.periods import extend, frequency
from macronets.forecasting.intervals import LEVELS
from macronets.forecasting.rates import reports_in
from macronets.seeds import derive_seed

_IN_FULL = 6  # series that a summary shows at every step
_LISTED = 50  # series that it shows at the last step, and notes
_NAME = 48  # characters of a name in that list
_BYTES_AS_TEXT = 80  # that a value of a path takes on its way to a file


class Event(NamedTuple):
    """A range of values, of which one end may be open."""

    above: float | None
    below: float | None

    @property
    def words(self) -> str:
        if self.above is not None and self.below is not None:
            return f"between {self.above:.12g} and {self.below:.12g}"
        return f"above {self.above:.12g}" if self.below is None else f"below {self.below:.12g}"


@dataclass
class Extras:
    """What `Outlook.save` is asked for beyond the forecasts. `previous` holds earlier ones."""

    levels: Sequence[float] = LEVELS
    events: Sequence[Event] = ()
    previous: pd.DataFrame | None = field(default=None, repr=False)
    table: bool | None = None
    paths: int | None = None
    seed: int = 0
    excel: bool = False

    def __post_init__(self) -> None:
        self.levels = checked_levels(self.levels)
        for event in self.events:
            checked_range(*event)
        if self.paths is not None:
            require_at_least(1, paths=self.paths)

    def files(self, has_scenarios: bool) -> list[str]:
        """Those that are sure to be written."""
        asked = {
            "outlook.csv": self.table,
            "conditional.csv": has_scenarios,
            "changes.csv": self.previous is not None,
            "paths.csv": self.paths,
            WORKBOOK: self.excel,
        }
        return [*OUTLOOK_FILES, *(name for name, is_asked in asked.items() if is_asked)]


def seed_of(series: SeriesForecast, panel: Sequence[SeriesForecast], seed: int) -> int:
    """With one seed for all, the series of a panel would seem to move as one."""
    require_at_least(0, seed=seed)
    return derive_seed(seed, series.name) if len(panel) > 1 else seed


class _Part(NamedTuple):
    """One series with all that was asked for. `events` has the words for some of its columns."""

    series: SeriesForecast
    forecasts: pd.DataFrame
    events: dict[str, str]
    table: pd.DataFrame | None
    scenario_tables: dict[str, pd.DataFrame]
    changes: pd.DataFrame | None
    levels: Sequence[float] = LEVELS

    @property
    def chances(self) -> Tables:
        return outlook_text.chances(self.forecasts, self.events)

    @property
    def averages(self) -> Tables:
        if self.table is None:
            return {}
        return outlook_text.averages(self.table, self.forecasts, self.levels)

    @property
    def scenarios(self) -> Tables:
        if self.series.scenarios is None:
            return {}
        tables = outlook_text.scenarios(self.series.scenarios, self.forecasts)
        if self.table is None:
            return tables
        by_year = outlook_text.scenarios_by_year(self.table, self.scenario_tables, self.forecasts)
        return by_year | tables

    @property
    def revisions(self) -> Tables:
        return {} if self.changes is None else outlook_text.changes(self.changes, self.forecasts)

    @property
    def remark(self) -> str:
        """What the page says under the outlook table."""
        return f"{self._on_units} {self._on_last_year}".strip()

    @property
    def _on_units(self) -> str:
        """How to get changes in percent, if the series could have them and has not."""
        if self.table is None or self.series.history.min() <= 0:
            return ""
        if set(self.table.loc[self.table["measure"] != "average", "unit"]) != {"series"}:
            return ""
        return (
            "The series is taken for a rate, so changes are in its own units. Under a log "
            "transform or a report they are in percent."
        )

    @property
    def _on_last_year(self) -> str:
        """How to complete the last year, if the table leaves it out."""
        index, horizon = self.series.y.index, len(self.forecasts)
        if self.table is None or frequency(index) not in "MQ":
            return ""
        last = extend(index, horizon)[-1]
        year, lacking = last.year, 12 - last.month
        if frequency(index) == "Q":
            year, lacking = last.qyear, 4 - last.quarter
        return f"A horizon of {horizon + lacking} would complete {year}." if lacking else ""


class Report:
    """The series of an outlook, the notes on those that were left out, and what to show."""

    def __init__(
        self,
        series: Sequence[SeriesForecast],
        skipped: Sequence[str],
        provenance: Provenance,
        extras: Extras,
    ) -> None:
        self._series = series
        self._skipped = skipped
        self._provenance = provenance
        self._extras = extras

    @cached_property
    def _changes(self) -> Changes | None:
        previous = self._extras.previous
        return None if previous is None else changes_since(previous, self._series)

    @property
    def _general_notes(self) -> list[str]:
        return [*self._skipped, *(self._changes.notes if self._changes else ())]

    @cached_property
    def _parts(self) -> list[_Part]:
        changes = dict(list(self._changes.table.groupby("series"))) if self._changes else {}
        return [self._part(series, changes.get(series.name)) for series in self._series]

    def _part(self, series: SeriesForecast, changes: pd.DataFrame | None) -> _Part:
        extras = self._extras
        has_table = len(self._series) <= MOST_CHARTS if extras.table is None else extras.table
        has_table = has_table and isinstance(series.y.index, pd.PeriodIndex)
        if not (has_table or extras.events or extras.levels != LEVELS):
            return _Part(series, series.forecasts, {}, None, {}, changes)

        future = Future(series)
        forecasts, events = future.with_intervals(extras.levels), {}
        rate = next(iter(reports_in(forecasts)), None)
        for event in extras.events:
            column = "_".join(filter(None, [rate, *event.words.split()]))
            forecasts = forecasts.assign(**{column: future.probability(*event, rate).to_numpy()})
            events[column] = event.words
        if not has_table:
            return _Part(series, forecasts, events, None, {}, changes)
        names = () if series.scenarios is None else series.scenarios["scenario"].unique()
        scenario_tables = {name: future.table(name) for name in names}
        table = future.table(levels=extras.levels)
        return _Part(series, forecasts, events, table, scenario_tables, changes, extras.levels)

    @property
    def notes(self) -> list[str]:
        """Each under the name of its series."""
        notes = [str(note) for note in self._general_notes]
        for series in self._series:
            notes += [f"{series.name}: {note}" for note in series.notes]
        return notes

    def summary(self) -> str:
        """The tables and the notes. A large panel is cut short."""
        if len(self._series) <= _IN_FULL:
            return "\n\n".join([*map(self._in_full, self._parts), *self._general_notes])
        shown, notes = self._parts[:_LISTED], self.notes
        title = f"The furthest forecast of {len(shown)} of {len(self._series)} series"
        lines = [title, aligned(self._furthest(shown)), "", *notes[:_LISTED]]
        if len(notes) > _LISTED:
            lines.append(f"... and {len(notes) - _LISTED} more notes.")
        return "\n".join(lines)

    def _in_full(self, part: _Part) -> str:
        series = part.series
        blocks = [printed(f"{series.name}: forecasts", part.forecasts, self._extras.levels)]
        tables = part.chances | part.averages | part.scenarios | part.revisions
        blocks += [f"{heading}\n{aligned(table)}" for heading, table in tables.items()]
        return "\n\n".join([*blocks, "\n".join([series.about, *series.notes])])

    def _furthest(self, parts: Sequence[_Part]) -> pd.DataFrame:
        """A row for each series, as the first rate of change that was asked for, if any."""
        rows = []
        for part in parts:
            tables = list(readable(part.forecasts, self._extras.levels).items())
            heading, table = tables[min(1, len(tables) - 1)]
            name = part.series.name
            name = name if len(name) <= _NAME else f"{name[: _NAME - 3]}..."
            rows.append({"series": name, **table.iloc[-1]})
            for chances in part.chances.values():
                rows[-1].update(chances.iloc[-1])
        return pd.DataFrame(rows).rename(columns={"forecast": heading or "forecast"})

    def save(self, folder: Path) -> Path:
        """Replace all the results in a folder, or none. Returns the page's path."""
        require_writable(folder, OUTLOOK_FILES)
        tables = self._tables()
        contents: dict[str, str | bytes] = {f"{name}.csv": as_csv(t) for name, t in tables.items()}
        if self._extras.paths:
            contents["paths.csv"] = as_csv(self._paths(self._extras.paths))
        contents["report.html"] = self._html("forecast.html", len(self._series), list(tables))
        if self._extras.excel:
            from macronets.api.workbook import workbook

            about = [f"{series.name}: {series.about}" for series in self._series]
            notes = pd.DataFrame({"note": [self._made(), *about, *self.notes]})
            contents[WORKBOOK] = workbook(tables | {"notes": notes})
        replace_all(folder, contents)
        return folder / "report.html"

    def _tables(self) -> Tables:
        """By the name of their file or sheet."""
        pieces = {
            "forecasts": [part.forecasts for part in self._parts],
            "outlook": [part.table for part in self._parts],
            "conditional": [series.scenarios for series in self._series],
            "changes": [self._changes.table if self._changes else None],
        }
        tables = {}
        for name, frames in pieces.items():
            if filled := [frame for frame in frames if frame is not None and len(frame)]:
                tables[name] = pd.concat(filled, ignore_index=True)
        return tables

    def _paths(self, count: int) -> pd.DataFrame:
        require_room(count, sum(len(series.forecasts) for series in self._series), _BYTES_AS_TEXT)
        tables = []
        for series in self._series:
            seed = seed_of(series, self._series, self._extras.seed)
            paths = Future(series).paths(count, None, seed).add_prefix("path_")
            keys = series.forecasts[["series", "date"]]
            tables.append(pd.concat([keys, paths.set_axis(keys.index)], axis=1))
        return pd.concat(tables, ignore_index=True)

    def _made(self) -> str:
        return self._provenance.sentence([(series.name, series.y) for series in self._series])

    def display(self) -> str:
        """The first few series, for a notebook."""
        return self._html("outlook.html", _IN_FULL, [])

    def _html(self, template: str, count: int, tables: Sequence[str]) -> str:
        from macronets.exhibits.html import render

        sections = [
            {
                "part": part,
                "notes": by_recency(part.series.notes, part.series.y.index),
                "tables": readable(part.forecasts, self._extras.levels),
                "pictures": self._pictures(part) if place < MOST_CHARTS else {},
            }
            for place, part in enumerate(self._parts[:count])
        ]
        return render(
            "macronets.api",
            template,
            sections=sections,
            made=self._made(),
            skipped=self._general_notes,
            unshown=len(self._series) - len(sections),
            files=[f"{name}.csv" for name in tables],
            version=version("macronets"),
        )

    def _pictures(self, part: _Part) -> dict[str, str]:
        from macronets.api.fan_chart import Chart, earlier_line, pictured, scenario_lines

        chart = Chart(part.series.history, part.forecasts, levels=self._extras.levels)
        lines = {} if part.changes is None else earlier_line(part.changes)
        pictures = {"fan": pictured(chart._replace(lines=lines))}
        if part.series.scenarios is not None:
            lines = scenario_lines(part.series.scenarios)
            pictures["scenarios"] = pictured(chart._replace(lines=lines, name="baseline"))
        return pictures

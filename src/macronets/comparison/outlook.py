"""What `forecast` returns."""

from collections.abc import Sequence
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import pandas as pd

from macronets.comparison.saving import as_csv, replace_all, require_writable
from macronets.comparison.text import aligned, printed, readable
from macronets.files import StrPath

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FILES = ("forecasts.csv", "report.html")
_IN_FULL, _LISTED = 6, 50  # series that a summary shows at every step, and at the last
_NAME = 48  # characters of a name in that list


class Prospect(NamedTuple):
    """One series' part of an outlook. `y` is in logs if `log`."""

    name: str
    y: pd.Series
    log: bool
    forecasts: pd.DataFrame
    about: str
    notes: list[str]


@dataclass(frozen=True, repr=False, eq=False)
class Outlook:
    """The result of `forecast`. Printing it gives the forecasts and the notes."""

    _prospects: Sequence[Prospect]
    _skipped: list[str]

    @property
    def forecasts(self) -> pd.DataFrame:
        """A row for each series and horizon, with intervals, in the units of the series."""
        return pd.concat([prospect.forecasts for prospect in self._prospects], ignore_index=True)

    @property
    def notes(self) -> list[str]:
        """Series that were left out or are short, shocks, gaps, and how predictors enter."""
        return self._skipped + [f"{p.name}: {note}" for p in self._prospects for note in p.notes]

    def summary(self) -> str:
        """The forecasts and the notes. A large panel is cut short."""
        if len(self._prospects) <= _IN_FULL:
            parts = [
                "\n".join([printed(f"{p.name}: forecasts", p.forecasts), "", p.about, *p.notes])
                for p in self._prospects
            ]
            return "\n\n".join([*parts, *self._skipped])
        notes, shown = self.notes, self._prospects[:_LISTED]
        more = [f"... and {len(notes) - _LISTED} more notes."] * (len(notes) > _LISTED)
        title = f"The furthest forecast of {len(shown)} of {len(self._prospects)} series"
        return "\n".join([title, aligned(_furthest(shown)), "", *notes[:_LISTED], *more])

    def plot(self, series: str | Sequence[str] | None = None) -> "Figure":
        """A fan chart of each named series, or of the first twelve."""
        from macronets.comparison.fan_chart import Chart, plot

        return plot({p.name: Chart(p.y, p.log, p.forecasts) for p in self._prospects}, series)

    def save(self, folder: StrPath) -> Path:
        """Replace forecasts.csv and report.html, both or neither. Returns the report's path."""
        require_writable(Path(folder), FILES)
        texts = as_csv(self.forecasts), self._html("forecast.html", len(self._prospects))
        replace_all(Path(folder), dict(zip(FILES, texts, strict=True)))
        return Path(folder) / "report.html"

    def __repr__(self) -> str:
        return self.summary()

    def _repr_html_(self) -> str:
        return self._html("outlook.html", _IN_FULL)

    def _html(self, template: str, count: int) -> str:
        from macronets.comparison.fan_chart import MOST_CHARTS, Chart, pictured
        from macronets.exhibits.html import render

        sections = [
            {
                "prospect": p,
                "tables": readable(p.forecasts),
                "fan": place < MOST_CHARTS and pictured(Chart(p.y, p.log, p.forecasts)),
            }
            for place, p in enumerate(self._prospects[:count])
        ]
        return render(
            "macronets.comparison",
            template,
            sections=sections,
            skipped=self._skipped,
            unshown=len(self._prospects) - len(sections),
            version=version("macronets"),
        )


def _furthest(prospects: Sequence[Prospect]) -> pd.DataFrame:
    """As a rate of change, if one was asked for."""
    rows = {p.name: [*readable(p.forecasts).items()][-1] for p in prospects}
    heading = next(iter(rows.values()))[0] or "forecast"
    table = pd.DataFrame({name: table.iloc[-1] for name, (_, table) in rows.items()}).T
    table.index = [name if len(name) <= _NAME else f"{name[: _NAME - 3]}..." for name in rows]
    return table.rename(columns={"forecast": heading}).rename_axis("series").reset_index()

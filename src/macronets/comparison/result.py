"""What `compare` returns."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

from macronets.comparison.outcome import Outcome  # released pickles look for it here
from macronets.comparison.verdict import overall
from macronets.files import StrPath

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, repr=False, eq=False)
class Comparison:
    """The result of `compare`. Printing it gives the ranked table and the verdict."""

    _outcomes: Mapping[str, Outcome]
    _skipped: list[str]
    _seed: int

    @property
    def backtest(self) -> pd.DataFrame:
        """Every real-time forecast, in logs if logs were asked for."""
        return self._stacked("backtest")

    @property
    def accuracy(self) -> pd.DataFrame:
        """A row for each series, horizon and model, the most accurate model first."""
        return self._stacked("accuracy")

    @property
    def forecasts(self) -> pd.DataFrame:
        """Each model's forecasts beyond the data, with intervals, in the units of the series."""
        return self._stacked("forecasts")

    @property
    def verdict(self) -> str:
        """Whether a network beats the AR, and whose forecasts are shown."""
        return overall([outcome.verdict for outcome in self._outcomes.values()])

    @property
    def verdicts(self) -> pd.DataFrame:
        """By series: the `sentence`, the `winner` among the networks, the `recommended` model."""
        rows = [outcome.verdict for outcome in self._outcomes.values()]
        return pd.DataFrame(rows, pd.Index(list(self._outcomes), name="series"))

    @property
    def notes(self) -> list[str]:
        """Series that were left out, models that failed, shocks, and what was done about gaps."""
        own = [f"{name}: {note}" for name, o in self._outcomes.items() for note in o.notes]
        return self._skipped + own

    def summary(self) -> str:
        """For each series the ranked table and the forecasts, and then the verdict."""
        parts = [outcome.summary() for outcome in self._outcomes.values()]
        if len(parts) > 1:
            sentences = (f"{name}: {o.verdict.sentence}" for name, o in self._outcomes.items())
            parts.append("\n".join(sentences))
        return "\n\n".join([*parts, *self._skipped, self.verdict])

    def save(self, folder: StrPath) -> Path:
        """Write the tables and report.html, replacing all or none. Returns the report's path."""
        from macronets.comparison.output import save

        return save(list(self._outcomes.values()), self._skipped, self._seed, Path(folder))

    def plot(self, series: str | Sequence[str] | None = None) -> "Figure":
        """A fan chart of the recommended forecasts of each named series, or of the first twelve."""
        from macronets.comparison.fan_chart import plot
        from macronets.comparison.figures import fan_chart

        return plot({name: fan_chart(outcome) for name, outcome in self._outcomes.items()}, series)

    def _repr_html_(self) -> str:
        from macronets.comparison.output import display

        return display(list(self._outcomes.values()), self._skipped)

    def __repr__(self) -> str:
        return self.summary()

    def _stacked(self, table: str) -> pd.DataFrame:
        return pd.concat([getattr(o, table) for o in self._outcomes.values()], ignore_index=True)

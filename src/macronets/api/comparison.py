"""What `compare` returns."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

from macronets.api import comparison_text
from macronets.api.comparison_page import display, drawing, page
from macronets.api.provenance import Provenance
from macronets.api.saving import COMPARISON_FILES, WORKBOOK, as_csv, replace_all, require_writable
from macronets.comparison.pairs import as_table
from macronets.comparison.series import SeriesComparison, overall
from macronets.errors import in_shell
from macronets.files import StrPath

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, repr=False, eq=False)
class Comparison:
    """The result of `compare`. Printing it gives the ranked table and the verdict.

    It is not built by hand. It shows its charts in a notebook, and can be pickled.
    """

    # Stored comparisons hold the first three names, and may lack the fourth.
    _outcomes: Mapping[str, SeriesComparison]
    _skipped: list[str]
    _seed: int
    _provenance: Provenance = Provenance()  # noqa: RUF009

    @property
    def _results(self) -> list[SeriesComparison]:
        return list(self._outcomes.values())

    @property
    def backtest(self) -> pd.DataFrame:
        """Every real-time forecast, in logs if logs were asked for.

        The columns are `series`, `model`, `origin`, `horizon`, `date`, `forecast`, `actual`,
        `scale`, `lags`, `failure`, `insane`, `scored` and `shock`, and `vintage` for a table of
        vintages. The accuracy is that of the rows marked `scored`, and `shock` marks those that a
        shock touched. Supplied forecasts are here if they are from the backtest's origins.
        """
        return pd.concat([result.backtest for result in self._results], ignore_index=True)

    @property
    def accuracy(self) -> pd.DataFrame:
        """A row for each series, horizon and model, the most accurate model first.

        The columns are `series`, `model`, `horizon`, `rmse`, `mae`, `ratio_to_ar`, `dm_pvalue`,
        `adjusted_pvalue`, `mcs_pvalue`, `in_mcs`, `origins`, `failures`, `insane`, `benchmark`,
        `shared_dates`, `shared_rmse` and `ratio_to_benchmark`.

        `rmse`, `mae` and `ratio_to_ar` are over a model's own `origins`. The p-values,
        `shared_rmse` and `ratio_to_benchmark` are over the `shared_dates` that the benchmark has
        too. The two counts differ only where the benchmark is a supplied set of forecasts.

        `dm_pvalue` is two-sided, against the benchmark, and not adjusted. It is empty where the two
        forecasts are the same. `in_mcs` is membership of the 90% model confidence set of Hansen,
        Lunde and Nason. That set drops a model for being reliably worse, so it can keep an erratic
        model and drop a steadier one with a lower RMSE. What has no `mcs_pvalue` is not ruled out.
        """
        return pd.concat([result.accuracy for result in self._results], ignore_index=True)

    @property
    def pairs(self) -> pd.DataFrame:
        """Comparisons of two at each horizon, on the dates that they share.

        Each supplied set of forecasts meets every other set and every model. With predictors,
        `ar-direct` and the ensemble each meet themselves without them. Otherwise there are no rows.
        The columns are `series`, `model`, `against`, `horizon`, `dates`, `rmse`, `rmse_against`,
        `ratio` and the two-sided `dm_pvalue`, which is empty if the dates are too few.
        """
        tables = [result.pairs for result in self._results if result.pairs is not None]
        return pd.concat(tables, ignore_index=True) if tables else as_table("", {})

    @property
    def forecasts(self) -> pd.DataFrame:
        """Each model's forecasts beyond the data, with intervals, in the units of the series.

        The columns are those of `Outlook.forecasts`. `insane` marks a forecast that was replaced or
        capped, and `recommended` marks those of the model to use.
        """
        return pd.concat([result.forecasts for result in self._results], ignore_index=True)

    @property
    def verdict(self) -> str:
        """Whether a network beats the benchmark, and whose forecasts are shown."""
        return overall(self._results)

    @property
    def verdicts(self) -> pd.DataFrame:
        """By series: the `sentence`, the `winner` among the networks, the `recommended` model.

        `benchmark` is its name, and `predictors_helped` is missing for a series without any.
        """
        results = self._results
        rows = [result.verdict for result in results]
        return pd.DataFrame(rows, pd.Index(list(self._outcomes), name="series")).assign(
            benchmark=[result.design.benchmark.name for result in results],
            predictors_helped=pd.array([r.predictors_helped for r in results], dtype="boolean"),
        )

    @property
    def notes(self) -> list[str]:
        """Series that were left out, models that failed, shocks, and what was done about gaps."""
        notes = [str(note) for note in self._skipped]
        for name, result in self._outcomes.items():
            notes += [f"{name}: {note}" for note in result.notes]
        return notes

    def summary(self) -> str:
        """For each series the ranked table and the forecasts, and then the verdict."""
        parts = [comparison_text.summary(result) for result in self._results]
        if len(parts) > 1:
            sentences = (f"{name}: {r.verdict.sentence}" for name, r in self._outcomes.items())
            parts.append("\n".join(sentences))
        return "\n\n".join([*parts, *self._skipped, self.verdict])

    def save(self, folder: StrPath, *, excel: bool = False) -> Path:
        """Write the tables and report.html, replacing all or none. Returns the report's path.

        In the CSV files, a name that a spreadsheet would run as a formula starts with an
        apostrophe. `excel` also writes the tables and the notes to results.xlsx. What an earlier
        run left in the folder is removed, and other files stay.
        """
        return save(self, Path(folder), cores=1, excel=excel)

    def plot(self, series: str | Sequence[str] | None = None) -> "Figure":
        """A fan chart of the recommended forecasts of each named series, or of the first twelve."""
        from macronets.api.comparison_charts import fan_chart
        from macronets.api.fan_chart import plot

        return plot({name: fan_chart(result) for name, result in self._outcomes.items()}, series)

    def _repr_html_(self) -> str:
        return display(self._results, self._skipped)

    def __repr__(self) -> str:
        return self.summary()


def save(comparison: Comparison, folder: Path, cores: int | None, excel: bool) -> Path:
    """`Comparison.save`, for a caller whose workers are at hand to draw the charts."""
    require_writable(folder, COMPARISON_FILES)
    results = comparison._results
    made = comparison._provenance.sentence([(r.design.name, r.design.y) for r in results])
    with drawing(results, cores) as pictures:
        tables = {
            "accuracy": comparison.accuracy,
            "forecasts": comparison.forecasts,
            "backtest": comparison.backtest,
        }
        if len(pairs := comparison.pairs):
            tables["pairs"] = pairs
        files: dict[str, str | bytes] = {f"{name}.csv": as_csv(t) for name, t in tables.items()}
        files["accuracy.tex"] = "\n".join(map(comparison_text.latex_table, results, count(1)))
        skipped, seed = comparison._skipped, comparison._seed
        files["report.html"] = page(results, list(pictures), skipped, seed, made)
    if excel:
        from macronets.api.workbook import workbook

        notes = pd.DataFrame({"note": [made, comparison.verdict, *comparison.notes]})
        files[WORKBOOK] = workbook(tables | {"notes": notes})
    replace_all(folder, files)
    return folder / "report.html"


def with_flags(comparison: Comparison, files: Sequence[str] = ()) -> Comparison:
    """The same as made from these files, with the options in its notes spelt as flags."""
    results = {
        name: result._replace(notes=[in_shell(note) for note in result.notes])
        for name, result in comparison._outcomes.items()
    }
    skipped = [in_shell(note) for note in comparison._skipped]
    provenance = comparison._provenance._replace(files=tuple(files))
    return replace(comparison, _outcomes=results, _skipped=skipped, _provenance=provenance)

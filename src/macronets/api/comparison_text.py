"""One series' part of a comparison as plain text and as LaTeX."""

import math
from collections.abc import Iterable

import pandas as pd

from macronets.api.text import aligned, printed
from macronets.comparison.series import SeriesComparison
from macronets.exhibits.escape import latex
from macronets.foundation import NOT_REAL_TIME

_DIGITS = 4  # significant ones, of the smallest RMSE


def ranking(result: SeriesComparison, horizon: int | None = None) -> pd.DataFrame:
    """The models at one horizon, the longest by default, as text for reading."""
    accuracy = result.accuracy
    rows = accuracy[accuracy["horizon"] == (horizon or result.design.horizon)]
    number = _format_for(rows["rmse"].min())
    return pd.DataFrame(
        {
            "model": rows["model"],
            "RMSE": rows["rmse"].map(number.format),
            "MAE": rows["mae"].map(number.format),
            "ratio": rows["ratio_to_ar"].map(_three_decimals),
            "DM p": rows["dm_pvalue"].map(_three_decimals),
            "adj. p": rows["adjusted_pvalue"].map(_three_decimals),
            "MCS": rows["in_mcs"].map({True: "in", False: "out"}),
            "failed": rows["failures"].astype(str),
            "insane": rows["insane"].astype(str),
        }
    )


def _format_for(size: float) -> str:
    decimals = _DIGITS - 1 - math.floor(math.log10(size)) if size > 0 else 0
    return f"{{:.{max(decimals, 0)}f}}" if -5 < decimals < 8 else "{:.3e}"


def _three_decimals(value: float) -> str:
    if math.isnan(value):
        return ""
    return "<0.001" if value < 0.001 else f"{value:.3f}"


def summary(result: SeriesComparison) -> str:
    """The ranked table, the recommended forecasts and the notes."""
    lines = [
        _title(result),
        aligned(ranking(result)),
        "",
        printed(f"Forecasts by {result.verdict.recommended}", result.recommended),
        "",
        result.design.describe(),
        *result.notes,
    ]
    return "\n".join(lines)


def latex_table(result: SeriesComparison, number: int) -> str:
    """The ranked table at the longest horizon, labelled by the series' number."""
    table = ranking(result)
    caption = latex(f"{_title(result)}. {result.design.describe()}")
    if NOT_REAL_TIME in result.notes:
        caption += f" {latex(NOT_REAL_TIME)}"
    alignment = "l" + "r" * (table.shape[1] - 1)
    lines = [
        r"\begin{table}",
        r"\centering\footnotesize",
        rf"\caption{{{caption}}}",
        rf"\label{{tab:accuracy:{number}}}",
        rf"\begin{{tabular}}{{{alignment}}}",
        r"\hline",
        _latex_row(table.columns),
        r"\hline",
        *(_latex_row(row) for row in table.to_numpy()),
        r"\hline",
        r"\end{tabular}",
        r"\end{table}",
    ]
    return "\n".join(lines) + "\n"


def _latex_row(cells: Iterable[str]) -> str:
    return " & ".join(map(latex, cells)) + r" \\"


def _title(result: SeriesComparison) -> str:
    design = result.design
    return f"{design.name}: accuracy {design.steps(design.horizon)} ahead"

"""One series' part of a comparison as plain text and as LaTeX."""

import math
from collections.abc import Iterable

import pandas as pd

from macronets.api.text import aligned, printed
from macronets.comparison.series import SeriesComparison
from macronets.comparison.supplied.finding import MOST_NAMED
from macronets.comparison.verdict import judged_horizons
from macronets.exhibits.escape import latex
from macronets.foundation import NOT_REAL_TIME

_DIGITS = 4  # significant ones, of the smallest RMSE
_NEGLIGIBLE = 1e-9
_LARGE = 1e6


def ranking(result: SeriesComparison, horizon: int | None = None) -> pd.DataFrame:
    """The models at one horizon, the longest that is judged by default, as text for reading."""
    accuracy = result.accuracy
    rows = accuracy[accuracy["horizon"] == (horizon or judged_horizons(result.design)[0])]
    number = _format_for(rows["rmse"])
    # A comparison of an earlier release has only the ratio to the AR.
    ratios = rows.get("ratio_to_benchmark", rows["ratio_to_ar"])
    is_sparse = rows["origins"] < rows["origins"].max()
    table = pd.DataFrame(
        {
            "model": rows["model"],
            "RMSE": rows["rmse"].map(number.format),
            "MAE": rows["mae"].map(number.format),
            "ratio": ratios.map(_three_decimals),
            "DM p": rows["dm_pvalue"].map(_three_decimals),
            "adj. p": rows["adjusted_pvalue"].map(_three_decimals),
            "MCS": rows["in_mcs"].map({True: "in", False: "out"}).mask(is_sparse, ""),
            "failed": rows["failures"].astype(str),
            "insane": rows["insane"].astype(str),
        }
    )
    if result.supplied:
        table.insert(1, "dates", rows["origins"].astype(str))
        if (rows["shared_dates"] != rows["origins"]).any():
            table.insert(4, "shared", rows["shared_dates"].astype(str))
    return table


def head_to_head(result: SeriesComparison) -> pd.DataFrame | None:
    """The pairs that matter most, at the longest and the shortest horizon of each, if any.

    Supplied forecasts meet the benchmark and the recommended model, and each other if they are few.
    """
    pairs, supplied = result.pairs, list(result.supplied)
    if pairs is None:
        return None
    others = [result.design.benchmark.name, result.verdict.recommended]
    pairs = pairs[pairs["dates"] > 0]
    is_shown = pairs["against"].isin(others) | ~pairs["model"].isin(supplied)
    if len(supplied) <= MOST_NAMED:
        place = {name: number for number, name in enumerate(supplied)}
        are_supplied = pairs["against"].isin(supplied) & pairs["model"].isin(supplied)
        is_first = pairs["model"].map(place) < pairs["against"].map(place)
        is_shown = is_shown.mask(are_supplied, is_first)
    pairs = pairs[is_shown]
    horizons = pairs.groupby(["model", "against"])["horizon"]
    is_longest = pairs["horizon"] == horizons.transform("max")
    rows = pairs[is_longest | (pairs["horizon"] == horizons.transform("min"))]
    if rows.empty:
        return None
    number = _format_for(rows["rmse_against"])
    return pd.DataFrame(
        {
            "forecasts": rows["model"] + " against " + rows["against"],
            "ahead": rows["horizon"].astype(str),
            "dates": rows["dates"].astype(str),
            "RMSE": rows["rmse"].map(number.format),
            "other's": rows["rmse_against"].map(number.format),
            "ratio": rows["ratio"].map(_three_decimals),
            "DM p": rows["dm_pvalue"].map(_three_decimals),
        }
    )


def _format_for(errors: pd.Series) -> str:
    # Rounding error, as of a forecast that knew the outcome, is no guide to the digits.
    size = errors[errors > _NEGLIGIBLE * errors.median()].min()
    decimals = _DIGITS - 1 - math.floor(math.log10(size)) if size > 0 else 0
    return f"{{:.{max(decimals, 0)}f}}" if -5 < decimals < 8 else "{:.3e}"


def _three_decimals(value: float) -> str:
    if math.isnan(value):
        return ""
    if value > _LARGE:
        return ">1e6"
    return "<0.001" if value < 0.001 else f"{value:.3f}"


def summary(result: SeriesComparison) -> str:
    """The ranked table, the recommended forecasts and the notes."""
    pairs = head_to_head(result)
    lines = [
        _title(result),
        aligned(ranking(result)),
        "",
        *(() if pairs is None else ("Head to head, on the dates shared", aligned(pairs), "")),
        printed(f"Forecasts by {result.verdict.recommended}", result.recommended),
        "",
        result.design.describe(),
        *result.notes,
    ]
    return "\n".join(lines)


def latex_table(result: SeriesComparison, number: int) -> str:
    """The ranked table at the longest horizon that is judged, labelled by the series' number."""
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
    steps = design.steps(judged_horizons(design)[0])
    return f"{design.name}: accuracy {steps} ahead, against {design.benchmark.title}"

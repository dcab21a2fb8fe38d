"""Tables 10 to 15, their twins for unemployment, and the same by country."""

import math

import pandas as pd

from macronets.exhibits.table import Table
from macronets.papers.kock_terasvirta.comparisons import LEVEL, OVERLAP_NOTE, mark
from macronets.papers.kock_terasvirta.design import (
    CONCEPTS,
    COUNTRIES,
    FORMS,
    METHODS,
    MODELS,
    SELECTORS,
    by_country_name,
    table_name,
)
from macronets.papers.kock_terasvirta.layout import (
    FILTER_NOTE,
    NOT_RUN,
    SIZES,
    cap_notes,
    fill_ratios,
    new_table,
    sizes,
)
from macronets.papers.kock_terasvirta.scores import FACTORS, ratios_by_series
from macronets.papers.kock_terasvirta.settings import (
    Countries,
    Settings,
)
from macronets.replication.results import Results

NO_SERIES = "the series is unavailable or too short"
SUBJECTS = {"prices": "log consumer prices", "unemployment": "unemployment rates"}
_BENCHMARK = "Ratios are to the unfiltered recursive AR on differences"


def covered(frame: pd.DataFrame) -> list[str]:
    """The countries whose series a frame holds."""
    present = set() if frame.empty else {name.split("_")[0] for name in frame["series"].unique()}
    return [code for code in COUNTRIES if code in present]


def countries_of(results: Results[Settings], design: str) -> list[str]:
    """The countries that a design's finished tables cover."""
    table = results.tables[by_country_name(design, "differences", "recursive")]
    filled = (row for (row, _), cell in table.cells.items() if cell.value is not None)
    return list(dict.fromkeys(row.split("/")[0] for row in filled))


def coverage(rmsfe: pd.DataFrame) -> str:
    """A note on the countries and origins behind `rmsfe_by_series`."""
    codes = covered(rmsfe)
    if not codes:
        return "No country's series is available and long enough."
    spans = rmsfe.groupby("series").agg({"first_origin": "min", "last_origin": "max"})
    groups: dict[str, list[str]] = {}
    for series, first, last in spans.itertuples():
        groups.setdefault(f"{first} to {last}", []).append(COUNTRIES[series.split("_")[0]])
    listed = "; ".join(f"{span} for {', '.join(sorted(groups[span]))}" for span in sorted(groups))
    note = f"Covers {len(codes)} of the paper's {len(COUNTRIES)} countries. Origins: {listed}."
    months = pd.PeriodIndex(rmsfe["last_origin"], freq="M").asi8
    months = months - pd.PeriodIndex(rmsfe["first_origin"], freq="M").asi8 + 1
    if (rmsfe["origins"] < months).any():
        note += " Cases that a missing month spoils are left out for all models."
    return note


def ratio_tables(rmsfe: pd.DataFrame, design: str, horizons: list[int]) -> list[Table]:
    """Tables 10 to 13: a ratio for each country, then the mean over countries."""
    means: dict[tuple[str, str, str, int], dict[str, float]] = {}
    if not rmsfe.empty:
        means = ratios_by_series(rmsfe).groupby(FACTORS).mean(skipna=False).to_dict("index")
        own = rmsfe.groupby(FACTORS)["unfiltered"].mean(skipna=False)
        for horizon, value in own["differences", "recursive", "ar"].items():
            means["differences", "recursive", "ar", horizon]["unfiltered"] = value
    sample = coverage(rmsfe)

    def table_of(form: str, method: str) -> Table:
        def estimate(filter_name: str, model: str, horizon: int) -> tuple[float, float]:
            return means.get((form, method, model, horizon), {}).get(
                filter_name, math.nan
            ), math.nan

        notes = [sample, f"{_BENCHMARK}, taken for each country and then averaged."]
        if (form, method) == ("differences", "recursive"):
            notes.append("The first column's unfiltered rows give that model's average RMSFE.")
        table = new_table(
            table_name(design, form, method),
            f"Average RMSFE ratios of {method} forecasts of {SUBJECTS[design]}, models on {form}",
            ["Filter", "Months ahead"],
            [*notes, FILTER_NOTE],
        )
        return fill_ratios(table, MODELS[method], horizons, estimate, reason_for(rmsfe))

    return [table_of(form, method) for form in FORMS for method in METHODS]


def reason_for(frame: pd.DataFrame) -> str:
    """Why an average over countries is missing."""
    return NO_SERIES if frame.empty else NOT_RUN


def size_table(rows: pd.DataFrame, design: str, form: str, horizons: list[int], note: str) -> Table:
    """Table 14 or 15, with the paper's two panels one above the other."""
    table = new_table(
        table_name(design, form, "sizes"),
        f"Average number of variables selected for {SUBJECTS[design]}, models on {form}",
        ["Method", "Selector or months ahead"],
        [note, "Averaged over each country's origins, then over countries."],
    )
    panels = {f"recursive/{name}": ("recursive", name, horizons[0]) for name in SELECTORS}
    panels |= {f"direct_marginal_bridge/{h}": ("direct", "marginal_bridge", h) for h in horizons}
    own = rows if rows.empty else rows[rows["form"] == form]
    table.notes += cap_notes(own, horizons[0])
    for row, network in panels.items():
        counts = sizes(own, *network)
        for column in SIZES:
            mean = counts.groupby("series")[column].mean().mean() if len(counts) else math.nan
            table.set(row, column, mean, ".2f", reason=reason_for(rows))
    return table


def by_country_tables(
    rmsfe: pd.DataFrame, tests: pd.DataFrame, design: str, sample: Countries
) -> list[Table]:
    """Each country's filtered ratios, marked by its Wilcoxon tests."""
    ratios = {} if rmsfe.empty else ratios_by_series(rmsfe)["ar_filter"].to_dict()
    marks = {}
    if not tests.empty:
        outcomes = tests.set_index([*FACTORS, "series"]).to_dict("index")
        marks = {key: mark(**test) for key, test in outcomes.items()}
    notes = [
        coverage(rmsfe),
        f"{_BENCHMARK}; the forecasts compared with it have passed the AR filter.",
        f"Absolute errors are smaller (*) or larger (†) than its own by Wilcoxon's two-sided "
        f"signed-rank test at {LEVEL:.0%}. {OVERLAP_NOTE}",
    ]
    present = covered(rmsfe)

    def table_of(form: str, method: str) -> Table:
        title = f"RMSFE ratios by country: {method} forecasts of {SUBJECTS[design]} on {form}"
        name = by_country_name(design, form, method)
        table = new_table(name, title, ["Country", "Months ahead"], notes)
        for code in present or sample.names[:1]:
            for horizon in sample.horizons:
                for model in MODELS[method]:
                    key = (form, method, model, horizon, f"{code}_{CONCEPTS[design]}")
                    row, sign, reason = f"{code}/{horizon}", marks.get(key, ""), reason_for(rmsfe)
                    table.set(row, model, ratios.get(key), mark=sign, reason=reason)
        return table

    return [table_of(form, method) for form in FORMS for method in METHODS]

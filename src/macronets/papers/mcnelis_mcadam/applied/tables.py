"""The paper's tables on the user's indices, all of which stand in Table III."""

import pandas as pd

from macronets.exhibits.table import Table
from macronets.papers.mcnelis_mcadam.applied.sample import IndexSample
from macronets.papers.mcnelis_mcadam.applied.sheets import samples, sheet_of
from macronets.papers.mcnelis_mcadam.phillips import twelve_month_inflation
from macronets.papers.mcnelis_mcadam.scores import Sheet
from macronets.papers.mcnelis_mcadam.settings import Settings
from macronets.papers.mcnelis_mcadam.tables import (
    ALREADY_KNOWN,
    LABELS,
    MODELS,
    ROWS,
    SUMMARY_TITLE,
    doctoring,
    main_table,
    summary,
    tables_by_index,
)
from macronets.replication.results import Results

# A table labels its rows and columns from one mapping, so no index may have one of these keys.
_HEADINGS = {*ROWS, *LABELS, *MODELS, "random_walk", "p", "inflation", "unemployment"}
_SUBJECT = "Price indices"


def table_key(key: str) -> str:
    """An index's key in a table. No other index's can have a hyphen."""
    return f"{key}-index" if key in _HEADINGS or "_own_" in key else key


def phillips_points(sample: IndexSample) -> pd.DataFrame:
    """Inflation and unemployment over the sample; NaN where one is not known."""
    prices, unemployment = sample.data.values()
    points = pd.DataFrame({"inflation": twelve_month_inflation(prices)})
    return points.assign(unemployment=unemployment).loc[sample.start : sample.end]


def _sheet(results: Results[Settings], horizon: int) -> Sheet:
    return {table_key(key): record for key, record in sheet_of(results, horizon).items()}


def tables(results: Results[Settings]) -> list[Table]:
    sheets = {h: _sheet(results, h) for h in (1, 12)}
    h = results.settings.horizons[0]
    labels = LABELS | {key: record["label"] for key, record in sheets[h].items()}
    points = {table_key(one.key): phillips_points(sample) for one, sample in samples(results)}
    first = summary(points, Table("1", SUMMARY_TITLE, ["Index", "Variable"], labels), "each index")
    by_index = tables_by_index(sheets, results, ["Index"], labels)
    by_index["horizons"].notes.append(ALREADY_KNOWN)
    others = [
        main_table("3", _SUBJECT, sheets[h], h, results),
        by_index["gains"],
        by_index["horizons"],
        main_table("broad_twelve_months", _SUBJECT, sheets[12], 12, results),
        *(by_index[name] for name in ("direction", "nonlinearity", "samples")),
    ]
    for table in others:
        table.notes[:0] = doctoring(results)
    return [first, *others]

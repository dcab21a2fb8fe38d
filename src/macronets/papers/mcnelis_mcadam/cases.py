"""What the claims read from a run's tables, index by index."""

from collections.abc import Callable, Iterable

import pandas as pd

from macronets.papers.mcnelis_mcadam.grading import shortfall
from macronets.papers.mcnelis_mcadam.indices import INDICES, name_of
from macronets.papers.mcnelis_mcadam.settings import Settings
from macronets.replication.results import Results


def column_of(results: Results[Settings], table: str, column: str) -> pd.Series:
    """The known values in a table with a row for each index."""
    found = {index: results.tables[table].number(index, column) for index in INDICES}
    return pd.Series(found, dtype=float).dropna()


def row_of(results: Results[Settings], row: str) -> pd.Series:
    """The known values in a row of Tables III and IV."""
    found = {index: results.tables[table].number(row, index) for index, table in INDICES.items()}
    return pd.Series(found, dtype=float).dropna()


def raced_row_of(results: Results[Settings], row: str) -> pd.Series:
    """The same, for the indices that both models forecast in the paper's months."""
    return row_of(results, row).filter(column_of(results, "gains", "ratio").index)


def on_long_samples(results: Results[Settings], values: pd.Series) -> pd.Series:
    """Those of the indices for which we have most of the paper's sample."""
    return values.filter([index for index in values.index if not shortfall(results, index)])


def doubt(results: Results[Settings], indices: Iterable[str]) -> str:
    """Why a claim that singles out these indices cannot be tested, if any sample is too short."""
    names: dict[str, list[str]] = {}
    for index in indices:
        if reason := shortfall(results, index):
            names.setdefault(reason, []).append(name_of(index))
    return " ".join(f"{reason[:-1]} ({', '.join(alike)})." for reason, alike in names.items())


def doubt_if_decisive(
    results: Results[Settings], values: pd.Series, holds: Callable[[pd.Series], bool]
) -> str:
    """A claim about all indices rests on the short samples if it turns without them, either way."""
    long = on_long_samples(results, values)
    if len(long) == len(values) or (len(long) and holds(long) == holds(values)):
        return ""
    short = ", ".join(map(name_of, values.index.difference(long.index, sort=False)))
    return f"The result rests on indices for which we lack most of the paper's sample: {short}."


def scope_of(results: Results[Settings], indices: Iterable[str]) -> list[str]:
    """The indices and the horizon of Tables III and IV."""
    return [*map(name_of, indices), f"horizon {results.settings.horizons[0]}"]


def tested_scope_of(results: Results[Settings], indices: Iterable[str]) -> list[str]:
    """The same for a claim of significance, which a test on fewer months would miss."""
    months = column_of(results, "gains", "raced")
    named = [f"{name_of(index)} in {months.get(index, 0):.0f} months" for index in indices]
    return [*named, *scope_of(results, ())]


def listed(values: pd.Series, digits: str = ".3f") -> str:
    """Each index with its value, for a claim's evidence."""
    return ", ".join(f"{name_of(i)} {value:{digits}}" for i, value in values.items()) or "none"

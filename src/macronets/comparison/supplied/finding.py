"""What the verdict says of supplied forecasts."""

from collections.abc import Sequence

import pandas as pd

from macronets.comparison.design import Design
from macronets.comparison.verdict import LEAST_GAIN, LEVEL, rmse_in_words
from macronets.inputs.names import listing

MOST_NAMED = 3  # sets of forecasts that get a sentence each


def sentences(design: Design, accuracy: pd.DataFrame, names: Sequence[str]) -> list[str]:
    """How each set does against the benchmark, at its longest horizon or its shortest.

    The rule is a network's: a gain of 1%, and an adjusted p-value below 5% divided by the number
    of horizons judged.
    """
    benchmark = design.benchmark
    rivals = [name for name in names if name != benchmark.name]
    shared = accuracy[accuracy["shared_dates"] > 0]
    judged = {name: _judged(shared[shared["model"] == name]) for name in rivals}
    if len(rivals) <= MOST_NAMED:
        return [_sentence(design, name, rows) for name, rows in judged.items()]
    winners = [name for name, rows in judged.items() if rows["wins"].any()]
    return [
        f"Of the {len(rivals)} supplied sets of forecasts, these beat {benchmark.title} "
        f"significantly: {listing(winners) or 'none'}."
    ]


def _judged(rows: pd.DataFrame) -> pd.DataFrame:
    """The longest horizon and the shortest, a win first."""
    horizons = rows["horizon"]
    rows = rows[horizons.isin([horizons.max(), horizons.min()])]
    is_significant = rows["adjusted_pvalue"] * len(rows) < LEVEL
    rows = rows.assign(wins=is_significant & (rows["ratio_to_benchmark"] <= 1 - LEAST_GAIN))
    return rows.sort_values(["wins", "horizon"], ascending=False)


def _sentence(design: Design, name: str, rows: pd.DataFrame) -> str:
    benchmark = design.benchmark
    if rows.empty:
        return f"No forecast of {name} could be scored beside {benchmark.title}."
    row = rows.iloc[0]
    gain = 1 - row["ratio_to_benchmark"]
    if row["wins"]:
        weight = ", which is significant"
    elif gain < LEAST_GAIN:
        weight = ""
    elif pd.isna(row["adjusted_pvalue"]):
        weight = ", but the dates are too few for a test"
    else:
        weight = ", which could be chance"
    count = row["shared_dates"]
    return (
        f"On {count} shared date{'' if count == 1 else 's'} {name} has "
        f"{rmse_in_words(gain, benchmark)} {design.steps(row['horizon'])} ahead{weight}."
    )

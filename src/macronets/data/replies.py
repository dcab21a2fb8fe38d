"""What the replies of all providers have to satisfy."""

import csv
import io
import json
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
import pandas as pd

from macronets.data.client import DownloadError
from macronets.dates.periods import regular

_PERIODS = {"Y": r"\d{4}", "Q": r"\d{4}-?Q[1-4]", "M": r"\d{4}-M?\d\d", "D": r"\d{4}-\d\d-\d\d"}


def _refuse_a_page(text: str) -> None:
    if text.lstrip().startswith("<"):
        raise DownloadError("the reply is an HTML or XML page, not data")


@contextmanager
def json_reply(text: str) -> Iterator[Any]:
    """The parsed reply. If the block does not find in it what it looks for, it is refused."""
    _refuse_a_page(text)
    try:
        yield json.loads(text)
    except (ValueError, LookupError, TypeError, RecursionError) as error:
        raise DownloadError("the reply is not the JSON of a series") from error


def reply_periods(texts: list[str]) -> pd.PeriodIndex:
    """Periods as SDMX writes them."""
    for letter, pattern in _PERIODS.items():
        if all(re.fullmatch(pattern, text) for text in texts):
            texts = [text.replace("M", "") for text in texts]
            try:  # Period's own parser is slow
                if letter in "MD":
                    return pd.to_datetime(texts, format="ISO8601").to_period(letter)
                return pd.PeriodIndex(texts, freq=letter)
            except ValueError as error:
                raise DownloadError("the reply has an impossible date") from error
    raise DownloadError("the reply's dates are not all years, quarters, months or days")


def reply_table(text: str) -> tuple[list[str], list[list[str]]]:
    """The header and the rows of a reply."""
    _refuse_a_page(text)
    try:
        rows = [row for row in csv.reader(io.StringIO(text, newline=""), strict=True) if row]
    except csv.Error as error:
        raise DownloadError(f"the reply is not CSV: {error}") from error
    if len(rows) < 2:
        raise DownloadError("the reply holds no observations")
    if any(len(row) != len(rows[0]) for row in rows):
        raise DownloadError("the reply is not a table: its rows differ in length")
    return [name.strip() for name in rows[0]], rows[1:]


def reply_series(values: pd.Series) -> pd.Series:
    """Dated values in any order, as a regular series from its first to its last observation."""
    try:
        values = values.astype(float).dropna()
    except ValueError as error:
        raise DownloadError(f"the reply has text among its numbers: {error}") from error
    if values.empty:
        raise DownloadError("the reply holds no observations")
    if np.isinf(values).any():
        raise DownloadError("the reply holds an infinite value")
    distinct = values.groupby(level=0).nunique()
    if distinct.max() > 1:
        raise DownloadError(f"the reply has conflicting values for {distinct.idxmax()}")
    return regular(values[~values.index.duplicated()]).rename_axis(None)

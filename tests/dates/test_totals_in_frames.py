"""A year's total among the rows of a frame is left out or refused, and never a period."""

import pandas as pd
import pytest

from macronets import InputError, NoChange, backtest


def numbered(last):
    return [(year, number) for year in (2018, 2019, 2020) for number in range(1, last + 1)]


def last_date(**columns):
    frame = pd.DataFrame(columns)
    frame["value"] = [100.5 + row % 7 for row in frame.index]
    return backtest(frame, NoChange(), 1)["date"].item()


@pytest.mark.parametrize(
    ("labels", "total"),
    [
        ([f"{year}-{number}" for year, number in numbered(5)], "2018-5"),
        ([10 * year + number for year, number in numbered(5)], "20185"),
        ([100 * year + number for year, number in numbered(13)], "201813"),
    ],
)
def test_a_bare_total_is_refused(labels, total):
    with pytest.raises(InputError, match=total):
        last_date(code=labels)


def test_a_period_q05_is_the_total():
    years, numbers = zip(*numbered(5), strict=True)
    assert last_date(year=years, period=[f"Q{number:02}" for number in numbers]) == "2020Q4"

"""A sample that follows the data."""

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from macronets.errors import InputError
from macronets.replication.proportions import Proportions, divide

PAPER = Proportions(200, 50, least_known=60, least_forecast=10, quick_forecast=12, unit="months")


def months(count):
    return pd.period_range("1990-01", periods=count, freq="M")


@settings(derandomize=True, max_examples=60)
@given(st.integers(70, 600), st.booleans())
def test_it_ends_with_the_data_and_is_no_longer_than_the_papers(count, quick):
    found = divide("x", months(count), PAPER, quick=quick)
    assert found.end == str(months(count)[-1])
    assert len(found.periods) == min(count, 200)
    assert found.known >= 60
    assert found.forecast >= 10
    if count >= 80:
        assert found.forecast == (12 if quick else round(len(found.periods) / 4))


def test_dates_that_are_set_are_kept():
    found = divide("x", months(400), PAPER, start="1991-01", split="2015-06", end="2020-12")
    assert (found.start, found.split, found.end) == ("1991-01", "2015-06", "2020-12")


def test_with_a_split_later_data_do_not_move_the_start():
    short, long = (divide("x", months(n), PAPER, split="2010-01") for n in (300, 400))
    assert (short.start, short.known) == (long.start, long.known) == ("1997-08", 150)


@pytest.mark.parametrize(
    ("count", "dates", "words"),
    [
        (69, {}, "x is too short: it has 69 months .* needs 70 months"),
        (300, {"start": "2010-01"}, "the dates that were set leave 60 months"),
        (150, {"split": "1992-01"}, "25 months up to the split"),
    ],
)
def test_too_few_periods_are_refused_with_what_the_design_needs(count, dates, words):
    with pytest.raises(InputError, match=words):
        divide("x", months(count), PAPER, **dates)

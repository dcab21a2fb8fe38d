import numpy as np
import pandas as pd
import pytest

from macronets.dates.periods import extend, frequency, labels, regular, to_periods
from macronets.errors import InputError


@pytest.mark.parametrize(
    ("dates", "expected"),
    [
        (["2019-12-31", "2020-12-31"], ["2019", "2020"]),
        (["2020-07-01", "2020-01-01", "2020-04-01"], ["2020Q3", "2020Q1", "2020Q2"]),
        (["2020-01-31", "2020-02-28", "2020-04-30"], ["2020-01", "2020-02", "2020-04"]),
        (["2020-01-31", "2020-02-03"], ["2020-01-31", "2020-02-03"]),
        (["2020-01-01"], ["2020-01-01"]),
    ],
)
def test_spacing_gives_the_frequency(dates, expected):
    assert labels(to_periods(pd.DatetimeIndex(dates))) == expected
    assert labels(to_periods(pd.DatetimeIndex(dates, tz="Asia/Tokyo"))) == expected


def test_a_missing_month_is_a_gap_and_a_weekend_is_none():
    months = regular(pd.Series([3, 1], pd.PeriodIndex(["2025-11", "2025-09"], freq="M")))
    np.testing.assert_array_equal(months, [1, np.nan, 3])
    days = pd.DatetimeIndex(["2025-10-02", "2025-10-03", "2025-10-06"])
    assert labels(regular(pd.Series([np.nan, 1, 2], days)).index) == ["2025-10-03", "2025-10-06"]
    np.testing.assert_array_equal(regular(pd.Series([1, 2], [4, 6])), [1, np.nan, 2])


@pytest.mark.parametrize(
    ("index", "message"),
    [
        (pd.Index(["a", "b", "c"]), "must hold periods"),
        (pd.DatetimeIndex(["2020-01-01", None, "2020-03-01"]), "has no date"),
        (pd.PeriodIndex(["2020", "2021", "2021"], freq="Y"), "2021 occurs more than once"),
        (pd.period_range("2020", periods=3, freq="h"), "not annual, quarterly"),
    ],
)
def test_an_unusable_index_is_refused(index, message):
    with pytest.raises(InputError, match=message):
        regular(pd.Series(1.0, index))


def test_extend_keeps_to_the_weekdays_seen():
    week = pd.period_range("2025-10-06", "2025-10-10", freq="D")
    assert labels(extend(week, 2))[-2:] == ["2025-10-13", "2025-10-14"]
    quarters = extend(pd.period_range("2025Q3", periods=2, freq="Q"), 1)
    assert (frequency(quarters), labels(quarters)[-1]) == ("Q", "2026Q1")

import numpy as np
import pandas as pd
import polars as pl
import pytest
from calendars import CALENDARS, CONTAINERS, dates_of, spellings
from hypothesis import given, settings
from hypothesis import strategies as st

from macronets import InputError, LeastSquares, NoChange, Recursive, backtest, read_series
from macronets.dates.periods import extend, labels
from macronets.inputs.given import with_predictors
from macronets.inputs.series import observed

AR = {"ar": Recursive(LeastSquares(), 2)}
VALUES = np.random.default_rng(0).standard_normal(60).cumsum()
MONTHS = pd.date_range("2005-01-01", periods=60, freq="MS")


def read(y):
    ((name, given),) = with_predictors(y).items()
    return observed(given.values, name)


@settings(max_examples=100, derandomize=True, deadline=None)
@given(st.sampled_from(list(CALENDARS)), st.sampled_from(list(CONTAINERS)), st.data())
def test_any_calendar_and_container_gives_the_same_forecasts_on_the_right_dates(
    calendar, container, data
):
    start = pd.Timestamp("1972-01-01") + pd.Timedelta(days=data.draw(st.integers(0, 9000)))
    dates, names = dates_of(calendar, start, 63)
    written = spellings(calendar, dates[:60], names[:60])
    y = pd.Series(VALUES, written[data.draw(st.sampled_from(list(written)))])
    run = backtest(CONTAINERS[container](y), AR, [names[59]], 3)
    assert list(run["date"]) == names[60:]
    assert list(run["forecast"]) == list(backtest(VALUES, AR, [59], 3)["forecast"])


@pytest.mark.parametrize("calendar", CALENDARS)
def test_files_and_objects_get_one_calendar(calendar, tmp_path):
    dates, names = dates_of(calendar, "1975-01-01", 62)
    for spelling, index in spellings(calendar, dates[:60], names[:60]).items():
        y = pd.Series(VALUES, index, name="value").drop(index[30])
        found = [read(y)]
        if spelling in ("dates", "labels", "ends", "holidays", "yyyymm", "to UTC"):
            y.rename_axis("date").to_csv(tmp_path / "y.csv")
            found.append(read(read_series(tmp_path / "y.csv")))
        kept = [n for n in range(62) if n != 30 or calendar != "business"]
        for series in found:
            assert labels(extend(series.index, 2)) == [names[n] for n in kept], spelling
            np.testing.assert_allclose(series.dropna(), y)


@pytest.mark.parametrize("zone", ["Europe/Berlin", "Europe/London", "Australia/Sydney"])
@pytest.mark.parametrize("calendar", ["monthly", "business"])
def test_local_midnights_in_utc_keep_their_day(calendar, zone):
    dates, names = dates_of(calendar, "2015-02-01", 60)
    index = dates.tz_localize(zone).tz_convert("UTC")
    for written in (index, index.tz_localize(None), index.astype(str)):
        assert labels(read(pd.Series(VALUES, written)).index) == names


def test_a_closing_time_stays_on_its_day():
    for calendar, dates in (("monthly", MONTHS + pd.offsets.MonthEnd()), ("business", None)):
        plain, names = dates_of(calendar, "2005-01-01", 60)
        closes = (plain if dates is None else dates) + pd.Timedelta(hours=16)
        assert (
            labels(read(pd.Series(VALUES, closes.tz_localize("America/New_York"))).index) == names
        )


@pytest.mark.parametrize(
    ("columns", "first", "last"),
    [
        ({"Year": MONTHS.year, "Month": MONTHS.month}, "2005-01", "2009-12"),
        ({"year": MONTHS.year, "month": MONTHS.month_name()}, "2005-01", "2009-12"),
        (
            {"year": np.repeat(range(1990, 2005), 4), "quarter": [1, 2, 3, 4] * 15},
            "1990Q1",
            "2004Q4",
        ),
        ({"t": [10 * (1990 + n // 4) + n % 4 + 1 for n in range(60)]}, "1990Q1", "2004Q4"),
        ({"q": [f"Q{n % 4 + 1} {1990 + n // 4}" for n in range(60)]}, "1990Q1", "2004Q4"),
        ({"jahr": range(1950, 2010)}, "1950", "2009"),
        ({"when": MONTHS.strftime("%b %Y"), "country": "DE"}, "2005-01", "2009-12"),
        ({"TIME_PERIOD": MONTHS.strftime("%YM%m")}, "2005-01", "2009-12"),
        (
            {"week": pd.date_range("2020-01-06", periods=60, freq="7D").strftime("%G-W%V")},
            "2020-01-06",
            "2021-02-22",
        ),
    ],
)
def test_dates_in_columns(columns, first, last):
    y = read(pd.DataFrame({"value": VALUES} | columns))
    assert (labels(y.index)[0], labels(y.index)[-1], list(y)) == (first, last, list(VALUES))


def test_numbers_that_are_no_dates_stay_steps_and_values():
    assert labels(read(pd.Series(VALUES, range(100, 160))).index)[0] == "100"
    assert list(read(pl.Series("p", VALUES)).index) == list(range(60))
    counts = pd.DataFrame({"sales": 1900 + np.round(10 * VALUES)})
    assert list(read(counts)) == list(counts["sales"])


def test_row_numbers_that_look_like_years_yield_to_a_column_of_dates():
    y = read(pd.DataFrame({"date": MONTHS, "value": VALUES}, range(1900, 1960)))
    assert list(y.index) == list(MONTHS.to_period("M"))


def test_weeks_are_read_as_pandas_writes_them():
    weeks = pd.period_range("2020-01-06", periods=60, freq="W-FRI")
    assert list(read(pd.Series(VALUES, weeks.astype(str))).index) == list(weeks)


def test_a_masked_value_is_missing():
    assert list(np.flatnonzero(read(np.ma.masked_equal(VALUES, VALUES[7])).isna())) == [7]


@pytest.mark.parametrize(
    ("rows", "columns", "message"),
    [
        (range(6), range(1990, 2000), "across the columns, from 1990"),
        (list("abcdef"), MONTHS[:10].strftime("%Y-%m"), "across the columns, from 2005-01"),
        (MONTHS[:6], [f"CPI05M{month}" for month in range(1, 11)], "read_vintages"),
    ],
)
def test_headings_that_are_dates_are_not_taken_for_names(rows, columns, message):
    with pytest.raises(InputError, match=message):
        with_predictors(pd.DataFrame(VALUES.reshape(6, 10), rows, columns))


def test_a_stray_saturday_is_not_forecast():
    days = pd.bdate_range("2024-01-01", periods=59).append(pd.DatetimeIndex(["2024-02-03"]))
    run = backtest(pd.Series(VALUES, days), {"rw": NoChange()}, ["2024-03-21"], 2)
    assert list(run["date"]) == ["2024-03-22", "2024-03-25"]


@pytest.mark.parametrize(
    ("index", "message"),
    [
        (pd.date_range("2020", periods=60, freq="h"), "fall in one period"),
        (pd.date_range("2020", periods=60, freq="SMS"), "keep to no calendar"),
        (pd.date_range("2020", periods=60, freq="28D"), "keep to no calendar"),
        (MONTHS - pd.Timedelta(hours=1), "ends of months, or their starts in another time zone"),
        (MONTHS.to_period("D").asi8, "may count days from 1900"),
        (pd.bdate_range("2020", periods=60).to_period("D").asi8, "may count days from 1900"),
        (np.arange(60) * 1000, "neither steps nor dates"),
        (np.arange(60)[::-1], "numbered out of order"),
        (np.linspace(0, 1, 60), "neither whole numbers nor fractions of a year"),
    ],
)
def test_dates_that_cannot_be_continued_are_refused(index, message):
    with pytest.raises(InputError, match=message):
        backtest(pd.Series(VALUES, index), AR, slice(None), errors="record")


@pytest.mark.parametrize("keys", ["AB", (1, 2)])
def test_a_long_frame_is_split_by_the_columns_that_tell_its_series_apart(keys):
    rows = pd.DataFrame({"unit": "index", "time": MONTHS, "value": VALUES, "sales": range(60)})
    frame = pd.concat(rows.assign(place=key) for key in keys)
    assert list(with_predictors(frame, "sales")) == [str(key) for key in keys]
    flagged = with_predictors(frame.assign(flag=([None] * 58 + ["p"] * 2) * 2))
    assert list(flagged[f"{keys[1]}.value"].values) == list(VALUES)


@pytest.mark.parametrize(
    "column",
    [MONTHS.strftime("%y/%j"), [*MONTHS.astype(str)[:-1], "total"], MONTHS.to_period("D").asi8],
)
def test_a_column_of_unclear_dates_is_not_passed_over(column):
    with pytest.raises(InputError, match="to_datetime"):
        read(pd.DataFrame({"when": column, "value": VALUES}))


def test_two_columns_of_dates_are_refused():
    frame = pd.DataFrame({"start": MONTHS, "end": MONTHS.shift(1), "value": VALUES})
    with pytest.raises(InputError, match="start and end all hold dates"):
        read(frame)

"""The outlook table and the frame, against pandas' own grouping."""

import numpy as np
import pandas as pd
import pytest
from simulated_series import random_walk, sample, seasonal_prices, white_noise

from macronets import InputError, embedded_series, forecast

PRICES = sample(seasonal_prices, 236)  # to August 1989


def column(table, frequency, measure, name="value"):
    rows = table[(table["frequency"] == frequency) & (table["measure"] == measure)]
    return rows.set_index("period")[name]


def means(values, unit):
    return values.groupby(values.index.asfreq(unit).astype(str)).mean()


def growth(values, lag):
    return 100 * (values / values.shift(lag) - 1)


def test_history_is_joined_to_the_forecasts_and_to_the_paths():
    result = forecast(PRICES, 20, transform="log")
    table, frame, paths = result.table(), result.frame(), result.paths(20_000)
    paths.insert(0, "point", frame["forecast"])
    history = pd.DataFrame(np.tile(PRICES[-60:], (paths.shape[1], 1)).T, PRICES.index[-60:])
    joined = pd.concat([history.set_axis(paths.columns, axis=1), paths])
    quarters, years = means(joined, "Q"), means(joined, "Y")
    fourths = growth(quarters, 4).filter(like="Q4", axis=0).rename(lambda label: label[:4])
    expected = {
        ("quarter", "average"): quarters,
        ("quarter", "qoq"): growth(quarters, 1),
        ("quarter", "yoy"): growth(quarters, 4),
        ("year", "average"): years,
        ("year", "yoy"): growth(years, 1),
        ("year", "q4_on_q4"): fourths,
    }
    for key, values in expected.items():
        found = column(table, *key)
        np.testing.assert_allclose(found, values.loc[found.index, "point"])
        upper = column(table, *key, "upper_80").dropna()
        shares = values.loc[upper.index].lt(upper, axis=0).mean(axis=1)
        np.testing.assert_allclose(shares, 0.9, atol=0.015)
    assert column(table, "year", "yoy", "status").to_dict() == {
        "1987": "observed",
        "1988": "observed",
        "1989": "partly forecast",
        "1990": "forecast",
    }
    assert column(table, "quarter", "yoy").index[-1] == "1991Q1"
    assert table["lower_80"].isna().equals(table["status"] == "observed")


@pytest.mark.parametrize("shift", [0, 8])
def test_a_rate_or_a_balance_changes_in_its_own_units(shift):
    y = sample(white_noise, 60, frequency="Q") + shift
    result = forecast(y, 4)
    table = result.table()
    assert set(table["unit"]) == {"series"}
    change = result.forecasts["forecast"].mean() - y[-4:].mean()
    assert column(table, "year", "yoy")["1985"] == pytest.approx(change)
    ends = column(table, "quarter", "average", "upper_95").dropna()
    np.testing.assert_allclose(ends, result.forecasts["upper_95"])
    assert "change on year before" in str(result)


@pytest.mark.parametrize(
    ("name", "end", "options", "unit"),
    [
        ("usa_cpi", "1980-12", {}, "percent"),
        ("usa_cpi", "1980-12", {"bounds": (0, 100)}, "series"),
        ("usa_unemployment", "2010-12", {}, "series"),
    ],
)
def test_an_index_that_ends_before_its_base_year_grows_in_percent(name, end, options, unit):
    y = embedded_series(name)[:end]
    assert y.max() < 100
    result = forecast(y, 12, **options)
    table = result.table()
    assert set(table.loc[table["measure"] != "average", "unit"]) == {unit}
    assert ("taken for a rate" in result._repr_html_()) == (unit == "series")


def test_a_rate_that_has_only_risen_is_no_index():
    y = 3 + 0.2 * np.arange(40) + 0.1 * sample(white_noise, 40, frequency="Q")
    assert set(forecast(y, 4).table()["unit"]) == {"series"}


@pytest.mark.parametrize(("frequency", "horizon"), [("Y", 2), ("2Q", 4), ("W", 70), ("D", 420)])
def test_other_frequencies_are_averaged_over_whole_years(frequency, horizon):
    y = sample(random_walk, 1100 if frequency == "D" else 160, frequency=frequency) + 100
    result = forecast(y, horizon, transform="log")
    frame, table = result.frame(), result.table()
    joined = frame["observed"].fillna(frame["forecast"])
    found = column(table, "year", "average")
    expected = joined.groupby(joined.index.asfreq("D", "E").year.astype(str)).mean()
    np.testing.assert_allclose(found, expected[found.index])
    assert found.index[-1] == expected.index[-1 if frequency in ("Y", "2Q") else -2]
    assert ("quarter" in set(table["frequency"])) == (frequency in "WD")


def test_fiscal_quarters_keep_to_their_own_year():
    y = sample(random_walk, 61, frequency="Q-MAR") + 100
    result = forecast(y, 4, transform="log")
    assert str(y.index[-1]) == "1985Q4"
    found = column(result.table(), "year", "average")
    assert list(found[-2:]) == pytest.approx([y[-4:].mean(), result.forecasts["forecast"].mean()])


def test_excluded_values_stay_in_the_history_and_missing_ones_are_marked():
    y = PRICES.mask(PRICES.index == "1987-05")
    y["1988-10":"1988-12"] *= 1.1
    result = forecast(y, 4, transform="log", report="yoy", exclude="1988Q4")
    table = result.table()
    assert column(table, "year", "average")["1988"] == pytest.approx(y["1988":"1988"].mean())
    assert column(table, "year", "average", "status")["1987"] == "interpolated"
    assert column(table, "year", "yoy", "status")["1988"] == "interpolated"
    last = result.forecasts.iloc[-1]
    assert last["yoy"] == pytest.approx(100 * (last["forecast"] / y["1988-12"] - 1))


def test_the_frame_has_history_and_forecasts_on_one_index():
    result = forecast(PRICES, 3, transform="log", report="mom,yoy")
    frame = result.frame()
    assert frame.index.equals(pd.period_range("1970-01", "1989-11", freq="M"))
    np.testing.assert_allclose(frame["observed"][:-3], PRICES)
    np.testing.assert_allclose(frame["mom_observed"][:-3], growth(PRICES, 1), atol=1e-9)
    np.testing.assert_allclose(frame["yoy_upper_80"][-3:], result.forecasts["yoy_upper_80"])
    assert frame["forecast"].notna().equals(frame["observed"].isna())
    assert list(result.forecasts["date"]) == ["1989-09", "1989-10", "1989-11"]


def test_a_series_without_dates_has_a_frame_and_no_table(tmp_path):
    result = forecast(PRICES.to_numpy(), 2)
    assert list(result.frame().index[-3:]) == [235, 236, 237]
    with pytest.raises(InputError, match="has no dates"):
        result.table()
    result.save(tmp_path)
    assert not (tmp_path / "outlook.csv").exists()


def test_the_table_has_the_intervals_that_were_asked_for(tmp_path):
    result = forecast(PRICES, 16, transform="log")
    year = result.table(levels=[50, 90]).query("period == '1990' and measure == 'average'").iloc[0]
    expected = result.paths(20_000)["1990":].mean().quantile([0.05, 0.25, 0.75, 0.95])
    ends = year[["lower_90", "lower_50", "upper_50", "upper_90"]].astype(float)
    np.testing.assert_allclose(ends, expected, atol=0.03 * np.ptp(expected))
    assert "By year, with 90% intervals" in result.save(tmp_path, levels=[50, 90]).read_text()
    assert {"lower_50", "lower_80"} < set(pd.read_csv(tmp_path / "outlook.csv"))

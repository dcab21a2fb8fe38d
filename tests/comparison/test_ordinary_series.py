"""Kinds of series on which a forecast can be absurd, over sizes, frequencies and times of year."""

import numpy as np
import pandas as pd
import pytest
from dateutil.easter import easter
from scipy.signal import lfilter

from macronets import Ensemble, Theta, backtest, compare, embedded_series, forecast
from macronets.forecasting.protocol import Past

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

SHAPES = {
    "M": np.array([80, 78, 90, 95, 100, 102, 104, 100, 98, 105, 125, 180]) / 100,
    "Q": np.array([80, 100, 95, 150]) / 100,
}
YEAR = {"M": 12, "Q": 4}
# The years in which the lunar New Year fell in January.
JANUARY_FEASTS = (2001, 2004, 2006, 2009, 2012, 2014, 2017, 2020, 2023, 2025)


class Case:
    """Some years of periods that end anywhere in the year, and one more year to forecast."""

    def __init__(self, frequency, years, seed):
        self.rng, self.year = np.random.default_rng(seed), YEAR[frequency]
        end = pd.Period("2023-12", frequency) + seed * 5 % self.year
        self.index = pd.period_range(
            end=end + self.year, periods=(years + 1) * self.year, freq=frequency
        )
        self.years = np.arange(len(self.index)) / self.year
        self.season = (self.index.month.to_numpy() - 1) * self.year // 12
        self.shape, self.unit = SHAPES[frequency][self.season], 10.0 ** (3 * (seed % 3) - 2)

    def noise(self, size):
        return self.rng.normal(0, size, len(self.index))

    def latest(self, count):
        """One from `count` periods before the end of the known values on."""
        return np.arange(len(self.index)) >= len(self.index) - self.year - count

    def run(self, values, **options):
        """The forecasts in the units of `values`, with the outcomes."""
        y = pd.Series(self.unit * np.asarray(values), self.index)
        result = forecast(y.iloc[: -self.year], self.year, cores=1, **options)
        self.text = str(result)
        table = result.forecasts.select_dtypes(float) / self.unit
        return table.assign(truth=np.asarray(values)[-self.year :])


def cases(*years, frequencies="MQ", seeds=3):
    grid = [(f, n, seed) for f in frequencies for n in years for seed in range(seeds)]
    return pytest.mark.parametrize("case", grid, indirect=True, ids=str)


@pytest.fixture
def case(request):
    return Case(*request.param)


def misses(table):
    return (table["forecast"] / table["truth"] - 1).abs()


def holds(table, values):
    return (table["lower_95"] <= values) & (values <= table["upper_95"])


@cases(6, 20)
def test_a_season_that_grows_with_the_level_is_proportional(case):
    values = case.shape * np.exp(0.06 * case.years + case.noise(0.01))
    assert misses(case.run(values)).mean() < 0.04
    assert "in proportion" in case.text and "Shocks" not in case.text
    assert misses(case.run(values, transform="none")).mean() < 0.08
    assert "in proportion" not in case.text


@cases(8, 20)
@pytest.mark.parametrize(("zeros", "sign"), [(0, -1), (1, 1), (3, 1), (3, -1)])
def test_a_spell_of_zeros_or_a_minus_sign_leaves_the_seasons_proportional(case, zeros, sign):
    is_shut = case.latest(2 * case.year + 1) & ~case.latest(2 * case.year + 1 - zeros)
    values = sign * ~is_shut * case.shape * np.exp(0.08 * case.years + case.noise(0.01))
    assert misses(case.run(values)).mean() < 0.05 and "in proportion" in case.text


@cases(8, 20)
def test_a_seasonal_series_that_has_stopped_gets_no_more_peaks(case):
    values = case.shape * np.exp(0.06 * case.years + case.noise(0.02))
    table = case.run(values * ~case.latest(case.year + 2))
    assert table["forecast"].max() < 0.05 * values.max() and holds(table, 0).all()


@cases(6, 20)
@pytest.mark.parametrize("rate", [0.3, 0.8])
def test_the_intervals_of_intermittent_counts_hold_zero(case, rate):
    counts = case.rng.poisson(rate, len(case.index)) * case.rng.integers(1, 20, len(case.index))
    assert (case.run(counts.astype(float))["lower_80"] == 0).all()


@cases(20)
def test_a_season_of_constant_size_is_not(case):
    assert misses(case.run(100 * case.shape + 15 * case.years + case.noise(1))).mean() < 0.02
    assert "adjusted for seasons." in case.text


@cases(6, 20)
def test_a_total_for_the_year_to_date_starts_again(case):
    flow = pd.Series(np.exp(0.04 * case.years + case.noise(0.03)))
    total = flow.groupby(case.index.year).cumsum().to_numpy()
    assert (
        misses(case.run(np.where(case.index.year > case.index.year[0], total, np.nan))).max() < 0.2
    )


@cases(2, 3)
def test_two_or_three_years_show_a_strong_season(case):
    if len(case.index) - case.year >= 10:
        assert misses(case.run(case.shape * (1 + case.noise(0.01)))).max() < 0.1


@cases(4, 20)
def test_a_closed_season_is_forecast_as_zero(case):
    is_open = (case.season >= case.year // 4) & (case.season < 10)
    table = case.run(is_open * case.shape * np.exp(0.04 * case.years + case.noise(0.05)))
    closed = table["truth"] == 0
    assert (table[closed] == 0).all(axis=None) and "exactly zero" in case.text
    assert misses(table[~closed]).mean() < 0.15


def test_scattered_zeros_are_no_closed_season():
    months = pd.period_range("2015-01", periods=60, freq="M")
    counts = np.random.default_rng(0).poisson(0.6, (20, 60))
    assert not any("exactly zero" in str(forecast(pd.Series(row, months))) for row in counts)


@cases(6, 20)
def test_a_season_that_is_never_published_spoils_no_other(case):
    values = case.shape * np.exp(0.04 * case.years + case.noise(0.01))
    absent = case.season[-1 - case.year // 2]
    assert misses(case.run(np.where(case.season == absent, np.nan, values))).max() < 0.08


@pytest.mark.parametrize("frequency", "MQ")
def test_a_yearly_rise_of_uncertain_size_widens_the_intervals_from_its_season_on(frequency):
    held, ratios = [], []
    for seed in range(12):
        case = Case(frequency, 10 + seed, seed)
        rises = case.season == (case.season[-1] + case.year // 2 + 1) % case.year
        table = case.run(np.exp(np.cumsum(rises * (0.04 + case.noise(0.012)))))
        step = rises[-case.year :].argmax()
        widths = table["upper_80"] - table["lower_80"]
        held.append(holds(table, table["truth"])[step])
        ratios.append(widths[step] / widths[0])
    assert np.mean(held) >= 0.8 and np.median(ratios) > 3


@pytest.mark.parametrize("frequency", "MQ")
@pytest.mark.parametrize("wobble", [0, 0.001])
def test_a_few_yearly_rises_give_intervals_that_hold_the_next(frequency, wobble):
    held = []
    for seed in range(30):
        case = Case(frequency, 4 + seed % 4, seed)
        rises = (case.season == seed % case.year) * (0.04 + case.noise(0.015))
        table = case.run(np.exp(np.cumsum(rises + case.noise(wobble))))
        held.append(holds(table, table["truth"]).iloc[-1])
    assert np.mean(held) >= 0.85


@cases(4, 15)
def test_a_tariff_stays_flat_until_its_season_and_after_it(case):
    rises = case.season == 1
    table = case.run(np.exp(np.cumsum(rises * (0.04 + case.noise(0.01)))), transform="log")
    moves = np.diff(np.log(table["forecast"]))
    coming = rises[-case.year + 1 :]
    np.testing.assert_allclose(moves[~coming], 0, atol=1e-9)
    np.testing.assert_allclose(moves[coming], 0.04, atol=0.02)
    assert "only in fixed seasons" in case.text


@cases(12, 20)
@pytest.mark.parametrize("size", [-10, 30])
def test_easter_is_followed_between_march_and_april(case, size):
    feasts = pd.PeriodIndex([easter(year) for year in range(2000, 2030)], freq=case.index.freq)
    table = case.run(100 + case.years + size * case.index.isin(feasts) + case.noise(0.7))
    assert misses(table).max() < 0.04 and "for Easter" in case.text


@cases(10, 20, frequencies="M")
def test_the_lunar_new_year_is_followed_between_january_and_february(case):
    is_feast = case.index.month == np.where(case.index.year.isin(JANUARY_FEASTS), 1, 2)
    table = case.run(np.exp(0.07 * case.years - 0.25 * is_feast + case.noise(0.01)))
    assert misses(table).max() < 0.06 and "lunar New Year" in case.text


@cases(12, 20)
def test_a_total_over_days_allows_for_the_leap_day(case):
    days = (case.index.end_time - case.index.start_time).days + 1
    table = case.run(days * (1 + case.noise(0.001)))
    assert misses(table).max() < 0.006 and "leap years" in case.text


def test_moving_dates_are_seldom_found_where_there_are_none():
    found = 0
    for seed in range(60):
        case = Case("MQ"[seed % 2], 5 + seed // 3, seed)
        case.run(100 * case.shape + case.noise(1).cumsum() + seed % 3 * case.noise(1))
        found += "seasons and for" in case.text
    assert found <= 2


@pytest.mark.parametrize(("days", "end"), [(400, "2024-11-20"), (1500, "2023-02-10")])
@pytest.mark.parametrize(("day", "size"), [(1, 80), (15, -25)])
def test_a_peak_on_a_day_of_each_month_is_forecast(days, end, day, size):
    index = pd.date_range(end=end, periods=days + 35)
    truth = pd.Series(100.0 + size * (index.day == day), index)
    y = truth + np.random.default_rng(days).normal(0, 3, len(index))
    made = forecast(y.iloc[:days], 35).forecasts["forecast"].to_numpy()
    assert np.abs(made - truth.iloc[days:]).max() < 8


@pytest.mark.parametrize("frequency", ["D", "B"])
@pytest.mark.parametrize(("days", "end"), [(800, "2024-07-15"), (2000, "2023-03-01")])
def test_days_follow_their_yearly_cycle(frequency, days, end):
    index = pd.date_range(end=end, periods=days + 120, freq=frequency)
    truth = pd.Series(100 + 40 * np.cos(2 * np.pi * index.day_of_year / 365.25), index)
    y = truth + np.random.default_rng(days).normal(0, 3, len(index))
    result = forecast(y.iloc[:days], 120)
    assert np.abs(result.forecasts["forecast"].to_numpy() - truth.iloc[days:]).max() < 8
    assert "yearly cycle" in str(result)


@cases(10, 25)
@pytest.mark.parametrize("size", [-7, 20])
def test_a_level_that_has_stood_for_eight_periods_is_kept(case, size):
    table = case.run(100 + size * case.latest(8) + case.noise(1))
    assert holds(table, 100 + size).all()
    assert (table["forecast"] - 100 - size).abs().max() < 0.4 * abs(size)


@cases(10, 25)
@pytest.mark.parametrize(("size", "trend"), [(-15, 0), (40, 0), (40, 2)])
def test_a_last_spike_fades_where_surprises_do_and_the_interval_holds_both(case, size, trend):
    course = 100 + trend * case.years
    table = case.run(course + size * case.latest(1) + case.noise(1))
    course = course[-case.year :]
    assert abs(table["forecast"].iloc[-1] - course[-1]) < 0.3 * abs(size)
    assert holds(table, course + 0.9 * size).all() and "to fade" in case.text


@pytest.mark.parametrize("frequency", "MQ")
@pytest.mark.parametrize("age", [1, 3])
def test_a_young_step_lasts_where_surprises_do_and_the_interval_holds_both(frequency, age):
    kept = []
    for seed in range(15):
        case = Case(frequency, 10 + seed, seed)
        walk = 200 + case.noise(1).cumsum()
        table, level = case.run(walk - 50 * case.latest(age)), walk[-case.year - 1]
        assert holds(table, level - 50).iloc[-1]
        starts_there = abs(table["forecast"].iloc[0] - level + 50) < 5
        kept.append(starts_there and holds(table, level - 8).all() and "to last" in case.text)
    assert np.mean(kept) > 0.8  # a walk can look by chance as if its surprises faded


@pytest.mark.parametrize("last", ["2020Q2", "2020Q3", "2020Q4"])
@pytest.mark.parametrize("transform", ["auto", "level"])
def test_growth_returns_to_its_mean_after_the_pandemic(last, transform):
    growth = 400 * np.log(embedded_series("usa_real_gdp")).diff()
    path = forecast(growth[:last], 8, transform=transform).forecasts["forecast"]
    assert path.iloc[4:].between(0, 6).all()


@cases(10, 25)
@pytest.mark.parametrize("storm", [(-9, -14), (12, 6, 11), (-7, 9, -2), (-25, 6, 8)], ids=str)
def test_a_cluster_of_shocks_is_no_new_level(case, storm):
    values = case.noise(1)
    values[-case.year - len(storm) : -case.year] = storm
    assert abs(case.run(values)["forecast"].iloc[-1]) < 0.3 * np.abs(storm).max()


@pytest.mark.parametrize("last", ["2008-11", "2008-12"])
def test_two_months_of_falling_prices_are_not_carried_on(last):
    inflation = 1200 * np.log(embedded_series("usa_cpi_sa")).diff()
    later = forecast(inflation[:last], 12).forecasts["forecast"].iloc[6:].mean()
    assert later > 0.3 * inflation["2008-11"]


@pytest.mark.parametrize("last", ["2020-06", "2020-07", "2020-12"])
def test_unemployment_does_not_keep_falling_as_it_did_in_2020(last):
    changes = embedded_series("usa_unemployment").diff()
    assert forecast(changes[:last], 12).forecasts["forecast"].sum() > -3


@pytest.mark.parametrize("first", ["2005", "2010", "2014"])
@pytest.mark.parametrize("last", ["2020Q2", "2020Q3"])
def test_a_few_years_of_growth_show_that_its_shocks_fade(first, last):
    growth = 400 * np.log(embedded_series("usa_real_gdp")).diff()
    assert forecast(growth[first:last], 8).forecasts["forecast"].iloc[4:].between(-1, 6).all()


@cases(10, 25)
@pytest.mark.parametrize("length", [2, 4])
def test_a_rebound_ends_the_slump_before_it(case, length):
    is_rebound = case.latest(2) & ~case.latest(1)
    is_slump = case.latest(2 + length) & ~case.latest(2)
    table = case.run(2 - 20 * is_slump + 15 * is_rebound + case.noise(1))
    assert (table["forecast"].iloc[2:] - 2).abs().max() < 5


@cases(10, 25)
def test_a_shock_that_is_taken_to_fade_slowly_may_go_at_once(case):
    calm = lfilter([1], [1, -0.6], case.noise(1))
    assert holds(case.run(calm + 60 * case.latest(1)), 0).all()


@cases(15)
@pytest.mark.parametrize("count", [2, 7])
def test_a_jump_within_a_span_that_is_excluded_to_the_end_may_be_undone(case, count):
    walk = 200 + case.noise(1).cumsum()
    span = f"{case.index[-case.year - count]}:"
    table = case.run(walk + 60 * case.latest(count), exclude=span)
    assert holds(table, walk[-case.year - 1] + 10).all()


@cases(30)
@pytest.mark.parametrize("share", [0.4, 0.75])
def test_a_long_gap_leaves_the_intervals_their_width(case, share):
    is_gap = case.latest(int(share * len(case.index))) & ~case.latest(2)
    first = case.run(np.where(is_gap, np.nan, 200 + case.noise(1).cumsum())).iloc[0]
    assert 0.6 < (first["upper_95"] - first["lower_95"]) / 3.92 < 2


@cases(6, 8, 12, seeds=4)
def test_noise_in_logs_keeps_near_its_range(case):
    values = np.exp(0.6 * case.rng.standard_t(3, len(case.index)).clip(-5, 2))
    assert case.run(values, transform="log")["upper_95"].max() < 10 * values.max()


def test_the_members_that_follow_a_cycle_outweigh_theta():
    y = np.log(embedded_series("lynx"))
    model = Ensemble()
    model.specify(Past(y.to_numpy(), np.empty((len(y), 0)), y.index[-1]), range(1, 7), 0)
    weights = dict(zip(model.members_, model.weights_, strict=True))
    assert weights["theta"] < 0.6 * weights["ar"]


@pytest.mark.parametrize("end", ["2018-03", "2020-09", "2022-01"])
def test_rounded_values_at_the_start_of_the_window_are_no_shocks(end):
    notes = forecast(embedded_series("usa_cpi_sa")[:end], transform="log").notes
    start = pd.Period(end).year - 50
    assert not any(f"{year}-" in note for note in notes for year in (start, start + 1))


@cases(10, 30)
@pytest.mark.parametrize("sign", [1, -1])
def test_a_series_that_has_never_crossed_zero_is_not_expected_to(case, sign):
    rate = 8 + 3 * np.sin(case.years) + case.noise(0.2)
    rate[-2 * case.year : -case.year] = np.linspace(rate[-2 * case.year], 0.15, case.year)
    assert (sign * case.run(sign * rate).drop(columns="truth") >= 0).all(axis=None)
    assert "has never been" in case.text
    lifted = case.run(sign * rate, bounds=(-np.inf, np.inf))
    assert (sign * lifted < 0).any(axis=None) and "has never been" not in case.text


def newly_seasonal(case):
    """Seasons that began four years ago, which an autoregression of the whole past cannot learn."""
    seasons = 100 * (case.shape - 1) * case.latest(4 * case.year)
    return (
        100
        + seasons
        + 5 * case.years
        + case.noise(0.5)
        + ~case.latest(4 * case.year) * case.noise(25)
    )


@cases(30)
def test_the_ensemble_leans_on_a_plain_rule_that_has_lately_done_far_better(case):
    assert misses(case.run(newly_seasonal(case), seasonal=False)).mean() < 0.03
    assert "a plain rule, last year's value" in case.text
    case.run(100 * case.shape + 5 * case.years + case.noise(0.5))
    assert "leans" not in case.text


def retail(seed=0):
    """Proportional seasons, Easter and a closed January."""
    case = Case("M", 14, seed)
    feasts = pd.PeriodIndex([easter(year) for year in range(2000, 2030)], freq="M")
    logs = 0.06 * case.years + 0.2 * case.index.isin(feasts) + case.noise(0.01).cumsum()
    return pd.Series((case.season > 0) * case.shape * np.exp(logs), case.index, name="y")


def test_the_benchmarks_of_a_comparison_know_the_calendar_as_the_ensemble_does():
    y = retail()
    result = compare(y, 6, models="theta,drift", origins=24, cores=1)
    errors = result.accuracy.query("horizon == 1").set_index("model")["rmse"]
    assert (errors[["ar", "theta", "drift", "ensemble"]] < 0.02 * y.iloc[-24:].mean()).all()
    assert set(result.backtest["scale"]) == {"original"}
    assert "seasons and for Easter, in proportion" in str(result)
    shown = result.forecasts.query("model == 'ensemble'").reset_index()
    alone = forecast(y, 6).forecasts
    np.testing.assert_allclose(shown["forecast"], alone["forecast"])
    np.testing.assert_allclose(shown["upper_80"], alone["upper_80"], rtol=0.03)


def test_a_comparison_says_that_the_ensemble_leans():
    case = Case("Q", 30, 0)
    y = pd.Series(newly_seasonal(case), case.index)
    assert "so it leans" in str(compare(y, 2, models="", origins=8, seasonal=False, cores=1))


@pytest.mark.parametrize("later", [0.0, -5.0, 300.0])
def test_a_future_that_rules_out_logs_changes_no_earlier_forecast(later):
    y = retail()
    changed = y.mask(y.index > y.index[-8], later + np.arange(len(y)) % 2)

    def made(series):
        raced = compare(series, 2, models="", origins=12, cores=1).backtest
        own = backtest(series, {"e": Ensemble(), "t": Theta()}, 12, [1, 2], respecify_every=None)
        return pd.concat([raced, own])

    before, after = made(y), made(changed)
    early = before["origin"].to_numpy() <= str(y.index[-8])
    assert list(before["forecast"][early]) == list(after["forecast"][early])
    assert after["forecast"].notna().all() and not before["forecast"].equals(after["forecast"])

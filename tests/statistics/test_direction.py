import numpy as np
import pytest
from scipy import stats

from macronets.statistics.direction import henriksson_merton, pesaran_timmermann, success_ratio


def signs_with(n_down, n_up, n_pred_down, n_correct_down, **_):
    false_alarms = n_pred_down - n_correct_down
    counts = [n_correct_down, n_down - n_correct_down, false_alarms, n_up - false_alarms]
    return np.repeat([-1, -1, 1, 1], counts), np.repeat([-1, 1, -1, 1], counts)


def test_henriksson_merton_agrees_with_r(r_results):
    cases, inputs = r_results["outputs"]["henriksson_merton"]["cases"], r_results["inputs"]
    for case in cases:
        assert henriksson_merton(*signs_with(**case)).pvalue == pytest.approx(case["pvalue"])
    result = henriksson_merton(inputs["actual"], inputs["predicted"])
    assert result.statistic == cases[0]["n_correct_down"]
    assert result.pvalue == pytest.approx(cases[0]["pvalue"])


def test_pesaran_timmermann_agrees_with_the_formula_written_out(r_results):
    y, x = (np.array(r_results["inputs"][name]) for name in ("actual", "predicted"))
    n, py, px = len(y), np.mean(y > 0), np.mean(x > 0)
    chance = py * px + (1 - py) * (1 - px)
    of_hits = chance * (1 - chance) / n
    of_chance = ((2 * py - 1) ** 2 * px * (1 - px) + (2 * px - 1) ** 2 * py * (1 - py)) / n
    of_chance += 4 * py * px * (1 - py) * (1 - px) / n**2
    expected = (success_ratio(y, x) - chance) / np.sqrt(of_hits - of_chance)
    result = pesaran_timmermann(y, x)
    assert (result.statistic, result.pvalue) == pytest.approx((expected, stats.norm.sf(expected)))


@pytest.mark.parametrize(
    ("test", "least", "most"), [(henriksson_merton, 0.02, 0.05), (pesaran_timmermann, 0.035, 0.065)]
)
def test_size_when_both_signs_are_lopsided(test, least, most):
    draws = np.random.default_rng(0).normal(size=(2000, 2, 150))
    rejected = np.mean([test(y + 0.3, x + 0.5).pvalue < 0.05 for y, x in draws])
    assert least < rejected < most


def test_zero_counts_as_down():
    y, x = np.array([0, 0, 1, 1, -1.0]), np.array([-1, 0, 1, 0, 1.0])
    assert success_ratio(y, x) == 0.6
    assert henriksson_merton(y, x) == henriksson_merton(y - 0.5, x - 0.5)
    assert np.isnan([success_ratio([], []), success_ratio([1, np.nan], [1, 1])]).all()


@pytest.mark.parametrize("test", [henriksson_merton, pesaran_timmermann])
@pytest.mark.parametrize(
    ("actual", "forecast", "reason"),
    [
        ([1, -1, 1], [1, 2, 3], "forecasts have one sign"),
        ([1, -1, 1], [0, -2, 0], "forecasts have one sign"),
        ([1, 2, 1], [1, -2, 3], "outcomes have one sign"),
        ([1, -1, np.nan], [1, -2, 3], "missing"),
        ([], [], "fewer than 2"),
    ],
)
def test_degenerate_signs_are_undefined(test, actual, forecast, reason):
    result = test(actual, forecast)
    assert reason in result.reason
    assert np.isnan([result.statistic, result.pvalue]).all()


@pytest.mark.parametrize(
    ("zero", "ratio", "falls_foreseen"),
    [("down", 3 / 6, 2), ("up", 5 / 6, 1), ("miss", 2 / 6, 2), ("drop", 2 / 4, 1)],
)
def test_what_a_zero_counts_as(zero, ratio, falls_foreseen):
    actual, forecast = [1, -1, 0, 0, 2, -1], [1, -1, 0, 1, 0, 1]
    assert success_ratio(actual, forecast, zero=zero) == pytest.approx(ratio)
    assert henriksson_merton(actual, forecast, zero=zero).statistic == falls_foreseen


@pytest.mark.parametrize(
    ("days", "rises", "zeros", "called", "right", "printed"),
    [
        (50, 13, 1, 5, 0, (62.0, None, -1.95)),
        (100, 37, 2, 17, 9, (62.0, 0.112, 0.95)),
        (100, 37, 2, 2, 1, (61.0, 0.605, -1.10)),
        (150, 59, 2, 26, 13, (59.3, 0.157, 0.79)),
        (150, 59, 2, 27, 15, (61.3, 0.046, 1.48)),
    ],
)
def test_misses_give_the_pounds_statistics_in_kuan_and_liu(
    days, rises, zeros, called, right, printed
):
    """Their Tables I and VII. The counts are the only ones that fit both."""
    actual, forecast = -np.ones(days), -np.ones(days)
    actual[:rises], actual[-zeros:] = 1, 0
    forecast[rises - right : rises - right + called] = 1
    sign, pvalue, statistic = printed
    assert 100 * success_ratio(actual, forecast, zero="miss") == pytest.approx(sign, abs=0.05)
    found = henriksson_merton(actual, forecast, zero="miss").pvalue
    assert found == pytest.approx(pvalue or 1, abs=0.001)
    found = pesaran_timmermann(actual, forecast, zero="miss").statistic
    assert found == pytest.approx(statistic, abs=0.006)

import numpy as np
import pandas as pd
import pytest
from scipy import signal, stats
from statsmodels.stats.sandwich_covariance import S_hac_simple
from statsmodels.tsa.ar_model import AutoReg

from macronets.errors import InputError
from macronets.statistics.accuracy import (
    cube_root,
    diebold_mariano,
    mae,
    mizrach,
    rmse,
    varhac_variance,
)

E1, E2 = np.random.default_rng(0).normal(size=(2, 100))
BOTH = pytest.mark.parametrize("test", [diebold_mariano, mizrach])


def test_rmse_and_mae():
    assert rmse([3, -4]) == pytest.approx(12.5**0.5)
    assert mae([3, -4]) == 3.5
    assert rmse([3e200, -4e200]) == pytest.approx(12.5**0.5 * 1e200)
    assert rmse([0, 0]) == 0
    assert rmse([1, np.inf]) == np.inf
    assert np.isnan([rmse([]), mae([]), rmse([1, np.nan]), mae([1, np.nan])]).all()


def test_cube_root_is_exact_at_the_cubes():
    assert all((cube_root(k**3 - 1), cube_root(k**3)) == (k - 1, k) for k in range(1, 300))


def test_diebold_mariano_agrees_with_r(r_results):
    errors = r_results["inputs"]["e1"], r_results["inputs"]["e2"]
    for case in r_results["outputs"]["dm_test"]["cases"]:
        options = {
            "power": case["power"],
            "horizon": case["h"],
            "variance": case["varestimator"].replace("acf", "flat"),
            "alternative": case["alternative"].replace(".", "-"),
        }
        result = diebold_mariano(*errors, small_sample=True, **options)
        assert (result.statistic, result.pvalue) == pytest.approx(
            (case["statistic"], case["pvalue"]), rel=1e-9
        )
        plain = diebold_mariano(*errors, **options)
        assert plain.statistic == pytest.approx(case["statistic_uncorrected"], rel=1e-9)


def test_varhac_agrees_with_statsmodels_and_the_true_variance():
    x = signal.lfilter([1], [1, -0.5, 0.3], np.random.default_rng(1).normal(size=20_000))
    fit = AutoReg(x, 2, trend="n").fit()
    assert varhac_variance(x, 6) == pytest.approx(fit.sigma2 / (1 - fit.params.sum()) ** 2)
    assert varhac_variance(x, 6) == pytest.approx(1 / 0.8**2, rel=0.05)


def test_mizrach_agrees_with_statsmodels_uncentred_kernel():
    d = E1**2 - E2**2
    expected = d.sum() / np.sqrt(S_hac_simple(d, nlags=5).item())
    result = mizrach(E1, E2)
    assert (result.statistic, result.pvalue) == pytest.approx((expected, stats.norm.sf(expected)))


@pytest.mark.parametrize(
    ("test", "options"),
    [
        (mizrach, {}),
        (diebold_mariano, {"horizon": 2, "small_sample": True}),
        (diebold_mariano, {"variance": "bartlett", "lags": 6}),
        (diebold_mariano, {"variance": "varhac", "lags": 2}),
    ],
)
def test_size_with_overlapping_errors(test, options):
    shocks = np.random.default_rng(2).normal(size=(1500, 2, 201))
    pvalues = [test(*pair, **options).pvalue for pair in shocks[..., 1:] + 0.5 * shocks[..., :-1]]
    assert np.mean(np.less(pvalues, 0.05)) == pytest.approx(0.05, abs=0.02)


@BOTH
def test_direction_symmetry_and_scale(test):
    result = test(2 * E1, E2, alternative="greater")
    assert result.pvalue < 0.01
    assert test(E2, 2 * E1, alternative="less").pvalue == pytest.approx(result.pvalue)
    for scale in (1e-200, 1e200):
        assert test(2 * E1 * scale, E2 * scale).statistic == pytest.approx(result.statistic)


@BOTH
def test_a_huge_error_in_both_forecasts_hides_no_difference(test):
    shared = test(np.append(E1, 1e9), np.append(E2, 1e9))
    assert shared.statistic == pytest.approx(test(np.append(E1, 0), np.append(E2, 0)).statistic)


@BOTH
@pytest.mark.parametrize(
    ("first", "second", "reason"),
    [
        (E1, E1, "identical"),
        (E1, -E1, "identical"),
        (E1, E1 * (1 + 1e-15), "identical"),
        ([1, 2, 1e-17], [1, 2, 3e-17], "identical"),
        (0 * E1, 0 * E1, "identical"),
        ([1, 2, np.nan], [2, 1, 3], "missing"),
        ([1, 2, 3], [2, np.inf, 3], "infinite"),
        ([1], [2], "fewer than 2"),
        ([], [], "fewer than 2"),
    ],
)
def test_degenerate_errors_are_undefined(test, first, second, reason):
    result = test(first, second)
    assert not result.defined
    assert np.isnan([result.statistic, result.pvalue]).all()
    assert reason in str(result)


def test_diebold_mariano_without_a_variance_is_undefined():
    alternating = np.tile([0.0, 2.0], 20)
    assert "not positive" in diebold_mariano(alternating, np.ones(40), horizon=2).reason
    assert "not positive" in diebold_mariano(alternating, np.ones(40), variance="varhac").reason
    assert "constant" in diebold_mariano(np.ones(40), np.full(40, 2)).reason
    assert "too few" in diebold_mariano(E1[:5], E2[:5], horizon=6).reason


@pytest.mark.parametrize(
    "bad",
    [
        {"variance": "qs"},
        {"horizon": 0},
        {"horizon": 1.5},
        {"lags": -1},
        {"power": 0},
        {"alternative": "both"},
    ],
)
def test_bad_options_are_named_even_where_the_test_is_undefined(bad):
    with pytest.raises(InputError, match=next(iter(bad))):
        diebold_mariano(E1, E1, **bad)


@BOTH
def test_unequal_lengths_are_refused(test):
    with pytest.raises(InputError, match="one length"):
        test(E1, E2[1:])


def test_a_result_prints_its_null():
    assert str(diebold_mariano(E1, E2)).endswith("(null: the forecasts are equally accurate)")


@pytest.mark.parametrize(
    "written", [lambda i: i, pd.PeriodIndex.to_timestamp, lambda i: i.astype(str)]
)
def test_dated_errors_are_paired_by_date(written):
    months = pd.period_range("2010-01", periods=40, freq="M")
    a, b = (pd.Series(e, months) for e in np.random.default_rng(0).normal(size=(2, 40)))
    expected = diebold_mariano(a.to_numpy()[1:-1], b.to_numpy()[1:-1])
    later = b.set_axis(written(months)).iloc[:0:-1]
    assert diebold_mariano(a.iloc[:-1], later) == expected
    with pytest.raises(InputError, match="no date in common"):
        diebold_mariano(a.iloc[:10], later.iloc[:10])
    with pytest.raises(InputError, match="no date in common"):
        diebold_mariano(a.to_timestamp().iloc[::3], later)


@pytest.mark.parametrize(
    "written", [lambda i, _: i.strftime("%b-%y"), lambda i, n: pd.MultiIndex.from_product([[n], i])]
)
def test_dates_are_paired_under_a_models_name_and_as_unclear_text(written):
    months = pd.period_range("2010-01", periods=40, freq="M")
    errors = np.random.default_rng(0).normal(size=(2, 40))
    a, b = (pd.Series(e, written(months, n)) for n, e in enumerate(errors))
    assert diebold_mariano(a.iloc[:-1], b.iloc[1:]) == diebold_mariano(*errors[:, 1:-1])


def test_the_rows_of_two_models_in_one_table_are_paired_in_order():
    errors = pd.Series(np.random.default_rng(0).normal(size=80), range(1900, 1980))
    pair = errors.iloc[:40], errors.iloc[40:]
    assert diebold_mariano(*pair) == diebold_mariano(*map(np.asarray, pair))

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import signal
from statsmodels.tsa.arima.model import ARIMA
from statsmodels.tsa.innovations.arma_innovations import arma_innovations
from statsmodels.tsa.statespace.tools import constrain_stationary_univariate
from support import assert_no_look_ahead

from macronets.errors import InputError
from macronets.forecasting.arma import ARMA, fit_orders
from macronets.forecasting.backtest import backtest
from macronets.numerics.innovations import innovations, stationary


def simulated(n):
    return 3 + signal.lfilter([1, 0.5], [1, -0.9, 0.4], np.random.default_rng(0).normal(size=n))


def test_arma_agrees_with_r(r_results):
    y = np.log10(r_results["inputs"]["lynx"])
    case = next(c for c in r_results["outputs"]["arima_101"]["cases"] if c["method"] == "ML")
    fit = fit_orders(y, 1, 1)[1, 1]
    expected = [case["mean"], case["ar1"], case["ma1"], case["loglik"]]
    assert [fit.mean, *fit.ar, *fit.ma, fit.log_likelihood] == pytest.approx(expected, abs=1e-4)
    np.testing.assert_allclose(fit.predict(y, 5), case["forecast"], atol=1e-4)


def test_every_order_agrees_with_the_kalman_filter():
    y = simulated(150)
    for (p, q), fit in fit_orders(y, 2, 2).items():
        model = ARIMA(y, order=(p, 0, q), concentrate_scale=True)
        theirs = model.filter([fit.mean, *fit.ar, *fit.ma], cov_type="none")
        assert fit.log_likelihood == pytest.approx(theirs.llf)
        np.testing.assert_allclose(fit.predict(y, 3), theirs.forecast(3), atol=1e-6)


def test_sic_recovers_the_orders_and_coefficients():
    fits = fit_orders(simulated(3000), 3, 2)
    best = min(fits.values(), key=lambda fit: fit.information_criterion("sic"))
    assert best is fits[2, 1]
    assert [*best.ar, *best.ma] == pytest.approx([0.9, -0.4, 0.5], abs=0.07)
    standard_error = 1.5 / 0.5 / np.sqrt(3000)
    assert best.mean == pytest.approx(3, abs=3 * standard_error)
    for (p, q), fit in fits.items():
        assert fit.ssr <= min(fits[max(p - 1, 0), q].ssr, fits[p, max(q - 1, 0)].ssr) * (1 + 1e-9)


@pytest.mark.parametrize("scale", [1e-9, 1e9])
def test_rescaling_rescales_the_forecasts(scale):
    y = simulated(100)
    plain, scaled = (fit_orders(k * y, 1, 1)[1, 1].predict(k * y, 2) / k for k in (1, scale))
    np.testing.assert_allclose(scaled, plain, atol=1e-4)


@pytest.mark.parametrize(("y", "expected"), [(np.full(50, 2.0), 2), (np.arange(50.0), 50)])
def test_a_constant_and_a_trend_are_safe(y, expected):
    assert fit_orders(y, 2, 1)[2, 1].predict(y, 1) == pytest.approx(expected, abs=1)


@pytest.mark.parametrize("orders", [(0, 0), (2, 1)])
def test_no_look_ahead(orders):
    assert_no_look_ahead(ARMA(*orders), pd.Series(simulated(100)), 80, horizons=(1, 4))


def test_missing_values_are_dropped_only_from_the_start():
    y = pd.Series(simulated(60))
    late = backtest(y.mask(y.index < 5), {"m": ARMA()}, 1)
    assert late["forecast"].equals(backtest(y[5:], {"m": ARMA()}, 1)["forecast"])
    with pytest.raises(InputError, match="without gaps"):
        backtest(y.mask(y.index == 30), {"m": ARMA()}, 1)


def test_bad_orders_are_named():
    with pytest.raises(InputError, match="q must be"):
        ARMA(1, -1)
    with pytest.raises(InputError, match="too few"):
        fit_orders(simulated(5), 2, 2)


@given(st.integers(0, 5), st.integers(0, 5), st.integers(0, 999))
def test_the_filter_agrees_with_statsmodels(p, q, seed):
    rng = np.random.default_rng(seed)
    free, z = rng.normal(size=p + q), rng.normal(size=80)
    ar, ma = stationary(free[:p]), -stationary(free[p:])
    if p:
        np.testing.assert_allclose(ar, constrain_stationary_univariate(free[:p]), atol=1e-12)
    errors, logs, _ = innovations(z, ar, ma, 0)
    theirs, variances = arma_innovations(z, ar, ma, normalize=True)
    np.testing.assert_allclose(errors, theirs, rtol=1e-6, atol=1e-6)
    assert logs == pytest.approx(np.log(variances).sum(), abs=1e-6)


def test_an_explosive_autoregression_has_no_likelihood():
    assert np.isnan(innovations(np.ones(5), np.array([0.5, 0.6]), np.empty(0), 0)[1])


def test_without_a_constant_the_fit_is_that_of_statsmodels():
    y = simulated(300) - 2.7
    fits = fit_orders(y, 2, 1, constant=False)
    theirs = ARIMA(y, order=(2, 0, 1), trend="n").fit(cov_type="none")
    assert [*fits[2, 1].ar, *fits[2, 1].ma] == pytest.approx(theirs.params[:3], abs=1e-3)
    assert fits[2, 1].log_likelihood == pytest.approx(theirs.llf, abs=1e-4)
    assert fits[0, 0].information_criterion("sic") == pytest.approx(np.log(np.mean(y**2)))
    assert backtest(pd.Series(y), {"m": ARMA(0, 0, constant=False)}, 1)["forecast"].item() == 0


def test_a_stored_model_that_lacks_the_choice_has_a_constant():
    y, model = pd.Series(simulated(60)), ARMA(0, 0)
    del model.__dict__["constant"]
    assert backtest(y, {"m": model}, 1)["forecast"].item() == pytest.approx(y[:-1].mean())

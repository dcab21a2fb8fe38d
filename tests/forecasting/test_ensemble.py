import pickle

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, special
from simulated_series import random_walk, sample, seasonal_prices, white_noise

import macronets
from macronets import (
    UCSV,
    Drift,
    Ensemble,
    InputError,
    Pool,
    PooledNetwork,
    PretrainedNetwork,
    RobustRidge,
    Theta,
    backtest,
)
from macronets.forecasting.ensemble.members import huber_ridge
from macronets.forecasting.ensemble.shared_network import Network, gradients, train
from macronets.forecasting.preprocessing.shocks import surprises


def from_the_end(y, model, horizon=12, **options):
    made = backtest(y, {"": model}, [y.index[-1]], range(1, horizon + 1), **options)
    return made["forecast"].to_numpy()


def prices(n, seed=0):
    return np.log(sample(seasonal_prices, n, seed))


def test_the_ridge_minimises_hubers_loss_with_its_penalty():
    rng = np.random.default_rng(0)
    X = rng.normal(size=(200, 3))
    y = X @ [1.0, -0.5, 0.0] + rng.standard_t(2, 200)
    best = optimize.minimize(lambda b: special.huber(2, y - X @ b).sum() + 10 * b @ b, np.zeros(3))
    padded = np.vstack([X, [[9.0, 9, 9]]]), np.append(y, np.nan)[:, None]
    assert huber_ridge(*padded)[:, 0] == pytest.approx(best.x, abs=0.005)


def test_the_gradients_are_those_of_hubers_loss():
    rng = np.random.default_rng(0)
    x, y = rng.normal(size=(1, 20, 3)), 3 * rng.normal(size=(1, 20, 2))
    start = rng.normal(size=12 + 14)

    def network(w):
        return Network(w[:12].reshape(1, 3, 4), w[12:].reshape(1, 7, 2))

    def loss(w):
        inner, outer = network(w)
        return special.huber(2, np.dstack([x, np.maximum(x @ inner, 0)]) @ outer - y).mean()

    found = np.concatenate([part.ravel() for part in gradients(network(start), x, y)])
    assert found == pytest.approx(optimize.approx_fprime(start, loss), abs=1e-5)


def test_the_network_learns_an_interaction_that_its_linear_twin_cannot():
    signed, unsigned = np.random.default_rng(0).normal(size=(2, 2000, 1))
    target = signed * np.tanh(unsigned)
    network, twin = (train(signed, unsigned, target, 400, units) for units in (32, 0))
    assert np.std(network.predict(signed, unsigned) - target) < 0.3 * target.std()
    assert np.std(twin.predict(signed, unsigned) - target) > 0.95 * target.std()
    np.testing.assert_allclose(
        network.predict(-signed, unsigned), -network.predict(signed, unsigned)
    )


def test_changing_the_future_of_any_series_changes_no_earlier_forecast():
    panel = pd.DataFrame({seed: prices(100, seed) for seed in range(4)})

    def run(shake):
        later = np.arange(100)[:, None] > 85
        data = panel + shake * later * np.random.default_rng(0).normal(size=panel.shape)
        pool = Pool(data)
        models = {"ensemble": Ensemble(pool), "pooled": PooledNetwork(pool, linear=True)}
        models |= {"ridge": RobustRidge(pool), "theta": Theta(), "ucsv": UCSV()}
        made = backtest(data[0], models, data.index[84:88], [1, 12])
        early = made["origin"] <= str(data.index[85])
        return made.loc[early, "forecast"], made.loc[~early, "forecast"]

    (early, late), (same, changed) = run(0.0), run(0.01)
    assert list(early) == list(same)
    assert (late != changed).all()


def test_the_factor_finds_what_a_noisy_series_shares_with_its_panel():
    rng, n = np.random.default_rng(0), 300
    common = np.convolve(rng.normal(size=n + 5), np.ones(6), "valid") / 6**0.5
    changes = common[:, None] + 1.5 * rng.normal(size=(n, 20))
    panel = pd.DataFrame(changes.cumsum(axis=0), pd.period_range("1990-01", periods=n, freq="M"))
    models = {"alone": RobustRidge(), "shared": RobustRidge(Pool(panel))}
    made = backtest(panel[0], models, 60, respecify_every=None, refit_every=None)
    expected = (panel[0] + 5 / 6 * common).iloc[-61:-1].to_numpy()
    gaps = {name: np.std(rows["forecast"] - expected) for name, rows in made.groupby("model")}
    assert gaps["shared"] < 0.8 * gaps["alone"]


@pytest.mark.parametrize("model", [Ensemble(), RobustRidge(), PretrainedNetwork(), Theta(), UCSV()])
def test_units_origin_and_sign_only_carry_over_to_the_forecast(model):
    y = prices(150)
    made = from_the_end(y, pickle.loads(pickle.dumps(model)))
    np.testing.assert_allclose(from_the_end(1e9 * y + 3e9, model), 1e9 * made + 3e9, rtol=1e-9)
    if not isinstance(model, UCSV):
        np.testing.assert_allclose(from_the_end(-y, model), -made, rtol=1e-9)


@pytest.mark.parametrize("process", [seasonal_prices, random_walk, white_noise])
@pytest.mark.parametrize(("at", "lasting"), [(170, False), (195, False), (170, True)])
def test_a_shock_bends_neither_the_fit_nor_the_seasons(process, at, lasting):
    y = sample(process, 200)
    usual = y.diff().std()
    shock = 1000 * usual * ((np.arange(200) >= at) if lasting else (np.arange(200) == at))
    model = Ensemble(find_proportional=False)
    moved = from_the_end(y + shock, model) - shock[-1] - from_the_end(y, model)
    assert np.abs(moved / np.sqrt(np.arange(1, 13))).max() < 0.35 * usual


def test_shocks_are_the_pandemic_and_its_rebound_but_not_a_new_regime():
    gdp = np.log(macronets.embedded_series("usa_real_gdp"))
    found = surprises(gdp.diff().to_numpy()).shocks
    assert list(gdp.index[found].astype(str)) == ["2020Q2", "2020Q3"]
    changes = np.random.default_rng(0).normal(size=100) + 30 * (np.arange(100) >= 60)
    assert list(np.flatnonzero(surprises(changes).shocks)) == [60, 61]


def test_a_leading_predictor_is_used():
    x = sample(white_noise, 200)
    y = (x.shift(1) + 0.1 * sample(white_noise, 200, seed=1)).dropna().cumsum().rename("y")
    made = backtest(y, {"": Ensemble()}, 20, exog=x.to_frame("x"), respecify_every=None)
    assert (made["actual"] - made["forecast"]).std() < 0.25


def test_the_drift_joins_the_ends_and_theta_is_that_of_statsmodels():
    from statsmodels.tsa.forecasting.theta import ThetaModel

    y = sample(random_walk, 120) + sample(white_noise, 120) + 0.3 * np.arange(120)
    line = y.iloc[-1] + (y.iloc[-1] - y.iloc[0]) / 119 * np.arange(1, 13)
    assert from_the_end(y, Drift()) == pytest.approx(line)
    theirs = ThetaModel(y, deseasonalize=False).fit().forecast(12).to_numpy()
    assert from_the_end(y, Theta()) == pytest.approx(theirs, abs=0.05)


def test_ucsv_is_close_to_the_kalman_filter_where_volatility_is_constant():
    gain, gaps = (np.sqrt(0.09**2 + 4 * 0.09) - 0.09) / 2, []
    for seed in range(5):
        y = 0.3 * sample(random_walk, 200, seed) + sample(white_noise, 200, seed)
        best = y.ewm(alpha=gain).mean().iloc[-1]
        gaps.append(from_the_end(y.cumsum(), UCSV(seasonal=False), 1)[0] - y.sum() - best)
    assert np.abs(gaps).mean() < 0.2


def test_a_pool_of_the_wrong_kind_is_refused():
    months, quarters = sample(random_walk, 60), sample(random_walk, 60, frequency="Q")
    with pytest.raises(InputError, match="all of one frequency"):
        Pool({"a": months, "b": quarters})
    with pytest.raises(InputError, match="not of the frequency of the pool"):
        from_the_end(quarters, Ensemble(Pool(months)))
    with pytest.raises(InputError, match="needs its panel"):
        PooledNetwork()
    with pytest.raises(InputError, match=r"must be a macronets\.Pool"):
        Ensemble(months.to_frame())

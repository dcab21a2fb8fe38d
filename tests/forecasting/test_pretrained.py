import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, special
from simulated_series import random_walk, sample, seasonal_prices, white_noise
from sklearn.metrics import mean_pinball_loss

from macronets import Ensemble, PretrainedNetwork, backtest, compare, forecast
from macronets.forecasting.ensemble.blending import blended
from macronets.forecasting.ensemble.pretrained import half_widths, pretrained
from macronets.forecasting.ensemble.pretraining import RECIPES, arrays_of, examples
from macronets.forecasting.ensemble.quantile_network import (
    MEDIAN,
    PROBABILITIES,
    QuantileNetwork,
    gradients,
    train,
)
from macronets.forecasting.intervals import Fan
from macronets.forecasting.preprocessing.sample import QUARTERLY, Sample
from macronets.forecasting.protocol import Past
from macronets.forecasting.theta import ThetaFit

EACH_RECIPE = pytest.mark.parametrize("recipe", RECIPES, ids=lambda recipe: str(recipe.year))


def pinball(outputs, targets):
    known = ~np.isnan(targets)
    losses = (
        mean_pinball_loss(targets[known], outputs[:, place][known], alpha=probability)
        for place, probability in enumerate(PROBABILITIES)
    )
    return sum(losses) * known.mean()


def test_the_gradients_are_those_of_the_pinball_loss():
    rng = np.random.default_rng(0)
    x, targets = rng.normal(size=(20, 3)), rng.normal(size=(20, 2))
    targets[0, 1] = np.nan
    shapes = [(3, 4), (4, 3), (3, 10), (4,), (3,), (10,), (3, 2)]
    ends = np.cumsum([np.prod(shape) for shape in shapes])

    def network(flat):
        parts = zip(np.split(flat, ends[:-1]), shapes, strict=True)
        return QuantileNetwork.of([part.reshape(shape) for part, shape in parts])

    start = rng.normal(size=ends[-1])
    found = np.concatenate([part.ravel() for part in gradients(network(start), x, targets).parts()])
    numeric = optimize.approx_fprime(start, lambda w: pinball(network(w).forward(x)[0], targets))
    assert found == pytest.approx(numeric, abs=1e-5)


def test_training_finds_the_quantiles_of_a_known_law_and_mirrors_them():
    rng = np.random.default_rng(0)
    signed, unsigned = rng.uniform(-1, 1, (2, 20_000, 1))
    centre, deviation = signed * unsigned, 0.5 + unsigned**2
    targets = centre + deviation * rng.normal(size=signed.shape)
    network = train(signed, unsigned, targets, 2000, (32, 32))
    found = network.quantiles(signed, unsigned)
    true = centre + deviation * special.ndtri(PROBABILITIES)
    assert np.abs(found[..., 0] - true).mean() < 0.1
    np.testing.assert_allclose(network.quantiles(-signed, unsigned), -found[:, ::-1])


@EACH_RECIPE
def test_the_shipped_weights_suit_fresh_series_as_they_are_prepared_today(recipe):
    """If this fails after a change to the inputs or the simulators, run tools/pretrain.py."""
    signed, unsigned, targets = examples(recipe._replace(series=270), seed=1)
    network, twin = (
        pretrained(recipe.pace, linear).quantiles(signed, unsigned) for linear in (False, True)
    )
    known = ~np.isnan(targets)
    below = [(targets < network[:, place])[known].mean() for place in range(len(PROBABILITIES))]
    assert below[-2] - below[1] == pytest.approx(0.8, abs=0.03)
    assert below[-1] - below[0] == pytest.approx(0.95, abs=0.02)
    assert below[MEDIAN] == pytest.approx(0.5, abs=0.04)
    assert pinball(network, targets) < pinball(twin, targets)


@EACH_RECIPE
def test_a_rebuild_repeats_itself_and_has_the_shapes_of_the_shipped_weights(recipe):
    first, second = (arrays_of(recipe._replace(series=9, steps=3)) for _ in range(2))
    np.testing.assert_equal(first, second)
    shipped = [part for linear in (False, True) for part in pretrained(recipe.pace, linear).parts()]
    assert [part.shape for part in first.values()] == [part.shape for part in shipped]


@pytest.mark.parametrize("frequency", ["M", "Q", "Y", "W"])
def test_the_same_weights_serve_every_origin(frequency):
    values = sample(random_walk, 60).to_numpy()
    made = []
    for start in ("1850", "2020"):
        y = pd.Series(values, pd.period_range(start, periods=60, freq=frequency))
        rows = backtest(y, {"": PretrainedNetwork(seasonal=False)}, [y.index[-1]], [1, 30])
        made.append(list(rows["forecast"]))
    assert made[0] == made[1]
    assert np.isfinite(made).all()


def test_theta_from_each_row_is_exponential_smoothing_with_half_the_slope():
    y = (sample(random_walk, 50) + sample(white_noise, 50)).to_numpy()
    paths = ThetaFit(smoothing=0.4, slope=0.6).paths(np.diff(y), 3)
    level = y[0]
    for row, value in enumerate(y):
        level += 0.4 * (value - level)
        drift = 0.3 * (np.arange(3) + (1 - 0.6 ** (row + 1)) / 0.4)
        assert value + paths[row] == pytest.approx(level + drift)


def fitted_weights(y):
    model = Ensemble()
    model.specify(Past(y.to_numpy(), np.empty((len(y), 0)), y.index[-1]), range(1, 9), 0)
    return dict(zip(model.members_, model.weights_, strict=True))


@pytest.mark.parametrize("length", [40, 160])
def test_the_weights_are_fixed_where_every_member_fits(length):
    parts = {"ar": 1, "ridge": 1, "theta": 1, "pretrained": 2 + 80 / length}
    expected = {name: part / sum(parts.values()) for name, part in parts.items()}
    assert fitted_weights(sample(random_walk, length)) == pytest.approx(expected)


@pytest.mark.parametrize("frequency", ["M", "Q", "Y"])
def test_theta_does_not_hold_back_a_smooth_trend(frequency):
    y = 0.02 * sample(random_walk, 80, 0, frequency) + np.arange(100, 180)
    assert fitted_weights(y)["theta"] < 0.01
    assert forecast(y, 10).forecasts["forecast"].iloc[-1] - y.iloc[-1] == pytest.approx(10, abs=0.2)


@pytest.mark.parametrize("horizon", [1, 8, 20])
def test_each_side_of_each_interval_is_the_geometric_mean_of_two(horizon):
    prepared = Sample.of(sample(random_walk, 200).to_numpy(), QUARTERLY)
    rows = np.arange(80, 200)
    fan = Fan.of(np.zeros(horizon), prepared.outcomes(horizon)[rows], rows, prepared, False)
    own, networks = fan.reaches(), half_widths(prepared, horizon)
    found = blended(fan, prepared).reaches()
    assert networks.shape == (min(horizon, 8), 2, 2)
    np.testing.assert_allclose(found[:8], np.sqrt(own[:8] * networks), rtol=0.02)
    if horizon > 8:
        np.testing.assert_allclose(found[-1] / own[-1], found[7] / own[7], rtol=0.02)


def test_twice_as_many_errors_halve_the_networks_say():
    prepared = Sample.of(sample(random_walk, 300).to_numpy(), QUARTERLY)
    rows = np.arange(59, 299)
    fan = Fan.of(np.zeros(1), 2 * prepared.outcomes(1)[rows], rows, prepared, False)
    expected = fan.reaches() ** 0.75 * half_widths(prepared, 1) ** 0.25
    np.testing.assert_allclose(blended(fan, prepared).reaches(), expected)


@pytest.mark.parametrize(("count", "least", "most"), [(4, 1, 2.5), (150, 10, np.inf)])
def test_huge_errors_overrule_the_network_only_if_they_are_many(count, least, most):
    prepared = Sample.of(sample(random_walk, 200).to_numpy(), QUARTERLY)
    rows = np.arange(199 - count, 199)
    errors = 40 * np.resize([1.0, -1.0], (count, 1))
    fan = Fan.of(np.zeros(1), errors, rows, prepared, False)
    ratios = (blended(fan, prepared).reaches() / half_widths(prepared, 1))[0, 0]
    assert ((least < ratios) & (ratios < most)).all()


def test_the_ensembles_intervals_lean_to_one_side_in_forecast_and_in_compare():
    y = np.log(sample(seasonal_prices, 120))
    compared = compare(y, 6, models=[], origins=30, cores=1).forecasts.set_index("model")

    def is_symmetric(table, level):
        middle = (table[f"lower_{level}"] + table[f"upper_{level}"]) / 2
        return np.allclose(middle, table["forecast"], rtol=1e-9)

    for level in (80, 95):
        assert is_symmetric(compared.loc["ar"], level)
        assert not is_symmetric(compared.loc["ensemble"], level)
        assert not is_symmetric(forecast(y, 6).forecasts, level)


@pytest.mark.parametrize("name", ["ensemble", "pretrained", "pooled"])
def test_a_forecaster_that_release_0_2_fitted_and_stored_goes_on(name):
    """The file holds the models, a series, and what that release forecast from it.

    In place of that release's pretrained weights, it has a small network trained on a random walk.
    """
    stored = pickle.loads((Path(__file__).parents[1] / "fixtures/fitted_0_2.pickle").read_bytes())
    model, y = stored["models"][name], np.array(stored["y"])
    past = Past(y, np.empty((len(y), 0)), pd.Period(stored["origin"]))
    assert [made.value for made in model.forecast(past, 0)] == pytest.approx(stored[name])
    model.refit(past)
    assert [made.value for made in model.forecast(past, 0)] == pytest.approx(stored[name], abs=2)

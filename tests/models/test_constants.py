"""Every regressor fits a constant target, and is unharmed by constant columns."""

import numpy as np
import pytest

import macronets

REGRESSORS = [name for name in macronets.__all__ if hasattr(getattr(macronets, name), "predict")]
# The mean of 101 copies of it is not exact, so their computed standard deviation is not zero.
CONSTANT = np.full(101, 3.3)
X = np.random.default_rng(0).normal(size=(101, 3))
Y = np.tanh(X[:, 0]) + 0.1 * np.random.default_rng(1).normal(size=101)

pytestmark = [pytest.mark.parametrize("name", REGRESSORS), pytest.mark.filterwarnings("error")]


def fitted_values(name, inputs, y):
    model = getattr(macronets, name)()
    model.set_params(**{key: 0 for key in model.get_params() if key.endswith("random_state")})
    return model.fit(inputs, y).predict(inputs)


@pytest.mark.parametrize(
    "y",
    [CONSTANT, 0 * CONSTANT, -1e8 * CONSTANT, np.where(X[:, 0] > 0, np.nextafter(3.3, 4), 3.3)],
    ids=["inexact", "zero", "large", "constant but for rounding"],
)
def test_a_constant_target_is_fitted(name, y):
    np.testing.assert_allclose(fitted_values(name, X, y), y, rtol=1e-9, atol=1e-9)


def test_a_constant_column_leaves_the_others_to_explain_the_target(name):
    inputs = np.column_stack([X[:, 0], CONSTANT, X[:, 2]])
    assert np.mean((Y - fitted_values(name, inputs, Y)) ** 2) < 0.5 * Y.var()


def test_constant_columns_alone_give_a_central_value(name):
    fitted = fitted_values(name, np.column_stack([CONSTANT, -CONSTANT]), Y)
    settled = fitted[10:]  # a recurrent network's state needs some rows to forget its start
    assert np.abs(settled - Y.mean()).max() < 0.2 * Y.std()

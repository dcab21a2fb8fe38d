import numpy as np
import pytest
from sklearn.linear_model import LinearRegression

from macronets import Direct, InputError, backtest


class TwoColumns(LinearRegression):
    def predict(self, X):
        return np.tile(super().predict(X)[:, None], 2)


def test_a_prediction_of_two_numbers_for_a_row_is_refused():
    y = np.random.default_rng(0).normal(size=60)
    with pytest.raises(InputError, match="one number for each row, but gave 2 for 1"):
        backtest(y, Direct(TwoColumns(), 2), 3)

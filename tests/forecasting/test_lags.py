import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

from macronets.errors import InputError
from macronets.lags import complete_rows, difference, lag_matrix, shifted

VALUES = np.array([1.0, 4.0, np.nan, 16.0, 25.0])


@pytest.mark.parametrize("steps", range(-7, 8))
def test_shifts_and_differences_agree_with_pandas(steps):
    assert_array_equal(shifted(VALUES, steps), pd.Series(VALUES).shift(-steps))
    assert_array_equal(difference(VALUES, steps), pd.Series(VALUES).diff(steps))


@pytest.mark.parametrize("lags", [1, 3, 8])
def test_the_latest_lag_comes_first(lags):
    expected = np.column_stack([pd.Series(VALUES).shift(lag) for lag in range(lags)])
    assert_array_equal(lag_matrix(VALUES, lags), expected)


def test_a_gap_drops_rows_and_never_shifts_lags():
    y = np.arange(20.0)
    y[10] = np.nan
    rows = complete_rows(lag_matrix(y, 2), shifted(y, 1))
    assert_array_equal(rows.y, [*range(2, 10), *range(13, 20)])
    assert_array_equal(rows.X, rows.y[:, None] - [1, 2])
    assert rows.left_out == 3


def test_too_few_rows_are_refused():
    with pytest.raises(InputError, match="2 complete rows are too few for 2 inputs"):
        complete_rows(lag_matrix(VALUES, 2), np.ones(5))

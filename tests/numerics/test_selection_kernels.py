"""The selectors' kernels against SciPy, statsmodels and direct estimation."""

import numpy as np
import pytest
import statsmodels.api as sm
from scipy import stats
from selection_problems import pool_problem, sparse_problem
from statsmodels.stats import diagnostic

from macronets.numerics.candidates import distinct_columns, means_and_weights
from macronets.numerics.f_test import f_accepts, f_p_value
from macronets.numerics.misspecification import TESTS, p_values, prepare
from macronets.numerics.products import cross_products
from macronets.numerics.sweep import delete, explained, fetch, flush, new_queue, sweep


def unit_rows(X, y):
    rows = np.c_[X, y].T
    rows = rows - rows.mean(axis=1, keepdims=True)
    return np.ascontiguousarray(rows / np.linalg.norm(rows, axis=1, keepdims=True))


@pytest.mark.parametrize("restrictions", [1, 2, 7, 128, 900])
@pytest.mark.parametrize("freedom", [1, 5, 30, 470, 100_000])
def test_f_test_agrees_with_scipy(restrictions, freedom):
    levels = (1e-9, 1e-4, 0.001, 0.05, 0.3, 0.6)
    near = np.outer(levels[1:], [0.7, 0.99, 1.01, 1.5]).ravel()
    for statistic in [*np.geomspace(1e-6, 1e3, 60), *stats.f.isf(near, restrictions, freedom)]:
        expected = stats.f.sf(statistic, restrictions, freedom)
        test = (2.5 * statistic * restrictions / freedom, restrictions, 2.5, freedom)
        assert f_p_value(*test) == pytest.approx(expected, rel=1e-8, abs=1e-280)
        for level in levels:
            assert f_accepts(*test, level) == (expected > level)


@pytest.mark.parametrize("process", [{}, {"root": 1.0, "drift": 1.0}])
def test_a_long_run_of_deletions_stays_accurate_on_a_collinear_pool(process):
    rows = unit_rows(*pool_problem(300, 4, 120, **process))
    gram, rng = rows @ rows.T, np.random.default_rng(0)
    table, labels = sweep(gram, np.arange(124), 124)
    assert np.linalg.cond(rows[labels[1:]]) > 1e4
    size, queue = len(labels), new_queue(len(labels))
    while size > 1:
        direct = sm.OLS(rows[-1], rows[labels[1:size]].T).fit(method="qr")
        assert table[0, 0] == pytest.approx(direct.ssr, rel=1e-4)
        t = table[1:size, 0] / np.sqrt(-np.diag(table)[1:size] * table[0, 0] / direct.df_resid)
        np.testing.assert_allclose(t, direct.tvalues, rtol=1e-3, atol=1e-3)
        fit, rank = explained(gram, np.sort(labels[1:size]), gram[-1])
        assert (1 - fit, rank) == (pytest.approx(direct.ssr, rel=1e-4), size - 1)
        waiting = 0
        for _ in range(min(size - 1, rng.integers(1, 12))):
            fetch(table, size, j := int(rng.integers(1, size)), queue, waiting)
            size, waiting = size - 1, delete(table, labels, size, j, queue, waiting)
        flush(table, size, queue, waiting)


@pytest.mark.parametrize(("left", "right"), [(1, 1), (2, 7), (9, 4), (11, 11)])
def test_cross_products_of_any_shape(left, right):
    a, b = np.split(np.random.default_rng(0).standard_normal((left + right, 13)), [left])
    cross_products(a, b, found := np.zeros((left, right)), False)
    np.testing.assert_allclose(found, a @ b.T)
    cross_products(a, a, found := np.zeros((left, left)), True)
    np.testing.assert_allclose(np.tril(found), np.tril(a @ a.T))


def test_spanned_candidates_and_those_beyond_the_limit_do_not_enter():
    X, y = sparse_problem(50, 9, {0: 1.0})
    X[:, 2] = X[:, 0] - X[:, 1]
    rows = unit_rows(X, y)
    table, labels = sweep(rows @ rows.T, np.arange(9), 6)
    assert labels.tolist() == [9, 0, 1, 3, 4, 5, 6]
    np.testing.assert_allclose(table[1:7, 0], np.linalg.lstsq(rows[labels[1:]].T, rows[-1])[0])


@pytest.mark.filterwarnings("ignore:acorr_.* plain tuple:FutureWarning")
@pytest.mark.parametrize("subset", [[2], [0, 1, 4], [0, 1, 2, 3, 4, 5]])
def test_misspecification_tests_agree_with_statsmodels(subset):
    X, y = sparse_problem(120, 6, {0: 1.0, 2: 0.5})
    y = y + 0.3 * np.roll(y, 1) + 0.2 * X[:, 0] ** 2
    design = sm.add_constant(X[:, subset])
    fit = sm.OLS(y, design).fit()
    powers = np.vander(fit.fittedvalues, 3)
    with_dummies = sm.OLS(y, np.c_[design, np.eye(120)[:, 84:]]).fit()
    expected = {
        "normality": stats.jarque_bera(fit.resid).pvalue,
        "ARCH": diagnostic.het_arch(fit.resid, 3)[3],
        "heteroskedasticity": diagnostic.het_breuschpagan(fit.resid, powers)[3],
        "autocorrelation": diagnostic.acorr_breusch_godfrey(fit, 3)[3],
        "Chow": with_dummies.compare_f_test(fit)[1],
    }
    ours = p_values(prepare(unit_rows(X, y), 3), np.array(subset), np.zeros(0))
    assert dict(zip(TESTS, ours, strict=True)) == pytest.approx(expected, rel=1e-8)


@pytest.mark.parametrize("order", ["C", "F"])
def test_only_constant_and_duplicate_columns_are_not_distinct(order):
    X = np.array(sparse_problem(60, 8, {})[0], order=order)
    X[:, 1], X[:, 3], X[:, 5] = 0.1, 2 - 5 * X[:, 0], X[:, 0]
    X[:, 6], X[:, 7] = X[:, 2] + 1e-4 * X[:, 6], X[:, 7] + 1e8
    means, weights = means_and_weights(X)
    np.testing.assert_allclose(means, X.mean(axis=0))
    np.testing.assert_allclose(weights * X.std(axis=0) * 60**0.5, np.arange(8) != 1)
    assert np.flatnonzero(distinct_columns(X, means, weights)).tolist() == [0, 2, 4, 6, 7]

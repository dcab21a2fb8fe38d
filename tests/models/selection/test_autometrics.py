"""The Autometrics-style search: its operating characteristics, and each part of it."""

from itertools import combinations

import numpy as np
import pytest
import statsmodels.api as sm
from plain_autometrics import PlainReduction, diagnostics, f_test, plain_autometrics
from selection_problems import autoregression, pool_problem, sic, sparse_problem, ssr

from macronets.models.pool import PoolNetwork
from macronets.models.selection.autometrics import Autometrics


def terminals(model):
    return [columns.tolist() for columns in model.terminals_]


def correlated_problem(seed, rows=80):
    """A dozen candidates, neighbours correlated at 0.8, of which four matter."""
    rng = np.random.default_rng(seed)
    X = rng.standard_normal((rows, 12))
    for j in range(1, 12):
        X[:, j] = 0.8 * X[:, j - 1] + 0.6 * X[:, j]
    return X, X[:, [1, 4, 5, 9]] @ [0.5, 0.6, -0.5, 0.4] + rng.standard_normal(rows)


def stepwise_deletion(X, y, level):
    kept = list(range(X.shape[1]))
    while kept:
        p_values = sm.OLS(y, sm.add_constant(X[:, kept])).fit().pvalues[1:]
        if p_values.max() <= level:
            break
        del kept[p_values.argmax()]
    return kept


def exhaustive_search(X, y):
    """The subset with the least SIC."""
    n, p = X.shape
    gram, best = np.cov(np.c_[X, y].T, bias=True), [(np.log(y.var()), [])]
    for size in range(1, p + 1):
        subsets = np.array(list(combinations(range(p), size)))
        products = gram[subsets, -1][..., None]
        slopes = np.linalg.solve(gram[subsets[:, :, None], subsets[:, None, :]], products)
        variances = gram[-1, -1] - (slopes * products).sum(axis=(1, 2))
        criterion = np.log(variances.min()) + size * np.log(n) / n
        best.append((criterion, subsets[variances.argmin()].tolist()))
    return min(best)[1]


@pytest.mark.parametrize("relevant", [0, 10])
def test_share_kept_of_forty_independent_candidates(relevant):
    rows, kept = 139, np.zeros((300, 40), dtype=bool)
    for seed in range(len(kept)):
        strong = dict.fromkeys(range(relevant), 6 / np.sqrt(rows))  # an expected t of six
        X, y = sparse_problem(rows, 40, strong, seed)
        kept[seed, Autometrics(level=0.05).fit(X, y).support_] = True
    assert 0.03 < kept[:, relevant:].mean() < 0.09
    assert kept[:, :relevant].sum() >= 0.98 * relevant * len(kept)


def test_finds_a_sparse_model_among_five_times_more_candidates_than_rows():
    truth, extras = {7: 1.0, 130: -1.0, 500: 0.8, 501: 0.8, 999: -0.6}, []
    for seed in range(20):
        model = Autometrics().fit(*sparse_problem(200, 1000, truth, seed))
        assert set(truth) <= set(model.support_)
        assert model.n_passes_ >= 2
        extras.append(len(model.support_) - len(truth))
    assert np.median(extras) <= 3  # one is expected of 1,000 tests at 0.001


def test_comes_nearer_to_exhaustive_search_than_stepwise_deletion_does():
    level, gaps = 0.04, []  # at 80 rows, SIC keeps a regressor whose p-value is below about 0.04
    for seed in range(100):
        X, y = correlated_problem(seed)
        ours = Autometrics(level=level, diagnostic_level=None).fit(X, y).support_
        least = sic(X, y, exhaustive_search(X, y))
        gaps.append([sic(X, y, ours) - least, sic(X, y, stepwise_deletion(X, y, level)) - least])
    ours, stepwise = np.transpose(gaps)
    assert ours.min() > -1e-12
    assert np.mean(ours < 1e-12) >= 0.75 > np.mean(stepwise < 1e-12)
    assert ours.mean() < stepwise.mean() / 2


@pytest.mark.parametrize("level", [0.001, 0.01, 0.05])
def test_one_general_model_gives_the_terminals_of_the_plain_version(level):
    for seed in range(12):
        X, y = correlated_problem(seed)
        y += (seed % 2) * 0.3 * X[:, 0] ** 2  # misspecified, so that the diagnostics bite
        assert terminals(Autometrics(level).fit(X, y)) == plain_autometrics(X, y, level)


@pytest.mark.parametrize("process", [{}, {"bump": 2.0}, {"root": 1.0, "drift": 1.0}])
def test_block_search_of_a_collinear_pool_gives_the_terminals_of_the_plain_version(process):
    X, y = pool_problem(150, 3, 160, **process)
    assert np.linalg.cond(X[:, :40] - X[:, :40].mean(axis=0)) > 1e3
    model = Autometrics(block_size=40).fit(X, y)
    assert model.n_passes_ >= 2
    assert terminals(model) == plain_autometrics(X, y, block_size=40)


def test_more_candidates_than_max_general_are_searched_in_blocks():
    X, y = sparse_problem(300, 90, {3: 1.0, 80: 1.0})
    whole, blocks = Autometrics().fit(X, y), Autometrics(max_general=30).fit(X, y)
    assert whole.n_passes_ == 0 < blocks.n_passes_
    assert {3, 80} <= set(blocks.support_)
    assert len(blocks.general_) <= 30


def test_block_search_of_a_steep_pool_gives_the_terminals_of_the_plain_version():
    X, y = autoregression(150, 3, bump=2.0)
    X = PoolNetwork(None, 160, None, 0, "steep", "range").candidates(X)
    assert terminals(Autometrics(block_size=40).fit(X, y)) == plain_autometrics(X, y, block_size=40)


def test_too_many_survivors_are_screened_again():
    X, y = sparse_problem(40, 600, {599: 3.0})
    model = Autometrics(level=0.05, diagnostic_level=None, max_passes=1).fit(X, y)
    assert 599 in model.support_  # in the last block, so the first to go if they were cut off
    assert len(model.general_) <= 32


@pytest.mark.parametrize("columns", [20, 300])
def test_finds_a_signal_in_the_difference_of_nearly_equal_candidates(columns):
    X, y = sparse_problem(200, columns, {5: 1.0, 12: 1.0})
    X[:, 5] = X[:, 4] + 1e-4 * X[:, 5]
    model = Autometrics().fit(X, y)
    assert {4, 5, 12} <= set(model.support_)
    np.testing.assert_allclose(model.coef_[[4, 5]], [-1e4, 1e4], rtol=0.2)
    assert model.ssr_ == pytest.approx(ssr(X, y, model.support_), rel=1e-9)


def test_close_substitutes_each_give_a_terminal_model():
    X, y = sparse_problem(200, 8, {0: 1.0})
    X[:, 1] = X[:, 0] + 0.02 * X[:, 1]
    assert sorted(terminals(Autometrics().fit(X, y))) == [[0], [1]]
    assert len(Autometrics(contrast_limit=0).fit(X, y).terminals_) == 1


def weak_problem(seed, strength):
    """Every candidate matters a little, so deletions that pass one by one fail together."""
    return sparse_problem(100, 15, dict.fromkeys(range(15), strength), seed)


def test_terminal_models_pass_the_backtest_and_cannot_be_reduced():
    level, held_by_backtest = 0.001, 0
    for seed in range(4):
        X, y = weak_problem(seed, 0.2)
        general = ssr(X, y, range(15))
        for model in terminals(Autometrics(level, diagnostic_level=None).fit(X, y)):
            own, size = ssr(X, y, model), len(model)
            assert f_test(own, general, 15 - size, 84) > level
            for j in model:
                reduced = ssr(X, y, set(model) - {j})
                if f_test(reduced, own, 1, 99 - size) > level:
                    assert f_test(reduced, general, 16 - size, 84) <= level
                    held_by_backtest += 1
    assert held_by_backtest


def test_the_union_is_final_when_it_rejects_every_terminal_model():
    X, y = weak_problem(15, 0.14)
    plain = PlainReduction(X - X.mean(axis=0), y - y.mean(), range(15), 0.05)
    ends = plain.search(plain.general)
    union = frozenset().union(*ends)
    assert not any(plain.encompasses(model, union) for model in ends)
    assert terminals(Autometrics(0.05, diagnostic_level=None).fit(X, y)) == [sorted(union)]


def outlier_problem():
    """Column 0 is a dummy for an outlier that is too small for a strict t test."""
    X, y = sparse_problem(300, 5, {1: 1.0})
    X[:, 0] = np.arange(300) == 150
    y[150] = X[150, 1] + 5.5
    return X, y


def test_a_terminal_model_that_fails_a_diagnostic_backs_up():
    X, y = outlier_problem()
    assert Autometrics(1e-9, diagnostic_level=None).fit(X, y).support_.tolist() == [1]
    assert diagnostics(X[:, [1]], y).min() < 0.01
    model = Autometrics(1e-9).fit(X, y)
    assert model.support_.tolist() == [0, 1]
    p_values, levels = np.transpose(list(model.diagnostics_.values()))
    np.testing.assert_allclose(p_values, diagnostics(X[:, :2], y))
    assert (levels == 0.01).all()


def test_a_diagnostic_that_the_general_model_fails_is_loosened():
    X, y = outlier_problem()
    model = Autometrics().fit(X[:, 1:], y)
    assert model.support_.tolist() == [0]
    p_value, level = model.diagnostics_["normality"]
    assert level == pytest.approx(diagnostics(X[:, 1:], y)[0] ** 2, rel=1e-6, abs=0)
    assert level < p_value < 0.01


@pytest.mark.parametrize("cap", [{"max_models": 1}, {"max_passes": 1}])
def test_a_cap_that_binds_is_reported(cap):
    X, y = sparse_problem(100, 300, {0: 1.0, 299: 1.0})
    full, capped = Autometrics().fit(X, y), Autometrics(**cap).fit(X, y)
    assert not full.capped_
    assert capped.capped_
    assert "capped" in capped.summary()
    assert {0, 299} <= set(capped.support_)
    assert capped.n_models_ < full.n_models_

"""Cheap versions of benchmarks/calibration.py, and the parts that its figures rest on."""

import numpy as np
import pandas as pd
import pytest
import simulated_series as simulated
from scipy import stats

from macronets import compare, embedded_series
from macronets.api.panel import panel_to_forecast
from macronets.comparison.candidates import choose
from macronets.comparison.design import design
from macronets.comparison.inference import adjusted_pvalues, confidence_set_pvalues, dm_pvalue
from macronets.comparison.recommendation import recommend
from macronets.comparison.settings import Settings
from macronets.comparison.verdict import Choice, judge
from macronets.forecasting.intervals import half_widths
from macronets.forecasting.preprocessing.seasons import seasonal_component


def planned(y, settings):
    (target,) = panel_to_forecast(y, None, settings).targets
    return design(target, settings)


QUARTERLY = planned(simulated.sample(simulated.white_noise, 100, 0, "Q"), Settings())
MODELS = choose("lgnn", {}, False)


def overlapping(rng, n, horizon):
    """The errors of a random walk's forecasts, with variance one."""
    return np.convolve(rng.normal(size=n + horizon - 1), np.ones(horizon), "valid") / horizon**0.5


def test_where_there_is_nothing_to_find_wins_are_rare_and_intervals_cover():
    runs = {
        f"{process.__name__} {seed}": simulated.with_futures(process, 100, seed, "Q", 1)
        for process in (simulated.white_noise, simulated.random_walk)
        for seed in range(10)
    }
    panel = {name: y for name, (y, _) in runs.items()}
    models = "quicknet,bridge,radial-sieve,feedforward"
    result = compare(panel, 1, models=models, respecify_every=40, refit_every=10, cores=1)
    assert result.verdicts["winner"].count() <= 2
    shown = result.forecasts[result.forecasts["recommended"]].groupby("series")
    covered = [simulated.coverage(rows, runs[name][1], 80) for name, rows in shown]
    assert 0.72 <= np.mean(covered) <= 0.88


def test_a_threshold_is_found():
    y = simulated.sample(simulated.threshold, 400)
    result = compare(y, 1, models="lgnn,logistic-sieve", respecify_every=120, cores=1)
    assert result.verdict.startswith("A network beats the AR 1 month ahead")
    winner, recommended = result.verdicts.iloc[0][["winner", "recommended"]]
    assert winner == recommended == result.accuracy["model"].iloc[0]


@pytest.mark.parametrize(("n", "horizon"), [(10, 1), (120, 1), (48, 4), (120, 12)])
def test_intervals_cover_although_errors_are_few_or_overlap(n, horizon):
    rng = np.random.default_rng(0)
    widths = np.array([half_widths(overlapping(rng, n, horizon), horizon) for _ in range(300)])
    assert (2 * stats.norm.cdf(widths) - 1).mean(axis=0) == pytest.approx([0.8, 0.95], abs=0.03)


def test_the_best_of_many_equal_models_is_not_taken_for_a_winner():
    rng, alone, adjusted = np.random.default_rng(0), [], []
    for seed in range(60):
        errors = rng.normal(size=(100, 1)) + 0.5 * rng.normal(size=(100, 13))
        benchmark, rivals = errors[:, 0], errors[:, 1:]
        alone.append(min(dm_pvalue(benchmark, e, 1, "greater") for e in rivals.T) < 0.05)
        adjusted.append(adjusted_pvalues(benchmark, pd.DataFrame(rivals), 1, seed).min() < 0.05)
    assert np.mean(adjusted) <= 0.1 < 0.2 < np.mean(alone)


def test_copies_of_a_model_count_as_one():
    rng = np.random.default_rng(1)
    good = rng.normal(size=100)
    poor = good + 0.5 * rng.normal(size=100)
    copies = pd.DataFrame(dict.fromkeys("abcde", good))
    single = dm_pvalue(poor, good, 1, "greater")
    assert list(adjusted_pvalues(poor, copies, 1, 0)) == pytest.approx([single] * 5, rel=0.3)
    pvalues = confidence_set_pvalues(copies.assign(z=3 * poor)[list("azbcde")], 1, 0)
    assert list(pvalues[list("abcde")]) == [1] * 5
    assert pvalues["z"] < 0.01


def test_the_confidence_set_is_that_of_arch_but_for_the_draws():
    from arch.bootstrap import MCS

    rng = np.random.default_rng(0)
    errors = pd.DataFrame({k: (1 + k / 12) * overlapping(rng, 120, 3) for k in range(8)})
    theirs = MCS(errors**2, 0.1, reps=5000, block_size=6, seed=0)
    theirs.compute()
    expected = theirs.pvalues["Pvalue"].sort_index()
    assert expected.between(0.05, 0.95).any() and expected.min() < 0.05
    assert list(confidence_set_pvalues(errors, 6, 0)) == pytest.approx(list(expected), abs=0.04)


@pytest.mark.parametrize(
    ("walk", "far", "near", "origins", "winner", "words"),
    [
        (1.2, (0.9, 0.02), (1.0, 0.5), 40, "lgnn", "4 quarters ahead: lgnn has an RMSE 10.0%"),
        (1.2, (0.9, 0.03), (1.0, 0.5), 40, None, "could be chance"),
        (1.2, (0.9, 0.50), (0.8, 0.0), 40, "lgnn", "1 quarter ahead: lgnn has an RMSE 20"),
        (0.8, (0.9, 0.00), (1.0, 0.5), 40, None, "but random-walk does"),
        (1.2, (0.995, 0.0), (1.0, 0.5), 40, None, "within 1%"),
        (1.2, (0.5, np.nan), (1.0, 0.5), 11, None, "a test 4 quarters ahead, which needs 12"),
        (1.2, (1.1, 0.90), (1.0, 0.5), 40, None, "10.0% above the AR's."),
    ],
)
def test_the_rules_of_the_verdict(walk, far, near, origins, winner, words):
    rows = [
        (horizon, model, *scores)
        for horizon, own in ((4, far), (1, near))
        for model, scores in {"ar": (1, np.nan), "random-walk": (walk, np.nan), "lgnn": own}.items()
    ]
    table = pd.DataFrame(rows, columns=["horizon", "model", "rmse", "adjusted_pvalue"])
    table = table.assign(origins=origins).sort_values("rmse")
    verdict = judge(QUARTERLY, table, MODELS, Choice("ensemble", "for a reason"))
    assert verdict[1:] == (winner, "ensemble")
    assert words in verdict.sentence
    assert verdict.sentence.startswith("No network beats the AR") == (winner is None)
    assert verdict.sentence.endswith(" The forecasts shown are by ensemble, for a reason.")


@pytest.mark.parametrize(
    ("sizes", "failed", "model", "words"),
    [
        ({}, "", "ensemble", "no model is significantly"),
        ({"lgnn": [0.96] * 4}, "", "ensemble", "no model is significantly"),
        ({"lgnn": [0.5] * 4}, "", "lgnn", "more accurate than ensemble"),
        ({"ar": [0.5] * 4}, "", "ar", "more accurate than ensemble"),
        ({"random-walk": [2, 2, 2, 0.3]}, "", "ensemble", "no model is significantly"),
        ({"lgnn": [0.96] * 4, "ar": [2] * 4}, "", "lgnn", "beats the AR significantly, and leads"),
        ({"lgnn": [1.1] * 4, "ar": [2] * 4}, "", "ensemble", "no model is significantly"),
        ({"lgnn": [0.5] * 4}, "lgnn", "ensemble", "no model with a forecast"),
        ({}, "ensemble", "ar", "the best benchmark"),
    ],
)
def test_the_ensemble_is_recommended_unless_another_model_wins(sizes, failed, model, words):
    usual = {"random-walk": [2] * 4, "ar": [1.02] * 4, "ensemble": [1] * 4, "lgnn": [1] * 4}
    sizes, rng = pd.DataFrame(usual | sizes, range(1, 5)), np.random.default_rng(0)
    draws = {h: pd.DataFrame(rng.normal(size=(80, 4)), columns=list(sizes)) for h in sizes.index}
    errors = {h: e / np.sqrt((e**2).mean()) * sizes.loc[h] for h, e in draws.items()}
    choice = recommend(QUARTERLY, errors, MODELS, set(sizes) - {failed}, 0, shocks=False)
    assert choice.model == model
    assert words in choice.why


@pytest.mark.parametrize(
    ("name", "transform", "differences", "season"),
    [
        ("usa_cpi", "log", True, 12),
        ("usa_cpi_sa", "log", True, 1),
        ("usa_real_gdp", "log", True, 1),
        ("usd_per_gbp", "log", True, 1),
        ("lynx", "log", False, 1),
        ("sunspots", "none", False, 1),
        ("sunspots", "diff", True, 1),
        ("usa_real_gdp", "log-level", False, 1),
    ],
)
def test_trends_and_seasons_are_recognised(name, transform, differences, season):
    form = planned(embedded_series(name), Settings(transform=transform)).form
    assert (form.differences, form.season) == (differences, season)


@pytest.mark.parametrize("in_changes", [False, True])
def test_a_fixed_seasonal_pattern_is_recovered_and_carried_on(in_changes):
    pattern = np.resize([3.0, -1.0, 0.5, -2.5], 50)
    y = 0.3 * np.arange(43) + pattern[:43]
    y[20] = np.nan
    assert np.ptp(seasonal_component(y, 4, 7, in_changes) - pattern) < 1e-9

"""McNelis and McAdam: the main reading, the other readings, and the controls."""

import dataclasses
import os

import numpy as np
import pandas as pd
import pytest
import yaml
from support import assert_no_look_ahead, run_paper, settings_of

from macronets.data.embedded import embedded_series
from macronets.locations import workflow_root
from macronets.models.linear import LeastSquares
from macronets.models.thick import ThickModel
from macronets.papers.mcnelis_mcadam import claims, experiment, placebos
from macronets.papers.mcnelis_mcadam.controls import TRUE_MODEL_SHARE
from macronets.papers.mcnelis_mcadam.design import IndexDesign
from macronets.papers.mcnelis_mcadam.grading import BLOCKS
from macronets.papers.mcnelis_mcadam.indices import INDICES
from macronets.papers.mcnelis_mcadam.phillips import as_past
from macronets.papers.mcnelis_mcadam.plan import design_of
from macronets.papers.mcnelis_mcadam.planted import threshold
from macronets.papers.mcnelis_mcadam.quantities import EQUAL_FITS, PRINTED
from macronets.papers.mcnelis_mcadam.readings import printed_lags
from macronets.papers.mcnelis_mcadam.scores import DM, race
from macronets.papers.mcnelis_mcadam.settings import ON_RESIDUALS
from macronets.replication.results import Results, chance_of
from macronets.replication.variants import Study
from macronets.statistics.accuracy import diebold_mariano, rmse

PAPER = "mcnelis_mcadam"
MAIN = settings_of(PAPER, quick=False)
THREE = ["linear", "petersohn", "dayhoff_deleo"]
slow = pytest.mark.skipif(
    not os.environ.get("MACRONETS_TEST_SLOW"), reason="MACRONETS_TEST_SLOW is not set"
)


def design_and_data(index="usa/cpi", **changes):
    design = IndexDesign(**design_of(MAIN.changed(changes), index, 1))
    return design, {name: embedded_series(name) for name in design.series}


def rows_of(design, data):
    return design.model().regression(as_past(design.variables(data)), 1)


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ({}, (THREE, True, False, 100)),
        ({"networks": 5}, (THREE, True, False, 100)),
        ({"residuals": True}, (THREE, False, True, 3)),
        ({"residuals": False}, (THREE, False, False, 3)),
        ({"max_iter": 25}, (THREE, False, True, 25)),
        ({"choose_scaling": True}, (THREE, True, True, 3)),
        ({"scalings": ["linear"]}, (["linear"], False, True, 3)),
    ],
)
def test_a_key_that_says_how_to_fit_keeps_the_released_defaults_of_the_others(given, expected):
    thick = settings_of(PAPER, quick=False, thick=given).thick
    assert (thick.scalings, thick.choose_scaling, thick.residuals, thick.max_iter) == expected


def test_the_first_release_keeps_its_mixed_scalings():
    given = yaml.safe_load((workflow_root() / "config/first_release.yaml").read_text())[PAPER]
    thick = settings_of(PAPER, quick=False, **given).thick
    assert (thick.choose_scaling, thick.residuals, thick.max_iter) == (False, False, 100)


def test_the_config_takes_every_declared_main_reading():
    assert not any(point.overruled for point in Study(PAPER, MAIN, 1).readings.points)


@pytest.mark.parametrize(
    ("changes", "admitted"),
    [({}, True), ({"choose_scaling": False}, False), ({"max_iter": 3}, False)],
)
def test_the_printed_fit_sets_aside_mixed_scalings_and_few_steps(changes, admitted):
    X, y, *_ = rows_of(*design_and_data())
    thick = ThickModel(**dict(MAIN.thick) | changes, random_state=0).fit(X, y)
    gap = abs(thick.score(X, y) - LeastSquares().fit(X, y).score(X, y))
    assert EQUAL_FITS.admits(gap) == admitted


@pytest.mark.parametrize(
    ("index", "key", "adjusted", "unadjusted"),
    [
        ("usa/cpi", {"us_cpi": "usa_cpi"}, 0.171, 0.215),
        ("usa/food", {"us_food": "usa_cpi_food_nsa"}, 0.266, 0.306),
        ("usa/energy", {"us_energy": "usa_cpi_energy_nsa"}, 1.849, 2.070),
    ],
)
def test_unadjusted_us_prices_come_nearer_to_the_printed_errors(index, key, adjusted, unadjusted):
    errors = []
    for changes in ({}, key | {"fixed_lags": printed_lags()}):
        design, data = design_and_data(index, **changes)
        errors.append(race(experiment.benchmarks(data, 0, [design])["forecasts"], 1)["rmsq_linear"])
    assert errors == pytest.approx([adjusted, unadjusted], abs=6e-4)
    printed = PRINTED[INDICES[index], "rmsq_linear", index]
    assert abs(errors[1] - printed) < abs(errors[0] - printed)


def test_a_rolling_window_keeps_the_length_of_the_first_sample():
    rolling, data = design_and_data(window="rolling")
    expanding, _ = design_and_data()
    np.testing.assert_array_equal(rows_of(rolling, data).y, rows_of(expanding, data).y[-241:])
    models = [{"linear": design.model(LeastSquares())} for design in (rolling, expanding)]
    first, second = (expanding.forecasts(data, each, every=100)["forecast"] for each in models)
    assert first[0] == second[0] and first[1] != second[1]


def test_neither_a_window_nor_a_planted_step_looks_ahead():
    design, data = design_and_data(window="rolling")
    variables = design.variables(data)
    model = dataclasses.replace(design, step=1.0).model(LeastSquares())
    inflation = variables.pop("inflation")
    assert_no_look_ahead(model, inflation, pd.Period("1995-06"), (1, 12), variables)


def simulated_forecasts(thick_sd, months=480):
    """Two indices, for which the thick model sees a signal that the linear one misses."""
    rng = np.random.default_rng(0)
    dates = pd.period_range("1960-01", periods=months, freq="M").astype(str)
    runs = []
    for index in ("usa/cpi", "usa/ppi"):
        signal = rng.normal(scale=thick_sd, size=months)
        run = pd.DataFrame({"index": index, "horizon": 1, "date": dates, "base": 0.0, "last": 1.0})
        run["actual"] = signal + rng.normal(size=months)
        for model, forecast in (("thick", signal), ("linear", 0.0), ("random_walk", 1.0)):
            runs.append(run.assign(model=model, forecast=forecast))
    return pd.concat(runs, ignore_index=True)


def by_model(forecasts, index="usa/cpi"):
    run = forecasts[forecasts["index"] == index]
    return run.pivot(index="date", columns="model", values="forecast")


def test_bartlett_weights_reach_the_tests():
    run = simulated_forecasts(0.2).query("index == 'usa/cpi'")
    errors = run["actual"].to_numpy()[:480, None] - by_model(run)[["thick", "linear"]].to_numpy()
    expected = diebold_mariano(*errors.T, power=1, lags=5, variance="bartlett", alternative="less")
    assert race(run, 1, "bartlett")[DM[-1]].pvalue == pytest.approx(expected.pvalue)
    assert race(run, 1)[DM[-1]].pvalue != pytest.approx(expected.pvalue)


def test_the_noise_is_as_large_as_the_departure_and_knows_nothing():
    real = simulated_forecasts(0.5)
    results = Results(MAIN, {"forecasts": real}, {})
    placebo = placebos.linear_plus_noise(results, np.random.default_rng(1))["forecasts"]
    before = by_model(real)
    after = by_model(placebo)
    assert after[["linear", "random_walk"]].equals(before[["linear", "random_walk"]])
    assert rmse(after["thick"]) == pytest.approx(rmse(before["thick"]), rel=0.1)
    assert abs(after["thick"].corr(before["thick"])) < 0.15


def test_a_swap_keeps_the_departures_and_leaves_wins_to_chance():
    real = simulated_forecasts(0.5)
    results = Results(MAIN, {"forecasts": real}, {})
    rng = np.random.default_rng(1)
    swaps = [placebos.swapped_by_quarter(results, rng)["forecasts"] for _ in range(40)]
    cpi, ppi = (by_model(swaps[0], index) for index in ("usa/cpi", "usa/ppi"))
    assert (cpi["thick"] + cpi["linear"]).equals(by_model(real)["thick"])
    swapped = (cpi["thick"] == 0).to_numpy()
    assert np.array_equal(swapped, ppi["thick"] == 0)
    assert np.array_equal(swapped, np.repeat(swapped[::3], 3))
    pvalues = [race(run.query("index == 'usa/cpi'"), 1)[DM[0]].pvalue for run in (real, *swaps)]
    assert pvalues[0] < 0.01
    assert np.mean(np.array(pvalues[1:]) < 0.1) < 0.25


def test_the_published_wins_beat_chance_and_a_single_win_does_not():
    first = np.array([PRINTED[table, DM[0], index] for index, table in INDICES.items()])
    assert ((first < 0.1).sum(), (first > 0.9).sum()) == (7, 0)
    assert chance_of(7, 20, 0.1) < 0.01
    assert [claims.wins_needed(trials, 0.1) for trials in (0, 1, 2, 13, 14)] == [1, 2, 2, 4, 4]


def planted_ratios(shape, **changes):
    """The true and the thick model's RMSE over the linear one's, from one fit up to the split."""
    design, data = design_and_data(planted=TRUE_MODEL_SHARE, planted_shape=shape)
    planted = design.doctored(data)
    X, y, lags, _ = rows_of(planted, data)

    def error(model, target=y):
        return rmse(target[-156:] - model.fit(X[:-156], target[:-156]).predict(X[-156:]))

    linear = error(LeastSquares())
    true = error(LeastSquares(), y - planted.step * threshold(X[:, lags[0]], shape))
    settings = dict(MAIN.thick) | changes
    thick = np.mean([error(ThickModel(**settings, random_state=seed)) for seed in range(3)])
    return true / linear, thick / linear


@pytest.mark.parametrize(("shape", "found"), [("jump", False), ("kink", True)])
def test_the_main_reading_finds_a_planted_kink_and_misses_a_jump(shape, found):
    """The bound, a fifth of the true model's gain, was fixed before the jump was first run."""
    assert (planted_ratios(shape)[1] < 0.93) == found


def test_a_planted_kink_gives_the_independently_checked_ratios():
    true, main = planted_ratios("kink")
    _, on_residuals = planted_ratios("kink", **ON_RESIDUALS)
    assert true == pytest.approx(TRUE_MODEL_SHARE, abs=0.05)
    assert main == pytest.approx(0.855, abs=0.025)
    assert on_residuals == pytest.approx(0.97, abs=0.02)


def test_no_published_value_is_in_two_blocks():
    assert max(sum(block.holds(key) for block in BLOCKS) for key in PRINTED) == 1
    assert all(any(map(block.holds, PRINTED)) for block in BLOCKS)


@slow
def test_both_main_claims_hold_with_the_planted_kink():
    study = Study(PAPER, MAIN, 1)
    settings = study.settings_of(study.variants[-1])
    made = run_paper(PAPER, settings, jobs=study.variants[-1].share.jobs)
    found = claims.claims(made)[:2]
    assert settings.planted_shape == "kink"
    assert [claim.verdict for claim in found] == ["holds", "holds"]


@slow
@pytest.mark.parametrize(
    ("index", "ratio"),
    [("usa/cpi", 0.980), ("usa/ppi", 1.022), ("euro_area/ppi", 0.980), ("japan/cpi", 1.047)],
)
def test_the_main_reading_has_the_independently_checked_ratios(data_dir, index, ratio):
    """The check had another seed, so this allows the scorecard's tolerance for a ratio."""
    settings = MAIN.changed({"indices": [index], "horizons": [1], "bootstrap_draws": 0})
    if index == "euro_area/ppi":  # with lags chosen at each origin, four seeds give 1.01 to 1.03
        settings = settings.changed({"fixed_lags": printed_lags()})
    made = run_paper(PAPER, settings, data_dir, ["thick_*", "linear_*", "fits_*"])
    assert made.tables["gains"].number(index, "ratio") == pytest.approx(ratio, rel=0.02)

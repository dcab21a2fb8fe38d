import numpy as np
import pandas as pd
import pytest
from support import run_paper, settings_of

from macronets.papers.chen_racine_swanson import planted
from macronets.papers.chen_racine_swanson.claims import claims
from macronets.papers.chen_racine_swanson.controls import controls
from macronets.papers.chen_racine_swanson.plan import PLAN
from macronets.replication.running import altered, with_tables

PAPER = "chen_racine_swanson"
PLACEBO, PLANTED = controls(settings_of(PAPER, quick=False))


def with_a_kink(size, seed):
    """All 40 origins, with the quick config's small search."""
    settings = settings_of(PAPER, first_origin=None, planted_kink=size)
    return run_paper(PAPER, settings, jobs=["mean_*"], seed=seed)


def placebo_of(results, seed):
    return with_tables(PAPER, altered(PAPER, results, PLACEBO, seed))


def wins(runs):
    return sum(claims(run)[0].verdict == "holds" for run in runs)


@pytest.fixture(scope="module")
def kinked():
    return [with_a_kink(PLANTED.settings["planted_kink"], seed) for seed in range(3)]


def test_the_main_claim_names_both_controls(kinked):
    main = claims(kinked[0])[0]
    assert (main.placebo, main.planted) == (PLACEBO.name, PLANTED.name)
    assert PLACEBO.runs >= 50
    assert PLANTED.runs >= 3


def test_the_main_reading_finds_a_planted_kink(kinked):
    assert wins(kinked) >= 2


def test_it_finds_none_in_a_linear_process():
    assert wins(with_a_kink(0, seed) for seed in range(3)) <= 1


def test_the_placebo_removes_a_real_effect(kinked):
    assert wins(placebo_of(kinked[0], seed) for seed in range(5)) <= 1


def test_the_placebo_changes_only_the_order_of_the_departures(kinked):
    def forecasts(results):
        return results.frames["forecasts"].pivot(index="date", columns="model", values="forecast")

    def departures(wide):
        return wide.sub(wide["linear"], axis=0).sort_values("ridgelet").to_numpy()

    before = forecasts(kinked[0])
    after = forecasts(placebo_of(kinked[0], 0))
    pd.testing.assert_frame_equal(forecasts(kinked[0]), before)
    pd.testing.assert_series_equal(after["linear"], before["linear"])
    assert (after["ridgelet"] != before["ridgelet"]).mean() > 0.8
    np.testing.assert_allclose(departures(after), departures(before), atol=1e-12)


def test_the_placebo_of_unavailable_data_has_no_verdict():
    missing = run_paper(PAPER, settings_of(PAPER, gdp="usa_real_gdp_1995"), jobs=["mean_*"])
    assert claims(placebo_of(missing, 0))[0].verdict == "no data"


def test_the_tables_of_a_control_say_so(kinked):
    assert "simulated" in kinked[0].tables["1"].notes[-1]
    assert "placebo" not in kinked[0].tables["1"].notes[-1]
    assert "placebo" in placebo_of(kinked[0], 0).tables["1"].notes[-1]


def test_each_seed_draws_other_data(kinked):
    assert len({run.tables["1"].number("linear", "fmse") for run in kinked}) == 3
    assert all(job.random for job in PLAN.jobs(kinked[0].settings))


def test_knowing_the_kink_about_halves_the_squared_error():
    inflation, gap = planted.simulate(20_000, 1.0, np.random.default_rng(0))
    linear = np.column_stack([np.ones(len(gap) - 2), inflation[1:-1], inflation[:-2], gap[1:-1]])
    true = np.column_stack([linear, np.abs(gap[1:-1])])
    linear_loss, true_loss = (np.linalg.lstsq(X, inflation[2:])[1][0] for X in (linear, true))
    assert true_loss / linear_loss == pytest.approx(0.5, abs=0.1)

import os
from itertools import combinations_with_replacement

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from scipy.special import expit, logit
from support import assert_no_look_ahead, published, run_paper, settings_of

from macronets.data.embedded import embedded_series
from macronets.data.sources import find_series
from macronets.errors import ConfigError, InputError
from macronets.forecasting.backtest import backtest
from macronets.forecasting.forecasters import Direct, NoChange, Recursive
from macronets.models.kernel_regression import NadarayaWatson
from macronets.models.linear import LeastSquares
from macronets.models.pool import PoolNetwork
from macronets.models.selection.bridge import MarginalBridge
from macronets.papers.kock_terasvirta import experiment
from macronets.papers.kock_terasvirta.design import COUNTRIES, FORMS
from macronets.papers.kock_terasvirta.linearity import linearity_p_value
from macronets.papers.kock_terasvirta.methods import Contest, by_method
from macronets.papers.kock_terasvirta.plan import PLAN
from macronets.papers.kock_terasvirta.pool_score import pool_score
from macronets.papers.kock_terasvirta.processes import VERSIONS, TrueModel
from macronets.papers.kock_terasvirta.scores import BENCHMARK, Scores
from macronets.papers.kock_terasvirta.settings import Lineup
from macronets.replication.variants import Study
from macronets.seeds import derive_seed

PAPER = "kock_terasvirta"
SEED = derive_seed(1, PAPER)
FULL, QUICK, PUBLISHED = settings_of(PAPER, quick=False), settings_of(PAPER), published(PAPER)
GENTLE = [1.25, 1.75]
SAMPLE = QUICK.countries
EVERY = PLAN.jobs(QUICK)[0].arguments["lineup"]
BRIDGE = EVERY.model_copy(update={"selectors": {"marginal_bridge": {}}})
CPI = embedded_series("usa_cpi")
LOG_CPI = experiment.modelled(CPI, "prices", "1960-01").loc[:"1990-12"]


def prices(series=CPI, lineup=BRIDGE, sample=SAMPLE, **options):
    lineups = dict.fromkeys(FORMS, lineup)
    frames = experiment.countries({"usa_cpi": series}, SEED, "prices", sample, lineups, **options)
    return frames.get("forecasts")


def ordered(*frames):
    order = ["series", "form", "method", "model", "origin", "horizon"]
    frame = pd.concat(frames)
    return frame.sort_values(order + ["version"] * ("version" in frame), ignore_index=True)


def true_model_rmsfe(process):
    """The series and errors of the full run, with the conditional mean from 200 paths."""
    seeds = [derive_seed(SEED, process, number) for number in range(500)]
    y, true = (
        VERSIONS["corrected"][process].simulate(seeds, 605, 200),
        TrueModel(process, "corrected"),
    )
    state, rng, errors = np.repeat(y[:, 599:589:-1], 200, axis=0), np.random.default_rng(0), []
    for step in range(5):
        expected = true._predict(state)
        errors.append(y[:, 600 + step] - expected.reshape(500, 200).mean(axis=1))
        shocks = VERSIONS["corrected"][process].error_sd * rng.standard_normal(len(state))
        state = np.c_[expected + shocks, state[:, :-1]]
    return np.sqrt(np.mean(np.square(errors), axis=1))[[0, 1, 4]]


@pytest.mark.parametrize(
    ("process", "table", "column"),
    [("sunspot", "1", "dgp"), ("ar1", "4", "ar"), ("lstar2", "7", "dgp")],
)
def test_the_true_models_are_within_a_tenth_of_the_paper(process, table, column):
    paper = [float(PUBLISHED[table, f"unfiltered/{h}", column]) for h in (1, 2, 5)]
    assert true_model_rmsfe(process) == pytest.approx(paper, rel=0.1)


def test_the_printed_processes_cannot_give_the_papers_tables():
    """The one-step RMSFE is the error's s.d., and near 20 the LSTAR2 is an AR(1)."""
    sunspot, lstar2 = VERSIONS["printed"]["sunspot"], VERSIONS["printed"]["lstar2"]
    assert sunspot.error_sd < 0.6 * float(PUBLISHED["1", "unfiltered/1", "dgp"])
    y = lstar2.simulate(range(20), 600, 200).reshape(-1, 1)
    assert y.mean() == pytest.approx(20, abs=0.3)
    np.testing.assert_allclose(lstar2.mean(y), 2 + 0.9 * y[:, 0])
    assert np.sqrt(np.sum(0.81 ** np.arange(5))) > 1.25 * float(
        PUBLISHED["7", "unfiltered/5", "dgp"]
    )


def test_the_planted_units_recover_the_sunspot_equation():
    process = VERSIONS["corrected"]["sunspot"]
    y = process.simulate([0], 20_000, 200)[0]
    lagged = np.lib.stride_tricks.sliding_window_view(y, 8)[:, ::-1]
    X = PoolNetwork(units=0, planted=process.planted(7)).candidates(lagged[:, 1:])
    estimates = np.linalg.lstsq(np.column_stack([np.ones(len(X)), X]), lagged[:, 0])[0]
    assert estimates[1:8] == pytest.approx([0.85, 0.14, -0.31, 0, 0, 0, 0.08], abs=0.03)
    assert estimates[[0, 8, 9]] == pytest.approx([-0.17, 12.8, 2.44], abs=0.25)


def test_the_real_sunspots_support_the_corrected_standard_deviation():
    """Equation 8 fits them with G2's constant at -0.38, and leaves an s.d. of 1.899."""
    y = 2 * (np.sqrt(1 + embedded_series("sunspots").loc[:"1979"].to_numpy()) - 1)
    lagged = np.lib.stride_tricks.sliding_window_view(y, 8)[:, ::-1]
    target, (y1, y2, y3, y7) = lagged[:, 0], lagged[:, [1, 2, 3, 7]].T
    g1 = expit(0.46 * (0.29 * y1 - 0.87 * y2 + 0.40 * y7 - 6.68))
    g2 = expit(1170 * (0.83 * y1 - 0.53 * y2 - 0.18 * y7 - 0.38))
    X = np.c_[y1, y2, y3, y7, g1, g2]
    fitted = LeastSquares().fit(X, target)
    assert fitted.coef_[:4] == pytest.approx([0.85, 0.14, -0.31, 0.08], abs=0.05)
    assert fitted.coef_[4:] == pytest.approx([12.8, 2.44], rel=0.1)
    assert np.sqrt(fitted.ssr_ / len(target)) == pytest.approx(1.899, abs=0.03)


def test_the_benchmarks_agree_with_tables_10_and_11(data_dir):
    sample, parts = FULL.countries, []
    for code in COUNTRIES:
        series = find_series(f"{code}_cpi", data_dir=data_dir, offline=True).series
        y = experiment.modelled(series, "prices", sample.start)
        origins = experiment.usable_origins(y, sample)
        assert len(origins) == 240
        models = {"contest": Contest(Lineup(), sample, "differences"), "no_change": NoChange()}
        span = slice(origins[0], origins[-1])
        parts.append(backtest(y, models, span, sample.horizons, respecify_every=None, bounds=True))
    scores = Scores(
        by_method(pd.concat(parts, ignore_index=True)).assign(form="differences"), sample.horizons
    )
    no_change = {1: 1.16, 3: 1.19, 6: 1.19, 12: 1.16}  # from a separate NumPy script
    for h in sample.horizons:
        paper = [float(PUBLISHED[table, f"unfiltered/{h}", "ar"]) for table in ("10", "11")]
        direct, unchanged = (
            scores.ratios("unfiltered", ("differences", "direct", model), h).mean()
            for model in ("ar", "no_change")
        )
        assert scores.rmsfe("unfiltered", BENCHMARK, h).mean() == pytest.approx(paper[0], rel=0.05)
        assert direct == pytest.approx(paper[1], abs=0.02)
        assert unchanged == pytest.approx(no_change[h], abs=0.006)


def test_quicknets_sizes_tell_the_three_pools_apart(data_dir):
    """QuickNet keeps 6.35 variables on differences and 5.35 on levels in Tables 14 and 15."""
    names = [f"{code}_cpi" for code in COUNTRIES]
    data = {n: find_series(n, data_dir=data_dir, offline=True).series for n in names}
    sample = FULL.countries.changed({"horizons": [1], "respecify_every": 1})

    def sizes(base_year=None, **pool):
        lineups = dict.fromkeys(FORMS, Lineup(selectors={"quicknet": {}}, pool=pool))
        frames = experiment.countries(data, SEED, "prices", sample, lineups, (15, 30), base_year)
        rows = frames["forecasts"]
        return (rows["linear"] + rows["nonlinear"]).groupby(rows["form"]).mean().to_numpy()

    assert sizes(spread="steep", centres="range") == pytest.approx([6.15, 4.60], abs=0.8)
    assert sizes() == pytest.approx([7.75, 7.56], abs=0.8)
    assert sizes("2005", spread="steep", centres="uncentred")[0] == pytest.approx(7.9, abs=0.8)


slow = pytest.mark.skipif(
    not os.environ.get("MACRONETS_TEST_SLOW"), reason="it takes minutes: set MACRONETS_TEST_SLOW"
)


def values_of(results):
    tables = results.tables.items()
    return {(name, *key): cell.value for name, table in tables for key, cell in table.cells.items()}


@slow
def test_the_main_pool_has_the_best_score(data_dir):
    printed = {key: float(value) for key, value in PUBLISHED.items()}
    pools = {"uncentred": {}, "steep": {"centres": "range"}, "gentle": {"index_spread": GENTLE}}
    scores = {}
    for name, models in pools.items():
        settings = settings_of(PAPER, False, models=models, monte_carlo={"horizons": [1]})
        jobs = ("prices_*_1", "sunspot_1", "ar1_1", "lstar2_1")
        scores[name] = pool_score(values_of(run_paper(PAPER, settings, data_dir, jobs)), printed)
    assert scores == pytest.approx({"uncentred": 0.190, "steep": 0.246, "gentle": 0.291}, abs=0.02)


@slow
def test_the_uncentred_pool_has_the_check_values_on_price_levels(data_dir):
    """They come from a separate script, with another seed and with prices at 2005 = 100."""
    settings = FULL.changed({"models": {"base_year": "2005"}})
    values = values_of(run_paper(PAPER, settings, data_dir, ["prices_*"]))
    sizes = [values[table, "recursive/autometrics", "total"] for table in ("14", "15")]
    assert sizes == pytest.approx([9.3, 25.0], rel=0.1)
    ratios = [values["13", f"ar_filter/{h}", "autometrics"] for h in (1, 12)]
    assert ratios == pytest.approx([1.00, 0.81], abs=0.04)
    assert values["13", "ar_filter/12", "marginal_bridge"] == pytest.approx(0.729, abs=0.02)
    assert values["15", "direct_marginal_bridge/12", "linear"] == pytest.approx(5.96, abs=0.1)
    kernel = [values["13", f"unfiltered/{h}", "kernel"] for h in (1, 3, 6, 12)]
    assert kernel == pytest.approx([17.43, 8.14, 5.10, 3.08], rel=0.01)


def test_filtering_each_step_moves_the_ar_as_in_table_10(data_dir):
    """The check values come from a separate script. The paper has 1.004, 1.003 and 1.011."""
    names = [f"{code}_cpi" for code in COUNTRIES]
    data = {n: find_series(n, data_dir=data_dir, offline=True).series for n in names}
    sample = FULL.countries
    contest = Contest(Lineup(filters_each_step=True), sample, "differences")
    runs = []
    for name, series in data.items():
        y = experiment.modelled(series.rename(name), "prices", sample.start)
        span = slice(sample.first_origin, sample.last_origin)
        options = {"respecify_every": None, "bounds": True}
        runs.append(backtest(y, {"contest": contest}, span, sample.horizons, **options))
    rows = by_method(pd.concat(runs, ignore_index=True)).assign(form="differences")
    scores = Scores(rows, sample.horizons)
    ratios = [scores.ratios("sw_filter", BENCHMARK, h).mean() for h in sample.horizons]
    assert ratios == pytest.approx([1, 1.007, 1.004, 1.008], abs=0.0006)
    assert scores.ratios("ar_filter", BENCHMARK, 12) == pytest.approx(1)


def test_filtering_each_step_changes_only_filtered_recursive_differences():
    jump = CPI.where(CPI.index < "2008-01", CPI * 1.2)
    usual = prices(jump)
    stepwise = prices(jump, BRIDGE.changed({"filters_each_step": True}))
    assert stepwise.dtypes.to_dict() == usual.dtypes.to_dict()
    pd.testing.assert_series_equal(stepwise["forecast"], usual["forecast"])
    changed = usual[stepwise["sw_filter"] != usual["sw_filter"]]
    assert set(zip(changed["form"], changed["method"], strict=True)) == {BENCHMARK[:2]}


def test_the_linearity_test_is_the_plain_f_test_and_survives_price_levels():
    rng = np.random.default_rng(0)
    X = rng.standard_normal((120, 3)) + 2
    y = X[:, 0] + 0.1 * X[:, 1] * X[:, 2] + rng.standard_normal(120)

    def ssr(degree):
        terms = [t for d in range(degree + 1) for t in combinations_with_replacement(range(3), d)]
        design = np.column_stack([X[:, list(term)].prod(axis=1) for term in terms])
        return np.linalg.lstsq(design, y)[1][0]

    expected = stats.f.sf((ssr(1) / ssr(3) - 1) * 100 / 16, 16, 100)
    assert linearity_p_value(X, y) == pytest.approx(expected)
    nearly_collinear = (X * [1, 1e-4, 1e-4]).cumsum(axis=1) + 4.6
    assert linearity_p_value(nearly_collinear, y) == pytest.approx(expected)
    for inputs, target in ((X[:15], y[:15]), (X, X[:, 0]), (0 * X, y)):
        assert np.isnan(linearity_p_value(inputs, target))


def test_the_uncentred_index_keeps_the_inputs_mean():
    x = np.random.default_rng(0).normal(3, 1, (200, 1))
    pool = PoolNetwork(units=2000, random_state=0, spread=(0.5, 0.5), centres="uncentred")
    index = logit(pool.candidates(x)[:, 1:]) / 0.5
    signs = np.sign(index[x.argmax()] - index[x.argmin()])
    shifts = signs * x / x.std() - index
    assert np.ptp(shifts, axis=0).max() < 1e-8
    assert (shifts[0].mean(), shifts[0].std()) == pytest.approx((0, 1), abs=0.1)


def test_the_robust_bandwidth_is_silvermans_rule_for_each_input():
    rng = np.random.default_rng(0)
    X = np.c_[rng.standard_t(2, 80), rng.uniform(size=80), np.arange(80) > 75]
    y = rng.standard_normal(80)
    scales = NadarayaWatson().fit(X, y).scale_
    spreads = np.minimum(scales, stats.iqr(X, axis=0) / 1.34)
    widths = 0.9 * 80**-0.2 * np.where(spreads > 0, spreads, scales)
    weights = np.exp(-0.5 * (((X[:5, None] - X) / widths) ** 2).sum(axis=2))
    predicted = NadarayaWatson("robust").fit(X, y).predict(X[:5])
    np.testing.assert_allclose(predicted, weights @ y / weights.sum(axis=1))


def test_prices_are_put_on_the_base_year_or_the_nearest():
    rebased = np.exp(experiment.modelled(CPI, "prices", "1960-01", "2005"))
    assert rebased.loc["2005"].mean() == pytest.approx(100)
    short = np.exp(experiment.modelled(CPI.loc[:"1999-12"], "prices", "1960-01", "2005"))
    assert short.loc["1999"].mean() == pytest.approx(100)


def test_on_the_main_base_no_later_price_reaches_a_forecast():
    (base,) = {job.arguments.get("base_year") for job in PLAN.jobs(FULL)} - {None}
    sample = SAMPLE.changed({"first_origin": "1989-01", "last_origin": "1989-02"})
    changed = CPI.where(CPI.index <= "1989-02", CPI * 50)
    before, after = (prices(y, sample=sample, base_year=base) for y in (CPI, changed))
    pd.testing.assert_frame_equal(before.drop(columns="actual"), after.drop(columns="actual"))


@pytest.mark.parametrize(
    ("given", "spread", "centres", "bandwidth"),
    [
        ({}, "steep", "uncentred", "robust"),
        ({"bandwidth": "cross_validated"}, "steep", "uncentred", None),
        ({"index_spread": None}, "steep", "range", None),
        ({"index_spread": "null"}, "steep", "range", None),
        ({"centres": None}, "steep", "range", None),
        ({"centres": "rows"}, "steep", "rows", None),
        ({"index_spread": GENTLE}, tuple(GENTLE), "rows", None),
        ({"index_spread": GENTLE, "centres": "range"}, tuple(GENTLE), "range", None),
    ],
)
def test_a_config_that_sets_the_pool_keeps_its_experiment(given, spread, centres, bandwidth):
    jobs = PLAN.jobs(settings_of(PAPER, models=given))
    lineup = jobs[0].arguments["lineup"]
    assert (lineup.pool["spread"], lineup.pool["centres"]) == (spread, centres)
    assert lineup.kernel.get("bandwidth") == bandwidth
    assert any("base_year" in job.arguments for job in jobs) == (centres == "uncentred")


@pytest.mark.parametrize("form", FORMS)
def test_the_contest_forecasts_as_the_librarys_forecasters_do(form):
    network = PoolNetwork(MarginalBridge(), SAMPLE.units, **BRIDGE.pool)
    direct = "levels" if form == "levels" else "h_differences"
    apart = {
        "recursive ar": Recursive(LeastSquares(), 6, form),
        "recursive marginal_bridge": Recursive(network, 6, form, BRIDGE.paths),
        "direct ar": Direct(LeastSquares(), 6, 0, direct),
        "direct marginal_bridge": Direct(network, 6, 0, direct),
        "direct kernel": Direct(NadarayaWatson("robust"), 6, 0, direct),
    }
    options = {"origins": 4, "horizons": (3, 6), "respecify_every": 3, "share_seed": True}
    together = backtest(LOG_CPI, {"contest": Contest(BRIDGE, SAMPLE, form)}, **options)
    for name, rows in backtest(LOG_CPI, apart, **options).groupby("model"):
        np.testing.assert_allclose(together[f"{name} forecast"], rows["forecast"], rtol=1e-10)
    assert_no_look_ahead(Contest(BRIDGE, SAMPLE, form), LOG_CPI, "1985-06", horizons=(1, 3))


def test_later_data_change_no_forecast_and_no_filter():
    sample = SAMPLE.changed({"last_origin": "2007-09"})
    changed = CPI.where(CPI.index <= "2007-09", CPI * 50)
    before, after = (prices(series, EVERY, sample) for series in (CPI, changed))
    pd.testing.assert_frame_equal(before.drop(columns="actual"), after.drop(columns="actual"))
    assert (before["actual"] != after["actual"]).any()


def test_results_do_not_depend_on_how_the_work_is_cut():
    parts = [prices(part=(i, 2)) for i in range(2)]
    pd.testing.assert_frame_equal(ordered(*parts), ordered(prices()), check_exact=True)
    assert prices(part=(3, 4)) is None
    whole, *parts = (
        experiment.monte_carlo({}, SEED, "sunspot", cut, QUICK.monte_carlo, BRIDGE)["forecasts"]
        for cut in ((0, 3), (0, 1), (1, 3))
    )
    pd.testing.assert_frame_equal(ordered(*parts), ordered(whole), check_exact=True)


def test_a_selector_does_not_depend_on_which_others_run():
    alone, together = prices(lineup=BRIDGE.changed({"kernel": None})), prices(lineup=EVERY)
    together = together.loc[together["model"] == "marginal_bridge", alone.columns]
    pd.testing.assert_frame_equal(ordered(alone), ordered(together), check_exact=True)


def test_the_ar_filter_falls_back_on_the_same_methods_autoregression():
    forecasts = {"recursive ar": 1.1, "recursive quicknet": np.inf, "direct ar": 1.2}
    wide = {f"{name} forecast": [x] for name, x in (forecasts | {"direct quicknet": -9.0}).items()}
    shared = {"series": "y", "origin": "1", "horizon": 3, "last": 1.0, "largest_change": 0.5}
    rows = by_method(pd.DataFrame(wide).assign(model="contest", forecast=1.1, **shared))
    assert rows["ar_filter"].tolist() == [1.1, 1.1, 1.2, 1.2]
    assert rows["sw_filter"].tolist() == [1.1, 1.0, 1.2, 1.0]
    assert rows["forecast"].tolist() == [1.1, np.inf, 1.2, -9.0]


def test_a_missing_month_spoils_the_same_cases_for_every_model():
    scores = Scores(prices(CPI.where(CPI.index != "2008-11")), SAMPLE.horizons)
    assert scores.spoilt.any()
    for entry in (BENCHMARK, ("levels", "direct", "no_change"), ("levels", "direct", "kernel")):
        spoilt = np.isnan(scores.of("ar_filter", entry, 3))
        assert scores.origins[spoilt].tolist() == ["2008-08", "2008-11", "2008-12"]


def test_a_short_series_starts_later_or_gives_nothing():
    origins = experiment.usable_origins(CPI.loc["1983-01":"2005-06"], FULL.countries)
    assert (origins[0], origins[-1]) == ("1999-08", "2004-06")
    assert prices(CPI.loc["2000-01":]) is None
    assert prices(CPI.loc[:"1950-01"]) is None


def test_unusable_prices_are_named():
    with pytest.raises(InputError, match="usa_cpi is not positive in 1970-03"):
        prices(CPI.where(CPI.index != "1970-03", 0.0))
    with pytest.raises(InputError, match="usa_cpi must be monthly"):
        prices(embedded_series("usa_gdp_deflator"))


def test_the_jobs_cover_every_replication_and_series_once():
    jobs = PLAN.jobs(FULL)
    blocks = [range(*job.arguments["replications"]) for job in jobs if job.name.startswith("ar1")]
    assert [number for block in blocks for number in block] == list(range(500))
    assert len({name for job in jobs for name in job.optional}) == 22


def test_a_reading_reruns_only_the_models_that_it_touches():
    study = Study(PAPER, FULL, 1)
    assert max(variant.seeds for variant in study.variants if variant.is_main) == 3
    assert not any(name.startswith(("placebo", "planted")) for name in study.reruns)
    for reading, group in [("filtering", "benchmarks"), ("quicknet_sg", "forward")]:
        bundles = [tasks for name, tasks in study.reruns.items() if name.startswith(reading)]
        assert {task.job.name[:-2] for tasks in bundles for task in tasks} == {f"prices_{group}"}


def test_an_index_spread_brings_the_gentle_pool_and_robustness_keys_their_readings():
    robustness = {"seeds": 10, "autometrics_levels": [0.02], "later_first_origin": "2009-07"}
    settings = settings_of(PAPER, models={"index_spread": [1.25, 1.75]}, robustness=robustness)
    pool = PLAN.jobs(settings)[0].arguments["lineup"].pool
    assert pool.items() <= PoolNetwork().get_params().items()
    readings = Study(PAPER, settings, 1).readings
    points = {point.name: point for point in readings.points}
    assert (points["slopes"].main.name, points["centres"].main.name) == ("gentle", "rows")
    assert [reading.name for reading in points["level"].others] == ["0.02"]
    assert points["sample"].others[0].settings["countries"]["first_origin"] == "2009-07"
    assert readings.seeds == 11


@pytest.mark.parametrize(
    ("section", "key", "value"),
    [
        ("models", "index_spread", [2, 1]),
        ("monte_carlo", "horizons", [5, 1]),
        ("countries", "first_origin", "2020-01"),
        ("countries", "least_observations", 50),
        ("robustness", "later_first_origin", "2020-01"),
    ],
)
def test_contradictory_settings_are_named(section, key, value):
    with pytest.raises(ConfigError, match=f"{PAPER}.*{section}.*{key}"):
        settings_of(PAPER, **{section: {key: value}})

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from support import published, run_paper, settings_of

from macronets.data.embedded import embedded_series
from macronets.data.sources import find_series
from macronets.errors import ConfigError, InputError
from macronets.forecasting.forecasters import Direct
from macronets.models.two_step import ElmanNetwork
from macronets.papers.kuan_liu.cells import significance_mark
from macronets.papers.kuan_liu.claims import claims
from macronets.papers.kuan_liu.controls import PLANTED
from macronets.papers.kuan_liu.experiment import forecasts, run_networks, search
from macronets.papers.kuan_liu.figures import figures
from macronets.papers.kuan_liu.grading import BLOCKS, basis, contradictions
from macronets.papers.kuan_liu.names import CURRENCIES, TABLES
from macronets.papers.kuan_liu.plan import PLAN
from macronets.papers.kuan_liu.quantities import counts_at, systematic
from macronets.papers.kuan_liu.quantities import tested as significant
from macronets.papers.kuan_liu.sample import changes, hold_out, stale_days
from macronets.papers.kuan_liu.tables import LIMITS
from macronets.pipeline.config import load_config
from macronets.replication.agreement import agreement
from macronets.replication.evidence import Evidence, SeedOutcome, Spread, measure
from macronets.replication.published import published_numbers
from macronets.replication.running import tabulate
from macronets.replication.tasks import run_task
from macronets.replication.variants import Study

PAPER = "kuan_liu"
FULL, QUICK = settings_of(PAPER, quick=False), settings_of(PAPER)
AT_TEN = counts_at(0.1)
COUNTS = [
    AT_TEN.lower_error,
    AT_TEN.timing,
    AT_TEN.currencies,
    *AT_TEN.by_currency,
    AT_TEN.two_or_more,
]
EMBEDDED = {name: embedded_series(name) for name in Study(PAPER, FULL, 1).series()}


def daily(code, settings=FULL, data=EMBEDDED, seed=0, **sample):
    return dict(changes(data, seed, [code], settings.sample.changed(sample))).get(code)


@pytest.fixture(scope="module")
def results():
    return run_paper(PAPER, QUICK.changed({"currencies": ["BP", "DM", "JY"]}))


@pytest.fixture(scope="module")
def linear():
    return run_paper(PAPER, FULL.changed({"arma": {"largest_order": 1}}), jobs=["arma"])


def again(results, frames=(), **settings):
    return tabulate(PAPER, results.settings.changed(settings), [results.frames | dict(frames)], {})


def with_forecasts(results, currencies, model, share):
    """The results if a model had forecast `share` times each outcome."""
    frame = results.frames["forecasts"].copy()
    own = frame["currency"].isin(currencies) & frame["model"].str.startswith(model)
    frame.loc[own, "forecast"] = share * frame.loc[own, "actual"]
    return again(results, {"forecasts": frame})


@pytest.mark.parametrize(
    ("code", "expected"), [("BP", [0.6591, 0.7761, 0.7465]), ("JY", [0.2866, 0.4097, 0.4524])]
)
def test_the_random_walk_forecasts_zero(linear, code, expected):
    found = [linear.tables["6"].number(f"{code}/{d}/arma_0_0", "rmspe") for d in FULL.test_days]
    assert found == pytest.approx(expected, abs=5e-5)
    assert len(daily(code)) == 1240


def test_the_pounds_mean_alone_beats_the_random_walk(linear):
    found = [linear.tables["drift"].number(f"BP/{days}", "mizrach") for days in FULL.test_days]
    assert found == pytest.approx([2.11, 1.37, 1.65], abs=0.006)


def test_a_constant_gives_the_random_walk_a_drift():
    arma = {"constant": True, "largest_order": 0, "benchmarks": []}
    table = run_paper(PAPER, FULL.changed({"arma": arma}), jobs=["arma"]).tables["6"]
    found = [table.number(f"BP/{days}/arma_0_0", "rmspe") for days in FULL.test_days]
    assert found == pytest.approx([0.6429, 0.7689, 0.7401], abs=5e-5)


def test_the_signs_of_the_linear_models(linear):
    table, y = linear.tables["6"], daily("JY").iloc[:-50]
    signs = [table.number(row, "sign") for row in table.rows if "arma_0_0" not in row]
    assert np.mean(signs) == pytest.approx(51.3, abs=0.2)
    for rule, rises in {"up": y >= 0, "miss": y > 0, "drop": y[y != 0] > 0}.items():
        table = again(linear, unchanged=rule).tables["6"]
        assert table.number("JY/50/arma_0_0", "sign") == pytest.approx(100 * rises.mean())


def test_our_rule_gives_the_papers_conclusion_on_its_own_tables():
    networks = significant(published_numbers(PAPER), 0.1)
    assert (len(networks), sum(n.timing for n in networks)) == (90, 10)
    lower = [sum(n.lower for n in networks if n.currency == code) for code in TABLES.values()]
    assert lower == [7, 0, 3, 5, 5]
    assert [code for code, passes in systematic(networks).items() if passes] == ["BP", "JY"]
    counts = measure(COUNTS, published_numbers(PAPER))
    assert list(counts.values()) == [20, 10, 2, 1, 0, 0, 1, 0, 1]


def test_the_recursive_estimates_win_half_of_the_papers_own_rows():
    values = published_numbers(PAPER)
    rows = [key[:2] for key in values if key[2] == "nls_rmspe"]
    wins = sum(values[*row, "recursive_rmspe"] < values[*row, "nls_rmspe"] for row in rows)
    assert 2 * wins >= len(rows) == 90


def test_the_settings_name_the_networks_of_the_paper():
    values = published(PAPER)
    rows = [key[:2] for key in values if key[2] == "lags"]
    assert len(rows) == 90
    for table, row in rows:
        kind, days, rank = row.split("/")
        size = values[table, row, "lags"], values[table, row, "hidden_units"]
        assert FULL.name(TABLES[table], kind, int(days), int(rank)) == "_".join([kind, *size])


def test_nearly_every_value_is_graded_and_within_the_configured_limits(results):
    bases = [basis(results, key) for key in published(PAPER)]
    assert sum(not b.comparable or b.kind == "observed" for b in bases) == 11 + 15
    assert sum(b.kind == "scaled" for b in bases) == 180
    assert load_config()["scorecard"]["relative"]["scaled"] == LIMITS
    unnamed = replace(results, settings=QUICK.changed({"named": []}))
    assert not basis(unnamed, ("1", "recurrent/50/1", "nls_rmspe")).comparable


def test_the_tolerance_table_counts_what_the_mean_alone_reproduces(linear):
    values, gaps = published_numbers(PAPER), []
    for (table, row, column), theirs in values.items():
        if column == "recursive_rmspe":
            code, days = TABLES[table], int(row.split("/")[1])
            y, walk = daily(code), values["6", f"{code}/{days}/arma_0_0", "rmspe"]
            ratio = np.linalg.norm(y[-days:] - y[:-days].mean()) / np.linalg.norm(y[-days:])
            gaps.append(abs(ratio * walk - theirs) - 5e-5 <= 0.005 * theirs)
    assert linear.tables["tolerance"].number("drift/recursive", "Match") == sum(gaps) < 90


def test_a_statistic_of_the_wrong_sign_contradicts_its_errors():
    key = ("1", "feedforward/50/1", "nls_mizrach")
    assert key not in contradictions(published(PAPER))
    assert key in contradictions(published(PAPER) | {key: "-1.608"})


def test_the_best_feedforward_psc_is_within_one_per_cent_of_the_variance():
    grid = search(daily("BP"), 50, FULL.networks, 0)
    assert len(grid) == 60
    own = grid[grid["kind"] == "feedforward"]
    assert own["psc"].is_monotonic_increasing
    assert (own["psc"] / own["variance"]).min() == pytest.approx(1, abs=0.01)


@pytest.mark.parametrize(
    ("setting", "first_days"),
    [({}, [66, 71]), ({"skip_lags": True}, [67, 77]), ({"common_days": True}, [71, 71])],
)
def test_the_days_that_psc_leaves_out(setting, first_days):
    assert [lags + FULL.networks.changed(setting).skipped(lags) for lags in (1, 6)] == first_days


@pytest.mark.parametrize("other_lags", [0, 3])
def test_both_steps_agree_with_the_library_forecaster(other_lags):
    y, model = daily("JY", QUICK), "recurrent_2_3"
    others = pd.DataFrame({c: daily(c, QUICK) for c in ("BP", "DM")}) if other_lags else None
    networks = QUICK.networks.changed({"other_lags": other_lags})
    run = forecasts(y, 20, {model: 1}, networks, 5, others)
    for step, own in run.groupby("estimator"):
        network = ElmanNetwork(3, refine=step == "nls", standardize=False, max_iter=20, tol=1e-8)
        network.set_params(solver="minpack", newton_start="matrix")
        expected = hold_out(y, {model: Direct(network, 2, other_lags)}, 20, 5, others)["forecast"]
        np.testing.assert_allclose(own["forecast"], expected, atol=1e-9)


def test_selection_and_the_first_forecast_ignore_the_test_days():
    prices = EMBEDDED["usd_per_jpy"]
    moved = prices.where(prices.index < daily("JY").index[-10], 1.01 * prices)
    run, other = (
        run_networks({"usd_per_jpy": p}, 0, ["JY"], QUICK.sample, [10], QUICK.networks)
        for p in (prices, moved)
    )
    pd.testing.assert_frame_equal(run["psc"], other["psc"])
    same = run["forecasts"]["forecast"] == other["forecasts"]["forecast"]
    assert same[run["forecasts"]["origin"] == run["forecasts"]["origin"].min()].all()
    assert not same.all()


def test_every_job_continues_the_network_that_psc_ranked(results):
    both = results.frames["forecasts"].merge(
        results.frames["psc"], on=["currency", "test_days", "model"]
    )
    assert set(both["rank_x"]) == {0, 1, 2, 3}
    assert (both["psc_x"] == both["psc_y"]).all()
    assert ((both["rank_x"] == both["rank_y"]) | (both["rank_x"] == 0)).all()


@pytest.mark.parametrize("available", [True, False])
def test_every_output_and_published_key_is_made(results, available):
    results = results if available else tabulate(PAPER, QUICK, [], {})
    assert tuple(results.tables) == PLAN.tables
    drawn = figures(results)
    assert set(drawn) == set(PLAN.figures)
    assert {isinstance(figure, str) for figure in drawn.values()} == {not available}
    for table, row, column in published(PAPER):
        assert (row, column) in results.tables[table].cells
    assert "unavailable" in results.tables["2"].cells["recurrent/50/1", "psc"].reason
    assert sum(claim.headline for claim in claims(results)) == 1
    for claim in claims(results):
        assert (claim.verdict == "no data") == (not available or "Canadian" in claim.claim)
        assert claim.source
        assert bool(claim.scope) == (claim.verdict != "no data")


def test_a_ranked_row_shows_the_named_network_or_else_our_own(results):
    row, table = "recurrent/100/3", results.tables["4"]
    ours = "recurrent_{:.0f}_{:.0f}".format(
        *(table.number(row, c) for c in ("lags", "hidden_units"))
    )
    for shown, model in ((table, "recurrent_6_3"), (again(results, named=[]).tables["4"], ours)):
        for step in ("recursive", "nls"):
            run = results.frames["forecasts"].query(
                f"currency == 'JY' and test_days == 100 and model == '{model}' "
                f"and estimator == '{step}'"
            )
            rmspe = np.sqrt(np.mean((run["actual"] - run["forecast"]) ** 2))
            hits = 100 * np.mean((run["actual"] >= 0) == (run["forecast"] >= 0))
            found = [shown.number(row, f"{step}_{c}") for c in ("rmspe", "sign")]
            assert found == pytest.approx([rmspe, hits])


def test_significance_marks(results):
    pvalues = [0.005, 0.03, 0.07, 0.5, 0.95, np.nan]
    assert [significance_mark(p, worse=True) for p in pvalues] == ["a", "b", "c", "", "d", ""]
    for share, marks in ((0.5, ["a", "a"]), (-0.5, ["d", ""])):
        cells = with_forecasts(results, ["BP"], "feedforward", share).tables["1"].cells
        assert [cells["feedforward/150/1", c].mark for c in ("nls_rmspe", "nls_sign")] == marks


@pytest.mark.parametrize(
    ("at", "currencies", "model", "verdicts"),
    [
        ((1, 2), ["BP", "JY"], ("feedforward", "recurrent"), ["holds", "fails"]),
        ((5, 6), ["JY"], "recurrent_1_2", ["holds", "fails"]),
        ((11,), ["JY"], ("arma_1", "arma_2", "arma_0_1"), ["holds", "fails"]),
        ((7,), ["BP"], "feedforward_1_2", ["holds", "fails"]),
        ((4,), ["DM"], ("feedforward", "recurrent"), ["fails", "holds"]),
        ((10,), ["BP", "DM", "JY"], ("arma_1", "arma_2", "arma_0_1"), ["fails", "holds"]),
    ],
)
def test_corrupted_forecasts_turn_a_verdict(results, at, currencies, model, verdicts):
    for share, expected in zip((0.5, -0.5), verdicts, strict=True):
        found = claims(with_forecasts(results, currencies, model, share))
        assert {found[i].verdict for i in at} == {expected}
        margins = [found[i].margin for i in at if found[i].margin is not None]
        assert all((margin > 0) == (expected == "holds") for margin in margins)


@pytest.mark.parametrize(
    ("foreseen", "expected"),
    [
        (["BP", "JY"], "holds"),
        (["BP", "DM", "JY"], "partly"),
        (["DM", "JY"], "partly"),
        (["DM"], "fails"),
    ],
)
def test_the_headline_needs_the_yen_and_the_pound_and_no_other(results, foreseen, expected):
    frame = results.frames["forecasts"].copy()
    share = np.where(frame["currency"].isin(foreseen), 0.5, -0.5)
    frame["forecast"] = frame["forecast"].where(frame["estimator"] == "ml", share * frame["actual"])
    assert claims(again(results, {"forecasts": frame}))[0].verdict == expected


@pytest.mark.parametrize(("better", "expected"), [("recursive", "holds"), ("nls", "fails")])
def test_the_better_step_decides_the_claim_on_recursive_estimates(results, better, expected):
    frame = results.frames["forecasts"].copy()
    frame["forecast"] = frame["forecast"].where(frame["estimator"] != better, frame["actual"] / 2)
    assert claims(again(results, {"forecasts": frame}))[9].verdict == expected


def test_corrupted_searches_turn_their_verdicts(results):
    arma, psc = results.frames["arma_search"], results.frames["psc"]
    for sign, expected in ((1, "holds"), (-1, "fails")):
        size = sign * (10 * psc["lags"] + psc["hidden_units"])
        ranks = size.groupby([psc["currency"], psc["test_days"], psc["kind"]]).rank().astype(int)
        frames = {
            "arma_search": arma.assign(sic=sign * (arma.p + arma.q)),
            "psc": psc.assign(rank=ranks),
        }
        found = claims(again(results, frames))
        assert [found[8].verdict, found[12].verdict] == [expected] * 2


def test_a_failure_through_one_day_names_the_day(results):
    calm = with_forecasts(results, ["BP"], "feedforward_1_2", 0.5)
    frame = calm.frames["forecasts"].copy()
    frame.loc[
        (frame["model"] == "feedforward_1_2") & (frame["date"] == "1984-09-24"), "forecast"
    ] = 99
    assert "one day" not in claims(calm)[7].evidence
    assert "for 1984-09-24, makes 100%" in claims(again(calm, {"forecasts": frame}))[7].evidence


def test_doubt_touches_just_the_claims_on_prices_far_from_the_papers(results):
    found = claims(results)
    assert [at for at, claim in enumerate(found) if not claim.untestable] == [2, 3, 7]
    assert "up to 18% for the Japanese yen." in found[1].untestable
    assert "mark" not in found[1].untestable
    assert not any(claim.untestable for claim in claims(again(results, fingerprint=0.5)))


def test_every_reading_runs_and_changes_the_result():
    robustness = {"noon_rates": ["JY", "EU"], "later_days": 5100}
    settings = QUICK.changed({"currencies": ["JY"], "test_days": [50], "robustness": robustness})
    # Verbeek's rates and a random walk stand in for the series that are not embedded.
    days = pd.period_range("1984-01-01", "2006-01-01", freq="D")[::14]
    walk = pd.Series(np.exp(np.random.default_rng(0).normal(0, 0.01, len(days)).cumsum()), days)
    noon = pd.concat([1 / EMBEDDED["usd_per_chf"][:"1985-02-28"], walk["1985-03-01":]])
    data = EMBEDDED | {"jpy_per_usd_noon": noon, "usd_per_jpy_opening": EMBEDDED["usd_per_dem"]}
    study, done, spreads = Study(PAPER, settings, 1), {}, []
    for variant in study.variants:
        for task in study.tasks(variant):
            done[task.key] = done.get(task.key) or run_task(task.order(), data)
        made = tabulate(
            PAPER, study.settings_of(variant), (done[t.key] for t in study.tasks(variant)), {}
        )
        spreads.append(Spread(variant, [SeedOutcome.of(study, made, published(PAPER))]))
    evidence = Evidence(spreads)
    assert len(evidence.others) == 17
    for spread in evidence.others:
        assert spread.outcomes[0].cells
        assert spread.outcomes[0].cells != evidence.whole.cells, spread.variant.label


def test_the_released_robustness_keys_size_the_run():
    own = {
        "seeds": 7,
        "selection_seeds": 4,
        "few_iterations": 3,
        "noon_rates": ["DM"],
        "later_days": 2500,
    }
    study = Study(PAPER, FULL.changed({"robustness": own}), 1)
    variants = {variant.label: variant for variant in study.variants if variant.choices}
    assert (study.readings.seeds, variants["starts: many seeds"].seeds) == (4, 7)
    assert study.settings_of(variants["stopping: after 3 iterations"]).networks.max_iter == 3
    later = [study.settings_of(v) for v in study.variants if v.changes("sample")]
    assert [s.currencies for s in later] == [["DM"]] * 4
    ends = [FULL.sample.last] + [s.sample.last for s in later]
    assert [s.sample.first for s in later] == ends[:-1]


def test_a_shuffle_keeps_the_changes_and_follows_the_seed():
    one, two = (daily("BP", seed=seed, shuffled=True) for seed in (1, 2))
    assert sorted(one) == sorted(daily("BP"))
    assert abs(one.corr(two)) < 0.1
    assert one.equals(daily("BP", seed=1, shuffled=True))


@pytest.mark.parametrize(
    ("own", "expected"),
    [
        ({}, ("minpack", "matrix", 500, 1e-8)),
        ({"max_iter": 10}, ("own", "inverse", 10, 1e-8)),
        ({"tol": 0.0}, ("own", "inverse", 500, 0.0)),
        ({"solver": "minpack"}, ("minpack", "inverse", 500, 1e-8)),
        ({"newton_start": "matrix"}, ("own", "matrix", 500, 1e-8)),
    ],
)
def test_a_config_that_sets_the_estimation_keeps_its_experiment(own, expected):
    networks = settings_of(PAPER, quick=False, networks=own).networks
    assert (networks.solver, networks.newton_start, networks.max_iter, networks.tol) == expected


def test_the_main_readings_are_those_of_the_config():
    assert not any(point.overruled for point in Study(PAPER, FULL, 1).readings.points)


def test_other_seeds_sizes_the_probes_too():
    def seeds(settings):
        variants = {variant.label: variant for variant in Study(PAPER, settings, 1).variants}
        return [variants[label].seeds for label in ("prices: noon rates", "units: standardised")]

    assert seeds(FULL) == [3, 1]
    assert seeds(FULL.changed({"robustness": {"other_seeds": 4}})) == [4, 4]


def test_the_stale_quotes_are_seven_days_on_which_no_price_moves():
    days = [str(day) for day in stale_days(EMBEDDED, FULL.sample)]
    late = ["1984-10-08", "1984-11-06", "1984-11-12", "1984-12-31", "1985-01-11", "1985-01-23"]
    assert days == ["1982-12-24", *late]
    for drop, expected in ((False, [5, 8, 9]), (True, [2, 2, 5])):
        y = daily("BP", drop_stale=drop)
        assert [(y.iloc[-n:] == 0).sum() for n in FULL.test_days] == expected


def test_the_placebo_moves_whole_days_within_their_periods():
    def drawn(control, seed):
        sample = FULL.sample.changed({"control": control})
        return pd.DataFrame(dict(changes(EMBEDDED, seed, FULL.currencies, sample, FULL.test_days)))

    real, placebo = drawn(None, 1), drawn("placebo", 1)
    for block in (slice(None, -150), slice(-150, -100), slice(-100, -50), slice(-50, None)):
        days, moved = (frame.iloc[block].to_numpy().tolist() for frame in (real, placebo))
        assert days != moved
        assert sorted(days) == sorted(moved)
    assert placebo.equals(drawn("placebo", 1))
    assert not placebo.equals(drawn("placebo", 2))


def test_the_main_reading_finds_a_planted_effect():
    """Over 150 days, at 5%. The headline itself also needs 50 days to suffice and no other currency
    to pass by chance, which fails in some draws: `robustness` counts those.
    """
    small = {"lags": [1, 2], "hidden_units": [2, 3]}
    settings = FULL.changed({"currencies": ["BP", "JY"], "test_days": [150], "networks": small})
    study = Study(PAPER, settings.changed({"significance": 0.05}), 1)
    planted = next(v for v in study.variants if v.control and v.control.name == PLANTED)
    for number in range(3):
        frames = [run_task(task.order(), EMBEDDED) for task in study.tasks(planted, number)]
        made = tabulate(PAPER, study.settings_of(planted), frames, {})
        assert claims(made)[0].verdict == "holds"
        assert any("doctored" in note for note in made.tables["selected"].notes)


def test_other_currencies_are_inputs_only_up_to_the_origin():
    networks = QUICK.networks.changed({"other_lags": 1})
    prices = EMBEDDED["usd_per_dem"]
    moved = prices.where(prices.index < daily("DM").index[-10], 1.01 * prices)
    run, other = (
        run_networks(EMBEDDED | {"usd_per_dem": p}, 0, ["JY"], QUICK.sample, [10], networks)
        for p in (prices, moved)
    )
    pd.testing.assert_frame_equal(run["psc"], other["psc"])
    assert set(run["psc"]["lags"]) == {1, 2}
    same = run["forecasts"]["forecast"] == other["forecasts"]["forecast"]
    assert same[run["forecasts"]["origin"] == run["forecasts"]["origin"].min()].all()
    assert not same.all()


def test_the_blocks_share_no_value_and_give_the_known_naive_gaps():
    values = published_numbers(PAPER)
    assert max(sum(block.holds(key) for block in BLOCKS) for key in values) == 1
    errors, _, signs, *_ = (agreement(block, values, values) for block in BLOCKS)
    assert (errors.cells, signs.cells) == (90, 180)
    assert (errors.naive_gap, signs.naive_gap) == pytest.approx((1.11, 4.0), abs=0.005)


def test_noon_rates_are_turned_into_dollar_prices(data_dir):
    names = [CURRENCIES[code].noon for code in ("JY", "EU")]
    data = {name: find_series(name, data_dir=data_dir, offline=True).series for name in names}
    assert daily("JY", data=data, prices="noon").corr(daily("JY")) > 0.5
    assert daily("EU", data=data, prices="noon") is None


def test_the_authors_prices_are_read_from_the_data_folder(tmp_path):
    prices = EMBEDDED["usd_per_gbp"]["1980-03-03":"1985-01-28"]
    prices.rename_axis("date").rename("value").to_csv(tmp_path / "usd_per_gbp_opening.csv")
    settings = QUICK.changed({"sample": {"prices": "authors"}})
    made = run_paper(PAPER, settings, tmp_path, ["arma"])
    assert made.tables["6"].number("BP/50/arma_0_0", "rmspe") == pytest.approx(0.6591, abs=5e-5)
    assert made.tables["6"].cells["JY/50/arma_0_0", "rmspe"].value is None
    assert basis(made, ("6", "BP/50/arma_0_0", "rmspe")).data == "same"


def test_unusable_prices_are_named():
    with pytest.raises(InputError, match="usd_per_gbp must hold daily prices from 1970-01-01"):
        daily("BP", first="1970-01-01")
    with pytest.raises(InputError, match="not positive"):
        daily("BP", data={"usd_per_gbp": EMBEDDED["usd_per_gbp"] - 2})


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"sample": {"first": "1984-10-01"}}, "shorter than the 229 days"),
        ({"sample": {"last": "1985-02-30"}}, "kuan_liu.sample.last: day .* range"),
        ({"networks": {"selected": 31}}, "kuan_liu.networks: selected is more than the 30"),
        ({"currencies": ["EU"]}, "EU only where sample.prices is noon"),
    ],
)
def test_contradictory_settings_are_named(change, cause):
    with pytest.raises(ConfigError, match=cause):
        FULL.changed(change, PAPER)

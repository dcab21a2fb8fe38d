import copy
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from support import published, run_paper, settings_of

from macronets.data.embedded import embedded_series
from macronets.data.sources import find_series
from macronets.errors import ConfigError, InputError
from macronets.papers.kuan_liu import variations
from macronets.papers.kuan_liu.benchmarks import run_arma
from macronets.papers.kuan_liu.claims import claims
from macronets.papers.kuan_liu.experiment import Procedure, run_networks
from macronets.papers.kuan_liu.figures import figures
from macronets.papers.kuan_liu.grading import basis
from macronets.papers.kuan_liu.plan import PLAN
from macronets.papers.kuan_liu.robustness import findings
from macronets.papers.kuan_liu.sample import changes, log_changes
from macronets.papers.kuan_liu.scores import score
from macronets.papers.kuan_liu.tables import significance_mark, tables
from macronets.replication.plan import resolve
from macronets.replication.results import Results

FULL, QUICK = settings_of("kuan_liu", quick=False), settings_of("kuan_liu")


def daily(name, settings=FULL):
    return changes(embedded_series(name), **settings["sample"])


@pytest.fixture(scope="module")
def results():
    return run_paper("kuan_liu", QUICK | {"currencies": ["BP", "DM", "JY"]})


def with_forecasts(results, currency, model, share):
    """The results if a model had forecast `share` times each outcome."""
    frame = results.frames["forecasts"].copy()
    own = (frame["currency"] == currency) & frame["model"].str.startswith(model)
    frame.loc[own, "forecast"] = share * frame.loc[own, "actual"]
    return replace(results, frames={**results.frames, "forecasts": frame})


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("usd_per_gbp", [0.6429, 0.7689, 0.7401]),
        ("usd_per_dem", [0.5848, 0.7749, 0.7500]),
        ("usd_per_jpy", [0.2873, 0.4098, 0.4527]),
    ],
)
def test_the_random_walks_match_an_independent_computation(name, expected):
    data = {name: embedded_series(name)}
    frames = run_arma(data, 0, {"X": name}, FULL["sample"], FULL["test_days"], 0, [])
    assert list(score(frames["forecasts"])["rmspe"]) == pytest.approx(expected, abs=5e-5)
    assert frames["arma_search"]["n"].item() == 1240
    assert 30 <= (daily(name) == 0).sum() <= 53


@pytest.mark.parametrize("name", ["usd_per_gbp", "usd_per_jpy"])
def test_the_best_feedforward_psc_is_within_one_per_cent_of_the_variance(name):
    grid = Procedure(0, **FULL["networks"]).rank(daily(name), 50)
    assert len(grid) == 60
    own = grid[grid["kind"] == "feedforward"]
    assert own["psc"].is_monotonic_increasing
    assert (own["psc"] / own["variance"]).min() == pytest.approx(1, abs=0.01)


def test_common_days_give_every_network_the_same_variance():
    procedure = Procedure(0, **QUICK["networks"] | {"common_days": True})
    assert procedure.rank(daily("usd_per_gbp", QUICK), 50)["variance"].nunique() == 1


def test_selection_and_the_first_forecast_ignore_the_test_days():
    y, procedure = daily("usd_per_jpy", QUICK), Procedure(0, **QUICK["networks"])
    moved = y.where(np.arange(len(y)) < len(y) - 10, y + 1)
    (run, psc), (other, other_psc) = (procedure.study(s, "JY", [10], ["nls"]) for s in (y, moved))
    pd.testing.assert_frame_equal(psc, other_psc)
    same = run["forecast"] == other["forecast"]
    assert same[run["origin"] == run["origin"].min()].all()
    assert not same.all()


def test_both_steps_continue_the_network_that_psc_ranked(results):
    keys = ["currency", "test_days", "model"]
    both = results.frames["forecasts"].merge(results.frames["psc"], on=keys)
    assert set(both["estimator"]) == {"recursive", "nls"}
    assert (both["psc_x"] == both["psc_y"]).all()
    assert (both["rank_x"] == both["rank_y"].where(both["rank_y"] <= 3, 0)).all()


def test_a_currency_does_not_depend_on_the_others_in_its_job():
    names = {"CD": "usd_per_cad", "SF": "usd_per_chf"}
    data = {name: embedded_series(name) for name in names.values()}
    both, alone = (
        run_networks(data, 3, some, QUICK["sample"], [10], QUICK["networks"])["forecasts"]
        for some in (names, {"SF": names["SF"]})
    )
    assert list(both["forecast"][both["currency"] == "SF"]) == list(alone["forecast"])


@pytest.mark.parametrize("available", [True, False])
def test_every_output_and_published_key_is_made(results, available):
    if not available:
        results = Results(QUICK, dict.fromkeys(PLAN.frames, pd.DataFrame()), {})
    made = {table.name: table for table in tables(results)}
    assert tuple(made) == PLAN.tables
    assert set(figures(results)) == set(PLAN.figures)
    for table, row, column in published("kuan_liu"):
        assert (row, column) in made[table].cells
        assert basis(results, (table, row, column)).data == "substitute"
    assert "unavailable" in made["2"].cells["recurrent/50/1", "psc"].reason
    verdicts = claims(results)
    assert sum(claim.headline for claim in verdicts) == 1
    assert {claim.verdict == "no data" for claim in verdicts} == {not available}


def test_cells_come_from_the_forecasts_of_their_row(results):
    frame, table = results.frames["forecasts"], results.tables["4"]
    lags, units = (int(table.number("recurrent/100/2", c)) for c in ("lags", "hidden_units"))
    for step in ("recursive", "nls"):
        run = frame.query(
            f"currency == 'JY' and test_days == 100 and model == 'recurrent_{lags}_{units}' "
            f"and estimator == '{step}'"
        )
        rmspe = np.sqrt(np.mean((run["actual"] - run["forecast"]) ** 2))
        hits = np.sum((run["actual"] > 0) == (run["forecast"] > 0))
        found = [table.number("recurrent/100/2", f"{step}_{c}") for c in ("rmspe", "sign")]
        assert found == pytest.approx([rmspe, hits])
    rises = 100 * np.mean(daily("usd_per_jpy", QUICK).iloc[:-50] > 0)
    assert results.tables["6"].number("JY/50/arma_0_0", "sign") == pytest.approx(rises)


def test_significance_marks(results):
    pvalues = [0.005, 0.03, 0.07, 0.5, 0.95, np.nan]
    assert [significance_mark(p, worse=True) for p in pvalues] == ["a", "b", "c", "", "d", ""]
    for share, marks in ((0.5, ["a", "a"]), (-0.5, ["d", ""])):
        cells = tables(with_forecasts(results, "BP", "feedforward", share))[0].cells
        assert [cells["feedforward/150/1", c].mark for c in ("nls_rmspe", "nls_sign")] == marks


@pytest.mark.parametrize(
    ("at", "currency", "model", "verdicts"),
    [
        (0, "JY", "recurrent_1_2", ["holds", "fails"]),
        (1, "BP", "feedforward_1_2", ["holds", "fails"]),
        (2, "DM", ("feedforward", "recurrent"), ["fails", "holds"]),
    ],
)
def test_corrupted_forecasts_turn_a_verdict(results, at, currency, model, verdicts):
    runs = (with_forecasts(results, currency, model, share) for share in (0.5, -0.5))
    assert [claims(run)[at].verdict for run in runs] == verdicts


def test_a_corrupted_search_turns_its_verdict(results):
    search = results.frames["arma_search"]
    for sign, expected in ((1, "holds"), (-1, "fails")):
        frames = {**results.frames, "arma_search": search.assign(sic=sign * (search.p + search.q))}
        assert claims(replace(results, frames=frames))[3].verdict == expected


def test_the_robustness_jobs_give_findings():
    own = QUICK["robustness"] | {"selection_seeds": 1}
    settings = QUICK | {"test_days": [50], "currencies": ["CD", "DM", "JY"], "robustness": own}
    frames = [
        resolve(job.function)({n: embedded_series(n) for n in job.series}, 1, **job.arguments)
        for job in PLAN.robustness_jobs(settings)
    ]
    found = findings(Results(settings, {"scores": pd.concat(f["scores"] for f in frames)}, {}))
    assert len({f.variant for f in found if f.study == "choices"}) == 5
    keyed = [f for f in found if f.key]
    assert [f.variant for f in keyed] == ["1", "2"]
    assert all(f.key in published("kuan_liu") for f in keyed)
    assert all((f.holds is None) == (not f.claim) for f in found)
    assert len({(f.study, f.variant, f.quantity) for f in found}) == len(found)


def test_the_noon_job_covers_the_paper_and_each_later_sample():
    # Verbeek's rates run to 1987, so they can stand in for a longer series.
    own = QUICK["robustness"] | {"noon_rates": ["JY"], "later_days": 400}
    settings = QUICK | {"test_days": [50], "robustness": own}
    job = PLAN.robustness_jobs(settings)[-1]
    prices = embedded_series("usd_per_jpy")
    data = {name: (1 / prices).rename(name) for name in job.series}
    found = findings(Results(settings, variations.run_noon(data, 1, **job.arguments), {}))
    variants = {(f.study, f.variant) for f in found}
    assert variants == {("choices", "New York noon rates"), ("since publication", "1985-1987")}
    assert np.isfinite([f.value for f in found]).all()


def test_missing_noon_rates_are_reported():
    found = findings(Results(FULL, {}, {}))
    assert len(found) == 6
    assert all(np.isnan(f.value) and "unavailable" in f.note for f in found)


def test_later_samples_follow_the_paper_and_reach_the_end():
    y = daily("usd_per_gbp")
    samples = variations.later_samples(y, "1982-01-01", 300)
    assert [len(sample) for sample in samples] == [300, 300]
    assert pd.concat(samples).equals(y.iloc[-600:])
    assert variations.later_samples(y, "1984-06-01", 300) == []


def test_noon_rates_are_turned_into_dollar_prices(data_dir):
    noon = find_series("jpy_per_usd_noon", data_dir=data_dir, offline=True).series
    assert log_changes(noon).corr(daily("usd_per_jpy")) > 0.5


def test_unusable_prices_are_named():
    prices = embedded_series("usd_per_gbp")
    with pytest.raises(InputError, match="usd_per_gbp must hold daily prices from 1970-01-01"):
        changes(prices, "1970-01-01", "1985-01-28")
    with pytest.raises(InputError, match="not positive"):
        changes(prices - 2, **FULL["sample"])


@pytest.mark.parametrize(
    ("section", "key", "value"),
    [
        ("sample", "first", "1984-10-01"),
        ("sample", "last", "1985-02-30"),
        ("networks", "selected", 31),
    ],
)
def test_contradictory_settings_are_named(section, key, value):
    settings = copy.deepcopy(FULL)
    settings[section][key] = value
    with pytest.raises(ConfigError, match=f"kuan_liu.{section}"):
        PLAN.jobs(settings)

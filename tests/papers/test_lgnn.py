import copy
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from support import assert_no_look_ahead, published, run_paper, settings_of

from macronets.data.embedded import embedded_series
from macronets.errors import ConfigError, InputError
from macronets.exhibits.style import styled
from macronets.papers.lgnn import variations
from macronets.papers.lgnn.claims import LOWEST, claims
from macronets.papers.lgnn.design import Sunspots, fit_network, log_lynx, regression
from macronets.papers.lgnn.examples import EXAMPLES, growth
from macronets.papers.lgnn.figures import figures
from macronets.papers.lgnn.grading import basis
from macronets.papers.lgnn.names import RIVALS, TABLE_1
from macronets.papers.lgnn.plan import PLAN
from macronets.papers.lgnn.robustness import findings
from macronets.papers.lgnn.scores import accuracy
from macronets.replication.plan import resolve

PUBLISHED = published("lgnn")
YEARS = [str(year) for year in range(1980, 1999)]


@pytest.fixture(scope="module")
def results():
    return run_paper("lgnn", settings_of("lgnn"))


@pytest.fixture(scope="module")
def study(results):
    return Sunspots(results.data["sunspots"], results.settings["sunspots"], 3)


def printed(column):
    return np.array([float(PUBLISHED["1", year, column]) for year in YEARS])


def with_frame(results, **frames):
    return replace(results, frames={**results.frames, **frames})


def printed_forecasts():
    own = {"date": YEARS, "actual": printed("observed")}
    return pd.concat([pd.DataFrame(own | {"model": m, "forecast": printed(m)}) for m in TABLE_1])


def test_every_published_value_is_reproduced_and_graded(results):
    assert tuple(results.tables) == PLAN.tables
    for table, row, column in PUBLISHED:
        assert results.tables[table].cells[row, column].value is not None
        graded = basis(results, (table, row, column))
        assert (graded.kind == "observed") == (column == "observed")
        exact = column in ("observed", "ar", "setar_tong", "lags_bic", "lags_aic")
        assert (graded.method == "exact") == exact


@pytest.mark.parametrize("series", ["lynx", "sunspots"])
@pytest.mark.parametrize("column", ["lags_bic", "lags_aic"])
def test_the_lag_sets_are_the_papers(results, series, column):
    assert results.tables["text"].cells[series, column].value == PUBLISHED["text", series, column]


@pytest.mark.parametrize(("column", "within"), [("observed", 0), ("ar", 0.1), ("setar_tong", 0.06)])
def test_the_fully_specified_columns_are_the_papers(results, column, within):
    ours = [results.tables["1"].number(year, column) for year in YEARS]
    np.testing.assert_allclose(ours, printed(column), rtol=0, atol=within)


def test_the_autoregression_has_lags_1_2_and_9(results):
    assert results.tables["accuracy"].cells["ar", "lags"].value == "1 2 9"
    assert results.tables["1"].number("rmse", "ar") == pytest.approx(16.5, abs=0.05)


def test_one_pair_fits_the_lynx_and_wins_on_bic():
    settings = settings_of("lgnn", quick=False)
    y = log_lynx(embedded_series("lynx"), settings["lynx"])
    model = fit_network(y, [1, 2], None, settings["network"], seed=1)
    assert model.n_pairs_ == 1 and model.sigma_ == pytest.approx(0.2033, abs=5e-5)


def test_our_scores_of_the_printed_forecasts_are_the_printed_ones_but_for_three():
    scores = accuracy(printed_forecasts())
    assert scores.loc["bayesian_ann", ["rmse", "mae"]].round(1).tolist() == [12.9, 9.9]
    for model in set(TABLE_1) - {"bayesian_ann"}:
        for by in ("rmse", "mae"):
            assert scores.loc[model, by] == pytest.approx(float(PUBLISHED["1", by, model]), abs=0.1)
    assert scores.loc["ar", "wins"] == 10
    for model in set(RIVALS) - {"ar"}:
        assert scores.loc[model, "wins"] == int(PUBLISHED["text", "sunspots", f"wins_over_{model}"])


def test_the_reported_estimates_are_those_that_forecast(results, study):
    network = results.settings["network"]
    frame = study.forecasts(
        {"l2gnn": study.models(network, results.settings["rivals"])["l2gnn"]}, 4
    )
    model = fit_network(study.known, study.lags, 3, network, 4)
    expected = (model.predict(regression(study.y, study.lags).X[-19:]) / 2 + 1) ** 2 - 1
    np.testing.assert_allclose(frame["forecast"], expected, rtol=1e-7)


def test_no_choice_or_estimate_sees_the_test_years(results, study):
    series, settings = results.data["sunspots"].copy(), results.settings
    series.loc["1980":] = np.random.default_rng(0).uniform(0, 200, 29)
    first = []
    for own in (study, Sunspots(series, settings["sunspots"], 3)):
        models = own.models(settings["network"], settings["rivals"])
        first.append(own.forecasts(models, 1).query("date == '1980'")["forecast"].tolist())
    assert first[0] == first[1] and len(first[0]) == 8
    assert_no_look_ahead(models["l2gnn"], study.y, study.known.index[-1])


def test_the_examples_need_the_signs_that_we_take(results):
    examples = results.frames["examples"].set_index(["example", "as_printed"])
    assert examples.loc[("1", True), "cycle"] == "0.0052, 1.0140, 2.6567"
    assert examples.loc[("1", False), "cycle"] != examples.loc[("1", True), "cycle"]
    assert examples.loc[("4a", False), "largest_root"] == pytest.approx(1, abs=1e-6)
    assert examples.loc[("4a", True), "largest_root"] > 2
    conditions = [examples.loc[(key, e.as_printed), "condition"] for key, e in EXAMPLES.items()]
    assert conditions == ["remark 1", "b", "", "b", "", "c"]


def test_growth_tells_noise_from_a_random_walk_and_an_overflow():
    shocks = np.random.default_rng(0).normal(size=(2000, 200))
    assert growth(shocks) == pytest.approx(1, abs=0.05) and growth(shocks.cumsum(axis=0)) > 1.5
    assert growth(np.full((8, 3), np.nan)) == np.inf


def test_the_headline_follows_the_forecasts(results):
    forecasts = printed_forecasts()
    headline = [c for c in claims(with_frame(results, forecasts=forecasts)) if c.headline]
    assert [(c.claim, c.verdict) for c in headline] == [(LOWEST, "holds")]
    forecasts["forecast"] += 30 * (forecasts["model"] == "l2gnn")
    assert [c.verdict for c in claims(with_frame(results, forecasts=forecasts))[:2]] == [
        "fails"
    ] * 2


def test_the_other_verdicts_follow_their_results(results):
    sizes, examples = results.frames["sizes"], results.frames["examples"]
    said = sizes["series"].map({"lynx": 2, "sunspots": 3})
    for right, expected in ((True, "holds"), (False, "fails")):
        stationary = examples["said_stationary"] == right
        changed = with_frame(
            results,
            sizes=sizes.assign(chosen=sizes["pairs"] == (said if right else 1)),
            examples=examples.assign(diverges=~stationary, condition=np.where(stationary, "a", "")),
        )
        assert [claim.verdict for claim in claims(changed)[2:]] == [expected] * 4


def test_each_figure_has_labelled_axes(results):
    with styled():
        drawn = figures(results)
    assert list(drawn) == list(PLAN.figures)
    for figure in drawn.values():
        assert figure.axes[-1].get_xlabel()
        assert figure.get_supylabel() or all(axes.get_ylabel() for axes in figure.axes)


def test_the_robustness_run_covers_its_studies_however_the_seeds_are_shared(results):
    frames, jobs = {}, PLAN.robustness_jobs(results.settings)
    for job in jobs:
        frames |= resolve(job.function)(results.data, 1, **job.arguments)
    found = findings(replace(results, frames=frames))
    assert all(np.isfinite(f.value) and (f.key is None or f.key in PUBLISHED) for f in found)
    assert {f.claim for f in found} - {""} <= {claim.claim for claim in claims(results)}
    decided = [(f.study, f.variant) for f in found if f.claim == LOWEST]
    assert decided[:4] == [
        ("seeds", "1"),
        ("seeds", "2"),
        ("since publication", "1999-2008, estimated to 1979"),
        ("since publication", "1999-2008, estimated to 1998"),
    ]
    assert [study for study, _ in decided[4:]] == ["choices"] * 6
    alone = variations.run_seeds(results.data, 1, jobs[0].arguments["design"], [2])["seeds"]
    pd.testing.assert_frame_equal(alone, frames["seeds"].query("seed == 2").reset_index(drop=True))


@pytest.mark.parametrize(
    ("section", "key", "value"),
    [("sunspots", "last", "1979"), ("lynx", "last", "1850"), ("network", "slope_range", [5, 1])],
)
def test_contradictory_settings_are_named(results, section, key, value):
    settings = copy.deepcopy(dict(results.settings))
    settings[section][key] = value
    with pytest.raises(ConfigError, match=f"lgnn.{section}.{key}"):
        PLAN.jobs(settings)


def test_a_sample_beyond_the_series_is_named(results):
    with pytest.raises(InputError, match="lynx has no value for 1935"):
        log_lynx(results.data["lynx"], {"first": "1821", "last": "1940"})

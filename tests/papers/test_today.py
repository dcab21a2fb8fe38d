import dataclasses

import numpy as np
import pandas as pd
import pytest
from support import run_paper, settings_of

from macronets.data.embedded import embedded_series
from macronets.papers.today.claims import claims
from macronets.papers.today.doctored import exchanged, improved
from macronets.papers.today.experiment import run_across, run_alone
from macronets.papers.today.figures import figures
from macronets.papers.today.findings import finding
from macronets.papers.today.intervals import Resampled
from macronets.papers.today.scores import MODELS, errors
from macronets.replication.judged import Judged
from macronets.replication.running import with_tables
from macronets.replication.variants import Study


@pytest.fixture(scope="module")
def results():
    return run_paper("today", settings_of("today"))


def test_a_cell_is_the_ratio_of_two_plain_rmses(results):
    own = results.frames["forecasts"].query("panel == 'prices' and horizon == 3")
    own = own[~own["origin"].isin(own["origin"][own["forecast"].isna()])]  # no CPI for 2025-10
    squares = ((own["actual"] - own["forecast"]) ** 2).groupby(own["model"]).mean()
    ratios, table = np.sqrt(squares / squares["ar"]), results.tables["accuracy"]
    assert table.number("pooled", "prices/3") == pytest.approx(ratios["pooled"])
    both = np.sqrt(ratios["pooled"] * ratios["pretrained"])
    assert table.number("across", "prices/3") == pytest.approx(both)


def invented(results, gain, seed=0, series=6, years=10):
    """Errors that all series share within a year. `gain` has the networks' factor for each year."""
    rng = np.random.default_rng(seed)
    origins = pd.period_range("2010-01", periods=12 * years, freq="M").astype(str)
    factors = np.repeat(np.broadcast_to(gain, years), 12)
    parts = []
    for number in range(series):
        errors = rng.standard_normal(len(origins))
        for model in ("ar", *MODELS):
            is_linear = model == "ar" or model.endswith("twin")
            own = {
                "origin": origins,
                "date": origins,
                "forecast": errors * (1 if is_linear else factors),
            }
            parts.append(pd.DataFrame(own).assign(series=f"s{number}", model=model))
    frame = pd.concat(parts, ignore_index=True).assign(panel="prices", horizon=1, actual=0.0)
    return dataclasses.replace(results, frames={"forecasts": frame})


def verdicts(results):
    return [claim.verdict for claim in claims(with_tables("today", results))]


MIXED = np.tile([0.7, 1.15], 5)


@pytest.mark.parametrize(("gain", "expected"), [(0.5, "holds"), (2.0, "fails"), (MIXED, "tie")])
def test_the_claims_follow_the_intervals(results, gain, expected):
    assert set(verdicts(invented(results, gain))) == {expected}


def test_the_interval_is_that_of_a_plain_bootstrap_of_years(results):
    made = invented(results, MIXED)
    frame = made.frames["forecasts"]
    squares = frame.assign(year=frame["origin"].str[:4], square=frame["forecast"] ** 2)
    sums = squares.pivot_table("square", "year", ["model", "series"], aggfunc="sum")
    ar, pooled = sums["ar"].to_numpy(), sums["pooled"].to_numpy()
    draws = np.random.default_rng(5).integers(10, size=(4000, 10))
    ratios = np.exp(np.log(pooled[draws].sum(1) / ar[draws].sum(1)).mean(1) / 2)
    found = Resampled(errors(made), 2).mean(["pooled"], "all")
    assert found.ratio < 1 < found.high
    assert found[1:] == pytest.approx(np.quantile(ratios, [0.025, 0.975]), abs=0.02)


def test_more_series_with_the_same_good_years_do_not_narrow_the_interval(results):
    few, many = (
        Resampled(errors(invented(results, MIXED, series=count)), 2).mean(["pooled"], "all")
        for count in (4, 32)
    )
    assert many.high - many.low > 0.8 * (few.high - few.low)


def test_the_placebo_removes_a_true_gain_and_the_planted_effect_is_found(results):
    rng = np.random.default_rng(1)
    better, alike = invented(results, 0.7, years=30), invented(results, 0.99, years=30)
    placebo = dataclasses.replace(better, frames=exchanged(better, rng))
    assert verdicts(placebo)[0] == "tie"
    assert sorted(placebo.frames["forecasts"]["forecast"]) == sorted(
        better.frames["forecasts"]["forecast"]
    )
    assert verdicts(dataclasses.replace(alike, frames=improved(alike, rng)))[0] == "holds"


def test_the_pooled_network_finds_a_planted_threshold():
    rng = np.random.default_rng(0)
    changes = np.zeros((360, 8))
    for month in range(1, len(changes)):
        changes[month] = 1.5 - 1.2 * np.abs(changes[month - 1]).clip(max=3) + rng.normal(0, 0.7, 8)
    months = pd.period_range("1990-01", periods=len(changes), freq="M")
    data = {f"s{n}": pd.Series(changes[:, n].cumsum(), months, name=f"s{n}") for n in range(8)}
    design = settings_of("today").design.changed({"origins": 48, "horizons": [1], "window": 300})
    made = run_across(data, 1, "unemployment", design.changed({"estimate_every": 48}))["forecasts"]
    squares = ((made["actual"] - made["forecast"]) ** 2).groupby(made["model"]).mean()
    assert squares["pooled"] < 0.95 * squares["pooled_twin"]


def test_the_last_months_change_no_forecast():
    design, data = settings_of("today").design, {"usa_cpi": embedded_series("usa_cpi")}
    changed = {"usa_cpi": data["usa_cpi"].copy()}
    changed["usa_cpi"].iloc[-3:] *= 2
    for run, more in ((run_across, {}), (run_alone, {"model": "ar"})):
        first, second = (run(d, 1, "prices", design, **more)["forecasts"] for d in (data, changed))
        np.testing.assert_array_equal(first["forecast"], second["forecast"])
        assert (second["actual"] > first["actual"]).any()


def found_in(results):
    study = Study("today", results.settings, 1)
    return finding(Judged.of(study, with_tables("today", results)))


@pytest.mark.parametrize(
    ("gain", "size", "said"),
    [
        (0.5, "50% below", "more accurate"),
        (1.5, "50% above", "less accurate"),
        (MIXED, "which chance could explain", "not measurably different"),
    ],
)
def test_the_finding_follows_the_result(results, gain, size, said):
    found = found_in(invented(results, gain))
    assert "do not clearly beat" not in found.line
    assert len(found.sentences) == 4
    assert all(size in sentence for sentence in found.sentences[1:])
    for words in ("more accurate", "less accurate", "not measurably different"):
        assert (words in found.answer) == (words in found.line) == (words == said)


def test_a_gain_that_the_linear_twins_have_too_is_not_put_down_to_the_networks(results):
    made = invented(results, 1.0)
    frame = made.frames["forecasts"]
    frame.loc[frame["model"] == "ar", "forecast"] *= 2
    assert "do not clearly beat linear models" in found_in(made).line


def test_one_year_is_too_short_to_call_a_large_gap_unmeasurable(results):
    found = found_in(invented(results, 1.6, years=1))
    assert "too short a test less accurate" in found.answer
    assert "not measurably" not in found.answer + found.line


def test_without_series_there_is_a_sentence_and_no_figure(results):
    empty = dataclasses.replace(results, frames={"forecasts": pd.DataFrame()})
    assert "no series" in found_in(empty).line
    assert not found_in(empty).ratios
    assert figures(empty) == {"ratios": "No series is long enough for this figure."}

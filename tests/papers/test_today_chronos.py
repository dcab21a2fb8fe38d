"""Chronos-2 in the study of today's data, with a stand-in for the model."""

import dataclasses
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from fake_chronos import faked, set_installed
from support import run_paper, settings_of

from macronets.errors import ConfigError, InputError
from macronets.foundation import NOT_REAL_TIME
from macronets.papers.today.chronos import run_chronos
from macronets.papers.today.claims import claims
from macronets.papers.today.doctored import exchanged
from macronets.papers.today.experiment import run_alone
from macronets.papers.today.figures import figures
from macronets.papers.today.findings import finding
from macronets.pipeline.config import load_config
from macronets.pipeline.schedule import Schedule
from macronets.replication.judged import Judged
from macronets.replication.running import with_tables
from macronets.replication.variants import Study
from macronets.reporting.caveats import experiment_settings
from macronets.reporting.reference import _require_complete

KEYS = ["series", "origin", "horizon"]


@pytest.fixture
def fake(monkeypatch, tmp_path):
    yield from faked(monkeypatch, tmp_path)


@pytest.fixture(scope="module")
def without():
    return run_paper("today", settings_of("today", networks=[]))


@pytest.fixture
def included(fake, without):
    settings = settings_of("today", networks=[], chronos=True)
    own = run_paper("today", settings, jobs=["chronos_*", "ar_*"]).frames["forecasts"]
    own = own.query("model == 'chronos'").copy()
    own.iloc[0, own.columns.get_loc("forecast")] = np.nan  # which must cost no other model a row
    frames = {"forecasts": pd.concat([without.frames["forecasts"], own], ignore_index=True)}
    return with_tables("today", dataclasses.replace(without, settings=settings, frames=frames))


def ragged_panel():
    """`early` ends five months before the others, and `gappy` lacks a month among its origins."""
    months = pd.period_range("1990-01", "2019-12", freq="M")
    walks = np.random.default_rng(0).normal(size=(len(months), 3)).cumsum(axis=0)
    table = pd.DataFrame(walks, months, ["whole", "early", "gappy"])
    table.loc["2019-06", "gappy"] = np.nan
    return {"whole": table["whole"], "early": table["early"][:-5], "gappy": table["gappy"]["2005":]}


def forecasts_of(data, part=(0, 1), **changes):
    design = settings_of("today").design.changed({"window": 360} | changes)
    made = run_chronos(data, 0, "unemployment", design, part)["forecasts"]
    return made.sort_values(KEYS, ignore_index=True)


def test_one_call_forecasts_all_the_series_that_an_origin_has(fake):
    made = forecasts_of(ragged_panel())
    assert len(fake.calls) == made["origin"].nunique() == 13
    assert [len(call.inputs) for call in fake.calls] == [3] * 9 + [2, 3, 2, 2]
    assert all(call.cross_learning and call.batch_size == len(call.inputs) for call in fake.calls)
    assert max(len(member["target"]) for member in fake.calls[0].inputs) == 256
    failed = made[made["forecast"].isna()]
    assert set(failed["series"] + failed["origin"]) == {"gappy2019-06"}


@pytest.mark.parametrize("skip", [0, 8])
def test_it_has_the_rows_of_the_ar(fake, skip):
    design = settings_of("today").design.changed({"skip": skip})
    ar = run_alone(ragged_panel(), 0, "unemployment", design, "ar")["forecasts"]
    columns = [*KEYS, "date", "actual", "panel"]
    expected = ar.sort_values(KEYS, ignore_index=True)[columns]
    pd.testing.assert_frame_equal(forecasts_of(ragged_panel(), skip=skip)[columns], expected)


def test_no_member_gives_a_value_dated_after_the_origin(fake):
    data = ragged_panel()
    changed = data | {"whole": data["whole"] + 50 * (data["whole"].index > "2019-01")}
    first, second = (forecasts_of(own).dropna(subset="forecast") for own in (data, changed))
    is_same = first["forecast"] == second["forecast"]
    assert is_same.tolist() == (first["origin"] <= "2019-01").tolist()
    assert "early" in set(first["series"][is_same]) & set(first["series"][~is_same])


def test_the_parts_make_the_whole(fake):
    parts = pd.concat(forecasts_of(ragged_panel(), (part, 20)) for part in range(20))
    whole = forecasts_of(ragged_panel())
    pd.testing.assert_frame_equal(parts.sort_values(KEYS, ignore_index=True), whole)


def test_it_changes_no_other_number_claim_or_placebo(included, without):
    for name, table in without.tables.items():
        assert {key: included.tables[name].cells[key] for key in table.cells} == table.cells
    assert claims(included) == claims(without)
    dealt, plain = (
        exchanged(r, np.random.default_rng(0))["forecasts"] for r in (included, without)
    )
    assert dealt["model"][: len(plain)].tolist() == plain["model"].tolist()
    assert set(dealt["model"][len(plain) :]) == {"chronos"}


def found_in(results):
    return finding(Judged.of(Study("today", results.settings, 1), results))


def test_the_warning_goes_wherever_its_accuracy_does(included):
    found = found_in(included)
    assert included.tables["accuracy"].number("chronos", "all") > 0
    texts = [" ".join(table.notes) for table in (*included.tables.values(), found.exhibit)]
    texts += [found.others[-1], figures(included)["ratios"].get_supxlabel().replace("\n", " ")]
    for text in texts:
        assert NOT_REAL_TIME in text
        assert "after seeing results on prices†" in text


def test_a_run_without_it_says_so(without):
    assert "leaves out Chronos-2" in found_in(without).others[-1]
    for table in without.tables.values():
        assert "leaves out Chronos-2" in table.notes[0]
        assert not [row for row, _ in table.cells if row.startswith("chronos")]


@pytest.mark.parametrize("installed", [True, False])
def test_by_default_and_in_older_configs_it_runs_if_installed(monkeypatch, installed):
    set_installed(monkeypatch, installed)
    older = load_config()
    del older["today"]["chronos"]
    for config in (load_config(), older):
        assert ("chronos_prices_1" in Schedule(config).study("today").jobs) == installed
    assert settings_of("today").chronos is False


def test_asking_for_it_without_the_extra_stops_the_run(monkeypatch):
    set_installed(monkeypatch, False)
    with pytest.raises(ConfigError, match=r"today\.chronos: .*pip install"):
        settings_of("today", chronos=True)


def test_installing_the_extra_outdates_the_exhibits_and_no_forecast(monkeypatch):
    set_installed(monkeypatch, False)
    before = Schedule(load_config())
    old = before.study("today")
    orders = {job: before.job("today", job) for job in (*old.jobs, *old.reruns)}
    set_installed(monkeypatch, True)
    after = Schedule(load_config())
    new = after.study("today")
    assert {job: after.job("today", job) for job in orders} == orders
    assert new.reruns.keys() == old.reruns.keys()
    assert all(after.job_seconds("today", job) < 60 for job in new.jobs.keys() - old.jobs.keys())
    for step in (Schedule.tables, Schedule.figures, Schedule.outcomes, Schedule.standings):
        assert step(before, "today") != step(after, "today")
    assert experiment_settings(new) == experiment_settings(old)


def test_a_run_without_it_cannot_be_the_reference():
    setup = SimpleNamespace(quick=False, studies=[Study("today", settings_of("today"), 1)])
    run = SimpleNamespace(setup=setup, studies=[], papers=[], lacking=[], robust=True)
    with pytest.raises(InputError, match="leaves out Chronos-2"):
        _require_complete(run)

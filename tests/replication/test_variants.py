"""Which jobs a reading, a seed or a share reruns."""

from dataclasses import replace

import pytest
from toy_study import readings
from toy_study.settings import Settings

from macronets.errors import ConfigError
from macronets.replication.readings import Reading, Share
from macronets.replication.variants import Study


def study(monkeypatch=None, settings=None, **changes):
    if changes:
        declared = replace(readings.readings(None), **changes)
        monkeypatch.setattr(readings, "readings", lambda _: declared)
    return Study("toy_study", settings or Settings(), 1)


def reruns(made):
    tasks = [task for bundle in made.reruns.values() for task in bundle]
    assert len({task.key for task in tasks}) == len(tasks)
    return sorted((t.job.name, *t.job.arguments.values()) for t in tasks)


def test_only_the_jobs_that_a_reading_or_a_seed_touches_rerun():
    assert reruns(study()) == [
        ("ar", 1, 10),  # one lag; it draws nothing, so once
        *[("bagged", 1, 10, 2)] * 3,
        *[("bagged", 2, 10, 2)] * 3,  # the main reading's further seeds
        *[("bagged", 2, 10, 5)] * 3,
    ]


def test_crossed_points_run_in_every_combination(monkeypatch):
    labels = [variant.label for variant in study(monkeypatch, crossed=[("lags", "bags")]).variants]
    assert labels == [
        "main reading",
        "bags: five",
        "lags: one†",
        "lags: one†; bags: five",
        "placebo: noise",
    ]


def test_a_costly_reading_runs_beside_the_main_one_on_the_same_share(monkeypatch):
    point = replace(readings.BAGS, share=Share("five years", {"origins": 5}, ("bag*",)))
    found = reruns(study(monkeypatch, points=[point], seeds=1))
    assert found == [*[("bagged", 2, 5, 2)] * 3, *[("bagged", 2, 5, 5)] * 3]


@pytest.mark.parametrize(("lags", "main"), [(1, "one"), (7, "as configured")])
def test_a_config_that_overrules_the_main_reading_is_reported_so(lags, main):
    point = study(settings=Settings(lags=lags)).readings.points[0]
    assert point.main.name == main
    assert point.others[0].name == "two"


def test_a_bad_reading_is_named(monkeypatch):
    point = replace(readings.LAGS, others=[Reading("none", "ours", settings={"lags": 0})])
    with pytest.raises(ConfigError, match=r"toy_study\.lags: .*under lags: none"):
        reruns(study(monkeypatch, points=[point]))


def test_a_control_with_settings_runs_its_random_jobs_under_a_seed_for_each_run(monkeypatch):
    control = replace(readings.NOISE, settings={"bags": 7}, runs=4)
    found = reruns(study(monkeypatch, points=[], seeds=1, controls=[control]))
    assert found == [("bagged", 2, 10, 7)] * 4


def test_every_setting_in_which_a_reading_differs_is_named(monkeypatch):
    both = Reading("both", "ours", settings={"lags": 1, "bags": 9, "origins": 5})
    point = replace(readings.LAGS, others=[both], share=Share("five years", {"origins": 5}))
    made = study(monkeypatch, points=[point], controls=[])
    assert made.differences(made.variants[-1]) == ["lags is 1, not 2", "bags is 9, not 2"]

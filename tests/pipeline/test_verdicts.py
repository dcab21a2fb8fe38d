"""A real paper's results through the scorecard and the claims, intact and corrupted."""

import copy
import dataclasses

import pytest
from support import run_paper, settings_of

from macronets.papers.lgnn.claims import claims
from macronets.pipeline.config import load_config
from macronets.pipeline.verdicts import score, scorecard_of
from macronets.replication.tolerances import Tolerances


@pytest.fixture(scope="module")
def results():
    return run_paper("lgnn", settings_of("lgnn"))


def verdicts(results):
    card = scorecard_of("lgnn", results, Tolerances(**load_config()["scorecard"]))
    return {key: row["verdict"] for key, row in score("lgnn", card, results, quick=False).items()}


def corrupted(results, column, **values):
    tables = copy.deepcopy(results.tables)
    for row, value in values.items():
        tables["1"].set(row, column, value)
    return dataclasses.replace(results, tables=tables)


def test_a_corrupted_value_turns_its_verdict_and_no_other(results):
    before, after = verdicts(results), verdicts(corrupted(results, "ar", rmse=25.0))
    changes = {key: (before[key], after[key]) for key in before if before[key] != after[key]}
    assert changes == {("1", "rmse", "ar"): ("match", "differs")}


@pytest.mark.parametrize(("error", "expected"), [(0.1, "holds"), (99.0, "fails")])
def test_corrupted_forecasts_turn_the_headline(results, error, expected):
    forecasts = results.frames["forecasts"].copy()
    forecasts.loc[forecasts["model"] == "l2gnn", "forecast"] = forecasts["actual"] + error
    changed = dataclasses.replace(results, frames={**results.frames, "forecasts": forecasts})
    assert claims(changed)[0].verdict == expected


def test_observed_data_are_no_success(results):
    assert {v for key, v in verdicts(results).items() if key[2] == "observed"} == {"not comparable"}

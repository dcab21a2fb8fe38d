import dataclasses

import numpy as np
import pytest
from support import run_paper, settings_of

from macronets.data.embedded import embedded_series
from macronets.papers.today.claims import claims, rests_on
from macronets.papers.today.experiment import run_across, run_alone
from macronets.papers.today.quantities import ACROSS, PAPERS, TWINS
from macronets.papers.today.tables import tables
from macronets.replication.evidence import Evidence, SeedOutcome, Spread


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


@pytest.mark.parametrize(("shrink", "expected"), [(0.5, "holds"), (2.0, "fails")])
def test_the_claims_follow_the_forecasts(results, shrink, expected):
    frame = results.frames["forecasts"]
    better = frame["model"].isin(["pooled", "pretrained", "bridge", "ensemble"])
    errors = np.where(better, shrink, 1) * np.cos(np.arange(len(frame)) % 16)
    changed = dataclasses.replace(
        results, frames={"forecasts": frame.assign(forecast=frame["actual"] + errors)}
    )
    changed = dataclasses.replace(changed, tables={t.name: t for t in tables(changed)})
    assert {claim.verdict for claim in claims(changed)} == {expected}


def test_the_last_months_change_no_forecast():
    design, data = settings_of("today").design, {"usa_cpi": embedded_series("usa_cpi")}
    changed = {"usa_cpi": data["usa_cpi"].copy()}
    changed["usa_cpi"].iloc[-3:] *= 2
    for run, more in ((run_across, {}), (run_alone, {"model": "ar"})):
        first, second = (run(d, 1, "prices", design, **more)["forecasts"] for d in (data, changed))
        np.testing.assert_array_equal(first["forecast"], second["forecast"])
        assert (second["actual"] > first["actual"]).any()


@pytest.mark.parametrize(
    ("ratios", "answer"),
    [
        ((1.1, 1.05, 1.0), "No. "),
        ((1.1, 0.9, 0.95), "Only when trained across series. "),
        ((1.1, 0.95, 0.9), "Not better than a well-built linear model. "),
        ((0.9, 0.9, 0.95), "Yes. "),
    ],
)
def test_the_answer_follows_the_numbers(ratios, answer):
    names = (quantity.name for quantity in (PAPERS, ACROSS, TWINS))
    outcome = SeedOutcome({}, dict(zip(names, ratios, strict=True)), {})
    assert rests_on(Evidence([Spread(None, [outcome])])).startswith(answer)

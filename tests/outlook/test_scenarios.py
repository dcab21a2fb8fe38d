"""Conditional forecasts, on series whose response to a predictor is known."""

import numpy as np
import pandas as pd
import pytest

from macronets import InputError, forecast

MONTHS = pd.period_range("1985-01", periods=540, freq="M")
PAST, FUTURE = MONTHS[:480], MONTHS[480:]
RNG = np.random.default_rng(0)
LOG_OIL = np.cumsum(RNG.normal(0, 0.08, 480))
NOISE = np.cumsum(RNG.normal(0.002, 0.001, 480))
OIL = pd.Series(50 * np.exp(LOG_OIL), PAST, name="oil")
CPI = pd.Series(100 * np.exp(0.04 * LOG_OIL + NOISE), PAST, name="cpi")


def times(factor, steps=12):
    return pd.Series(factor * OIL.iloc[-1], FUTURE[:steps], name="oil")


def run(scenarios, y=CPI, **options):
    return forecast(y, 12, **{"transform": "log", "exog": OIL} | options, scenarios=scenarios)


def effects(result):
    """In logs, with a row for each horizon."""
    logs = np.log(result.scenarios.pivot(index="horizon", columns="scenario", values="forecast"))
    return logs.sub(logs["baseline"], axis=0)


@pytest.mark.parametrize("options", [{}, {"codes": 5}, {"codes": 6}, {"transform": "none"}])
def test_the_effect_is_the_true_one_and_proportional(options):
    factors = {"small": np.exp(0.14), "large": np.exp(0.7), "flat": 1.0, "fall": np.exp(-0.7)}
    result = run({name: times(factor) for name, factor in factors.items()}, **options)
    found = effects(result)
    np.testing.assert_allclose(found["large"], 0.04 * 0.7, rtol=0.1)
    np.testing.assert_allclose(found["large"], 5 * found["small"], rtol=0.05)
    np.testing.assert_allclose(found["fall"], -found["large"], rtol=0.05)
    assert "not causal effects" in str(result)
    pd.testing.assert_frame_equal(result.forecasts, run(None, **options).forecasts)


def test_a_known_future_that_the_ensemble_caps_gets_a_note():
    def notes(factor):
        return set(run(None, exog=pd.concat([OIL, times(factor)]), codes=5).notes)

    assert notes(1.15) == notes(1.0)
    (note,) = notes(2.0) - notes(1.0)
    assert "less than proportional" in note and "scenarios=" in note


def test_a_slow_response_builds_up_and_shows_in_the_rates_and_the_table():
    passed_on = pd.Series(LOG_OIL).rolling(4, min_periods=1).mean().to_numpy()
    y = pd.Series(100 * np.exp(0.04 * passed_on + NOISE), PAST, name="cpi")
    result = run({"dear": times(np.e)}, y, report="yoy")
    expected = 0.04 * np.minimum(np.arange(1, 13), 4) / 4
    np.testing.assert_allclose(effects(result)["dear"], expected, atol=0.005)
    dear = result.scenarios.query("scenario == 'dear'")
    np.testing.assert_allclose(dear["yoy"], 100 * (dear["forecast"] / y[-12:].to_numpy() - 1))
    np.testing.assert_allclose(dear["yoy"] - dear["yoy_effect"], result.forecasts["yoy"])
    year = result.table(scenario="dear").query("period == '2025' and measure == 'average'")
    assert year["value"].item() == pytest.approx(dear["forecast"].mean())
    lines = {line.get_label(): line.get_ydata() for line in result.plot().axes[0].lines}
    np.testing.assert_allclose(lines["dear"][-12:], dear["yoy"])


def test_a_predictor_that_keeps_to_its_trend_adds_nothing_to_the_baseline():
    wages = np.cumsum(np.random.default_rng(1).normal(0.004, 0.003, 480))
    y = pd.Series(np.exp(0.5 * wages + NOISE), PAST)
    paths = {"usual": wages[-1] + 0.004 * np.arange(1, 13), "frozen": np.full(12, wages[-1])}
    scenarios = {name: pd.Series(np.exp(path), FUTURE[:12]) for name, path in paths.items()}
    found = effects(run(scenarios, y, exog=pd.Series(np.exp(wages), PAST))).iloc[-1]
    assert list(found[["usual", "frozen"]]) == pytest.approx([0, -0.024], abs=0.003)


def test_the_baseline_keeps_a_future_that_was_given_as_a_predictor():
    result = run({"same": times(1.1)}, exog=pd.concat([OIL, times(1.1)]))
    np.testing.assert_allclose(result.scenarios["effect"], 0, atol=1e-9)


def test_a_long_future_is_used_as_far_as_needed_once_it_is_said_to_be_known():
    oil = pd.concat([OIL, times(1.1, 60)]).rename("oil")
    cut, said, unsaid, unknown = (
        forecast(CPI, 12, transform="log", exog=exog, delays=delays)
        for exog, delays in [(oil[:492], None), (oil, -12), (oil, None), (OIL, None)]
    )
    pd.testing.assert_frame_equal(said.forecasts, cut.forecasts)
    # Unless it is, the series may have been cut short, and the predictor would leak its future.
    pd.testing.assert_frame_equal(unsaid.forecasts, unknown.forecasts)
    assert "a negative delays=" in " ".join(unsaid.notes)
    assert not said.forecasts.equals(unsaid.forecasts)


def test_every_way_to_write_one_path_gives_the_same():
    level = 2 * OIL.iloc[-1]
    result = run(
        {
            "exact": times(2),
            "long": pd.concat([times(2), times(9, 60)[12:]]),
            "short": times(2, 1),
            "yearly": {"OIL": {2025: level}},
            "early": pd.Series(level, MONTHS[470:500]).to_timestamp().to_frame("oil"),
        }
    )
    found = effects(result).drop(columns="baseline")
    np.testing.assert_allclose(found, np.tile(found[["exact"]], 5))
    assert f"cpi: Scenario short holds oil at {level:g} after 2025-01." in result.notes
    table = pd.DataFrame({"scenario": "exact", "date": ["2025H1", "2025H2"], "oil": level})
    np.testing.assert_allclose(effects(run(table))["exact"], found["exact"])


def test_monthly_oil_moves_a_quarterly_series():
    quarters = CPI.groupby(PAST.asfreq("Q")).mean()
    result = forecast(quarters, 4, transform="log", exog=OIL, scenarios={"dear": times(2)})
    assert effects(result)["dear"].iloc[-1] == pytest.approx(0.04 * np.log(2), rel=0.25)


def test_months_of_a_path_count_in_their_own_quarter():
    quarters, last = CPI.groupby(PAST.asfreq("Q")).mean(), OIL.iloc[-1]
    in_full = pd.Series(last * np.where(np.arange(12) < 2, 1, 1.5), FUTURE[:12])
    paths = {"full": in_full, "short": in_full[:3], "late": in_full[2:]}
    paths["dated by days"] = in_full[2:].to_timestamp()
    found = effects(forecast(quarters, 4, transform="log", exog=OIL, scenarios=paths))
    np.testing.assert_allclose(found["short"], found["full"])
    np.testing.assert_allclose(found["dated by days"], found["late"])
    assert found["late"].iloc[-1] == pytest.approx(found["full"].iloc[-1], rel=0.1)
    assert found["late"].iloc[0] < 0.7 * found["late"].iloc[1]
    with pytest.raises(InputError, match="row 2025-03: the path skips the period after 2025-01"):
        forecast(quarters, 4, exog=OIL, scenarios={"gap": in_full.drop(FUTURE[1])})


def test_a_model_without_predictors_takes_no_known_future_for_its_baseline():
    known, unknown = (
        run({"dear": times(1.5)}, exog=exog, model="ar", codes=5)
        for exog in (pd.concat([OIL, times(1.5)]), OIL)
    )
    pd.testing.assert_frame_equal(known.scenarios, unknown.scenarios)
    warning = "The baseline was given some of the future of oil"
    assert warning not in str(known)
    assert warning in str(run({"dear": times(1.5)}, exog=pd.concat([OIL, times(1.5)])))


def test_a_path_in_other_units_gets_a_note():
    assert "same units" in str(run({"half as dear again": pd.Series(1.5 / 1000, FUTURE[:12])}))
    assert "same units" not in str(run({"dear": times(2)}))


def test_a_scenario_that_cannot_be_used_costs_a_panel_no_forecast():
    panel, below_zero = {"a": CPI, "b": 2 * CPI}, {"free": times(-1)}
    result = run(below_zero, panel, codes=5)
    assert set(result.forecasts["series"]) == {"a", "b"} and result.scenarios.empty
    assert "b: It has no scenarios: the scenario free, row 2025-01" in " ".join(result.notes)
    with pytest.raises(InputError, match="enters in logs"):
        run(below_zero, panel, codes=5, strict=True)


def test_a_predictor_that_does_not_matter_is_said_not_to():
    result = run({"dear": times(2)}, pd.Series(np.exp(NOISE), PAST))
    assert "cannot be told from zero" in str(result)
    assert "cannot be told from zero" not in str(run({"dear": times(2)}))


def rows(*records):
    return pd.DataFrame(records, columns=["scenario", "date", "oil"])


GOOD = ("a", "2025-01", 80)


@pytest.mark.parametrize(
    ("scenarios", "message"),
    [
        (rows(GOOD, ("a", "2025-02", "dear")), "row 1: oil is 'dear', which is no number"),
        (rows(GOOD, ("a", "2025-02", True)), "row 1: oil is True"),
        (rows(GOOD, ("a", "2025-02", np.inf)), "row 1: oil is inf"),
        (rows(GOOD, ("a", "2025-02", None)), "row 1: there is no value"),
        (rows(GOOD, ("a", "2025-02", -5)), "row 1: oil is -5, but it enters in logs"),
        (rows(GOOD, ("a", "soon", 80)), "row 1: 'soon' is no clear date"),
        (rows(GOOD, ("a", None, 80)), "row 1: there is no date"),
        (rows(GOOD, (None, "2025-02", 80)), "row 1: the scenario has no name"),
        (rows(GOOD, GOOD), "row 1: 2025-01 has a value already, in row 0"),
        (rows(GOOD, ("a", "2025-03", 80)), "row 1: the path skips 2025-02"),
        (rows(GOOD, ("b", "2030-01", 80)), "row 1: .* lies outside the forecasts"),
        (rows(("Baseline", "2025-01", 80)), "row 0: baseline is the name"),
        (rows(GOOD).rename(columns={"oil": "gas"}), "names gas, which is no predictor"),
        (rows(GOOD).drop(columns="date"), "has no column date"),
        (rows(), "holds no scenario"),
        ({"a": [80, 90]}, "must be a series or a frame with dates"),
        ("paths.csv", "takes a table"),
    ],
)
def test_a_malformed_scenario_is_refused_with_its_row_and_the_cause(scenarios, message):
    with pytest.raises(InputError, match=message):
        run(scenarios, codes=5)


def test_a_scenario_needs_the_past_of_its_predictor():
    with pytest.raises(InputError, match="give their past in exog="):
        run(rows(GOOD), exog=None)

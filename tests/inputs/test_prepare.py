"""`forecast`, `compare` and `backtest` take their data by one set of rules."""

import warnings

import numpy as np
import pandas as pd
import polars as pl
import pytest

import macronets
from macronets import Direct, InputError, LeastSquares
from macronets.inputs.options import InputOptions
from macronets.inputs.prepare import prepare

MONTHS = pd.period_range("2005-01", periods=80, freq="M")
RNG = np.random.default_rng(0)
Y = pd.Series(RNG.normal(size=80), MONTHS, name="y")
X = pd.Series(RNG.normal(size=80), MONTHS, name="x")
DAYS = pd.bdate_range("2020-01-01", periods=140)


def by_forecast(y, **options):
    outlook = macronets.forecast(y, 1, **options)
    return outlook.forecasts["date"].item(), outlook.notes


def by_compare(y, **options):
    comparison = macronets.compare(y, 1, models="ar", origins=8, cores=1, **options)
    return comparison.forecasts["date"].iloc[0], comparison.notes


def by_backtest(y, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        model = Direct(LeastSquares(), 1, exog_lags=1)
        run = macronets.backtest(y, model, slice(None), errors="record", **options)
    return run["date"].iloc[-1], [str(warning.message) for warning in caught]


WAYS = (by_forecast, by_compare, by_backtest)


@pytest.mark.parametrize(
    ("y", "options", "following", "words"),
    [
        (Y, {"exog": X.iloc[:-2]}, "2011-09", "2 months behind"),
        (Y.iloc[:-30], {"exog": X}, "2009-03", "run well past the end"),
        (Y, {"exog": 0 * X}, "2011-09", "never vary"),
        (Y.set_axis(DAYS[:40].append(DAYS[100:])), {}, "2020-07-15", "Breaks of over 14 days"),
        (
            pl.DataFrame({"ds": list(MONTHS.astype(str)), "y": Y.to_numpy(), "x": X.to_numpy()}),
            {},
            "2011-09",
            "Columns not used: x",
        ),
    ],
)
def test_all_three_find_the_same_calendar_and_make_the_same_note(y, options, following, words):
    found = set()
    for way in WAYS:
        date, notes = way(y, **options)
        (note,) = (note.partition(": ")[2] for note in notes if words in note)
        found.add((date, note))
    assert len(found) == 1
    assert found.pop()[0] == following


@pytest.mark.parametrize(
    ("y", "options", "words"),
    [
        (Y * np.nan, {}, "has no values"),
        (Y.astype(str) + "%", {}, "not numbers"),
        (pd.concat([Y, Y]), {}, "more than once"),
        (Y, {"actual": 2}, "needs a table of vintages"),
        (Y, {"delays": 1}, "needs predictors"),
        (Y, {"exog": X, "codes": {"z": 1}}, "no predictor"),
        (Y, {"exog": X, "factors": 2}, "do not have 2 components"),
        (Y, {"exog": X.to_numpy()[:50]}, "has no dates"),
    ],
)
def test_all_three_refuse_in_the_same_words(y, options, words):
    refusals = set()
    for way in WAYS:
        with pytest.raises(InputError, match=words) as refusal:
            way(y, **options)
        refusals.add(str(refusal.value))
    assert len(refusals) == 1


def test_prepare_makes_no_choice_for_a_model():
    walk = X.cumsum().mask(MONTHS == "2007-01").iloc[10:]
    (target,) = prepare(Y, walk, InputOptions()).targets
    pd.testing.assert_series_equal(target.y, Y)
    pd.testing.assert_series_equal(target.exog["x"], walk.reindex(MONTHS))


def test_a_series_that_cannot_be_used_is_left_out_unless_that_is_an_error():
    panel = {"good": Y, "empty": Y * np.nan}
    targets, refusals = prepare(panel, None, InputOptions())
    assert [target.name for target in targets] == ["good"]
    assert refusals.notes == ["Left out: empty has no values: choose another series."]
    with pytest.raises(InputError, match="empty has no values"):
        prepare(panel, None, InputOptions(strict=True))


@pytest.mark.parametrize(
    ("span", "first", "last"),
    [("2020-3:2020-12", "2020Q1", "2020Q4"), ("2023:9999", "2023Q1", "2024Q4")],
)
def test_the_quarters_that_a_span_excludes(span, first, last):
    quarterly = Y.set_axis(pd.period_range("2005Q1", periods=80, freq="Q"))
    (target,) = prepare(quarterly, None, InputOptions(exclude=span)).targets
    assert target.excluded.equals(pd.period_range(first, last, freq="Q"))


def test_components_are_counted_without_a_copy_of_the_series():
    copied = macronets.forecast(Y, 1, exog=Y, factors=2)
    assert copied.forecasts.equals(macronets.forecast(Y, 1).forecasts)

"""Two forecasters that belong to one paper each can also be imported from `forecasting`."""

import pickle
from importlib import import_module

import pytest

from macronets import LeastSquares, backtest, embedded_series
from macronets.papers.lgnn.estimated import Estimated, on_lags
from macronets.papers.mcnelis_mcadam.phillips import PhillipsCurve, as_past, phillips_variables

HOMES = {
    "macronets.forecasting.phillips": "macronets.papers.mcnelis_mcadam.phillips",
    "macronets.forecasting.estimated": "macronets.papers.lgnn.estimated",
}


def through_an_old_pickle(thing):
    """Protocol 0 spells a module as plain text, so the old name can take the new one's place."""
    stored = pickle.dumps(thing, protocol=0)
    for old, new in HOMES.items():
        stored = stored.replace(new.encode(), old.encode())
    assert b"macronets.papers" not in stored
    return pickle.loads(stored)


@pytest.mark.parametrize(("old", "new"), HOMES.items())
def test_the_old_module_has_every_public_class_and_function(old, new):
    defined = {
        name: thing
        for name, thing in vars(import_module(new)).items()
        if getattr(thing, "__module__", None) == new and not name.startswith("_")
    }
    assert defined
    assert defined.items() <= vars(import_module(old)).items()


def test_a_fitted_phillips_curve_loads_from_an_old_pickle():
    variables = phillips_variables(*map(embedded_series, ["usa_cpi_sa", "usa_unemployment"]))
    past = as_past(variables["1970":"1990"])
    curve = PhillipsCurve(LeastSquares())
    curve.specify(past, [12], seed=0)
    assert through_an_old_pickle(curve).forecast(past, seed=0) == curve.forecast(past, seed=0)


def test_an_estimated_model_loads_from_an_old_pickle():
    lynx = embedded_series("lynx")
    rows = on_lags(lynx.iloc[:100], [1, 2])
    model = Estimated(LeastSquares().fit(rows.X, rows.y), [1, 2], {})
    forecasts = backtest(lynx, {"ar": model}, origins=3)
    assert backtest(lynx, {"ar": through_an_old_pickle(model)}, origins=3).equals(forecasts)

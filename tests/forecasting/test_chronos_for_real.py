"""Chronos-2 itself. Tests open no connection, so run `hf download amazon/chronos-2` first."""

import os
import pickle
import socket

import numpy as np
import pandas as pd
import pytest
from support import assert_no_look_ahead, settings_of

from macronets import Chronos, InputError, backtest, compare, embedded_series
from macronets.forecasting.chronos import network
from macronets.forecasting.chronos.weights import MODEL, folder_of
from macronets.forecasting.protocol import Past
from macronets.papers.today.chronos import run_chronos

pytestmark = [
    pytest.mark.skipif(
        os.environ.get("MACRONETS_TEST_FOUNDATION") != "1",
        reason="MACRONETS_TEST_FOUNDATION is not 1",
    ),
    pytest.mark.xdist_group("chronos"),
]

PRICES = np.log(embedded_series("usa_cpi")[:"2019"])
RATE = embedded_series("usa_unemployment")[:"2019"]


@pytest.fixture(scope="module")
def library():
    from chronos import Chronos2Pipeline

    return Chronos2Pipeline.from_pretrained(str(folder_of(MODEL)))


def direct(library, inputs, steps, **options):
    _, medians = library.predict_quantiles(inputs, prediction_length=steps, **options)
    return [median[0].numpy().astype(float) for median in medians]


def from_the_end(y, **options):
    return backtest(y, {"c": Chronos(**options)}, [y.index[-1]], 12)["forecast"].to_numpy()


def test_it_repeats_bit_for_bit_and_loads_without_a_connection(monkeypatch):
    first = from_the_end(PRICES)
    network._pipeline.cache_clear()
    tried = []
    monkeypatch.setattr(socket, "getaddrinfo", lambda *address: tried.append(address) or [])
    monkeypatch.setattr(socket.socket, "connect", lambda _, address: tried.append(address))
    np.testing.assert_array_equal(from_the_end(PRICES), first)
    assert tried == []


def test_changing_the_future_changes_no_earlier_forecast():
    assert_no_look_ahead(Chronos(), PRICES, PRICES.index[-30], (1, 12), exog=RATE.to_frame("rate"))


def test_it_agrees_with_a_direct_call_of_the_library(library):
    gappy = PRICES.mask(PRICES.index == "2019-06")
    (changes,) = direct(library, [np.diff(gappy)[-256:]], 12)
    np.testing.assert_allclose(from_the_end(gappy) - gappy.iloc[-1], changes.cumsum(), atol=1e-6)
    (levels,) = direct(library, [RATE.to_numpy()[-100:].copy()], 12)
    np.testing.assert_allclose(from_the_end(RATE, differences=False, context=100), levels, 1e-5)


def test_the_study_agrees_with_a_direct_call_on_the_group(library):
    data = {"rate": RATE.rename("rate"), "prices": PRICES.rename("prices")}
    design = settings_of("today", quick=False).design.changed({"origins": 2})
    made = run_chronos(data, 0, "unemployment", design, (0, 1))["forecasts"]
    known = [y[:"2018-12"].to_numpy() for y in data.values()]
    changes = direct(library, [np.diff(y)[-256:] for y in known], 12, cross_learning=True)
    expected = [y[-1] + own.sum() for y, own in zip(known, changes, strict=True)]
    ours = made.query("origin == '2018-12' and horizon == 12")["forecast"]
    np.testing.assert_allclose(ours, expected, atol=1e-5)


def test_a_used_forecaster_holds_no_weights():
    model, past = Chronos(), Past(RATE.to_numpy(), np.empty((len(RATE), 0)))
    model.specify(past, [1], 0)
    made = model.forecast(past, 0)
    assert len(pickle.dumps(model)) < 500
    assert pickle.loads(pickle.dumps(model)).forecast(past, 1) == made


def test_compare_does_not_depend_on_the_number_of_processes():
    alone, shared = (
        compare(PRICES["2000":], 2, models="chronos", origins=8, cores=cores) for cores in (1, 2)
    )
    assert alone.accuracy.query("model == 'chronos'")["failures"].tolist() == [0, 0]
    pd.testing.assert_frame_equal(alone.backtest, shared.backtest, check_exact=True)


def test_damaged_weights_and_a_malformed_name_are_refused(tmp_path):
    (tmp_path / "config.json").write_bytes((folder_of(MODEL) / "config.json").read_bytes())
    (tmp_path / "model.safetensors").write_text("cut short")
    with pytest.raises(InputError, match="damaged"):
        from_the_end(RATE, model=tmp_path)
    with pytest.raises(InputError, match=r"neither a folder nor a name|has not been downloaded"):
        Chronos("no/such/folder")

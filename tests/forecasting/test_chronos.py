"""`Chronos` on a stand-in for the model. test_chronos_for_real.py runs the model itself."""

import pickle
import re
import shutil
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from fake_chronos import faked, set_installed, write_model
from support import assert_no_look_ahead

from macronets import Chronos, InputError, backtest, compare, embedded_series
from macronets.comparison.candidates import choose
from macronets.foundation import NOT_REAL_TIME

PRICES = np.log(embedded_series("usa_cpi")["1990":"2019"])
NOISE = pd.Series(np.random.default_rng(0).normal(size=len(PRICES)), PRICES.index)


@pytest.fixture
def fake(monkeypatch, tmp_path):
    yield from faked(monkeypatch, tmp_path / "hub")


def from_the_end(y, horizons=3, exog=None, **options):
    made = backtest(y, {"chronos": Chronos(**options)}, [y.index[-1]], horizons, exog=exog)
    return made["forecast"].to_numpy()


def standardised(values):
    return (values - np.nanmean(values)) / np.nanstd(values)


def test_naming_it_imports_nothing_of_the_extra():
    program = (
        "import sys, macronets, macronets.papers.today.chronos;"
        "macronets.Chronos, macronets.compare;"
        "print(*{'torch', 'chronos', 'transformers', 'huggingface_hub'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True).split() == []


def test_without_the_extra_it_is_refused_with_the_command(monkeypatch):
    set_installed(monkeypatch, False)
    command = re.escape('pip install ".[foundation]"')
    with pytest.raises(InputError, match=command):
        Chronos()
    with pytest.raises(InputError, match=command):
        compare(PRICES, 1, models="chronos", origins=8, cores=1)


@pytest.mark.parametrize(
    "options", [{"context": 2}, {"differences": "yes"}, {"predictors": None}, {"model": 2}]
)
def test_a_bad_option_is_named(fake, options):
    with pytest.raises(InputError, match=f"{next(iter(options))} must be"):
        Chronos(**options)


def test_weights_are_downloaded_once_and_never_offline(fake, monkeypatch):
    (fake.cache / "amazon/chronos-2/model.safetensors").unlink()
    with pytest.raises(InputError, match=r"MACRONETS_OFFLINE.*hf download amazon/chronos-2"):
        Chronos()
    assert fake.downloads == 0
    monkeypatch.delenv("MACRONETS_OFFLINE")
    from_the_end(PRICES)
    Chronos()
    assert fake.downloads == 1


def test_a_failed_download_gives_its_cause_and_a_remedy(fake, monkeypatch):
    shutil.rmtree(fake.cache)
    monkeypatch.delenv("MACRONETS_OFFLINE")
    fake.download_error = RuntimeError("timed out\nmuch more")
    with pytest.raises(InputError, match=r"not be downloaded.*timed out\): check the name"):
        Chronos()


def test_a_folder_needs_no_hub_and_must_hold_a_model(fake, tmp_path, monkeypatch):
    shutil.rmtree(fake.cache)
    monkeypatch.chdir(tmp_path)
    write_model(tmp_path / "mine")
    assert Chronos("mine").model == str(tmp_path / "mine")
    for folder in (tmp_path, tmp_path / "absent"):
        with pytest.raises(InputError, match=r"is not a folder with config\.json"):
            Chronos(folder)


def test_the_weights_load_once_and_run_on_one_thread(fake):
    backtest(PRICES, {"one": Chronos(), "two": Chronos(context=50)}, 3)
    assert fake.loads == 1
    assert [call.threads for call in fake.calls] == [1] * 6
    assert fake.threads == 4


@pytest.mark.parametrize("differences", [None, True, False])
def test_it_does_not_look_ahead(fake, differences):
    model = Chronos(differences=differences)
    assert_no_look_ahead(model, PRICES, PRICES.index[300], (1, 12), exog=NOISE.to_frame("x"))


def test_a_trend_is_given_as_changes_and_returns_as_they_are(fake):
    from_the_end(PRICES)
    from_the_end(NOISE, context=100)
    prices, returns = (call.inputs[0]["target"] for call in fake.calls)
    np.testing.assert_allclose(prices, standardised(np.diff(PRICES)[-256:]))
    np.testing.assert_allclose(returns, standardised(NOISE.to_numpy()[-100:]))


@pytest.mark.parametrize("missing", [0, 2])
def test_a_line_goes_on_from_its_last_known_value(fake, missing):
    line = pd.Series(np.arange(60.0), PRICES.index[:60])
    line.iloc[[0, 30, *range(60 - missing, 60)]] = np.nan
    np.testing.assert_allclose(from_the_end(line), [60, 61, 62])
    assert np.isnan(fake.calls[0].inputs[0]["target"]).sum() == 2


def test_a_series_without_two_values_in_a_row_is_given_in_levels(fake):
    assert np.isfinite(from_the_end(PRICES.where(np.arange(len(PRICES)) % 2 == 1))).all()


def test_too_few_values_give_no_forecast(fake):
    made = backtest(PRICES, {"chronos": Chronos()}, list(PRICES.index[:3]))
    assert made["forecast"].isna().tolist() == [True, True, False]
    assert "missing" in made["failure"][0]


def test_the_units_do_not_matter(fake):
    np.testing.assert_allclose(from_the_end(1e-30 * PRICES), 1e-30 * from_the_end(PRICES))


@pytest.mark.filterwarnings("ignore:.*never vary")
def test_predictors_are_past_covariates_of_the_same_periods(fake):
    exog = pd.DataFrame({"x": NOISE, "still": 1.0})
    from_the_end(PRICES, exog=exog)
    with pytest.warns(UserWarning, match="no model reads exog"):
        from_the_end(PRICES, exog=exog, predictors=False)
    used, unused = fake.calls
    (covariate,) = used.inputs[0]["past_covariates"].values()
    np.testing.assert_allclose(covariate, standardised(NOISE.to_numpy()[-256:]))
    assert used.batch_size == 2
    assert "past_covariates" not in unused.inputs[0]


def test_compare_runs_it_only_on_request_and_warns(fake, tmp_path):
    assert "chronos" not in choose(None, {}, False)
    for models in ("chronos", Chronos(), ["drift", Chronos()]):
        result = compare(PRICES, 1, models=models, origins=8, cores=1)
        assert "chronos" in set(result.accuracy["model"])
        assert result.summary().count(NOT_REAL_TIME) == 1
    assert len(pickle.dumps(Chronos())) < 500
    result.save(tmp_path / "out")
    for name in ("report.html", "accuracy.tex"):
        assert "no dated vintages" in (tmp_path / "out" / name).read_text(encoding="utf-8")


def test_by_its_name_it_follows_the_transform(fake):
    compare(NOISE, 1, models="chronos", transform="diff", origins=8, cores=1)
    expected = standardised(np.diff(NOISE)[-256:])
    np.testing.assert_allclose(fake.calls[0].inputs[0]["target"], expected)

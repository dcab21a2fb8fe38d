import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import macronets
from macronets.cli import main

MONTHS = pd.period_range("1990-01", "2009-12", freq="M")
QUARTERS = pd.period_range("1990Q1", "2009Q3", freq="Q")
RNG = np.random.default_rng(0)
MANY = pd.DataFrame(np.exp(RNG.normal(0, 0.01, (240, 12)).cumsum(axis=0)), MONTHS).add_prefix("s")
GDP = pd.Series(100 * np.exp(RNG.normal(0.01, 0.01, 79).cumsum()), QUARTERS, name="value")
VINTAGES = pd.DataFrame({QUARTERS[n] + 1: GDP.iloc[: n + 1] + n % 3 for n in range(64, 79)})
QUICK = {"compare": {"models": "ar", "origins": 9, "cores": 1}, "forecast": {}}


@pytest.fixture(params=list(QUICK))
def command(request):
    return request.param


@pytest.fixture
def run(command, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    GDP.to_csv("gdp.csv", index_label="date")
    MANY["s0"].rename("value").to_csv("survey.csv", index_label="date")
    names = [f"GDP{v.year % 100:02}Q{v.quarter}" for v in VINTAGES]
    VINTAGES.set_axis(names, axis=1).to_csv("vintages.csv", index_label="DATE")
    codes = pd.DataFrame(5, ["Transform:"], MANY.columns).astype(object)
    served = pd.concat([codes, MANY.set_axis(MONTHS.strftime("%m/1/%Y"))])
    served.to_csv("fred.csv", index_label="sasdate")

    def from_files(arguments):
        quick = [f"--{key}={value}" for key, value in QUICK[command].items()]
        monkeypatch.setattr(
            sys, "argv", ["macronets", command, "--horizon=1", *quick, *arguments.split()]
        )
        with pytest.raises(SystemExit) as stop:
            main()
        return stop.value.code, capsys.readouterr().err

    return from_files


@pytest.mark.parametrize(
    ("arguments", "y", "options"),
    [
        ("gdp.csv --exog-file survey.csv", GDP, {"exog": MANY["s0"]}),
        (
            "gdp.csv --exog-file fred.csv --exog s1 --exog s2 --delay 1 --delay s2=-2",
            GDP,
            {"exog": MANY[["s1", "s2"]], "codes": 5, "delays": {"s1": 1, "s2": -2}},
        ),
        (
            "fred.csv --series s0 --exog all --factors 2 --code s1=2",
            MANY["s0"],
            {
                "exog": MANY.iloc[:, 1:],
                "factors": 2,
                "codes": dict.fromkeys(MANY.columns[2:], 5) | {"s1": 2},
            },
        ),
        ("vintages.csv --vintages --actual 2", VINTAGES, {"actual": 2}),
    ],
)
def test_files_give_what_the_same_objects_give(run, command, arguments, y, options):
    status, err = run(arguments)
    assert status == 0, err
    expected = getattr(macronets, command)(y, 1, **QUICK[command], **options).forecasts
    columns = ["forecast", "lower_80"]
    found = pd.read_csv("macronets-results/forecasts.csv")
    np.testing.assert_allclose(found[columns], expected[columns])


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("vintages.csv", "--vintages"),
        ("gdp.csv --vintages", "names no vintage"),
        ("vintages.csv --vintages --exog s1", "needs an --exog-file"),
        ("gdp.csv --exog-file survey.csv --delay soon", "NAME=N"),
        ("gdp.csv --exog-file survey.csv --delay other=1", "no predictor"),
    ],
)
def test_a_refusal_names_the_remedy(run, arguments, words):
    status, err = run(arguments)
    assert (status, words in err) == (2, True), err


def test_the_report_names_flags_where_python_names_keywords(run, command):
    assert run("gdp.csv --exog-file survey.csv")[0] == 0
    page = Path("macronets-results/report.html").read_text(encoding="utf-8")
    assert "(--delay)" in page and "delays=" not in page
    summary = getattr(macronets, command)(GDP, 1, exog=MANY["s0"], **QUICK[command]).summary()
    assert "(delays=)" in summary and "--delay" not in summary

"""Charts, pages, workbooks and folders, mostly by way of the command line."""

import subprocess
import sys
from datetime import date
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest
from simulated_series import random_walk, sample, seasonal_prices

from macronets import InputError, compare, forecast
from macronets.api.notes import by_recency
from macronets.api.saving import COMPARISON_FILES
from macronets.cli import main

PRICES = sample(seasonal_prices, 120).round(4).rename("cpi")  # to December 1979
OIL = sample(random_walk, 120, seed=1).round(4).rename("oil")
PLAIN = {"forecasts.csv", "outlook.csv", "report.html"}
COMPARE = "compare data.csv --models ar --origins 8 --horizon 1"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def command(line, data=PRICES):
        data.to_csv("data.csv", index_label="date")
        monkeypatch.setattr(sys, "argv", ["macronets", *line.split(), "--cores", "1"])
        with pytest.raises(SystemExit) as stop:
            main()
        return stop.value.code, "".join(capsys.readouterr())

    return command


def names_in(folder):
    return {path.name for path in Path(folder).iterdir()}


def test_the_rates_that_were_asked_for_are_charted_with_their_history():
    result = forecast(PRICES, 24, transform="log", report=["yoy", "mom"])
    figure = result.plot(levels=[50, 70, 90])
    for axes, rate, span in zip(figure.axes, ("yoy", "mom"), (12, 1), strict=True):
        observed, ahead = (line.get_ydata() for line in axes.lines)
        np.testing.assert_allclose(observed, 100 * PRICES.pct_change(span)[-36:], atol=1e-9)
        np.testing.assert_allclose(ahead[1:], result.forecasts[rate])
        assert [band.get_label()[:3] for band in axes.collections] == ["50%", "70%", "90%"]
    (level,), (quarterly,) = (result.plot(rate=rate).axes for rate in ("level", "qoq"))
    assert level.get_ylim()[0] > 50 and "quarter" in quarterly.get_ylabel()
    (compared,) = compare(PRICES, 1, report="yoy", models=[], origins=8, cores=1).plot().axes
    assert compared.get_ylim()[1] < 50


def test_the_command_gives_what_python_gives(run):
    Path("paths.csv").write_text("scenario;date;oil\n=dear;1980Q1;150,5\n\n1-2;1980-01;90\n")
    flags = (
        "--exog oil --transform log --horizon 14 --report yoy --report mom --levels 50,90 "
        "--above 3 --below 1 --between 1:3 --scenarios paths.csv --paths 4 --seed 2 --excel"
    )
    status, out = run(f"forecast data.csv {flags} --out r", pd.concat([PRICES, OIL], axis=1))
    assert status == 0, out
    scenarios = {"=dear": {"oil": {"1980Q1": 150.5}}, "1-2": {"oil": {"1980-01": 90}}}
    result = forecast(PRICES, 14, transform="log", report="yoy,mom", exog=OIL, scenarios=scenarios)

    written = pd.read_csv("r/forecasts.csv")
    pd.testing.assert_frame_equal(written[result.forecasts.columns], result.forecasts)
    np.testing.assert_allclose(written["mom_upper_90"], result.quantiles(90, rate="mom").iloc[:, 2])
    np.testing.assert_allclose(written["yoy_above_3"], result.probability(above=3, rate="yoy"))
    np.testing.assert_allclose(
        written[["yoy_above_3", "yoy_below_1", "yoy_between_1_and_3"]].sum(axis=1), 1
    )
    pd.testing.assert_frame_equal(pd.read_csv("r/outlook.csv"), result.table(levels=[50, 90]))
    np.testing.assert_allclose(pd.read_csv("r/paths.csv").iloc[:, 2:], result.paths(4, seed=2))
    conditional = pd.read_csv("r/conditional.csv")
    np.testing.assert_allclose(conditional["yoy"], result.scenarios["yoy"])
    assert list(conditional["scenario"].unique()) == ["baseline", "'=dear", "1-2"]

    book = openpyxl.load_workbook("r/results.xlsx")
    assert book.sheetnames == ["forecasts", "outlook", "conditional", "notes"]
    cells = {(cell.value, cell.data_type) for cell in book["conditional"]["B"][1:]}
    assert cells == {("baseline", "s"), ("=dear", "s"), ("1-2", "s")}
    assert [cell.value for cell in book["forecasts"]["F"][1:]] == pytest.approx(written["forecast"])

    page = Path("r/report.html").read_text(encoding="utf-8")
    assert f"Made on {date.today()} from data.csv, paths.csv, with data up to 1979-12" in page
    assert page.count("data:image/png") == 2
    for words in ("50% interval", "between 1 and 3", "Q4 on Q4", "=dear", "A horizon of 24"):
        assert words in page and (words in out or "horizon" in words)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("scenario,date,oil\na,1980-01,9\n\na,1980-02,dear\n", "line 4, oil: 'dear' is not a"),
        ("scenario,date,oil\na,1980-01,9\na,1980-01,8\n", "line 3: 1980-01 has a value already"),
        ("scenario,date,oil\na,1980-01,9\na,1980-02,9,5\n", "line 3 has a value under no heading"),
        ("name,date,oil\na,1980-01,9\n", "no line has the headings scenario and date"),
    ],
)
def test_a_malformed_file_of_scenarios_is_refused_by_its_line(run, content, message):
    Path("paths.csv").write_text(content)
    both = pd.concat([PRICES, OIL], axis=1)
    status, out = run("forecast data.csv --exog oil --scenarios paths.csv --out r", both)
    assert (status, out.count("\n")) == (2, 1)
    assert "paths.csv" in out and message in out
    assert not Path("r").exists()


def test_a_page_puts_recent_events_first():
    notes = [
        "The series has 1979 values.",
        "Shocks (outliers) at 1971-03, 1972-04.",
        "Missing values: 2, the latest at 1978-06.",
        "Shocks (outliers) at 1973-01, 1979-05 and 3 earlier.",
    ]
    recent, other = by_recency(notes, PRICES.index)
    assert recent == ["Shocks (outliers) at 1979-05, 1973-01 and 3 earlier.", notes[2]]
    assert other == ["Shocks (outliers) at 1972-04, 1971-03.", notes[0]]
    result = forecast(PRICES.mask(PRICES.index == "1979-06"), 1, exclude="1972")
    page = result._repr_html_()
    assert "1972" in result.notes[0] and page.index("1979-06") < page.index("Excluded")


def test_an_earlier_run_is_read_before_its_folder_is_replaced(run):
    line = "forecast data.csv --transform log --horizon 6 --out r"
    assert run(line, PRICES[:-2].rename("NA"))[0] == 0
    status, out = run(f"{line} --report yoy --previous r", PRICES.rename("NA"))
    assert status == 0 and "Surprises since the run from 1979-10" in out
    earlier, now = (
        forecast(y.rename("NA"), 6, transform="log", report="yoy") for y in (PRICES[:-2], PRICES)
    )
    written = pd.read_csv("r/changes.csv", keep_default_na=False)
    pd.testing.assert_frame_equal(written, now.changes(earlier))
    assert list(written["kind"]) == 2 * (2 * ["surprise"] + 4 * ["revision"])
    then, new = earlier.forecasts, now.forecasts
    level = np.append(PRICES[-2:], new["forecast"][:4]) - then["forecast"]
    yoy = np.append(100 * PRICES.pct_change(12)[-2:], new["yoy"][:4]) - then["yoy"]
    np.testing.assert_allclose(written["change"], [*level, *yoy])
    assert run(line)[0] == 0
    assert names_in("r") == PLAIN


def test_what_cannot_be_compared_with_an_earlier_run_is_named(tmp_path):
    earlier = forecast({"a": PRICES[:-1], "gone": PRICES[:-1], "=b": PRICES[:-1]}, 2)
    earlier.save(tmp_path, table=False)
    now = forecast({"a": PRICES, "new": PRICES, "=b": PRICES / 2}, 2)
    page = now.save(tmp_path, previous=tmp_path).read_text(encoding="utf-8")
    for words in ("new was not in", "Only in the earlier run: gone", "=b at 1979-12 is far"):
        assert words in page
    assert "a at 1979-12 is far" not in page
    with pytest.raises(InputError, match="start from 1979-12, which is not among its periods"):
        earlier.changes(tmp_path)
    with pytest.raises(InputError, match="takes a folder of results, and there is no"):
        now.changes(tmp_path / "absent")
    table = tmp_path / "forecasts.csv"
    pd.read_csv(table).assign(forecast="high").to_csv(table, index=False)
    with pytest.raises(InputError, match="line 2: forecast is 'high'"):
        now.changes(tmp_path)


def test_a_folder_never_mixes_two_runs_and_keeps_what_is_not_ours(run):
    Path("r").mkdir()
    own = {"memo.txt", "changes.csv", "scenarios.csv"}
    for name in own:
        Path("r", name).write_text("mine")
    steps = [
        (f"{COMPARE} --excel", {*COMPARISON_FILES, "results.xlsx"}),
        ("forecast data.csv --paths 2", {*PLAIN, "paths.csv"}),
        ("forecast data.csv --excel", {*PLAIN, "results.xlsx"}),
        (COMPARE, set(COMPARISON_FILES)),
    ]
    for number, (line, files) in enumerate(steps):
        status, out = run(f"{line} --out r", PRICES.rename(f"run{number}"))
        assert status == 0, out
        assert names_in("r") == files | own
        tables = [pd.read_csv(Path("r", name)) for name in files if name.endswith(".csv")]
        assert set(pd.concat(tables)["series"]) == {f"run{number}"}
        assert f"Made on {date.today()} from data.csv" in Path("r/report.html").read_text("utf-8")
    assert {Path("r", name).read_text() for name in own} == {"mine"}


def test_the_folder_of_a_first_release_is_known_and_can_be_compared_with(tmp_path):
    columns = "series,model,origin,horizon,date,forecast"
    files = {
        "forecasts.csv": f"{columns},lower_80,upper_80,lower_95,upper_95,insane,recommended\n"
        "cpi,ar,1979-11,1,1979-12,90,80,100,70,110,False,False\n"
        "cpi,ensemble,1979-11,1,1979-12,140,120,160,110,170,False,True\n",
        "backtest.csv": f"{columns},actual,scale,lags,failure,insane,scored\n",
        "accuracy.csv": "series,model,horizon,rmse,mae,ratio_to_ar,dm_pvalue\n",
        "accuracy.tex": "\\begin{table}\n\\centering\\small\n"
        "\\caption{cpi: accuracy 1 month ahead. The models forecast the series.}\n",
        "report.html": '<p class="soft">macronets 0.1.0, seed 0. Every horizon and model is in '
        "accuracy.csv, forecasts.csv and backtest.csv.</p>",
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text, newline="\n")
    forecast(PRICES, 1).save(tmp_path, previous=tmp_path)
    assert names_in(tmp_path) == {*PLAIN, "changes.csv"}
    surprise = pd.read_csv(tmp_path / "changes.csv")["change"].item()
    assert surprise == pytest.approx(PRICES.iloc[-1] - 140)


@pytest.mark.parametrize("name", ["forecasts.csv", "report.html", "outlook.csv", "results.xlsx"])
def test_a_file_of_the_users_is_not_overwritten(run, name):
    Path("r").mkdir()
    Path("r", name).write_text("mine")
    status, out = run("forecast data.csv --excel --out r")
    assert status == 2 and f"{name} is not as macronets wrote it" in out
    assert names_in("r") == {name} and Path("r", name).read_text() == "mine"


def test_a_workbook_that_someone_has_saved_since_is_theirs(tmp_path):
    result = forecast(PRICES, 1)
    result.save(tmp_path, excel=True)
    book = openpyxl.load_workbook(tmp_path / "results.xlsx")
    book.properties.lastModifiedBy = "an economist"
    book.save(tmp_path / "results.xlsx")
    result.save(tmp_path)
    assert "results.xlsx" in names_in(tmp_path)


@pytest.mark.parametrize("line", ["forecast data.csv", COMPARE])
def test_strict_makes_a_series_that_is_left_out_an_error(run, line):
    panel = pd.concat([PRICES, PRICES[-5:].rename("brief")], axis=1)
    status, out = run(f"{line} --panel --strict --out r", panel)
    assert status == 2 and out.startswith("error: brief")
    assert not Path("r").exists()
    status, out = run(f"{line} --panel --out r", panel)
    assert status == 0 and "Left out: brief" in out


def test_a_plain_forecast_loads_nothing_that_only_the_extras_need():
    slow = "{'statsmodels', 'scipy.stats', 'scipy.signal', 'openpyxl', 'matplotlib', 'joblib'}"
    code = (
        "import sys, macronets as m; str(m.forecast(m.embedded_series('usa_cpi'), cores=1));"
        f"print(*{slow} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).split() == []

"""A further study is one folder and one name in the config. This also shows a run's progress."""

import html
import re
import shutil

import pandas as pd
import pytest
from workflows import rules_run, toy

from macronets.data.embedded import embedded_series
from macronets.data.store import series_text
from macronets.pipeline.progress import warnings_in

pytestmark = pytest.mark.xdist_group("toy")


def run(folder, *arguments, **options):
    return toy(folder, *arguments, "--logger", "macronets", **options)


def read(path):
    return pd.read_csv(path, dtype=str, keep_default_na=False)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("toy")
    (folder / "printed").write_text(run(folder, "robustness"))
    return folder


def test_it_gets_tables_a_scorecard_readings_and_a_place_in_the_report(folder):
    out = folder / "out"
    assert (out / "toy_study/tables/table_1.tex").exists()
    assert (out / "toy_study/readings/headline.pdf").exists()
    card = read(out / "scorecard.csv")
    assert list(card["verdict"]) == ["match", "differs", "differs", "differs"]
    assert list(card["cause"]) == ["", "unexplained", "paper", "unexplained"]
    assert float(card["low"][1]) < float(card["high"][1])
    claims = read(out / "claims.csv")[["standing", "depends_on", "share"]]
    assert claims.to_numpy().tolist() == [["depends", "lags", "1"], ["not reproduced", "", "0"]]
    assert list(read(out / "readings.csv")["after_results"]) == ["no", "yes", "no", "no"]
    page = html.unescape((out / "report.html").read_text())
    assert "holds in 4 of 4 seeds under our main reading, but another reading (lags)" in page
    assert "one†" in page
    assert "As a placebo, it holds in 0 of 3 runs on noisy forecasts." in page
    assert "Against the main reading, lags is 1, not 2." in page
    assert list(read(out / "claims.csv")["placebo"]) == ["0", ""]


def test_agreement_is_shown_by_block_and_the_causes_stay_in_their_files(folder):
    out = folder / "out"
    (block,) = read(out / "agreement.csv").to_dict("records")
    assert (block["block"], block["cells"]) == ("errors, Table 1", "4")
    assert 0 < float(block["seed_gap"]) < float(block["gap"])
    assert "shuffled within rows" in (out / "causes.csv").read_text()
    page = (out / "report.html").read_text()
    assert "errors, Table 1" in page
    assert not re.search(r"shuffled within|unexplained|\d (match|differ)", page)


def test_a_run_prints_a_few_plain_lines_and_keeps_the_full_log(folder):
    printed = (folder / "printed").read_text()
    assert "A toy study: 3 of 3 jobs done" in printed
    assert "Other readings and seeds: 5 of 5 jobs done" in printed
    assert "With one lag† the ratio" in printed
    assert f"Report: {folder.resolve() / 'out/report.html'}" in printed
    assert "\x1b" not in printed
    assert len(printed.splitlines()) < 25
    with open(printed.split("Log: ")[1].strip()) as log:  # noqa: PTH123
        assert "rule robustness_job:" in log.read()


def test_the_default_run_keeps_the_standings_and_starts_no_robustness_job(folder):
    printed = run(folder, "all")
    assert "Everything is up to date." in printed
    assert "With one lag† the ratio" in printed
    assert "robustness_job" not in run(folder, "all", "--forceall", "--dry-run")
    for name in ("claims.csv", "scorecard.csv"):
        assert (folder / "out/toy_study" / name).read_text() == (folder / "out" / name).read_text()
    assert "one†" in html.unescape((folder / "out/toy_study/report.html").read_text())


def test_standings_do_not_outlive_their_data(folder, tmp_path):
    shutil.copytree(folder, tmp_path, dirs_exist_ok=True)
    (tmp_path / "mine").mkdir()
    (tmp_path / "mine/lynx.csv").write_text(series_text(embedded_series("lynx") + 1))
    printed = run(tmp_path, "toy_study", config=["data_dir=mine"])
    assert f"Report: {tmp_path.resolve() / 'out/toy_study/report.html'}" in printed
    assert set(read(tmp_path / "out/toy_study/claims.csv")["standing"]) == {""}
    assert "up to date" in run(tmp_path, "toy_study", config=["data_dir=mine"])


def test_standings_lapse_with_any_of_their_files(folder, tmp_path):
    shutil.copytree(folder, tmp_path, dirs_exist_ok=True)
    (tmp_path / "out/toy_study/readings/headline.png").unlink()
    assert "standings" in rules_run(toy(tmp_path, "robustness", "--dry-run"))


def test_a_warning_is_shown_with_the_lines_that_continue_it():
    first = "warning: These are missing:\n  deu_cpi\n  ea_cpi"
    log = f"{first}\nAnother library's word\n  and more\nwarning: A gap\n"
    assert warnings_in(log) == [first, "warning: A gap"]


def test_standings_do_not_outlive_their_settings(folder, tmp_path):
    shutil.copytree(folder, tmp_path, dirs_exist_ok=True)
    printed = run(tmp_path, "all", config=["standing={most: 0.9}"])
    assert "one reading of each paper and one seed" in printed
    assert set(read(tmp_path / "out/claims.csv")["standing"]) == {""}
    assert "Not yet run" in (tmp_path / "out/report.html").read_text()


def test_a_failed_job_shows_its_cause(folder, tmp_path):
    shutil.copytree(folder, tmp_path, dirs_exist_ok=True)
    printed = run(tmp_path, "all", config=["toy_study={origins: 500}"], check=False)
    assert "error: lynx has 114 periods, so not 500 origins" in printed
    assert "Traceback" not in printed
    assert "Report:" not in printed

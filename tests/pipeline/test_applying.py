"""Which configs are graded against their papers, and `macronets apply` from end to end."""

import re
import subprocess
import sys

import pandas as pd
import pytest
import yaml
from browsing import BROWSER, faults_of_pages
from typesetting import compile_latex, faults
from workflows import ROOT

from macronets.commands.applied_config import applied_config
from macronets.commands.apply_options import DesignOptions, SeriesOptions
from macronets.data.embedded import embedded_series
from macronets.data.store import series_text
from macronets.errors import InputError
from macronets.pipeline.config import load_config
from macronets.pipeline.schedule import Schedule
from macronets.pipeline.usable import require_usable
from macronets.replication.plan import PAPERS
from macronets.replication.settings import merged
from macronets.reporting.typesetting import missing_programs

KOCK = "kock_terasvirta"
TUTORIAL = (ROOT / "docs/apply.md").read_text(encoding="utf-8")


def save(series, path):
    path.parent.mkdir(exist_ok=True)
    path.write_text(series_text(series))
    return str(path)


def schedule_of(*files, **changes):
    return Schedule(merged(load_config(*(ROOT / "config" / file for file in files)), changes))


@pytest.mark.parametrize("file", ["config.yaml", "quick.yaml", "first_release.yaml"])
def test_our_own_configs_are_graded(file):
    assert set(PAPERS) <= set(schedule_of(file).graded)


@pytest.mark.parametrize(
    ("countries", "kind"),
    [
        ({"names": ["usa", "ita"]}, "paper"),
        ({"first_origin": "1989-01", "last_origin": "2008-12"}, "paper"),
        ({"first_origin": "1995-01"}, "other sample"),
        ({"last_origin": None}, "other sample"),
        ({"names": ["usa", "esp"]}, "other series"),
        ({"names": ["usa_ppi"]}, "other series"),
    ],
)
def test_a_config_decides_the_kind_of_run_and_run_yaml_repeats_it(countries, kind):
    schedule = schedule_of(**{KOCK: {"countries": countries}})
    study = schedule.study(KOCK)
    assert study.application.kind == kind
    again = Schedule(merged(load_config(), schedule.resolved_config()))
    assert again.study(KOCK).dumps() == study.dumps()


def test_a_disguised_file_is_not_graded_and_another_vintage_is(tmp_path):
    def kind(series, **changes):
        save(series, tmp_path / "usa_cpi.csv")
        schedule = schedule_of(papers=[KOCK], data_dir=str(tmp_path), **changes)
        assert bool(schedule.warnings) == (KOCK not in schedule.graded)
        return schedule.study(KOCK).application.kind

    assert kind(2 * embedded_series("usa_cpi_sa")) == "paper"
    assert kind(embedded_series("usa_cpi").loc["1975":]) == "other sample"
    assert kind(embedded_series("usa_cpi_energy")) == "other series"
    assert kind(embedded_series("usa_cpi_energy"), same_series=["usa_cpi"]) == "paper"


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({KOCK: {"countries": {"names": ["usa_pip"]}}}, "did you mean usa_ppi"),
        ({KOCK: {"countries": {"names": ["none.csv"]}}}, "no file .*none.csv"),
        ({KOCK: {"countries": {"names": ["usa_ppi", {"series": "usa_ppi"}]}}}, "listed twice"),
        ({KOCK: {"countries": {"names": [{"fille": "a.csv"}]}}}, "did you mean file"),
        ({"mcnelis_mcadam": {"indices": ["usa_ppi"]}}, "needs an unemployment rate"),
        ({"models": {"a b": "m:C"}}, "a name has"),
        ({"papers": ["lgnn"], "selectors": {"a": "m:C"}}, "only kock_terasvirta"),
    ],
)
def test_a_bad_list_is_refused_with_its_key(changes, words):
    with pytest.raises(InputError, match=f"config key .*{words}"):
        schedule_of(**changes)


DOCTORED = [
    ("chen_racine_swanson", {"planted_kink": 0.0}),
    ("kuan_liu", {"sample": {"shuffled": True}}),
    ("kuan_liu", {"sample": {"control": "planted"}}),
    ("lgnn", {"sunspots": {"simulated": True}}),
    ("mcnelis_mcadam", {"planted": 0.66}),
]
RESAMPLED = [
    ("kuan_liu", {"test_days": [200, 400]}),
    ("lgnn", {"later_years": True}),
    ("mcnelis_mcadam", {"summary": ["2010-01", "2020-12"]}),
]


@pytest.mark.parametrize(("paper", "section"), DOCTORED + RESAMPLED)
def test_any_key_that_changes_the_sample_ends_the_grading(paper, section):
    application = schedule_of(**{paper: section}).study(paper).application
    assert application.kind == "other sample"
    assert bool(application.doctored_by) == ((paper, section) in DOCTORED)


def test_the_euro_alone_is_another_series():
    section = {"currencies": ["EU"], "sample": {"prices": "noon"}}
    assert schedule_of(kuan_liu=section).study("kuan_liu").application.on_other_series


def test_doctored_values_never_pass_for_a_users_series():
    with pytest.raises(InputError, match="simulated is for the paper's own series"):
        schedule_of(lgnn={"series": ["usa_ppi"], "sunspots": {"simulated": True}})


@pytest.mark.parametrize(
    ("paper", "section", "words"),
    [
        ("chen_racine_swanson", {"first_origin": "2010Q1", "last_origin": "2015Q1"}, "end in 2007"),
        ("kuan_liu", {"sample": {"first": "2015-01-01", "last": "2025-12-31"}}, "prices to noon"),
        (KOCK, {"countries": {"first_origin": "2040-01", "last_origin": "2041-01"}}, "after 2040"),
        ("lgnn", {"sunspots": {"last": "2090"}}, "no value for 2009"),
        ("mcnelis_mcadam", {"samples": {"usa": {"split": "2040-01", "end": None}}}, "after 2040"),
    ],
)
def test_dates_that_the_papers_series_lack_are_refused_before_any_job(paper, section, words):
    with pytest.raises(InputError, match=words):
        require_usable(schedule_of(papers=[paper], **{paper: section}))


def test_another_series_under_the_lynxs_name_is_run_like_any_other(tmp_path):
    numbers = embedded_series("sunspots")
    save(numbers.iloc[::-1].set_axis(numbers.index), tmp_path / "lynx.csv")
    application = schedule_of(data_dir=str(tmp_path)).study("lgnn").application
    assert application.on_other_series
    assert [subject.same_as for subject in application.subjects] == ["sunspots", ""]


def configured(paper, file, **options):
    chosen = SeriesOptions(files=[file])
    return applied_config(paper, load_config(), chosen, DesignOptions(**options), {})[paper]


def test_the_command_takes_the_codes_of_a_config():
    assert configured(KOCK, "esp")["countries"]["names"] == [
        {"series": "esp_cpi", "label": "Spain"}
    ]
    [index] = configured("mcnelis_mcadam", "uk/cpi")["indices"]
    assert (index["series"], index["exog"]) == ("gbr_cpi", {"series": "gbr_unemployment"})


@pytest.mark.parametrize("text", ["201001", "2010-01", "Jan 2010", "2010M01"])
def test_the_command_reads_dates_as_the_reader_does(text):
    assert configured(KOCK, "esp", split=text)["countries"]["first_origin"] == "2010-01"


def macronets(folder, *arguments, status=0):
    command = [sys.executable, "-m", "macronets", *arguments]
    done = subprocess.run(command, cwd=folder, text=True, capture_output=True)
    assert done.returncode == status, (done.stdout + done.stderr)[-4000:]
    return done.stdout + done.stderr


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ((KOCK, "short.csv"), "too short.* needs 2.. months"),
        (("kuan_liu", "short.csv"), "is monthly, but the design needs daily"),
        (("mcnelis_mcadam", "short.csv"), "give its file with --exog"),
        (("mcnelis_mcadam", "usa_unemployment", "--exog", "usa_cpi"), "give the prices first"),
        (("lgnn", "short.csv", "--split", "soon"), "--split takes a date"),
        (("lgnn", "short.csv", "--model", "m=nowhere:Model"), "No module named"),
    ],
)
def test_the_command_refuses_before_it_writes_anything(tmp_path, arguments, words):
    save(embedded_series("usa_ppi").iloc[-100:], tmp_path / "short.csv")
    assert re.search(words, macronets(tmp_path, "apply", *arguments, status=2))
    assert not (tmp_path / "macronets-applied").exists()


def block(language):
    return re.search(rf"```{language}\n(.*?)```", TUTORIAL, re.DOTALL)[1]


def test_the_tutorial_leads_from_a_file_to_a_latex_document(tmp_path):
    # The embedded series that is most unlike any of the paper's stands in for Spain's prices.
    prices = embedded_series("usa_cpi_services").loc[:"2024-12"]
    save(prices, tmp_path / "spain.csv")
    (tmp_path / "mine.py").write_text(block("python"))
    command = re.search(r"^macronets (apply .*--model.*)$", TUTORIAL, re.MULTILINE)[1].split()
    command += ["--quick", "--split", "2007-07", "--end", "2009-12", "--cores", "2"]
    printed = macronets(tmp_path, *command)
    results = tmp_path / "macronets-applied"
    assert "Spain" in printed
    assert "ridge" in printed
    forecasts = pd.read_parquet(results / KOCK / "forecasts.parquet")
    assert set(forecasts["series"]) == {"spain"}
    assert forecasts["origin"].min() == "2007-07"  # which is quick.yaml's date, too
    assert pd.read_csv(results / KOCK / "scorecard.csv").empty
    written = [results / KOCK / "report.html", *results.glob(f"{KOCK}/tables/*")]
    for path in written:
        text = re.sub(r"base64,[^\"]*", "", path.read_text(encoding="utf-8"))
        assert not re.search("Italy|United States|eleven countries|†|the paper's value", text), path

    if not missing_programs():
        preamble, body = block("latex").split(r"\begin{document}")
        _, log = compile_latex(body.replace(r"\end{document}", ""), tmp_path, preamble)
        assert faults(log) == []

    # The saved config runs from any folder, and repeats no job.
    saved = results / f"apply_{KOCK}.yaml"
    assert yaml.safe_load(saved.read_text())["papers"] == [KOCK]
    fitted = {path: path.stat().st_mtime_ns for path in results.glob(f"{KOCK}/jobs/*")}
    macronets(tmp_path.parent, "reproduce", "--config", str(saved), "--robustness")
    assert fitted == {path: path.stat().st_mtime_ns for path in results.glob(f"{KOCK}/jobs/*")}
    assert "Spain" in (results / "report.html").read_text(encoding="utf-8")
    if BROWSER:
        assert faults_of_pages(results, [results / KOCK]) == []

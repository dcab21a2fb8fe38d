"""The answer to the report's title, and when a page may quote the reference run."""

import math
import re
from types import SimpleNamespace

import pytest

from macronets.data.copies import known_copies
from macronets.exhibits.writers import QUICK_NOTE
from macronets.pipeline.config import load_config
from macronets.pipeline.schedule import Schedule
from macronets.replication.finding import Finding, Ratio
from macronets.replication.prose import against, counted, listing, out_of
from macronets.replication.settings import merged
from macronets.reporting.caveats import caveats, reference_settings
from macronets.reporting.findings import answer, on_standings
from macronets.reporting.report import in_reference
from macronets.reporting.wording import ONE_DRAW, without_standings

CHEN = "chen_racine_swanson"


def run_of(*ours, published=0.9, hindsight=False, own_answer=""):
    ratios = [Ratio(f"series {n}", "", ratio, published) for n, ratio in enumerate(ours)]
    findings = [Finding("", "", "", [], ratios=[ratio]) for ratio in ratios]
    if own_answer:
        findings.append(Finding("", "", "", [], ratios=[Ratio("", "", 9)], answer=own_answer))
    papers = [SimpleNamespace(finding=f, rests_on_hindsight=hindsight) for f in findings]
    return SimpleNamespace(papers=papers)


@pytest.mark.parametrize(
    ("ours", "word", "range_", "second"),
    [
        ((0.84, 1.02), "Sometimes", r"16% below .*series 0\) to 2% above it", "in 1 of 2 studies"),
        ((0.9, 0.5), "Here they do", r"50% below .*series 1\) to 10% below", "at least as well"),
        ((0.97, 0.99), "Hardly", "3% below .* to 1% below it", "in both studies"),
        ((1.003, 3.0), "Not here", "0.3% above .* to 3.0 times it", "in both studies"),
    ],
)
def test_the_answer_follows_the_ratios(ours, word, range_, second):
    first, then = answer(run_of(*ours))
    assert first.startswith(f"{word}:")
    assert re.search(range_, first)
    assert second in then


def test_the_answer_is_marked_and_ends_with_that_of_our_own_study():
    first, second = answer(run_of(0.9, 1.1, hindsight=True, own_answer="Not today."))
    assert first.endswith("to 10% above it (series 1)†.")
    assert second == "Not today."


def test_a_series_that_is_not_economic_does_not_answer_the_title():
    run = run_of(1.1, 0.5)
    sunspots = Ratio("sunspots", "", 0.5, answers_title=False)
    run.papers[1].finding = Finding("", "", "", [], ratios=[sunspots])
    assert answer(run)[0].startswith("Not here: for series 0")
    del run.papers[0]
    assert answer(run) == [
        "This run has no like-for-like test on an economic series.",
        "For sunspots, the error is 50% below a linear model's.",
    ]


def test_the_standings_are_counted_apart_for_the_main_claims():
    stands = [("yes", "untestable"), ("no", "reproduces"), ("no", "reproduces"), ("no", "depends")]
    paper = SimpleNamespace(claims=[{"main": main, "standing": name} for main, name in stands])
    assert (
        on_standings([paper], "main") == "Of the papers' one main claim, one cannot be tested here."
    )
    assert on_standings([paper], "further") == (
        "Of the papers' three further claims, two reproduce and one depends on an open choice."
    )


def test_an_answer_needs_a_result():
    assert "no network" in answer(run_of())[0]
    assert len(answer(run_of(0.9, published=math.nan))) == 1


def caveats_of(changes=None, quick=False, **rows):
    study = Schedule(merged(load_config(), {CHEN: changes or {}})).study(CHEN)
    usual = {"origin": "downloaded", "checksum": "", "first": "1947Q1"}
    provenance = [{"series": name} | usual | rows.get(name, {}) for name in study.series()]
    provenance.append({"series": "another_papers", "origin": "unavailable", "checksum": ""})
    return caveats(study, provenance, quick, reference_settings()[CHEN])


def checksum_of_our_copy(series):
    return next(copy.checksum for copy in known_copies().values() if copy.series == series)


def test_the_papers_own_experiment_has_no_caveat():
    assert caveats_of() == []
    assert caveats_of({"robustness": {"placebo_runs": 7}}) == []
    ours = {"origin": "local", "checksum": checksum_of_our_copy("usa_real_gdp_1995")}
    assert caveats_of(usa_real_gdp_1995=ours) == []


def test_each_departure_from_it_has_one():
    assert caveats_of({"max_lags": 2}, quick=True) == [QUICK_NOTE]
    assert "another experiment" in caveats_of({"max_lags": 2})[0]
    assert "lacks 1 of" in caveats_of(usa_real_gdp_1995={"origin": "unavailable"})[0]
    assert "late start" in caveats_of(usa_real_gdp_1995={"first": "1959Q3"})[0]
    assert "your own files" in caveats_of(usa_real_gdp_1995={"origin": "local"})[0]
    disguised = {"origin": "local", "checksum": checksum_of_our_copy("can_cpi")}
    assert "your own files" in caveats_of(usa_real_gdp_1995=disguised)[0]


def test_the_reference_is_quoted_only_for_the_same_experiment_without_standings():
    def quoted(name=CHEN, robust=False, caveats=()):
        return in_reference(SimpleNamespace(name=name, robust=robust, caveats=caveats))

    assert {claim["paper"] for claim in quoted().claims} == {quoted().finding["paper"]} == {CHEN}
    assert quoted(robust=True) is None
    assert quoted(caveats=["It lacks a series."]) is None
    assert quoted(name="toy_study") is None


def test_a_deleted_reference_is_only_not_quoted(monkeypatch, tmp_path):
    for module in ("caveats", "report"):
        monkeypatch.setattr(f"macronets.reporting.{module}.reference_folder", lambda: tmp_path)
    assert reference_settings() == {}
    assert in_reference(SimpleNamespace(name=CHEN, robust=False, caveats=[])) is None


def test_a_run_names_the_studies_that_lack_standings_unless_all_do():
    assert without_standings([], is_every=False) == ""
    assert without_standings(["A", "B"], is_every=True) == ONE_DRAW
    assert without_standings(["A", "B"], is_every=False).startswith("For A and B, this run makes")


def test_numbers_and_lists_in_words():
    ratios = (0.919, 0.9974, 1, 1.0001, 1.5, math.inf)
    assert list(map(against, ratios)) == [
        *("8% below", "0.3% below", "equal to", "under 0.1% above", "50% above", "over 100 times")
    ]
    assert [out_of(n, 3, "run") for n in (0, 1, 3)] == [
        "none of 3 runs",
        "1 of 3 runs",
        "all 3 runs",
    ]
    assert [counted(n, "run") for n in (0, 1, 13)] == ["no run", "one run", "13 runs"]
    assert [listing("abc"[:n]) for n in range(4)] == ["", "a", "a and b", "a, b and c"]
    with pytest.raises(ValueError, match="unknown"):
        against(math.nan)

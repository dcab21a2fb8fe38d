"""A run replaces only what the workflow wrote."""

import shutil
import subprocess
import sys

import pytest
from workflows import ROOT, USERS_FILES, put, toy

from macronets.errors import InputError
from macronets.files import partial_of
from macronets.pipeline.ownership import Owner
from macronets.pipeline.records import Records
from macronets.reporting.reference import require_replaceable

pytestmark = pytest.mark.xdist_group("toy_copies")


def reproduce(folder, *arguments, env=None):
    command = [sys.executable, "-m", "macronets", "reproduce", "lgnn", "--quick", *arguments]
    return subprocess.run(command, cwd=folder, env=env, capture_output=True, text=True)


@pytest.fixture
def folder(finished_toy, tmp_path):
    shutil.copytree(finished_toy, tmp_path, dirs_exist_ok=True)
    return tmp_path


def everything(results):
    return [str(p) for p in results.rglob("[!.]*.*") if p.is_file() and ".macronets" not in p.parts]


def test_files_that_the_run_does_not_need_stay(finished_toy):
    for name in USERS_FILES:
        assert (finished_toy / "out" / name).read_text() == "mine"


def test_reproduce_refuses_in_one_line_and_writes_nothing(tmp_path):
    mine = [put(tmp_path / "out/data/lynx.csv"), put(tmp_path / "out/report.html")]
    done = reproduce(tmp_path, "--out", "out")
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert all(str(path) in done.stderr for path in mine)
    assert {path for path in tmp_path.rglob("*") if path.is_file()} == set(mine)
    assert [path.read_text() for path in mine] == ["mine", "mine"]


@pytest.mark.parametrize("argument", ["toy_study", "--delete-all-output"])
def test_snakemake_refuses_before_it_touches_anything(tmp_path, argument):
    mine = put(tmp_path / "out/toy_study/tables/table_1.tex")
    output = toy(tmp_path, argument, check=False)
    assert "out/toy_study/tables/table_1.tex" in output
    assert [path for path in (tmp_path / "out").rglob("*") if path.is_file()] == [mine]
    assert mine.read_text() == "mine"


def test_the_runs_own_copies_cannot_be_its_data_dir(folder):
    output = toy(folder, "--forceall", config=["data_dir=out/data"], check=False)
    assert "which the run writes" in output
    assert (folder / "out/data/lynx.csv").exists()


def test_an_edited_series_is_refused_and_not_restored(folder):
    mine = put(folder / "out/data/lynx.csv", "date,value\n1821,1\n")
    assert "out/data/lynx.csv" in toy(folder, check=False)
    assert mine.read_text() == "date,value\n1821,1\n"


@pytest.mark.parametrize("recorded", [True, False])
@pytest.mark.parametrize("name", ["report.html", "claims.csv", "run.yaml", "data/lynx.csv"])
def test_a_users_file_is_told_from_ours_with_or_without_records(folder, recorded, name):
    results = folder / "out"
    if not recorded:  # as in a folder of an earlier release
        shutil.rmtree(results / ".macronets")
    ours = [path for path in everything(results) if "mine" not in path]
    assert len(ours) > 25
    Owner(str(results)).check(ours)
    put(results / name)
    with pytest.raises(InputError, match=rf"a file that .*: \S*out/{name}\. Move"):
        Owner(str(results)).check(ours)


def test_a_folder_without_records_is_taken_over(folder):
    before = (folder / "out/toy_study/values.csv").read_text()
    shutil.rmtree(folder / "out/.macronets")
    shutil.rmtree(folder / "out/logs")
    other_papers = put(folder / "out/data/can_cpi.csv", "date,value\n")
    Owner(str(folder / "out")).check([str(other_papers)])
    toy(folder, "data")
    ours = [path for path in everything(folder / "out") if "mine" not in path]
    Owner(str(folder / "out")).check(ours)
    toy(folder, "out/toy_study/values.csv")
    assert (folder / "out/toy_study/values.csv").read_text() == before


def test_what_a_killed_step_wrote_is_ours_and_its_partial_files_go(tmp_path):
    table, readings = tmp_path / "a/table.tex", tmp_path / "a/readings"
    Records(tmp_path).begin("a/tables", [], [str(table), str(readings)], [])
    put(table, "half")
    partial = [put(tmp_path / "a/.table.77.partial.tex"), put(readings / ".b.77.partial.png")]
    mine = put(tmp_path / "a/.other.77.partial.tex")
    owner = Owner(str(tmp_path))
    owner.check([str(table), str(readings)])
    owner.take_over()
    assert [path.exists() for path in (*partial, mine)] == [False, False, True]


def test_a_users_file_in_a_folder_that_a_step_replaces_is_refused(tmp_path):
    records, readings = Records(tmp_path), tmp_path / "a/readings"
    records.begin("a/standings", [], [str(readings)], [])
    put(readings / "table_seeds.csv")
    records.end("a/standings", "{}")
    Owner(str(tmp_path)).check([str(readings)])
    put(readings / "my_notes.txt")
    with pytest.raises(InputError, match="my_notes"):
        Owner(str(tmp_path)).check([str(readings)])


@pytest.mark.parametrize(
    ("name", "target"),
    [
        (".a.12.partial.csv", "a.csv"),
        ("..compiled.3.partial", ".compiled"),
        (".a.partial.tex", None),
    ],
)
def test_only_our_own_pattern_is_a_partial_file(tmp_path, name, target):
    assert partial_of(tmp_path / name) == (target and tmp_path / target)


def test_only_an_earlier_reference_is_replaced(tmp_path):
    reference = shutil.copytree(ROOT / "results/reference", tmp_path / "reference")
    studies = [path.name for path in reference.iterdir() if path.is_dir()]
    require_replaceable(reference, studies)
    put(reference / "lgnn/paper.pdf")
    with pytest.raises(InputError, match=r"would delete \S*paper\.pdf, which"):
        require_replaceable(reference, studies)
    with pytest.raises(InputError, match=r"README\.md"):
        require_replaceable(put(tmp_path / "other/README.md").parent, studies)


def test_a_run_needs_no_home_folder(finished_toy):
    assert "Traceback" not in (finished_toy / "printed").read_text()
    assert (finished_toy / "out/toy_study/report.html").exists()
    assert (finished_toy / ".snakemake/cache/matplotlib").exists()

import csv
import hashlib
import os
import subprocess
import sys
from dataclasses import replace

import pytest
from pandas.testing import assert_series_equal
from provider_server import made_up

from macronets.data.catalogue import catalogue
from macronets.data.sources import find_series
from macronets.data.state import source_state
from macronets.data.store import load_series, series_text
from macronets.data.sync import sync
from macronets.errors import InputError


@pytest.fixture
def own(tmp_path):
    (tmp_path / "own").mkdir()
    return tmp_path / "own"


@pytest.fixture
def run(tmp_path, own):
    """Sync, and return the names of the files that were written."""

    def run(*names, **changes):
        out = tmp_path / "out"
        for path in out.glob("*"):
            os.utime(path, (0, 0))
        options = {"data_dir": own, "cache_dir": None, "offline": False, "require_all": False}
        sync(names, out, **options | changes)
        return {path.stem for path in out.iterdir() if path.stat().st_mtime}

    return run


def put(folder, name, series):
    (folder / f"{name}.csv").write_text(series_text(series))


def test_provenance_records_each_origin(server, run, own, tmp_path):
    put(own, "usa_cpi", made_up("usa_cpi"))
    run("usa_cpi", "lynx", "can_cpi", "dem_per_usd_noon")
    out = tmp_path / "out"
    rows = {
        r["series"]: r for r in csv.DictReader((out / "provenance.csv").read_text().split("\n"))
    }
    assert {name: row["origin"] for name, row in rows.items()} == {
        "usa_cpi": "local",
        "lynx": "embedded",
        "can_cpi": "downloaded",
        "dem_per_usd_noon": "unavailable",
    }
    assert all(row["state"] == source_state(name, own, None) for name, row in rows.items())
    assert rows["usa_cpi"]["address"] == "data_dir/usa_cpi.csv"
    assert (rows["lynx"]["first"], rows["lynx"]["last"]) == ("1821", "1934")
    assert rows["lynx"]["checksum"] == hashlib.sha256((out / "lynx.csv").read_bytes()).hexdigest()
    assert (out / "dem_per_usd_noon.csv").read_text() == "date,value\n"
    assert_series_equal(load_series(out / "usa_cpi.csv"), made_up("usa_cpi"), check_names=False)


def test_only_what_changed_is_rewritten(server, run):
    names = "can_cpi", "swe_cpi", "lynx"
    assert run(*names, offline=True) == {*names, "provenance"}
    assert run(*names, offline=True) == set()
    assert run(*names) == {"can_cpi", "swe_cpi", "provenance"}
    assert run(*names) == run(*names, offline=True) == set()
    server.series["M.CA.628"] = 2 * made_up("can_cpi")
    assert run(*names) == set()
    assert run(*names, refresh=True) == {"can_cpi", "provenance"}
    server.always = 404
    assert run(*names, refresh=True) == set()


def test_one_warning_names_all_that_is_unavailable(run, caplog):
    run("can_cpi", "swe_cpi", "lynx")
    (record,) = caplog.records
    assert record.name == "macronets"
    assert "2 of 3 series" in record.message
    assert "can_cpi, swe_cpi: not in the cache" in record.message


def test_require_all_names_what_is_unavailable_and_writes_nothing(run, tmp_path):
    with pytest.raises(InputError, match=r"(?s)require_all_data.*can_cpi, swe_cpi"):
        run("can_cpi", "swe_cpi", "lynx", require_all=True)
    assert not (tmp_path / "out").exists()
    assert run("lynx", require_all=True) == {"lynx", "provenance"}
    assert "can_cpi" in run("lynx", "can_cpi", require_all=True, optional=["can_cpi"])


def test_doubtful_series_and_misnamed_files_are_warned_of(run, own, caplog):
    put(own, "can_cpi", made_up("can_cpi")[:"2001-01"])
    put(own, "canada_cpi", made_up("can_cpi"))
    for name in ("lynx.sav", "README.md"):
        (own / name).touch()
    run("can_cpi")
    assert "can_cpi: ends early, in 2001-01" in caplog.text
    assert "unused: canada_cpi.csv, lynx.sav\n" in caplog.text


def test_data_dir_may_hold_series_beyond_the_catalogue(own):
    put(own, "nld_cpi", made_up("can_cpi"))
    assert find_series("nld_cpi", own).provenance.first == "1960-01"
    with pytest.raises(InputError, match="'bel_cpi' is not in config/series"):
        find_series("bel_cpi", own)
    with pytest.raises(InputError, match="not a series name"):
        find_series("../own/nld_cpi", own)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("date,value\n1990Q1,1\n1990Q2,2\n1990Q3,3\n", "is quarterly, but usa_cpi must be monthly"),
        ("date,value\n1990-01,1\n1990-02,-2\n1990-03,3\n", "has -2 in 1990-02"),
        ("date,value\n1990-01,1\n1990-02,two\n1990-03,3\n1990-04,4\n", "two"),
        ("date,value\n", ""),
        ("", ""),
    ],
)
def test_a_bad_file_is_an_error_and_never_passed_over(run, own, text, message):
    (own / "usa_cpi.csv").write_text(text)
    with pytest.raises(InputError, match=f"usa_cpi.csv.*{message}"):
        run("usa_cpi")


@pytest.mark.parametrize("look_up", [find_series, lambda *a: source_state(*a, None)])
def test_a_bad_data_dir_is_an_error(own, look_up):
    with pytest.raises(InputError, match="absent does not exist"):
        look_up("lynx", own / "absent")
    (own / "lynx.csv").symlink_to(own / "gone")
    with pytest.raises(InputError, match="is not a file"):
        look_up("lynx", own)
    (own / "lynx.xlsx").touch()
    with pytest.raises(InputError, match="keep one"):
        look_up("lynx", own)


def test_the_users_files_are_never_overwritten(run, tmp_path):
    run("lynx")
    with pytest.raises(InputError, match="which the run writes"):
        run("lynx", data_dir=tmp_path / "out")


def test_the_state_follows_the_file_in_use_and_its_entry(server, own, monkeypatch):
    seen = []

    def changed():
        seen.append(source_state("can_cpi", own, None))
        return seen[-1] not in seen[-2:-1]

    def download(factor):
        server.series["M.CA.628"] = factor * made_up("can_cpi")
        find_series("can_cpi", refresh=True)
        return changed()

    changed()
    assert [download(1), download(1), download(2)] == [True, False, True]
    for factor, expected in [(1, True), (1, False), (2, True)]:
        put(own, "can_cpi", factor * made_up("can_cpi"))
        assert changed() == expected
    assert not download(3)
    for name in ("swe_cpi", "can_cpi"):
        monkeypatch.setitem(catalogue(), name, replace(catalogue()[name], note="revised"))
        assert changed() == (name == "can_cpi")


def test_the_state_needs_no_heavy_library():
    code = (
        "import sys; from macronets.data.state import source_state;"
        "source_state('can_cpi', None, None);"
        "print({'numpy', 'pandas', 'requests'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"

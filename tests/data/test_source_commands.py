import pytest
import typer
from provider_server import made_up
from typer.testing import CliRunner

from macronets.commands.sources import check_sources, refresh
from macronets.data.cache import cache_file
from macronets.data.catalogue import catalogue
from macronets.data.sources import find_series
from macronets.errors import InputError

KEY = "PIEAMP01EZM661N"


@pytest.fixture(autouse=True)
def _short_catalogue(sole_sources):
    whole = dict(catalogue())
    for name in whole:
        if not name.startswith(("can_", "ea_ppi", "usa_real_gdp", "lynx")):
            del catalogue()[name]
    yield
    catalogue().clear()
    catalogue().update(whole)


def invoke(*arguments):
    app = typer.Typer()
    for command in (check_sources, refresh):
        app.command()(command)
    result = CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)
    return result.exit_code, " ".join(result.output.split())


def test_check_sources_asks_for_every_id_and_saves_nothing(server, tmp_path):
    server.faults["M.CA.628"] = [404]
    status, output = invoke("check-sources")
    ids = [source.id for entry in catalogue().values() for source in entry.sources]
    assert sorted(server.asked) == sorted(ids)
    assert status == 1
    assert "FAILED can_cpi bis_cpi/M.CA.628 HTTP 404" in output
    assert f"{len(ids) - 1} of {len(ids)} sources" in output
    assert not (tmp_path / "cache").exists()
    assert invoke("check-sources", "can_cpi")[0] == 0


def test_refresh_picks_up_what_was_unavailable_and_what_has_changed(server, tmp_path):
    command = "refresh", "ea_ppi", "--cache-dir", tmp_path / "elsewhere"
    server.faults[KEY] = [404]
    results = [invoke(*command) for _ in range(3)]
    server.series[KEY] = 2 * made_up("ea_ppi")
    results.append(invoke(*command))
    words = [(status, output.split()[0]) for status, output in results]
    assert words == [(1, "unavailable"), (0, "new"), (0, "unchanged"), (0, "updated")]
    assert find_series("ea_ppi", offline=True, cache_dir=command[-1]).series.iloc[0] == 40


@pytest.mark.parametrize(
    "fault", [500, "cut", lambda text: "<html>", "ends sooner", "starts later"]
)
def test_a_failed_refresh_keeps_the_good_copy(server, fault):
    invoke("refresh", "ea_ppi")
    good = cache_file("ea_ppi", None).read_bytes()
    if part := {"ends sooner": slice(-1), "starts later": slice(1, None)}.get(fault):
        server.series[KEY] = made_up("ea_ppi")[part]
    else:
        server.always = fault
    status, output = invoke("refresh", "ea_ppi")
    assert (status, output.split()[0]) == (1, "kept")
    assert cache_file("ea_ppi", None).read_bytes() == good


def test_refresh_takes_all_that_the_cache_could_supply(server):
    assert invoke("refresh")[0] == 0
    cached = {path.stem for path in cache_file("lynx", None).parent.iterdir()}
    assert cached == {n for n, e in catalogue().items() if e.sources and not e.embedded_from}


def test_an_embedded_series_is_refreshed_into_a_data_dir(server, tmp_path):
    with pytest.raises(InputError, match="add --to DIR"):
        invoke("refresh", "usa_real_gdp")
    assert invoke("refresh", "usa_real_gdp", "--to", tmp_path / "own")[0] == 0
    assert find_series("usa_real_gdp", tmp_path / "own").series.equals(made_up("usa_real_gdp"))


@pytest.mark.parametrize("command", ["check-sources", "refresh"])
def test_nothing_is_asked_when_offline_or_for_a_wrong_name(server, monkeypatch, command):
    for name, message in [("lynx", "no provider serves lynx"), ("can_cp", "did you mean can_cpi")]:
        with pytest.raises(InputError, match=message):
            invoke(command, name)
    monkeypatch.setenv("MACRONETS_OFFLINE", "1")
    with pytest.raises(InputError, match="MACRONETS_OFFLINE"):
        invoke(command)
    assert server.asked == []

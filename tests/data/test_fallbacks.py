"""Which source serves a series, what each outage costs, and the key for FRED."""

import logging
from dataclasses import replace

import pytest
from provider_server import as_served, made_up

from macronets.data.cache import Download, cache_file, read_cached, write_cached
from macronets.data.catalogue import catalogue, entry_of
from macronets.data.download import try_sources
from macronets.data.sources import find_all, find_series
from macronets.data.state import source_state
from macronets.data.store import series_text
from macronets.data.sync import sync

SECRET = "abcdef0123456789abcdef0123456789"
# What docs/data.md says that each outage costs: the series that start later, or None if lost.
COSTS = {
    "fred": {},
    "bis": {"ea_cpi": "1996-01"},
    "ecb": {
        "ea_cpi_food": "1996-01",
        "ea_cpi_energy": "1996-01",
        "ea_cpi_services": "1996-01",
        "ea_ppi": "2000-01",
    },
    "oecd": {},
    "eurostat": {},
    "dbnomics": {"ita_ppi": "2000-01"},
    "philadelphia": {
        "usa_real_gdp_vintages": None,
        "usa_gdp_deflator_vintages": None,
        "usa_real_gdp_1995": "1959Q3",
        "usa_gdp_deflator_1995": "1959Q3",
    },
}


def test_what_each_outage_costs_with_the_real_spans(server, tmp_path):
    server.real_spans = True
    for variable, name in (
        ("ROUTPUT", "usa_real_gdp_vintages"),
        ("P", "usa_gdp_deflator_vintages"),
    ):
        server.series[variable] = made_up(name)  # which has few vintages
    # One exchange rate stands for the five, which have the same two providers.
    names = [n for n, e in catalogue().items() if e.sources and not e.embedded_from]
    names = [n for n in names if "noon" not in n or "eur" in n]
    usual = {name: found.provenance for name, found in find_all(names).items()}
    assert {record.origin for record in usual.values()} == {"downloaded"}
    stopped = {name for name, record in usual.items() if "has stopped" in record.note}
    old_vintages = set(COSTS["ecb"])
    assert stopped == {"deu_unemployment", "ea_unemployment", "ita_ppi", "jpn_ppi", *old_vintages}

    assert not [name for name, record in usual.items() if "FRED" in record.publisher]

    served = {provider: [] for provider in COSTS}
    for name, record in usual.items():
        path = record.address.removeprefix(server.url).partition(", vintage")[0]
        served[server.sources[path][1].provider].append(name)
    for provider, cost in COSTS.items():
        server.down = {provider: 503}
        found = find_all(served[provider], cache_dir=tmp_path / provider)
        firsts = {name: one.provenance.first or None for name, one in found.items()}
        assert {n: first for n, first in firsts.items() if first != usual[n].first} == cost


def test_every_dataset_gives_what_was_served(server):
    server.real_spans = True
    pairs = {s.key.split("/")[0]: (e, s) for e in catalogue().values() for s in e.sources[::-1]}
    pairs = [pair for name, pair in pairs.items() if name != "philadelphia"]
    for (_, source), outcome in zip(pairs, try_sources(pairs), strict=True):
        served = as_served(*server.sources[source.path])
        assert outcome.download.csv == series_text(served), source.key


def test_a_current_source_is_preferred_to_one_that_has_stopped(server):
    frozen, current = entry_of("can_cpi").sources
    server.series[frozen.id] = made_up("can_cpi")[:"2025-03"]
    found = find_series("can_cpi")
    assert (found.provenance.address, found.cautions) == (current.address, ())


def test_fred_is_listed_after_every_other_provider():
    for entry in catalogue().values():
        is_fred = [source.provider == "fred" for source in entry.sources]
        assert is_fred == sorted(is_fred), entry.name


def test_fred_is_asked_only_for_a_span_that_no_other_source_covers(server):
    name = "deu_unemployment"
    dbnomics, fred = entry_of(name).sources
    server.series[dbnomics.id] = made_up(name)[:"2022-12"]
    assert find_series(name).provenance.address == dbnomics.address
    assert server.asked == [dbnomics.id]

    server.series[dbnomics.id] = made_up(name)[:"2022-11"]
    assert find_series(name, refresh=True).provenance.address == fred.address


@pytest.mark.parametrize(
    ("name", "source"),
    [
        ("can_unemployment", "fred/LRHUTTTTCAM156S"),
        ("usd_per_eur_noon", "fred/DEXUSEU"),
        ("jpn_ppi", "fred/JPNPPDMMINMEI"),
        ("ea_cpi_energy", "ecb_hicp/M.U2.N.NRGY00.4D0.INX"),
        ("ea_ppi", "ecb_real_time/M.S0.N.P_P_XCONS_DS.X"),
    ],
)
def test_what_earlier_releases_cached_is_used_whole(server, name, source):
    text = series_text(made_up(name))
    write_cached(name, Download(source, "a publisher", "an address", "2026-01-05", text), None)
    assert series_text(find_series(name).series) == text
    assert server.asked == []


def test_a_refresh_returns_to_the_longer_source_after_an_outage(server):
    server.real_spans, server.down = True, {"fred": 404, "dbnomics": 404}
    assert find_series("ea_unemployment").provenance.first == "2000-01"
    server.down = {}
    assert find_series("ea_unemployment", refresh=True).provenance.first == "1990-07"


def test_a_cached_copy_from_a_retired_source_is_used(server):
    entry = entry_of("jpn_ppi")
    find_series(entry.name)
    write_cached(entry.name, replace(read_cached(entry, None), source=entry.retired[0]), None)
    assert find_series(entry.name, offline=True).series.equals(made_up(entry.name))


@pytest.mark.parametrize(
    ("fault", "reason"),
    [
        (lambda text: text[:-20], "not the JSON"),
        (lambda text: '{"series": {"docs": []}}', "empty"),
        (lambda text: text.replace("M.JP.", "M.KR."), "another series"),
        (lambda text: text.replace('"value": [', '"value": [1, '), "not the JSON"),
        (lambda text: text.replace("[20.0,", '["many",'), "text among its numbers"),
    ],
)
def test_a_wrong_reply_of_dbnomics_is_refused(server, fault, reason):
    server.down, server.always = {"fred": 404}, fault
    found = find_series("jpn_ppi")
    assert found.series.empty and reason in found.provenance.note


def test_alfred_stands_in_only_with_the_vintage_that_was_asked_for(server, caplog):
    name, server.down = "usa_real_gdp_1995", {"philadelphia": 404}
    server.faults["GDPC1"] = [lambda text: text.replace("19951115", "20260101")]
    before, note = source_state(name, None, None), find_series(name).provenance.note
    assert "HTTP 404" in note and "another series" in note
    assert find_series(name).series.equals(made_up(name))
    assert "is not from usa_real_gdp_vintages: philadelphia: HTTP 404" in caplog.text
    assert source_state(name, None, None) != before


def test_a_403_from_fred_names_the_remedy_though_another_source_stands_in(server, caplog):
    server.down = {"fred": 403}
    names = ["jpn_ppi", "deu_unemployment"]
    for name in names:
        server.series[entry_of(name).sources[0].id] = made_up(name)[:"2015-12"]
    assert not any(one.series.empty for one in find_all(names).values())
    assert (
        "jpn_ppi, deu_unemployment: fred: HTTP 403, FRED refuses: set FRED_API_KEY" in caplog.text
    )


@pytest.mark.parametrize(
    ("faults", "origin"),
    [
        ([], "downloaded"),
        ([400], "downloaded"),
        ([400, 403], "unavailable"),
        (["drop"] * 8, "unavailable"),
        ([lambda text: text.replace('"20.0"', f'"{SECRET}"'), 403], "unavailable"),
    ],
)
def test_the_key_is_sent_and_kept_nowhere(
    server, sole_sources, monkeypatch, tmp_path, caplog, faults, origin
):
    monkeypatch.setenv("FRED_API_KEY", f" {SECRET}\n")
    caplog.set_level(logging.DEBUG)
    server.faults["PIEAMP01EZM661N"] = list(faults)
    sync(["ea_ppi"], tmp_path, data_dir=None, cache_dir=None, offline=False, require_all=False)
    assert server.log[0][1].endswith(f"series_id=PIEAMP01EZM661N&file_type=json&api_key={SECRET}")
    assert f"ea_ppi,{origin}" in (tmp_path / "provenance.csv").read_text()
    if origin == "downloaded":
        assert read_cached(entry_of("ea_ppi"), None).csv == series_text(made_up("ea_ppi"))
        assert cache_file("ea_ppi", None).is_relative_to(tmp_path)
    else:
        assert "with FRED_API_KEY" in caplog.text
    kept = [path.read_text() for path in tmp_path.rglob("*") if path.is_file()]
    assert not any(SECRET in text for text in [caplog.text, *kept])

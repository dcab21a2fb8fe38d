import json
import re
from collections import Counter
from datetime import UTC, datetime, timedelta
from email.utils import format_datetime

import numpy as np
import pytest
import requests
from pandas.testing import assert_series_equal
from pandas_datareader.fred import FredReader
from provider_server import closed_port, made_up, point_at

from macronets.data import client
from macronets.data.cache import cache_file
from macronets.data.catalogue import catalogue
from macronets.data.sources import find_all, find_series
from macronets.errors import InputError

pytestmark = pytest.mark.usefixtures("sole_sources")
# A series with a single source, for each of the two formats.
FRED, SDMX = ("ea_ppi", "PIEAMP01EZM661N"), ("ea_cpi_food", "M.U2.N.FOOD00.4D0.INX")
BIS, OECD = "M.CA.628", "CAN.M.N.CPI.IX._T.N._Z"
MONTHLY = [n for n, e in catalogue().items() if e.sources and e.frequency == "M" and "usa" not in n]
each_format = pytest.mark.parametrize(("name", "key"), [FRED, SDMX], ids=["fred", "sdmx"])


def assert_downloaded(found):
    assert found.provenance.origin == "downloaded", found.provenance.note
    assert_series_equal(found.series, made_up(found.provenance.series), check_exact=True)


def assert_refused(name, reason):
    found = find_series(name)
    assert found.series.empty
    assert found.provenance.origin == "unavailable"
    assert reason in found.provenance.note
    assert not cache_file(name, None).exists()


@pytest.mark.parametrize("name", ["can_cpi", "ea_cpi_food", "gbr_cpi", "usd_per_eur_noon"])
def test_shuffled_rows_land_on_their_dates_and_are_cached(server, name):
    first, again = find_series(name), find_series(name)
    assert_downloaded(first)
    assert again.provenance == first.provenance
    assert len(server.asked) == 1
    record = json.loads(cache_file(name, None).read_text())
    assert (record["format"], record["sha256"]) == (1, first.provenance.checksum)
    assert record["address"] == server.url + server.log[0][1]
    assert datetime.fromisoformat(record["retrieved"]).tzinfo == UTC


def test_freds_former_layout_is_read_and_a_missing_month_stays_missing(server):
    name, key = FRED
    server.series[key] = expected = made_up(name)
    expected["2001-05"] = np.nan
    server.always = lambda text: text.replace("observation_date", "DATE").replace(",\r", ",.\r")
    found = find_series(name)
    assert_series_equal(found.series, expected)
    assert found.cautions == ("gap in 2001-05",)


def test_fred_is_parsed_by_pandas_datareader_as_it_ships(server, monkeypatch):
    readers = []
    read = FredReader.read

    def read_doubled(reader):
        readers.append(type(reader))
        return 2 * read(reader)

    monkeypatch.setattr(FredReader, "read", read_doubled)
    assert_series_equal(find_series(FRED[0]).series, 2 * made_up(FRED[0]))
    assert readers == [FredReader]
    assert server.asked == [FRED[1]]


def test_other_series_and_repeated_rows_in_a_reply_are_passed_over(server):
    def pad(text):
        rows = text.partition("\n")[2]
        return "\ufeff" + text + rows + rows.replace("FOOD00", "NRGY00").replace("\r", "1\r")

    server.always = pad
    assert_downloaded(find_series(SDMX[0]))


@each_format
@pytest.mark.parametrize("fault", [429, 500, 503, "drop", "cut", "cut without length"])
def test_a_passing_fault_is_retried(server, name, key, fault):
    server.faults[key] = [fault] * 3
    assert_downloaded(find_series(name))
    assert server.asked == [key] * 4


@each_format
@pytest.mark.parametrize(
    ("fault", "reason", "requests"),
    [
        (404, "HTTP 404", 1),
        (403, "HTTP 403", 1),
        (500, "HTTP 500", 4),
        ((429, "soon"), "HTTP 429", 4),
        ((429, "3600"), "left alone for 3600 s", 1),
        ("cut", "cut off", 4),
        ("stall", "no reply for 0.1 s", 2),
    ],
)
def test_a_lasting_fault_leaves_the_series_unavailable(
    server, monkeypatch, name, key, fault, reason, requests
):
    if fault == "stall":
        monkeypatch.setenv("MACRONETS_TIMEOUT", "0.1")
    server.always = fault
    assert_refused(name, reason)
    assert len(server.asked) <= requests if fault == "stall" else len(server.asked) == requests


def test_a_trickle_and_a_flood_are_stopped(server, monkeypatch):
    monkeypatch.setattr(client, "LARGEST_REPLY", 1000)
    assert_refused(FRED[0], "larger than")
    monkeypatch.setenv("MACRONETS_TIMEOUT", "0.5")
    server.always = "trickle"
    assert_refused(FRED[0], "took over 2 s")


def test_waits_double_and_follow_retry_after(server, monkeypatch):
    waits = []

    def wait(host, seconds):
        waits.append(max(seconds, host.not_before - client.time.monotonic()))
        host.not_before = 0.0

    monkeypatch.setattr(client._Host, "wait", wait)
    later = format_datetime(datetime.now(UTC) + timedelta(seconds=50), usegmt=True)
    server.faults[FRED[1]] = [500, 500, 500, 500, (429, "20"), (503, later)]
    find_series(FRED[0])
    assert_downloaded(find_series(FRED[0]))
    assert waits[:5] == [0, 0.01, 0.02, 0.04, 0]
    assert 10 < waits[5] <= 20 < waits[6] <= 50


def replace_first_value(new):
    return lambda text: re.sub(r",[\d.]+\r", f",{new}\r", text, count=1)


@each_format
@pytest.mark.parametrize(
    ("fault", "reason"),
    [
        (lambda text: "<html><body>Maintenance</body></html>", "HTML"),
        (lambda text: "", "no observations"),
        (lambda text: text.partition("\n")[0], "no observations"),
        (lambda text: re.sub(r",[\d.]+\r", ",\r", text), "no observations"),
        (lambda text: text.replace("EZM", "DEM").replace("U2", "CZ"), "another series"),
        (lambda text: text + text.split("\n")[1].replace("\r", "1\r\n"), "conflicting values"),
        (lambda text: text + "Service interrupted\n", "not a table"),
        (lambda text: text.replace("2001-05", "2001-13"), "date"),
        (replace_first_value("secret"), "text among its numbers"),
        (replace_first_value("inf"), "infinite"),
        (replace_first_value("-0.3"), "not a rate of change"),
    ],
)
def test_a_wrong_reply_with_status_200_is_refused(server, name, key, fault, reason):
    server.always = fault
    assert_refused(name, reason)


@each_format
def test_a_reply_of_the_wrong_frequency_or_span_is_refused(server, name, key):
    series = made_up(name)
    server.series[key] = series.groupby(series.index.asfreq("Q")).mean()
    assert_refused(name, f"is quarterly, but {name} must be monthly")
    server.series[key] = series["2020":]
    assert_refused(name, "the reply spans 2020-01 to")


@pytest.mark.parametrize(
    ("name", "first", "publisher"),
    [
        ("can_cpi", BIS, "OECD"),
        ("swe_unemployment", "SWE.M.UNEMP.PT_LF._T.Y._Z", "OECD, via DBnomics"),
    ],
)
def test_the_second_source_stands_in(server, name, first, publisher):
    server.faults[first] = [404]
    found = find_series(name)
    assert_downloaded(found)
    assert found.provenance.publisher == publisher


def test_of_two_short_replies_the_longer_is_used_with_a_caution(server):
    server.series = {BIS: made_up("can_cpi")[:"2005-12"], OECD: made_up("can_cpi")[:"2015-12"]}
    assert find_series("can_cpi").cautions == (
        "ends early, in 2015-12 (expected to 2024-12)",
        "its source has stopped, with 2015-12",
    )


def most_asked(server, paths):
    """The largest number of requests to one provider."""
    return max(Counter(server.sources[path][1].provider for path in paths).values())


def test_an_unreachable_host_is_not_tried_for_each_series(server, monkeypatch):
    point_at(monkeypatch, closed := closed_port())
    tried, get = [], requests.get
    monkeypatch.setattr(requests, "get", lambda url, **kw: tried.append(url) or get(url, **kw))
    found = find_all(MONTHLY)
    assert all("cannot be reached" in one.provenance.note for one in found.values())
    assert (
        most_asked(server, (url.removeprefix(closed) for url in tried)) <= client.REQUESTS_PER_HOST
    )


@pytest.mark.parametrize(("fault", "attempts"), [("stall", 2), (500, 4)])
def test_a_host_that_keeps_failing_is_given_up(server, monkeypatch, fault, attempts):
    if fault == "stall":
        monkeypatch.setenv("MACRONETS_TIMEOUT", "0.1")
    server.always = fault
    assert all(one.series.empty for one in find_all(MONTHLY).values())
    asked = most_asked(server, (path for _, path in server.log))
    assert asked <= 2 * attempts * client.REQUESTS_PER_HOST


def test_one_unreachable_host_costs_the_others_nothing(server, monkeypatch):
    monkeypatch.setenv("MACRONETS_BIS_URL", closed_port())
    for found in find_all(["can_cpi", "ea_cpi", "gbr_cpi"]).values():
        assert_downloaded(found)


def test_the_proxy_is_used_unless_no_proxy_exempts_the_host(server, monkeypatch):
    behind = closed_port()
    point_at(monkeypatch, behind)
    monkeypatch.setenv("http_proxy", server.url)
    assert_downloaded(find_series(FRED[0]))
    assert server.log[0][1].startswith(behind)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    assert_refused(SDMX[0], "cannot be reached")


def test_a_mirrors_password_is_not_recorded(server, monkeypatch):
    point_at(monkeypatch, server.url.replace("//", "//me:hush@"))
    assert find_series(FRED[0]).provenance.address.startswith(server.url)
    assert "hush" not in cache_file(FRED[0], None).read_text()


def test_offline_opens_no_connection(server, monkeypatch):
    assert find_series("can_cpi", offline=True).series.empty
    monkeypatch.setenv("MACRONETS_OFFLINE", "1")
    assert_refused("can_cpi", "offline")
    assert server.asked == []


@pytest.mark.parametrize(
    ("variable", "value"),
    [("MACRONETS_TIMEOUT", "long"), ("MACRONETS_TIMEOUT", "0"), ("MACRONETS_FRED_URL", "mirror")],
)
def test_a_bad_variable_is_named(server, monkeypatch, variable, value):
    monkeypatch.setenv(variable, value)
    with pytest.raises(InputError, match=variable):
        find_series(FRED[0])


@pytest.mark.parametrize(
    "damage",
    [
        lambda text: text[:-40],
        lambda text: text.replace("1990-01,20", "1990-01,21"),
        lambda text: text.replace('"format": 1', '"format": 2'),
        lambda text: text.replace("fred/PIEAMP01", "fred/OTHER"),
        lambda text: "[]",
    ],
)
def test_a_damaged_cache_file_is_downloaded_again(server, caplog, damage):
    find_series(FRED[0])
    path = cache_file(FRED[0], None)
    path.write_text(damage(path.read_text()))
    assert_downloaded(find_series(FRED[0]))
    assert len(server.asked) == 2
    assert "damaged" in caplog.text


def test_a_cache_that_cannot_be_written_does_not_lose_the_download(server, tmp_path, caplog):
    (tmp_path / "file").touch()
    assert_downloaded(find_series(FRED[0], cache_dir=tmp_path / "file"))
    assert "cannot write the cache" in caplog.text

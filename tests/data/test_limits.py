"""The providers' limits on requests, against a server that enforces them."""

import pytest

from macronets.data import client
from macronets.data.catalogue import catalogue
from macronets.data.download import try_sources
from macronets.data.sources import find_all

REAL_WINDOW = client.RATE_WINDOW  # the `server` fixture shortens it


def monthly_sources(provider):
    entries = [entry for entry in catalogue().values() if entry.frequency == "M"]
    return [(e, source) for e in entries for source in e.sources if source.provider == provider]


@pytest.mark.parametrize("key", ["abc123", ""], ids=["API", "keyless"])
def test_fred_gets_two_requests_a_second_retries_included(server, monkeypatch, key):
    monkeypatch.setattr(client, "RATE_WINDOW", REAL_WINDOW)
    monkeypatch.setenv("FRED_API_KEY", key)
    server.limits["fred"] = (2, 1.0)
    pairs = monthly_sources("fred")[:5]
    server.faults[pairs[0][1].id] = [503]

    outcomes = try_sources(pairs)

    assert server.refused["fred"] == 0
    assert all(outcome.download for outcome in outcomes)
    assert len(server.asked) == len(pairs) + 1


def test_a_spent_quota_of_the_oecd_ends_all_requests_to_it(server):
    server.limits["oecd"] = (3, 3600)
    pairs = monthly_sources("oecd")

    failures = [outcome.failure for outcome in try_sources(pairs) if not outcome.download]

    assert len(failures) == len(pairs) - 3
    assert all("60 requests an hour (HTTP 429)" in failure for failure in failures)
    # Only those that were already under way are refused, and none is repeated.
    assert server.refused["oecd"] <= client.REQUESTS_PER_HOST
    assert len({path for _, path in server.log}) == len(server.log)


@pytest.mark.parametrize("refusal", [429, (429, "0"), (429, "soon")])
def test_another_source_stands_in_after_one_429_of_the_oecd(server, caplog, refusal):
    key = "GBR.M.N.CPI.IX._T.N._Z"
    server.faults[key] = [refusal]
    assert not find_all(["gbr_cpi"])["gbr_cpi"].series.empty
    assert server.asked.count(key) == 1
    assert "try again in an hour" in caplog.text


@pytest.mark.parametrize(
    ("provider", "fault"), [("oecd", (429, "1")), ("oecd", (503, "0")), ("bis", (429, "0"))]
)
def test_a_refusal_that_is_no_spent_quota_is_retried(server, provider, fault):
    entry, source = monthly_sources(provider)[0]
    server.faults[source.id] = [fault]
    [outcome] = try_sources([(entry, source)])
    assert outcome.download
    assert server.asked == [source.id, source.id]


def test_the_whole_catalogue_takes_under_half_of_the_oecds_quota():
    sources = [s for entry in catalogue().values() for s in entry.sources if s.provider == "oecd"]
    assert len(sources) < sources[0].limits.per_hour / 2

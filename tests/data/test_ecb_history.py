"""One old vintage out of the ECB's log of revisions, and when it is preferred."""

from types import SimpleNamespace

import pytest
from pandas.testing import assert_series_equal
from provider_server import SPANS, as_served, made_up

from macronets.data.catalogue import entry_of
from macronets.data.client import DownloadError
from macronets.data.sdmx import fetch_sdmx
from macronets.data.sources import find_series

EURO_AREA = ["ea_cpi_food", "ea_cpi_energy", "ea_cpi_services", "ea_ppi"]
HEADER = "FREQ,REF_AREA,ADJUSTMENT,RT_ECON_CONCEPT,RT_DENOM,TIME_PERIOD,OBS_VALUE"
HISTORY_HEADER = f"{HEADER},ACTION,VALID_FROM,VALID_TO"
EARLY = "2003-05-07T15:30:00.000+02:00"
LATER = "2009-02-04T14:30:00Z"
LAST_DAY = "2015-12-31T15:30:00+01:00"
TOO_LATE = "2016-01-01T09:00:00+01:00"


def old_vintage(name):
    return next(source for source in entry_of(name).sources if source.as_of)


def read(rows, header=HISTORY_HEADER):
    text = "\n".join([header, *(f"M,S0,N,P_C_NRGY,X,{row}" for row in rows)])
    series = fetch_sdmx(old_vintage("ea_cpi_energy"), SimpleNamespace(get=lambda url: text))
    return {str(month): value for month, value in series.items()}


@pytest.mark.parametrize(
    ("changes", "value"),
    [
        ([f"2,Replace,{LATER},"], 2),
        ([f"2,Replace,{LAST_DAY},"], 2),
        ([f"2,Replace,{TOO_LATE},"], 1),
        ([f",Delete,,{LATER}"], None),
        ([f",Delete,,{TOO_LATE}"], 1),
        ([f",Delete,,{LATER}", f"3,Replace,{LAST_DAY},"], 3),
        ([f"2,Replace,{LATER},{LAST_DAY}"], None),
        ([f"2,Replace,{LATER},{LAST_DAY}", f"3,Replace,{LAST_DAY},"], 3),
    ],
)
def test_a_month_has_the_value_in_force_on_the_day(changes, value):
    rows = [f"1990-02,9,Replace,{EARLY},", f"1990-01,1,Replace,{EARLY},"]
    rows += [f"1990-01,{change}" for change in changes]
    assert read(rows).get("1990-01") == value
    assert read(rows[::-1]).get("1990-01") == value


@pytest.mark.parametrize(
    ("row", "header", "reason"),
    [
        ("1990-01,1", HEADER, "lacks the columns ACTION, VALID_FROM, VALID_TO"),
        (f"1990-01,1,Replace,{TOO_LATE},", HISTORY_HEADER, "no vintage of 2015-12-31"),
        ("1990-01,1,Replace,,", HISTORY_HEADER, "without a time"),
        (f"1990-01,1,Shift,{EARLY},", HISTORY_HEADER, "unknown action"),
    ],
)
def test_a_reply_without_the_vintage_is_refused(row, header, reason):
    with pytest.raises(DownloadError, match=reason):
        read([row], header)


@pytest.mark.parametrize("name", EURO_AREA)
def test_the_papers_years_come_on_one_base_and_the_recent_ones_apart(server, name):
    server.real_spans = True
    early = find_series(name)
    assert (early.provenance.first, early.provenance.last) == ("1990-01", "2015-10")
    assert "vintage of December 2015" in early.provenance.publisher
    assert_series_equal(early.series, as_served(name, old_vintage(name)), check_names=False)

    recent = find_series(f"{name}_latest")
    assert recent.series.index[-1] == made_up(name).index[-1]
    assert recent.cautions == ()


def test_the_latest_ppi_is_preferred_if_it_starts_early_enough(server, monkeypatch):
    server.real_spans = True
    monkeypatch.setitem(SPANS, "ecb_real_time/*P_P_*", ("1990-01", "2025-08"))
    record = find_series("ea_ppi").provenance
    assert (record.first, record.last) == ("1990-01", "2025-08")


@pytest.mark.parametrize(("start", "chosen"), [("1991-01", "1991-01"), ("1995-01", "1996-01")])
def test_the_recent_years_are_given_up_only_for_an_early_start(server, monkeypatch, start, chosen):
    server.real_spans = True
    monkeypatch.setitem(SPANS, "ecb_2015/*", (start, "2015-10"))
    assert find_series("ea_cpi_food").provenance.first == chosen

"""A loopback server that speaks each provider's format, with made-up values and faults to order."""

import io
import json
import os
import random
import re
import socket
import threading
import time
import zipfile
import zlib
from collections import Counter, defaultdict
from contextlib import contextmanager
from fnmatch import fnmatch
from functools import cache
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlsplit

import numpy as np
import pandas as pd
from scipy.signal import lfilter

from macronets.data.catalogue import catalogue, entry_of

# Written out as the providers do, not taken from the catalogue: header, and a row's start and end.
SDMX = {
    "/api/v2/data/dataflow/BIS/WS_LONG_CPI/1.0": (
        "FREQ,REF_AREA,UNIT_MEASURE,TITLE_TS,TIME_PERIOD,OBS_VALUE,OBS_STATUS",
        '{codes},"Prices, all items"',
        ",A",
    ),
    "/service/data/HICP": (
        "KEY,FREQ,REF_AREA,ADJUSTMENT,ICP_ITEM,DATA_PROVIDER,ICP_SUFFIX,TIME_PERIOD,OBS_VALUE",
        "HICP.{key},{codes}",
        "",
    ),
    "/service/data/RTD": (
        "KEY,FREQ,REF_AREA,ADJUSTMENT,RT_ECON_CONCEPT,RT_DENOM,TIME_PERIOD,OBS_VALUE",
        "RTD.{key},{codes}",
        "",
    ),
    **{
        f"/public/rest/data/OECD.SDD.TPS,{flow},1.0": (
            "DATAFLOW,REF_AREA,FREQ,METHODOLOGY,MEASURE,UNIT_MEASURE,EXPENDITURE,ADJUSTMENT,"
            "TRANSFORMATION,TIME_PERIOD,OBS_VALUE,BASE_PER",
            f"OECD.SDD.TPS:{flow}(1.0),{{codes}}",
            ",2015",
        )
        for flow in ("DSD_PRICES@DF_PRICES_ALL", "DSD_PRICES_COICOP2018@DF_PRICES_C2018_ALL")
    },
    **{
        f"/eurostat/api/dissemination/sdmx/2.1/data/{flow}": (
            f"DATAFLOW,LAST UPDATE,{dimensions},TIME_PERIOD,OBS_VALUE,OBS_FLAG,CONF_STATUS",
            f"ESTAT:{flow.upper()}(1.0),17/09/26 23:00:00,{{codes}}",
            ",,",
        )
        for flow, dimensions in {
            "prc_hicp_minr": "freq,unit,coicop18,geo",
            "sts_inppd_m": "freq,indic_bt,nace_r2,s_adj,unit,geo",
            "une_rt_m": "freq,s_adj,age,unit,sex,geo",
        }.items()
    },
    "/public/rest/data/OECD.SDD.STES,DSD_KEI@DF_KEI,4.0": (
        "STRUCTURE,STRUCTURE_ID,ACTION,REF_AREA,FREQ,MEASURE,UNIT_MEASURE,ACTIVITY,ADJUSTMENT,"
        "TRANSFORMATION,TIME_PERIOD,OBS_VALUE",
        "DATAFLOW,OECD.SDD.STES:DSD_KEI@DF_KEI(4.0),I,{codes}",
        "",
    ),
}

# The first and the last month that each source is reported to serve; the first pattern that fits
# counts. None is the catalogue's start, or the present. Where a start is unconfirmed, as in the
# ECB's real-time database, it is the late one that would cost most.
SPANS = {
    "fred/GBRCPI*": (None, "2025-03"),
    "fred/LRHUTTTTEZ*": (None, "2023-01"),
    "fred/LMUNRRTT*": (None, "2023-09"),
    "fred/PIEAMP01EZ*": ("2000-01", "2022-12"),
    "fred/ITAPPD*": ("2000-01", "2022-12"),
    "fred/PIEAMP*": (None, "2022-12"),
    "fred/*PPDM*": (None, "2022-12"),
    "oecd_prices/JPN*": (None, "2021-06"),
    "oecd_prices/SWE*": (None, "2025-12"),
    "ecb_hicp/*": ("1996-01", None),
    "ecb_real_time/*P_C_*": ("1996-01", None),
    "ecb_real_time/*P_P_*": ("2000-01", "2025-08"),
    "ecb_2015/*": (None, "2015-10"),
    "ecb_real_time/*": ("2000-01", None),
    "eurostat_hicp/*": ("1996-01", None),
    "eurostat_ppi/*.DE": ("1976-01", None),
    "eurostat_ppi/*.IT": ("2000-01", None),
    "eurostat_*.EA2?": ("2000-01", None),
    "dbnomics_oecd/EA19*": (None, "2023-01"),
    "dbnomics_oecd/*": (None, "2023-12"),
    "dbnomics_imf/*": (None, "2023-12"),
    "alfred_1995/*": ("1959-07", None),
}


def _periods(entry):
    """From the start of the catalogue's span to the period before the present one."""
    last = entry.span[1] if entry.vintage else pd.Period.now(entry.frequency) - 1
    index = pd.period_range(entry.span[0], last, freq=entry.frequency)
    return index[index.day_of_week < 5] if entry.frequency == "D" else index


@cache
def _lifelike(name):
    entry = entry_of(name)
    if entry.vintage:
        return _lifelike(entry.vintage_of)[entry.vintage].dropna()
    index = _periods(entry)
    shocks = np.random.default_rng(zlib.crc32(name.encode())).normal(size=len(index))
    if entry.kind == "percent":
        values = 7 * np.exp(lfilter([0.02], [1, -0.99], shocks))
    else:
        drift = 0 if entry.frequency == "D" else 0.003
        values = 20 * np.exp(np.cumsum(drift + lfilter([0.002], [1, -0.5], shocks)))
    series = pd.Series(values.round(4), index)
    if not entry.vintages:
        return series
    vintages = pd.period_range("1965Q4", index[-1] + 1, freq="Q")
    return pd.concat({vintage: series[: vintage - 1] for vintage in vintages}, axis=1)


def as_served(name, source):
    """Random values that models can be fitted to, over the span that the source really has."""
    first, last = next((s for key, s in SPANS.items() if fnmatch(source.key, key)), (None, None))
    return _lifelike(name).loc[first:last]


def made_up(name):
    """A smooth series up to the present, with a distinct value in each period."""
    entry = entry_of(name)
    index = _periods(entry)
    series = pd.Series(np.geomspace(20, 90, len(index)).round(4), index, name=name)
    if not entry.vintages:
        return series
    vintages = pd.PeriodIndex(["1965Q4", "1995Q4", index[-1] + 1], freq="Q")
    return pd.concat({v: series[: v - 1] + n for n, v in enumerate(vintages)}, axis=1).round(4)


def with_part(book, name, change):
    """The workbook with one of its parts changed or added."""
    with zipfile.ZipFile(io.BytesIO(book)) as source:
        parts = {part: source.read(part) for part in source.namelist()}
    parts[name] = change(parts.get(name, b""))
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as target:
        for part, content in parts.items():
            target.writestr(part, content)
    return file.getvalue()


def pad_hours_with_a_space(properties):
    return re.sub(rb"T\d\d:\d\d:\d\d", b"T 3:07:41", properties)


def workbook(variable, table):
    """A table of vintages as the Philadelphia Fed writes it, but for its odd time stamps."""
    sheet = table.rename(columns=lambda v: variable + str(v)[2:])
    sheet.index = table.index.strftime("%Y:Q%q")
    file = io.BytesIO()
    sheet.to_excel(file, sheet_name=variable, index_label="DATE", na_rep="#N/A")
    return file.getvalue()


def revision_log(key, series):
    """The ECB's reply under includeHistory=true, whose vintage of 2015 is `series` up to 2015-10.

    Before that vintage come values on an older base. After it come a rebasing that leaves out the
    years before 1996, and then their deletion. Any other reading than the right one mixes bases.
    """
    header, start, _ = SDMX["/service/data/RTD"]
    start = start.format(key=key, codes=key.replace(".", ","))
    releases = {
        "2001-01-03T15:30:00.000+01:00": 1.25 * series[:"2000-11"],
        "2006-04-05T15:30:00.000+02:00": series[:"2006-02"],
        "2015-12-02T15:30:00.000+01:00": series["2006-03":"2015-10"],
        "2016-03-09T14:30:00Z": 0.8 * series["1996-01":],
    }
    rows = []
    for moment, values in releases.items():
        rows += [f"{start},{month},{value},Replace,{moment}," for month, value in values.items()]
    for month in series[:"1995-12"].index:
        rows.append(f"{start},{month},,Delete,,2017-06-07T15:30:00.000+02:00")
    random.Random(0).shuffle(rows)
    return "\r\n".join([f"{header},ACTION,VALID_FROM,VALID_TO", *rows, ""])


def body(url, key, series):
    """The reply for `series`, with the rows of a CSV shuffled."""
    if parse_qs(url.query).get("includeHistory") == ["true"]:
        return revision_log(key, series)
    values = ["" if np.isnan(value) else str(value) for value in series]
    days = list(series.index.asfreq("D", "start").astype(str))
    periods = [period.replace("Q", "-Q") for period in series.index.astype(str)]
    if url.path.startswith("/v22/series/"):
        numbers = [float(value) if value else "NA" for value in values]
        doc = {"series_code": key, "period": periods, "period_start_day": days, "value": numbers}
        return json.dumps({"errors": None, "series": {"docs": [doc], "num_found": 1}})
    if url.path == "/fred/series/observations":
        rows = [{"date": day, "value": v or "."} for day, v in zip(days, values, strict=True)]
        return json.dumps({"count": len(rows), "observations": rows})
    if url.path.startswith("/graph/"):
        vintage = parse_qs(url.query).get("vintage_date", [""])[0].replace("-", "")
        header = f"observation_date,{key}_{vintage}".rstrip("_")
        rows = [f"{day},{value}" for day, value in zip(days, values, strict=True)]
    else:
        header, start, end = SDMX[url.path.rpartition("/")[0]]
        start = start.format(key=key, codes=key.replace(".", ","))
        rows = [f"{start},{p},{value}{end}" for p, value in zip(periods, values, strict=True)]
    random.Random(0).shuffle(rows)
    return "\r\n".join([header, *rows, ""])


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        server, url = self.server, urlsplit(self.path)
        query = parse_qs(url.query)
        path = "/graph/fredgraph.csv?id=" + query["series_id"][0] if "api_key" in query else None
        name, source = server.sources[path or f"{url.path}?{url.query}".rstrip("?")]
        key = source.id
        server.asked.append(key)
        server.log.append((time.monotonic(), self.path))
        if server.over_limit(source.provider):
            return self.reply("", 429, **{"Retry-After": "0"})
        fault = server.faults[key].pop(0) if server.faults[key] else server.always
        if source.provider in server.down:
            return self.reply("", server.down[source.provider])
        if isinstance(fault, int):
            return self.reply("", fault)
        if isinstance(fault, tuple):
            return self.reply("", fault[0], **{"Retry-After": fault[1]})
        if fault in ("stall", "drop"):
            return fault == "stall" and server.closing.wait()
        if (series := server.series.get(key)) is None:
            series = as_served(name, source) if server.real_spans else made_up(name)
        text = workbook(key, series) if series.ndim == 2 else body(url, key, series)
        if fault == "cut":
            self.reply(text[: text.index("\n", len(text) // 2) + 1], length=len(text))
        elif fault == "cut without length":
            self.reply(text[:-4], length=None)
        elif fault == "trickle":
            self.reply("", length=len(text))
            while not server.closing.wait(0.01):
                self.wfile.write(b"1")
        else:
            self.reply(fault(text) if fault else text)

    def reply(self, text, status=200, length=0, **headers):
        content = text if isinstance(text, bytes) else text.encode()
        self.send_response(status)
        if length is not None:
            headers["Content-Length"] = length or len(content)
        for name, value in headers.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(content)

    def log_message(self, *arguments):
        pass


class Providers(ThreadingHTTPServer):
    """`faults[id]` is used up a request at a time, after which `always` applies.

    A fault is a status, (status, Retry-After), a function of the body, or a word of `do_GET`.
    `series[id]` replaces the made-up values, and so does `as_served` under `real_spans`.
    `down[provider]` is the status with which that provider answers every request.
    `limits[provider]` is (requests, seconds). Requests beyond it get a 429 and count in `refused`.
    """

    request_queue_size = 64

    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.sources = {}
        for name, entry in catalogue().items():
            for source in entry.sources:
                # An address that two series share serves the values of the first.
                self.sources.setdefault(source.path, (name, source))
        self.real_spans, self.down = False, {}
        self.faults, self.always, self.series = defaultdict(list), None, {}
        self.asked, self.log, self.closing = [], [], threading.Event()
        self.limits = {}
        self.refused = Counter()
        self.arrivals = defaultdict(list)
        self.counting = threading.Lock()

    def over_limit(self, provider):
        """Count a request against a sliding window, in which refused requests count too."""
        if provider not in self.limits:
            return False
        allowed, seconds = self.limits[provider]
        with self.counting:
            now = time.monotonic()
            recent = [arrival for arrival in self.arrivals[provider] if now - arrival < seconds]
            self.arrivals[provider].append(now)
            if len(recent) < allowed:
                return False
            self.refused[provider] += 1
            return True

    def handle_error(self, request, client_address):
        """Clients hang up on stalls and trickles."""


def closed_port():
    """The address of a loopback port on which nothing listens."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return f"http://127.0.0.1:{probe.getsockname()[1]}"


def point_at(monkeypatch, url):
    for provider in {s.provider for entry in catalogue().values() for s in entry.sources}:
        monkeypatch.setenv(f"MACRONETS_{provider.upper()}_URL", url)


@contextmanager
def serving(monkeypatch, cache_dir):
    """Go online, with every provider replaced by a `Providers` and no proxy in between."""
    with Providers() as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        point_at(monkeypatch, server.url)
        for variable in [name for name in os.environ if name.lower().endswith("_proxy")]:
            monkeypatch.delenv(variable)
        monkeypatch.delenv("MACRONETS_OFFLINE")
        monkeypatch.delenv("FRED_API_KEY", raising=False)
        monkeypatch.setenv("MACRONETS_CACHE_DIR", str(cache_dir))
        monkeypatch.setattr("macronets.data.client.BACKOFF", 0.01)
        monkeypatch.setattr("macronets.data.client.RATE_WINDOW", 0.0)
        try:
            yield server
        finally:
            server.closing.set()
            server.shutdown()

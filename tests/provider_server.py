"""A loopback server that speaks each provider's format, with made-up values and faults to order."""

import io
import os
import random
import socket
import threading
import time
from collections import defaultdict
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlsplit

import numpy as np
import pandas as pd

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
    "/public/rest/data/OECD.SDD.TPS,DSD_PRICES@DF_PRICES_ALL,1.0": (
        "DATAFLOW,REF_AREA,FREQ,METHODOLOGY,MEASURE,UNIT_MEASURE,EXPENDITURE,ADJUSTMENT,"
        "TRANSFORMATION,TIME_PERIOD,OBS_VALUE,BASE_PER",
        "OECD.SDD.TPS:DSD_PRICES@DF_PRICES_ALL(1.0),{codes}",
        ",2015",
    ),
    "/public/rest/data/OECD.SDD.STES,DSD_KEI@DF_KEI,4.0": (
        "STRUCTURE,STRUCTURE_ID,ACTION,REF_AREA,FREQ,MEASURE,UNIT_MEASURE,ACTIVITY,ADJUSTMENT,"
        "TRANSFORMATION,TIME_PERIOD,OBS_VALUE",
        "DATAFLOW,OECD.SDD.STES:DSD_KEI@DF_KEI(4.0),I,{codes}",
        "",
    ),
}


def made_up(name):
    """A smooth series over the catalogue's span, with a distinct value in each period."""
    entry = entry_of(name)
    index = pd.period_range(*entry.span, freq=entry.frequency)
    if entry.frequency == "D":
        index = index[index.day_of_week < 5]
    series = pd.Series(np.geomspace(20, 90, len(index)).round(4), index, name=name)
    if not entry.vintages:
        return series
    vintages = pd.PeriodIndex(["1965Q4", "1995Q4", index[-1] + 1], freq="Q")
    return pd.concat({v: series[: v - 1] + n for n, v in enumerate(vintages)}, axis=1).round(4)


def workbook(variable, table):
    """A table of vintages as the Philadelphia Fed writes it."""
    sheet = table.rename(columns=lambda v: variable + str(v)[2:])
    sheet.index = table.index.strftime("%Y:Q%q")
    file = io.BytesIO()
    sheet.to_excel(file, sheet_name=variable, index_label="DATE", na_rep="#N/A")
    return file.getvalue()


def body(path, key, series):
    """The reply for `series`, with its rows shuffled."""
    values = ["" if np.isnan(value) else str(value) for value in series]
    if path == "/graph/fredgraph.csv":
        header, days = f"observation_date,{key}", series.index.asfreq("D", "start").astype(str)
        rows = [f"{day},{value}" for day, value in zip(list(days), values, strict=True)]
    else:
        header, start, end = SDMX[path.rpartition("/")[0]]
        start = start.format(key=key, codes=key.replace(".", ","))
        periods = [period.replace("Q", "-Q") for period in series.index.astype(str)]
        rows = [f"{start},{p},{value}{end}" for p, value in zip(periods, values, strict=True)]
    random.Random(0).shuffle(rows)
    return "\r\n".join([header, *rows, ""])


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        server, url = self.server, urlsplit(self.path)
        key = parse_qs(url.query).get("id", [url.path.rpartition("/")[2]])[0]
        key = key.removesuffix("QvQd.xlsx")
        server.asked.append(key)
        server.log.append((time.monotonic(), self.path))
        fault = server.faults[key].pop(0) if server.faults[key] else server.always
        if isinstance(fault, int):
            return self.reply("", fault)
        if isinstance(fault, tuple):
            return self.reply("", fault[0], **{"Retry-After": fault[1]})
        if fault in ("stall", "drop"):
            return fault == "stall" and server.closing.wait()
        series = server.series[key] if key in server.series else made_up(server.names[key])
        text = workbook(key, series) if series.ndim == 2 else body(url.path, key, series)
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
    `series[id]` replaces the made-up values.
    """

    request_queue_size = 64

    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.names = {s.id: name for name, entry in catalogue().items() for s in entry.sources}
        self.faults, self.always, self.series = defaultdict(list), None, {}
        self.asked, self.log, self.closing = [], [], threading.Event()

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
        monkeypatch.setenv("MACRONETS_CACHE_DIR", str(cache_dir))
        monkeypatch.setattr("macronets.data.client.BACKOFF", 0.01)
        try:
            yield server
        finally:
            server.closing.set()
            server.shutdown()

"""FRED, through pandas-datareader or with a key through its API, and its archive ALFRED."""

import io
import logging
import os
from dataclasses import replace
from datetime import date
from urllib.parse import quote

import pandas as pd
from pandas_datareader.fred import FredReader

from macronets.data.catalogue import Source
from macronets.data.client import Client, DownloadError
from macronets.data.replies import json_reply, reply_periods, reply_series, reply_table
from macronets.periods import to_periods

_API = "https://api.stlouisfed.org"
_REMEDY = "set FRED_API_KEY to a free key from https://fredaccount.stlouisfed.org/apikeys"


def _key() -> str:
    return quote(os.environ.get("FRED_API_KEY", "").strip(), safe="")


def _hidden(text: str) -> str:
    return text.replace(_key(), "<key>") if _key() else text


def _hide_key(record: logging.LogRecord) -> bool:
    record.msg, record.args = _hidden(record.getMessage()), None
    return True


# FRED takes its key in the address only, and urllib3 logs addresses.
for _name in ("connectionpool", "connection", "poolmanager", "response", "util.retry"):
    logging.getLogger(f"urllib3.{_name}").addFilter(_hide_key)


def _rows(text: str, column: str) -> list[list[str]]:
    """The dates and values of a graph's CSV, in order."""
    header, rows = reply_table(text)
    if header[0] not in ("observation_date", "DATE") or header[1:] != [column]:
        raise DownloadError(f"the reply is for another series: {','.join(header)[:60]!r}")
    reply_periods([day for day, _ in rows])
    return sorted(rows)


def _series(rows: list[list[str]]) -> pd.Series:
    periods = to_periods(reply_periods([day for day, _ in rows]).to_timestamp())
    values = [None if value in ("", ".") else value for _, value in rows]
    return reply_series(pd.Series(values, periods, dtype=object))


class _CheckedReader(FredReader):  # type: ignore[misc]
    """Left alone, FredReader accepts a page or another series, and retries a 404."""

    def __init__(self, source: Source, client: Client) -> None:
        # Its default window is the last five years.
        super().__init__(source.id, start=date(1700, 1, 1), end=date(2200, 1, 1))
        self._source, self._client = source, client

    @property
    def url(self) -> str:
        return self._source.url.partition("?")[0]

    def _read_url_as_StringIO(self, url: str, params: None = None) -> io.StringIO:
        # FredReader cuts out its window from rows that it takes to be in order.
        rows = [["DATE", self._source.id], *_rows(self._client.get(url), self._source.id)]
        return io.StringIO("".join(f"{day},{value}\n" for day, value in rows))


def _with_key(source: Source, client: Client) -> pd.Series:
    path = f"/fred/series/observations?series_id={source.id}&file_type=json&api_key={_key()}"
    with json_reply(client.get(replace(source, base=_API, path=path).url)) as reply:
        rows = [[row["date"], row["value"]] for row in reply["observations"]]
        if not rows or len(rows) < reply.get("count", 0):
            raise DownloadError("the reply lacks observations")
        return _series(rows)


def _without_key(source: Source, client: Client) -> pd.Series:
    try:
        values = _CheckedReader(source, client).read()[source.id]
    except (ValueError, TypeError) as error:
        raise DownloadError(f"the reply cannot be read: {error}") from error
    return reply_series(values.set_axis(to_periods(values.index)))


def fetch_fred(source: Source, client: Client) -> pd.Series:
    """The whole history of a FRED series: with FRED_API_KEY if that is set and works."""
    keyed = ""
    if _key():
        try:
            return _with_key(source, client)
        except DownloadError as error:
            keyed = _hidden(str(error)).replace("HTTP 400", "HTTP 400, a wrong key or id")
    try:
        return _without_key(source, client)
    except DownloadError as error:
        if keyed:
            raise DownloadError(f"with FRED_API_KEY {keyed}, and without it {error}") from None
        if str(error) == "HTTP 403":
            raise DownloadError(f"HTTP 403, FRED refuses: {_REMEDY}") from None
        raise


def fetch_alfred(source: Source, client: Client) -> pd.Series:
    """A series as it stood on the date in the address. Lacking that, ALFRED sends another."""
    day = source.path.rpartition("vintage_date=")[2].replace("-", "")
    return _series(_rows(client.get(source.url), f"{source.id}_{day}"))

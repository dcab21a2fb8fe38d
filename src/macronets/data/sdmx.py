"""SDMX-CSV, as the BIS, the ECB, Eurostat and the OECD serve it.

pandas-datareader has no reader for the first two, and its OECD readers sort the dates of a reply
without its values.
"""

import pandas as pd

from macronets.data.catalogue import Source
from macronets.data.client import Client, DownloadError
from macronets.data.replies import reply_periods, reply_series, reply_table


def fetch_sdmx(source: Source, client: Client) -> pd.Series:
    """The whole history of the series whose key is `source.id`."""
    header, rows = reply_table(client.get(source.url))
    needed = [*source.dimensions, "TIME_PERIOD", "OBS_VALUE"]
    if absent := [name for name in needed if name not in header]:
        raise DownloadError(f"the reply lacks the columns {', '.join(absent)}")
    *dimensions, period, value = map(header.index, needed)
    keys = [".".join(row[column] for column in dimensions) for row in rows]
    rows = [row for row, key in zip(rows, keys, strict=True) if key == source.id]
    if not rows:
        raise DownloadError(f"the reply is for another series: {keys[0][:60]!r}")
    values = [row[value].strip() or "nan" for row in rows]
    periods = reply_periods([row[period] for row in rows])
    return reply_series(pd.Series(values, periods, dtype=object))

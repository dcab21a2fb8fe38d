"""DBnomics, which mirrors the OECD, the IMF and the Federal Reserve Board as JSON."""

import pandas as pd

from macronets.data.catalogue import Source
from macronets.data.client import Client, DownloadError
from macronets.data.replies import json_reply, reply_periods, reply_series


def fetch_dbnomics(source: Source, client: Client) -> pd.Series:
    """The whole history of the series whose code is `source.id`."""
    with json_reply(client.get(source.url)) as reply:
        found = [doc for doc in reply["series"]["docs"] if doc["series_code"] == source.id]
        if not found:
            raise DownloadError("the reply is empty or for another series")
        values = [None if value == "NA" else value for value in found[0]["value"]]
        return reply_series(pd.Series(values, reply_periods(found[0]["period"]), dtype=object))

"""The workbooks of the Philadelphia Fed's Real-Time Data Set for Macroeconomists."""

import tempfile
from pathlib import Path

import pandas as pd

from macronets.data.catalogue import Source
from macronets.data.client import Client, DownloadError
from macronets.data.vintages import read_vintages
from macronets.errors import InputError


def fetch_vintages(source: Source, client: Client) -> pd.DataFrame:
    """Every quarterly vintage of the variable `source.id`, which also names the sheet."""
    content = client.get_bytes(source.url)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "reply")
        path.write_bytes(content)
        try:
            return read_vintages(path, sheet=source.id if content[:2] == b"PK" else None)
        except InputError as error:
            cause = str(error).removeprefix(f"{path}: ").partition(": ")[0]
            raise DownloadError(f"the reply is no table of vintages: {cause}") from error

"""The catalogue's datasets against replies that the providers really gave, for other ids."""

from dataclasses import replace
from types import SimpleNamespace

import pandas as pd
import pytest

from macronets.data.catalogue import entry_of
from macronets.data.fred import fetch_fred
from macronets.data.reader.read import read_series
from macronets.data.sdmx import fetch_sdmx


@pytest.mark.parametrize(
    ("file", "name", "position", "key"),
    [
        ("fred_new_pcepi.csv", "jpn_ppi", 1, "PCEPI"),
        ("fred_old_sp500_daily.csv", "jpn_ppi", 1, "SP500"),
        ("excerpt_bis_api_long_cpi.csv", "can_cpi", 0, "M.IN.628"),
        ("ecb_api_hicp_3rows.csv", "ea_cpi_food", 0, "M.CZ.N.SERV00.4D0.INX"),
        ("excerpt_oecd_api_unemployment.csv", "can_unemployment", 0, "AUS.M.UNEMP.PT_LF._T.Y._Z"),
        ("excerpt_oecd_explorer_nz_cpi.csv", "can_cpi", 1, "NZL.Q.N.CPI.PA._T.N.GY"),
    ],
)
def test_a_saved_reply_reads_as_the_file_reader_has_it(downloads_dir, file, name, position, key):
    path, source = downloads_dir / file, replace(entry_of(name).sources[position], id=key)
    saved = SimpleNamespace(get=lambda url: path.read_text(encoding="utf-8-sig"))
    series = (fetch_sdmx if source.dimensions else fetch_fred)(source, saved)
    pd.testing.assert_series_equal(series, read_series(path, key), check_names=False, rtol=1e-14)

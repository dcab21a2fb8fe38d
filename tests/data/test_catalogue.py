import numpy as np
import pandas as pd
import pytest

from macronets.data.catalogue import catalogue, entry_of, read_catalogue
from macronets.data.embedded import embedded_names, embedded_series
from macronets.data.places import EMBEDDED
from macronets.data.quality import coverage, defect
from macronets.data.store import series_text
from macronets.errors import ConfigError, InputError
from macronets.locations import workflow_root


def test_the_catalogue_credits_exactly_the_embedded_files():
    assert embedded_names() == sorted(n for n, e in catalogue().items() if e.embedded_from)


@pytest.mark.parametrize("name", embedded_names())
def test_an_embedded_series_fits_its_entry(name):
    series, entry = embedded_series(name), entry_of(name)
    assert defect(series, entry) is None
    assert coverage(series, entry) == 1
    assert series_text(series) == (EMBEDDED / f"{name}.csv").read_text()
    assert f"`{name}`" in (EMBEDDED / "CREDITS.md").read_text()
    shutdown = name.startswith(("usa_cpi", "usa_unemployment"))
    assert list(series.index[series.isna()].astype(str)) == ["2025-10"] * shutdown


def test_known_values():
    assert embedded_series("lynx").sum() == 175_334
    assert embedded_series("sunspots")["1980"] == 154.6
    assert len(embedded_series("usd_per_jpy")["1980-03-03":"1985-01-28"]) == 1241
    assert embedded_series("usa_cpi")["1982-01":"1984-12"].mean() == pytest.approx(100, abs=0.1)


@pytest.mark.parametrize("name", ["usa_real_gdp", "usa_gdp_deflator"])
def test_the_two_vintages_grow_alike(name):
    growth = np.log(pd.concat(map(embedded_series, [name, f"{name}_2008"]), axis=1)).diff()
    assert growth.corr().iloc[0, 1] > 0.95


def test_an_unknown_name_gets_suggestions():
    with pytest.raises(InputError, match="choose from lynx"):
        embedded_series("can_cpi")
    with pytest.raises(InputError, match="did you mean can_cpi"):
        entry_of("CAN_CPI")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("bis_cpi/M.CA.628", "bis/M.CA.628", "series.can_cpi: 'bis' is not defined"),
        ("M.CA.628", "M.CA", "must read bis_cpi/FREQ.REF_AREA.UNIT_MEASURE"),
        ('"1821", "1934"', '"1821", "1934Q1"', "series.lynx: span"),
        ("kind: count", "kind: tally", "series.lynx: kind"),
        ("per_second: 2", "per_second: 0.5", "limits must be whole numbers"),
        ("note:", "remark:", "series.deu_unemployment.*remark"),
        ("\nseries:", "\nseries: [", "not a catalogue"),
    ],
)
def test_a_mistake_in_the_catalogue_is_named(tmp_path, old, new, message):
    path = tmp_path / "series.yaml"
    path.write_text((workflow_root() / "config/series.yaml").read_text().replace(old, new))
    with pytest.raises(ConfigError, match=message):
        read_catalogue(path)

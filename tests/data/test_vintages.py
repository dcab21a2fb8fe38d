import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal, assert_series_equal
from provider_server import made_up, pad_hours_with_a_space, with_part, workbook

from macronets import InputError, read_series, read_vintages
from macronets.data.sources import find_all, find_series
from macronets.data.state import source_state
from macronets.data.store import load_series, series_text
from macronets.data.sync import sync

TABLE, VINTAGE = "usa_real_gdp_vintages", "usa_real_gdp_1995"


def table_with(tmp_path, headings):
    rows = ["1999-01-01,1.5,1.6", "1999-04-01,2.5,2.6", "1999-07-01,3.5,3.6", "1999-10-01,.,4.6"]
    (tmp_path / "table.csv").write_text("\n".join([f"observation_date,{headings}", *rows]))
    return tmp_path / "table.csv"


@pytest.mark.parametrize(
    ("headings", "vintages"),
    [
        ("ROUTPUT99Q4,ROUTPUT00Q1", ["1999Q4", "2000Q1"]),
        ("M199M11,M100M2", ["1999-11", "2000-02"]),
        ("GDPC1_19991028,GDPC1_20000128", ["1999-10-28", "2000-01-28"]),
        ("1999:Q4,2000:Q1", ["1999Q4", "2000Q1"]),
        ("1999-10-28,2000-01-28", ["1999-10-28", "2000-01-28"]),
    ],
)
def test_each_heading_dates_its_vintage(tmp_path, headings, vintages):
    expected = pd.DataFrame(
        [[1.5, 1.6], [2.5, 2.6], [3.5, 3.6], [np.nan, 4.6]],
        pd.period_range("1999Q1", "1999Q4", freq="Q"),
        pd.PeriodIndex(list(map(pd.Period, vintages))),
    )
    assert_frame_equal(read_vintages(table_with(tmp_path, headings)), expected)


@pytest.mark.parametrize(
    ("headings", "message"),
    [
        ("gdp,prices", "'gdp' names no vintage"),
        ("P99Q4,P99Q5", "'P99Q5' names no vintage"),
        ("GDPC1_19991028,GDPDEF_20000128", "differ in variable"),
        ("P99Q4,P1999Q4", "1999Q4 occurs twice"),
    ],
)
def test_other_tables_are_refused(tmp_path, headings, message):
    with pytest.raises(InputError, match=message):
        read_vintages(table_with(tmp_path, headings))


def test_the_real_workbook_reads_as_pandas_has_it(data_dir):
    table = find_series(TABLE, data_dir).series
    plain = pd.read_excel(f"{data_dir}/{TABLE}.xlsx", index_col=0, engine="openpyxl")
    np.testing.assert_array_equal(table, plain)
    assert table.columns.equals(pd.period_range("1965Q4", "2024Q1", freq="Q"))
    separate = read_series(f"{data_dir}/{VINTAGE}.csv")
    assert_series_equal(table["1995Q4"].dropna(), separate, check_names=False)


def test_one_download_serves_the_table_and_its_vintage(server, tmp_path):
    options = {"data_dir": None, "cache_dir": None, "require_all": False}
    sync([TABLE, VINTAGE], tmp_path, offline=True, **options)
    assert load_series(tmp_path / f"{TABLE}.csv").shape == (0, 0)
    before = source_state(VINTAGE, None, None)
    for _ in range(2):
        sync([TABLE, VINTAGE], tmp_path, offline=False, **options)
        assert_frame_equal(load_series(tmp_path / f"{TABLE}.csv"), made_up(TABLE))
    assert server.asked == ["ROUTPUT"]
    assert load_series(tmp_path / f"{VINTAGE}.csv").equals(made_up(TABLE)["1995Q4"].dropna())
    assert source_state(VINTAGE, None, None) != before


def test_a_vintage_comes_from_its_own_file_before_its_table(tmp_path):
    (tmp_path / f"{TABLE}.xlsx").write_bytes(workbook("ROUTPUT", made_up(TABLE)))
    address = find_series(VINTAGE, tmp_path).provenance.address
    assert address == f"data_dir/{TABLE}.xlsx, vintage 1995Q4"
    (tmp_path / f"{TABLE}.xlsx").write_bytes(workbook("ROUTPUT", made_up(TABLE).iloc[:, ::2]))
    assert "has no vintage 1995Q4" in find_series(VINTAGE, tmp_path).provenance.note
    (tmp_path / f"{VINTAGE}.csv").write_text(series_text(made_up(VINTAGE)))
    assert find_all([VINTAGE], tmp_path)[VINTAGE].series.equals(made_up(VINTAGE))


@pytest.mark.parametrize(
    ("fault", "message"),
    [(lambda _: "<html>Moved</html>\n", "HTML"), (lambda book: book[:-99], "damaged")],
)
def test_a_reply_that_is_no_workbook_leaves_the_vintage_unavailable(server, fault, message):
    server.always = fault
    found = find_series(VINTAGE)
    assert found.series.empty and message in found.provenance.note


@pytest.mark.parametrize(
    ("part", "change"),
    [
        ("docProps/core.xml", pad_hours_with_a_space),
        ("docProps/core.xml", lambda xml: xml[:-30]),
        ("docProps/core.xml", lambda xml: b""),
        ("docProps/custom.xml", lambda xml: b"no XML"),
    ],
    ids=["odd stamp", "cut off", "empty", "custom"],
)
def test_a_workbook_with_unreadable_properties_is_read(server, tmp_path, part, change):
    server.always = lambda book: with_part(book, part, change)
    assert_frame_equal(find_series(TABLE).series, made_up(TABLE))

    path = tmp_path / "own.xlsx"
    path.write_bytes(with_part(workbook("ROUTPUT", made_up(TABLE)), part, change))
    assert_frame_equal(read_vintages(path), made_up(TABLE))


@pytest.mark.parametrize("part", ["xl/workbook.xml", "xl/worksheets/sheet1.xml"])
def test_damage_outside_the_properties_is_still_refused(tmp_path, part):
    path = tmp_path / "own.xlsx"
    path.write_bytes(with_part(workbook("ROUTPUT", made_up(TABLE)), part, lambda xml: xml[:-300]))
    with pytest.raises(InputError, match="damaged"):
        read_vintages(path)

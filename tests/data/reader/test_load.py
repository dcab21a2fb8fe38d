"""Encodings, formats and the limits on size."""

import bz2
import gzip
import lzma
from datetime import datetime

import openpyxl
import pandas as pd
import pytest
from file_builders import ods, zipped

from macronets.data.reader import formats, load, sheet, text
from macronets.data.reader.read import SeriesFile, read_series
from macronets.errors import InputError

TEXT = "Jahr;Österreich;Dänemark\r\n2019;1,5;9\r\n2020;2,5;9"


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "latin-1"]
)
def test_encodings(write, encoding):
    y = read_series(write(TEXT, encoding), "österreich")
    assert (y.name, list(y)) == ("Österreich", [1.5, 2.5])


def test_a_stray_byte_does_not_split_a_series(write):
    data = "geo,year,x\nÅ,2018,1\nÅ,2019,2\n".encode() + "Å,2020,3\n".encode("cp1252")
    assert list(read_series(write(data))) == [1, 2, 3]


HEADINGS = {
    "cp932": "時点,物価,賃金|年月,指数|日付,終値|データ,コード|年,完全失業率（％）|year,東京",
    "gbk": "月份,甲指数|时间,产出|日期,收盘价|指标,居民消费价格指数(上年同月=100)|year,北京,上海",
    "cp949": "시점,물가|날짜,종가|year,소비자물가지수,전국|기간,실업률|year,서울,부산",
    "big5": "年月,總指數|日期,收盤價|統計期,失業率",
    "euc_jp": "時点,物価,賃金|データ,コード",
    "cp1251": "Дата,Цены,Ставка|год,Цены|year,ВВП|Рік,Ціни|дата,курс|Год,ИНДЕКС ЦЕН",
    "koi8_r": "Дата,Цены,Ставка|Период,индекс потребительских цен",
    "iso8859_5": "Дата,Цены,Ставка",
    "cp866": "Дата,Цены,Ставка|Период,индекс потребительских цен",
    "cp1252": "Période,Indice général|Año,Índice|Jahr,Größe,€|Ano,Preço,Variação|År,Å|"
    "year,£ m – 2015=100|Päivämäärä,Työttömyys|year,“Core” ’000|ANO,VARIAÇÃO|année,Œufs",
}


@pytest.mark.parametrize("encoding", HEADINGS)
def test_code_pages_are_told_from_a_few_words(write, encoding):
    for line in HEADINGS[encoding].split("|"):
        names = line.split(",")[1:]
        rows = "".join(f"\n{year}" + ",1.5" * len(names) for year in (2019, 2020))
        assert SeriesFile(write(line + rows, encoding)).names == names


def test_a_refusal_after_a_guess_names_the_option_that_overrides_it(write):
    path = write("rok,Průměr,Součet / 2019,1,2 / 2020,3,4", "cp1250")
    for series in (None, "Průměr"):
        with pytest.raises(InputError, match=r"taken for cp1252.*encoding="):
            read_series(path, series)
    assert list(read_series(path, "Průměr", encoding="cp1250")) == [1, 3]


def test_ods_with_repeated_cells(write):
    row = (
        '<table:table-row table:number-rows-repeated="{rows}">'
        '<table:table-cell office:value-type="date" office:date-value="{day}"/>'
        '<table:table-cell table:number-columns-repeated="{columns}" office:value-type="float" '
        'office:value="1.234"/><table:table-cell table:number-columns-repeated="16000"/>'
        "</table:table-row>"
    )
    days = "".join(row.format(rows=1, columns=1, day=f"2020-0{m}-01") for m in (1, 2, 3))
    blank = '<table:table-row table:number-rows-repeated="1048000"/>'
    y = read_series(write(ods(days + blank)))
    assert (str(y.index[0]), list(y)) == ("2020-01", [1.234] * 3)
    with pytest.raises(InputError, match="more than 20,000,000 cells"):
        read_series(write(ods(row.format(rows=10**6, columns=300, day="2020-01-01"))))


@pytest.mark.parametrize("pack", [gzip.compress, bz2.compress, lzma.compress])
def test_a_packed_file_has_the_limit_of_a_plain_one(write, monkeypatch, pack):
    assert list(read_series(write(pack(TEXT.encode("latin-1"))), "Österreich")) == [1.5, 2.5]
    monkeypatch.setattr(load, "MAX_FILE_BYTES", 1000)
    for packed in (pack(b"1,2\n" * 300), zipped({"a.csv": "1,2\n" * 300})):
        with pytest.raises(InputError, match=r"unpacks? to more than"):
            read_series(write(packed))


def test_the_table_in_a_zip_is_found_among_its_metadata(write, workbook):
    files = {
        "Metadata_Country_API.csv": "Code,Census year,Count\nDEU,2011,5\nFRA,2012,6",
        "codes.txt": "DEU is Germany",
        "empty.txt": "",
        "variables.csv": "name,year,count\n" + "".join(f"v{n},{2000 + n},5\n" for n in range(3)),
        "a.csv": "2018-01,3\n2018-02,4",
        "__MACOSX/._API.csv": b"\0\5\0\1",
        "guide.pdf": "%PDF",
        "data/API.csv": TEXT,
    }
    assert list(read_series(write(zipped(files)), "Österreich")) == [1.5, 2.5]
    book = workbook(North=[[2019, 1], [2020, 2]], South=[[2019, 3], [2020, 4]]).read_bytes()
    assert list(read_series(write(zipped({"a.xlsx": book})), sheet="south")) == [3, 4]
    two = write(zipped({"a.csv": "2019,1\n2020,2", "b.csv": "2019,3\n2020,4"}))
    assert SeriesFile(two).names == ["a.csv", "b.csv"]
    assert list(read_series(two, sheet="b.csv")) == [3, 4]
    with pytest.raises(InputError, match=r"holds no table, but guide\.pdf"):
        read_series(write(zipped({"guide.pdf": "%PDF"})))


@pytest.mark.parametrize("version", [114, 118])
def test_stata_with_labels_and_single_precision(tmp_path, version):
    frame = pd.DataFrame(
        {
            "country": pd.Categorical(["Peru"] * 3 + ["Chad"] * 3),
            "qdate": pd.to_datetime(["2019-07-01", "2019-10-01", "2020-01-01"] * 2),
            "p": pd.array([99.9, None, 100.1, 1, 2, 3], "float32"),
            "u": 5,
        }
    )
    options = {"convert_dates": {"qdate": "tq"}, "variable_labels": {"p": "Prices"}}
    frame.to_stata(tmp_path / "a.dta", write_index=False, version=version, **options)
    y = read_series(tmp_path / "a.dta", "peru.prices")
    assert (str(y.index[0]), list(y.fillna(0))) == ("2019Q3", [99.9, 0, 100.1])


@pytest.mark.parametrize("index", ["period", "zoned", "column"])
def test_parquet_with_the_dates_in_the_index_or_a_column(tmp_path, monkeypatch, index):
    months = pd.period_range("2019-11", periods=3, freq="M")
    dates = months if index == "period" else months.to_timestamp().tz_localize("Europe/Oslo")
    frame = pd.DataFrame({"k": "a", "p": [0.1 + 0.2, None, 1.234]}, dates)
    (frame.reset_index() if index == "column" else frame).to_parquet(path := tmp_path / "a")
    pd.testing.assert_series_equal(read_series(path), frame["p"].set_axis(months), check_exact=True)
    monkeypatch.setattr(sheet, "MAX_CELLS", 8)
    monkeypatch.setattr(formats, "_frame", lambda *_: pytest.fail("loaded"))
    with pytest.raises(InputError, match="more than 8 cells"):
        read_series(path)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("end", ["\n", "\r"])
def test_a_long_text_past_the_limit_is_never_split(write, monkeypatch, encoding, end):
    monkeypatch.setattr(text, "_rows", lambda *_, **__: pytest.fail("split"))
    rows = f"2020-01,1.5{end}" * 30_000 + "x," * 700
    with pytest.raises(InputError, match="more than 20,000,000 cells"):
        read_series(write(rows.encode(encoding)))


def test_spaced_text_and_the_tables_of_a_zip_are_counted_unsplit(write, monkeypatch):
    monkeypatch.setattr(text, "_rows", lambda *_, **__: pytest.fail("split"))
    for module in (sheet, text):
        monkeypatch.setattr(module, "MAX_CELLS", 150_000)
    table = ("2020-01" + ",1.5" * 999 + "\n") * 100
    for content in (table.replace(",", " ") * 2, zipped({"a.csv": table, "b.csv": table})):
        with pytest.raises(InputError, match="more than 150,000 cells"):
            read_series(write(content))


def test_a_wide_workbook_is_refused_unread_but_not_for_its_formats(workbook, monkeypatch):
    monkeypatch.setattr(sheet, "MAX_CELLS", 8)
    book = openpyxl.load_workbook(path := workbook(Data=[[2019, 1], [2020, 2]]))
    book["Data"]["Z2"].number_format = "0.0"
    book.save(path)
    assert list(read_series(path)) == [1, 2]
    monkeypatch.setattr(formats, "_cell", lambda _: pytest.fail("read"))
    with pytest.raises(InputError, match="more than 8 cells"):
        read_series(workbook(Data=[[2019, 1], [2020, 2, 3, 4, 5]]))


def test_workbook_with_notes_first(workbook):
    notes = [["Series", "Start date", "Count"], ["CPI", datetime(2020, 1, 1), 2]]
    data = [["Prices"], [], ["date", "CPI"], [datetime(2020, 1, 31), 1.234], ["2020-02-29", 2]]
    y = read_series(workbook(README=notes, Monthly=data))
    assert (y.name, str(y.index[0]), list(y)) == ("CPI", "2020-01", [1.234, 2])


def test_stored_numbers_are_free_of_the_decimal_mark_of_text(workbook):
    assert list(read_series(workbook(Data=[[2019, 1.234], [2020, "2,5"]]))) == [1.234, 2.5]


def test_several_sheets(workbook):
    path = workbook(North=[[2019, 1], [2020, 2]], South=[[2019, 3], [2020, "many"], [2021, 4]])
    assert SeriesFile(path).names == ["North", "South"]
    assert list(read_series(path, "north")) == list(read_series(path, sheet="North")) == [1, 2]
    with pytest.raises(InputError, match="sheet 'South', row 2: 'many'"):
        read_series(path, "South")
    with pytest.raises(InputError, match="no sheet is named 'East': it has North, South"):
        read_series(path, sheet="East")


def test_limits_are_checked_before_loading(write, workbook, monkeypatch):
    book = workbook(Data=[[2019, 1], [2020, 2]])
    monkeypatch.setattr(openpyxl, "load_workbook", lambda *_, **__: pytest.fail("loaded"))
    monkeypatch.setattr(load, "MAX_UNPACKED_BYTES", book.stat().st_size)
    with pytest.raises(InputError, match="unpacks to more than"):
        read_series(book)
    monkeypatch.setattr(sheet, "MAX_CELLS", 8)
    with pytest.raises(InputError, match="more than 8 cells"):
        read_series(write(TEXT))
    path = write(TEXT)
    monkeypatch.setattr(load, "MAX_FILE_BYTES", 10)
    monkeypatch.setattr(type(path), "open", lambda *_: pytest.fail("opened"))
    with pytest.raises(InputError, match="larger than"):
        read_series(path)


def test_a_path_that_is_no_file(tmp_path):
    for path in (tmp_path, tmp_path / "absent.csv"):
        with pytest.raises(InputError, match="cannot be read"):
            read_series(path)


@pytest.mark.parametrize(
    "odd",
    ["", "a,1999,1", 'a, "19,99",1', 'a,"19\n99",1', "a note", "a,1,2,3", ' b ,"1""9",', 'a,1"9,2'],
)
def test_a_long_text_is_split_as_a_short_one(monkeypatch, odd):
    rows = [f'"k, {n % 7}",{1000 + n},{n}.5' for n in range(300)]
    content = "\r\n".join(['"A\ntitle"', "", *rows[:150], odd, *rows[150:], ",,,note"]).encode()
    short, _ = text.read_text(content, {})
    monkeypatch.setattr(text, "_ENDS", 500)
    long, _ = text.read_text(content, {})
    assert (long.columns, list(long.lines)) == (short.columns, short.lines)
    assert long.widths == short.widths or not odd

"""Parts of a workbook that hold no values never stop a read."""

import re
from datetime import datetime

import pytest
from file_builders import ods, ods_row, unzipped, xls, xlsx, zipped

from macronets.data.reader.read import SeriesFile, read_series
from macronets.errors import InputError

SHEET = "xl/worksheets/sheet1.xml"
BOOK = "xl/workbook.xml"
STYLES = "xl/styles.xml"
ROWS = [["date", "x"], *([datetime(2020, month, 1), month] for month in (1, 2, 3))]
PARTS = unzipped(xlsx({"Data": ROWS}))
NAMES = b'<definedNames><definedName name="_xlnm.Print_Titles" localSheetId="0">?</definedName>'


def edited(*edits):
    parts = dict(PARTS)
    for name, pattern, new in edits:
        parts[name], count = re.subn(pattern, new, parts[name], count=1, flags=re.DOTALL)
        assert count == 1
    return zipped(parts)


ODDITIES = {
    "time of creation": ("docProps/core.xml", rb"T\d\d:", b"T 2:"),
    "properties": ("docProps/core.xml", rb".+", b"no XML"),
    "theme": ("xl/theme/theme1.xml", rb".+", b""),
    "font": (STYLES, rb'<family val="2"', b'<family val="99"'),
    "fill": (STYLES, rb"<fill>.*?</fill>", b"<fill/>"),
    "all the styles": (STYLES, rb".+", b"<styleSheet"),
    "view": (SHEET, rb"<sheetView ", b'<sheetView zoomScale="wide" novel="1" '),
    "size": (SHEET, rb'ref="A1:B4"', b'ref="?"'),
    "margin": (SHEET, rb'left="0.75"', b'left=""'),
    "filter": (SHEET, rb"</sheetData>", b'</sheetData><autoFilter ref="all"/>'),
    "window": (BOOK, rb"<workbookView ", b'<workbookView novel="1" '),
    "named range": (BOOK, rb"<definedNames ?/>", NAMES + b"</definedNames>"),
}


@pytest.mark.parametrize("edit", ODDITIES.values(), ids=ODDITIES)
def test_an_odd_part_without_values_is_passed_over(write, edit):
    y = read_series(write(edited(edit)))
    assert (str(y.index[0]), list(y)) == ("2020-01", [1, 2, 3])


def test_days_counted_from_1904_need_their_formats(write):
    from_1904 = (BOOK, rb"<workbookPr", b'<workbookPr date1904="1"')
    assert read_series(write(edited(from_1904))).index[0].year == 2024
    with pytest.raises(InputError, match="lost the formats of its dates"):
        read_series(write(edited(from_1904, ODDITIES["all the styles"])))


@pytest.mark.parametrize("damage", [(rb'<row r="4".+', b""), (rb".+", b"junk")])
def test_damaged_values_are_refused(write, damage):
    with pytest.raises(InputError, match="xlsx file is damaged"):
        read_series(write(edited((SHEET, *damage))))


def test_a_far_cell_keeps_the_number_of_its_column(workbook):
    rows = [
        {1: "year", 500: 2018, 501: "2O19", 502: 2020, 503: 2021},
        {1: "x", 500: 1, 501: 2, 502: 3, 503: 4},
    ]
    with pytest.raises(InputError, match=r"row 1, column 501: .*skip=\['c501'\]"):
        read_series(workbook(Data=rows))
    assert list(read_series(workbook(Data=rows), skip=["c501"]).dropna()) == [1, 3, 4]


def test_ods_with_spans_comments_and_a_hidden_sheet(write):
    comment = "<office:annotation><text:p>checked</text:p></office:annotation>"
    heading = f'All<text:s text:c="2000000000"/><text:span>items</text:span>{comment}'
    table = ods_row("year", heading) + ods_row(2019, "1,5") + ods_row(2020, "2,5")
    hidden = '<style:style style:name="s1"><style:table-properties table:display="false"/>'
    source = SeriesFile(write(ods(table, table, styles=f"{hidden}</style:style>")))
    assert {name: list(y) for name, y in source.all_series().items()} == {"All items": [1.5, 2.5]}


def test_xls_with_several_sheets(write):
    path = write(xls([(0, 0, 2019), (0, 2, 1.5), (1, 0, 2020), (1, 2, 0)], sheets=2))
    assert SeriesFile(path).names == ["s000", "s001"]
    assert list(read_series(path, sheet="s001")) == [1.5, 0]


def test_a_failed_formula_in_an_ods_file_is_missing(write):
    failed = ods_row(2020, "#DIV/0!").replace("><text:p>#", ' office:string-value=""><text:p>#')
    table = ods_row("year", "x") + ods_row(2019, 1.5) + failed + ods_row(2021, 2.5)
    assert list(read_series(write(ods(table))).fillna(-1)) == [1.5, -1, 2.5]

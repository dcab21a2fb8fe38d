"""Small files that stand for huge tables are read or refused within little memory."""

import gzip
import json
import os
import subprocess
import sys

import pytest
from file_builders import ods, ods_row, unzipped, xls, xlsx, zipped
from openpyxl.xml.constants import SHARED_STRINGS

from macronets.data.reader import budget, load, read, sheet
from macronets.data.reader.read import read_series
from macronets.errors import InputError

CAP = 700 << 20
READ_ALL = f"""
import json, resource, sys
resource.setrlimit(resource.RLIMIT_AS, ({CAP}, {CAP}))
from macronets import InputError, read_series

def outcome(path):
    try:
        return f"{{len(read_series(path))}} values"
    except InputError as error:
        return str(error)

print(json.dumps([outcome(path) for path in sys.argv[1:]]))
"""
MONTHS = [[f"{1900 + n // 12}-{n % 12 + 1:02}", n % 7] for n in range(1200)]
FAR = [{1: "date", 2: "x", 16384: "note"}, *MONTHS]
ODS_TABLE = ods_row("date", "x") + "".join(ods_row(*row) for row in MONTHS[:3])
SHARED = '<c t="s"><v>0</v></c>'
XLS_TABLE = [(0, 0, 2019), (0, 1, 1.5), (1, 0, 2020), (1, 1, 2.5)]


def with_rows(rows, text="x"):
    """A workbook with three values, further rows given as XML, and a text that cells can share."""
    parts = unzipped(xlsx({"Data": [[2018, 1], [2019, 2], [2020, 3]]}))
    sheet = "xl/worksheets/sheet1.xml"
    parts[sheet] = parts[sheet].replace(b"</sheetData>", f"{rows}</sheetData>".encode())
    main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
    parts["xl/sharedStrings.xml"] = f'<sst xmlns="{main}"><si><t>{text}</t></si></sst>'
    listed = f'<Override PartName="/xl/sharedStrings.xml" ContentType="{SHARED_STRINGS}"/></Types>'
    types = "[Content_Types].xml"
    parts[types] = parts[types].replace(b"</Types>", listed.encode())
    return zipped(parts)


def small_files():
    """Each file, and a part of its outcome."""
    far = xlsx({"Data": FAR})
    wide_text = "date,x" + "," * 16000 + "note\n" + "2020-01,1\n" * 1200
    return [
        (ods(ODS_TABLE + ods_row("word " * 1000, rows=10_000, columns=100)), "repeated"),
        (ods(ODS_TABLE + ods_row("word " * 10_000, columns=5000)), "repeat text"),
        (ods(ODS_TABLE + ods_row("x", rows=10**9, columns=10**9)), "20,000,000 cells"),
        (ods(ODS_TABLE + ods_row('a<text:s text:c="2000000000"/>b')), "3 values"),
        (ods(ODS_TABLE + ods_row("", rows=10**9) + ods_row("note")), "3 values"),
        (ods(*[ODS_TABLE + ods_row("x", rows=5000)] * 50), "repeated"),
        (far, "1200 values"),
        (xlsx({"a": FAR, "b": FAR}), "20,000,000 cells"),
        (zipped({"a.xlsx": far, "b.xlsx": far}), "20,000,000 cells"),
        (with_rows(f"<row>{SHARED * 100}</row>" * 100, "word " * 6000), "repeat text"),
        (with_rows(f'<row r="2000000000">{SHARED}</row>'), "empty cells"),
        (with_rows("<row><c><v>1</v></c></row>" * 500_000), "times its size"),
        (xls([*XLS_TABLE, (65535, 255, 1)], sheets=100), "20,000,000 cells"),
        (wide_text.encode(), "scattered"),
        (gzip.compress(b"2020-01,1\n" * 1_000_000), "times its size"),
        (zipped({f"{n}.csv": "2019,1\n2020,2" for n in range(1001)}), "too many for its size"),
    ]


@pytest.mark.skipif(sys.platform != "linux", reason="other systems do not enforce the cap")
def test_each_is_read_or_refused_under_a_cap_on_memory(tmp_path):
    contents, expected = zip(*small_files(), strict=True)
    paths = [tmp_path / f"file{n}" for n in range(len(contents))]
    for path, content in zip(paths, contents, strict=True):
        path.write_bytes(content)
    done = subprocess.run(
        [sys.executable, "-c", READ_ALL, *paths],
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    for part, outcome in zip(expected, json.loads(done.stdout), strict=True):
        assert part in outcome


def test_sheets_that_are_not_read_do_not_count(workbook, monkeypatch):
    monkeypatch.setattr(sheet, "MAX_CELLS", 8)
    path = workbook(a=MONTHS[:3], b=MONTHS[:3])
    with pytest.raises(InputError, match="more than 8 cells"):
        read_series(path)
    assert list(read_series(path, sheet="b")) == [0, 1, 2]


def test_too_many_sheets_or_files_are_refused_unread(write, workbook, monkeypatch):
    monkeypatch.setattr(budget, "FREE_SHEETS", 2)
    monkeypatch.setattr(budget, "BYTES_PER_SHEET", 10**6)
    with pytest.raises(InputError, match="more than 2 sheets"):
        read_series(workbook(a=[], b=[], c=[]))
    monkeypatch.setattr(load, "MAX_ZIP_MEMBERS", 2)
    with pytest.raises(InputError, match="more than 2 files"):
        read_series(write(zipped(dict.fromkeys("abc", ""))))


def test_one_part_cannot_be_read_as_many_sheets(write):
    parts = unzipped(xlsx({"a": MONTHS[:3], "b": []}))
    links = "xl/_rels/workbook.xml.rels"
    parts[links] = parts[links].replace(b"sheet2.xml", b"sheet1.xml")
    with pytest.raises(InputError, match="two sheets are stored as one"):
        read_series(write(zipped(parts)))


def test_a_lack_of_memory_is_a_refusal(write, monkeypatch):
    def exhausted(*_):
        raise MemoryError

    monkeypatch.setattr(read, "load_sheets", exhausted)
    with pytest.raises(InputError, match="not enough memory"):
        read_series(write("2019,1"))

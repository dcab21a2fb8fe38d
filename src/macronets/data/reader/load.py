"""A file as sheets of text, within limits that are checked before it is loaded."""

import bz2
import gzip
import io
import lzma
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path, PurePath
from typing import Any

from macronets.data.reader import formats, words
from macronets.data.reader.options import ReadOptions
from macronets.data.reader.sheet import Sheet, check_size
from macronets.data.reader.text import count_cells, read_text
from macronets.errors import InputError

MAX_FILE_BYTES = 100_000_000
MAX_UNPACKED_BYTES = 200_000_000
Loaded = tuple[list[Sheet], list[str]]
_PACKED: dict[str, Callable[..., Any]] = {"gzip": gzip.open, "bzip2": bz2.open, "xz": lzma.open}
_WORKBOOKS = {"xlsx": formats.xlsx, "xls": formats.xls, "ods": formats.ods}
_OFFICE = {"workbook.xml": "xlsx", "workbook.bin": "xlsb", "mimetype": "ods"}
_DATA_SUFFIXES = ("", ".csv", ".tsv", ".tab", ".txt", ".dat", ".dta", ".parquet")
_SIGNATURES = {
    "zip": rb"PK\x03\x04|PK\x05\x06",
    "gzip": rb"\x1f\x8b",
    "bzip2": rb"BZh\d1AY",
    "xz": rb"\xfd7zXZ",
    "xls": rb"\xd0\xcf\x11\xe0|\x09[\0\x02\x04\x08][\x04-\x10]\0\0",
    "Parquet": rb"PAR1\x15",
    "Stata": rb"<stata_dta>|[f-s][\0-\x02]\x01\0",
    # The rest are only named.
    "PDF": rb"%PDF",
    "SPSS": rb"\$FL[23]",
    "SAS": rb"\0{12}\xc2\xea\x81\x60|HEADER RECORD\*",
    "R": rb"(RD[XA]\d\n)?X\n\0\0\0",
    "Arrow": rb"ARROW1|FEA1",
    "HDF5 or MATLAB": rb"\x89HDF|MATLAB \d",
    "7z, rar, tar or zstd": rb"(?s)7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd|.{257}ustar[\0 ]",
}


def _check_bytes(size: int, limit: int, what: str) -> None:
    if size > limit:
        raise InputError(f"{what} {limit / 1e6:g} MB: export only the series you need")


def _check_unpacked(size: int) -> None:
    _check_bytes(size, MAX_UNPACKED_BYTES, "the file unpacks to more than")


@contextmanager
def _reading(kind: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles, which are not read
            yield
    except (InputError, MemoryError):
        raise
    except Exception as error:  # a damaged part can fail anywhere in a library's parser
        raise InputError(
            f"the {kind} file is damaged or protected ({error}): download or save it again"
        ) from None


def _chosen(visible: dict[str, bool], wanted: str | None) -> list[str]:
    if wanted is None:
        return [name for name in visible if visible[name]]
    if found := [name for name in visible if words.fold(name) == words.fold(wanted)]:
        return found
    raise InputError(f"no sheet is named {wanted!r}: it has {', '.join(visible)}")


def _archive(archive: zipfile.ZipFile, options: ReadOptions) -> Loaded:
    """The files of a zip as the sheets of a workbook, with its metadata hidden."""
    paths = {m.filename: PurePath(m.filename) for m in archive.infolist() if not m.is_dir()}
    suffixes = (*_DATA_SUFFIXES, *(f".{kind}" for kind in _WORKBOOKS))
    tables = [n for n, p in paths.items() if p.suffix.lower() in suffixes and p.name[0] != "."]
    visible = {name: not words.METADATA.search(words.fold(paths[name].stem)) for name in tables}
    if not any(visible[name] or paths[name].suffix not in ("", ".txt") for name in tables):
        raise InputError(f"the zip holds no table, but {', '.join(list(paths)[:9]) or 'nothing'}")
    wanted = options.get("sheet")
    inner = len(names := _chosen(visible, None) or tables) == 1 and wanted not in tables
    names = names if inner else _chosen(visible, wanted) or tables
    sizes = {name: archive.getinfo(name).file_size for name in names}
    _check_bytes(sum(sizes.values()), MAX_FILE_BYTES, "the zip's tables unpack to more than")
    texts = (archive.read(n) for n in names if not inner and n.lower().endswith((".csv", ".tsv")))
    check_size(sum(count_cells(text, options.get("delimiter")) for text in texts), 1)
    sheets, notes, largest = [], [], max(sizes.values())
    for name in names:
        aside = 2 * sizes[name] < largest  # likelier to describe the data than to be them
        try:
            found, more = _load(archive.read(name), options if inner else options | {"sheet": None})
        except InputError as error:
            if not aside:
                raise InputError(f"{name}: {error}") from None
            found, more = [], [f"not read: {error}"]
        prefix = name if len(names) > 1 else ""
        sheets += [replace(s, name=f"{prefix} {s.name}".strip(), aside=aside) for s in found]
        notes += [f"{note} ({name} in the zip)" for note in more or ["workbook"]]
        check_size(sum(len(sheet.lines) * len(sheet.columns) for sheet in sheets), 1)
    return sheets, notes


def _load(data: bytes, options: ReadOptions, outer: bool = False) -> Loaded:
    kind = next((kind for kind, mark in _SIGNATURES.items() if re.match(mark, data)), "text")
    if kind in _PACKED and outer:
        with _reading(kind), _PACKED[kind](io.BytesIO(data)) as file:
            data = file.read(MAX_FILE_BYTES + 1)
        _check_bytes(len(data), MAX_FILE_BYTES, "the file unpacks to more than")
        return _load(data, options)
    with _reading(kind):
        if kind == "zip":
            archive = zipfile.ZipFile(io.BytesIO(data))
            parts = {PurePath(name).name for name in archive.namelist()}
            kind = next((k for part, k in _OFFICE.items() if part in parts), kind)
            if kind == "zip" and outer:
                return _archive(archive, options)
            _check_unpacked(sum(member.file_size for member in archive.infolist()))
        if kind in _WORKBOOKS:
            pages = {name: (visible, rows) for name, visible, rows in _WORKBOOKS[kind](data)}
            names = _chosen({name: page[0] for name, page in pages.items()}, options.get("sheet"))
            return [Sheet.from_rows(pages[name][1], name) for name in names], []
        if options.get("sheet") is not None:
            raise InputError(f"--sheet applies to workbooks, and this is a {kind} file")
        if kind in ("Stata", "Parquet"):
            sheet = (
                formats.stata(data) if kind == "Stata" else formats.parquet(data, _check_unpacked)
            )
            return [sheet], [f"{kind} file"]
    if kind == "zip" or kind in _PACKED:
        raise InputError("this is an archive inside an archive: unpack it first")
    if kind != "text":
        raise InputError(f"the file's format is {kind}, which is not read: save it as CSV or xlsx")
    sheet, note = read_text(data, options)
    return [sheet], [note]


def load_sheets(path: Path, options: ReadOptions) -> Loaded:
    """The sheets of a file, whose content and not its name tells its format, and notes."""
    try:
        _check_bytes(path.stat().st_size, MAX_FILE_BYTES, "the file is larger than")
        with path.open("rb") as file:
            data = file.read(-1 if path.is_file() else MAX_FILE_BYTES + 1)  # a pipe has no size
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from None
    _check_bytes(len(data), MAX_FILE_BYTES, "the file is larger than")
    return _load(data, options, outer=True)

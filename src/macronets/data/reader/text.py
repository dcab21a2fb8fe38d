"""Delimited text as a sheet."""

import csv
import io
import re
from contextlib import suppress
from itertools import islice
from typing import Any

import numpy as np

from macronets.data.reader.encoding import decode, wide_encoding
from macronets.data.reader.numbers import is_number
from macronets.data.reader.options import ReadOptions
from macronets.data.reader.sheet import MAX_CELLS, Rows, Sheet, check_size
from macronets.dates.stamps import is_dated
from macronets.errors import InputError, Option

_DELIMITERS = {"tab": "\t", "semicolon": ";", "comma": ",", "bar": "|", "space": " "}
_DELIMITER_NAMES = {sign: name for name, sign in _DELIMITERS.items()}
_MARKUP = re.compile(rb"(\xef\xbb\xbf)?\s*(<[!?]?[a-zA-Z]+[ >]|[{\[]\s*[\"{\[])")
_INVISIBLE = re.compile("[\ufeff\u200b-\u200f\u2060]")
_ENDS = 2**18  # the start and the end of a long text, which hold its titles and notes


def _scores(lines: list[str], delimiter: str) -> list[int]:
    """For each line, how many characters end up in cells that are a whole number or period."""
    scores = []
    for line in lines:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
        trimmed = (cell.strip() for cell in islice(filter(None, cells), 60))
        whole = (
            cell for cell in trimmed if "\t" not in cell and (is_number(cell) or is_dated(cell))
        )
        scores.append(sum(map(len, whole)) if len(cells) > 1 else 0)
    return scores


def _delimiter(text: str, given: str | None) -> str:
    declared = re.match(r'"?sep=(.)"?\r?\n', text)
    if given := given or (declared[1] if declared else None):
        delimiter = (_DELIMITERS | {"\\t": "\t"}).get(given, given)
        if len(delimiter) != 1 or delimiter in '"\n\r':
            names = ", ".join(_DELIMITERS)
            raise InputError(Option("delimiter"), f" must be one character or one of {names}")
        return delimiter
    return _guess_delimiter(text)


def _guess_delimiter(text: str) -> str:
    """The sign that leaves the most whole numbers and periods in a sample of the lines."""
    text = text if len(text) < 2 * _ENDS else text[:_ENDS] + text[-_ENDS:]
    lines = [line for line in re.split("[\r\n]", text) if line.strip()]
    sample = [line[:4000] for line in lines[:: len(lines) // 40 + 1]]
    scores = {delimiter: _scores(sample, delimiter) for delimiter in "\t;,|"}
    best = max(scores, key=lambda delimiter: (sum(scores[delimiter]), text.count(delimiter)))
    # Footnotes hold numbers too, so spaces only count if nothing else divides the dated lines.
    spaced = (line.split() for line in sample if best not in line)
    dated = sum(len(cells) > 1 and is_dated(cells[0]) and is_number(cells[-1]) for cells in spaced)
    return " " if dated > sum(map(bool, scores[best])) else best


def count_cells(data: bytes, given: str | None) -> int:
    """At least how many cells a long text has, by its lines and delimiters alone."""
    if len(data) < _ENDS:
        return 0
    end = b"\n" if b"\n" in data else b"\r"
    lines, mark = data.count(end) or 1, _delimiter(data[:_ENDS].decode("latin-1"), given).encode()
    if mark == b" ":  # of which a run counts once
        return lines * min(len(line.split()) for line in data[:_ENDS].splitlines()[-9:-1] or [b""])
    marks = data.translate(None, bytes(set(range(256)) - set(mark + end + b'"')))
    marks = re.sub(rb'"[^"]*"', b"", marks.replace(b'""', b""), count=100_000)
    width = MAX_CELLS // lines
    wide = marks.startswith(mark * width) or end + mark * width in marks
    return lines * (width + 1) if wide else min(marks.count(mark) + lines, lines * width)


def _rows(text: str, delimiter: str, strict: bool) -> Rows:
    lines = io.TextIOWrapper(io.BytesIO(text.encode()), "utf-8")  # a quarter of StringIO's memory
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict)
    line = 1
    try:
        for row in reader:
            # A quote left open would swallow the rows below it without a word.
            if reader.line_num > line and (not strict or _holds_rows(row, delimiter)):
                raise csv.Error
            yield line, row
            line = reader.line_num + 1
    except csv.Error:
        kind = csv.Error if strict else InputError
        raise kind(f"line {line}: a quotation mark is not closed: correct it") from None


def _texts(column: Any) -> list[str]:
    """The trimmed cells of a pyarrow array. Labels that repeat share one string."""
    probes = column[:: len(column) // 20_000 + 1]
    if 10 * len(probes.unique()) > 9 * len(probes):
        return list(map(str.strip, column.to_numpy(False)))
    coded = column.dictionary_encode()
    texts = np.fromiter(map(str.strip, coded.dictionary.to_numpy(False)), object)
    return list(texts[coded.indices.to_numpy()].tolist())


def _split_long(text: str, delimiter: str) -> Sheet:
    """Leave the middle of a long text to pyarrow. A ValueError if it is no plain rectangle."""
    from pyarrow import csv as arrow

    start, end = text.index("\n", _ENDS) + 1, text.rindex("\n", 0, -_ENDS) + 1
    body, before = text[start:end].encode(), text.count("\n", 0, start)
    ends = Sheet.from_rows(_rows(text[:start] + text[end:], delimiter, True), delimiter)
    k, size = ends.lines.index(before + 1), body.count(b"\n")
    names = list(map(str, range(ends.widths[k])))
    table = arrow.read_csv(
        io.BytesIO(body),
        arrow.ReadOptions(column_names=names, use_threads=False),
        arrow.ParseOptions(delimiter=delimiter, ignore_empty_lines=False),
        arrow.ConvertOptions(column_types=dict.fromkeys(names, "string")),
    )
    if table.num_rows != size or f'{delimiter} "'.encode() in body or body.count(b'"') % 2:
        raise ValueError
    columns = []
    for j, cells in enumerate(ends.columns):
        middle = [""] * size if j >= len(names) else _texts(table[j].combine_chunks())
        columns.append((*cells[:k], *middle, *cells[k:]))
    after = np.add(ends.lines[k:], size)
    lines = np.concatenate([ends.lines[:k], before + 1 + np.arange(size), after]).data
    widths = [*ends.widths[:k], *[len(names)] * size, *ends.widths[k:]]
    return Sheet(columns, lines, "", delimiter, widths)


def _split(text: str, delimiter: str) -> Sheet:
    if len(text) > 4 * _ENDS and delimiter != " ":
        with suppress(ValueError, csv.Error):
            return _split_long(text, delimiter)
    with suppress(csv.Error):
        return Sheet.from_rows(_rows(text, delimiter, strict=True), delimiter)
    return Sheet.from_rows(_rows(text, delimiter, strict=False), delimiter)


def _holds_rows(row: list[str], delimiter: str) -> bool:
    inner = (line.split(delimiter) for cell in row for line in cell.split("\n")[1:])
    return any(len(cells) > 1 and is_dated(cells[0]) and is_number(cells[1]) for cells in inner)


def _check_aligned(sheet: Sheet) -> None:
    """Between spaces an empty cell leaves no trace, and would shift the cells after it."""
    rows = zip(sheet.columns[0], sheet.widths, sheet.lines, strict=True)
    dated = [(width, line) for first, width, line in rows if is_dated(first)]
    for width, line in dated:
        if width != dated[0][0]:
            raise InputError(
                f"line {line} has {width} cells between spaces and line {dated[0][1]} has "
                f"{dated[0][0]}: mark empty cells with NA, or give the right ",
                Option("delimiter"),
            )


def _check_is_table(data: bytes) -> None:
    """Refuse binary files and markup. Zero bytes at the very end are only padding."""
    zero = data.find(0)
    if zero >= 0 and data.count(0, zero) < len(data) - zero:
        line = data.count(b"\n", 0, zero) + 1
        raise InputError(f"line {line} holds a zero byte: this is a binary file, or damaged text")
    if _MARKUP.match(data) and b"," not in data[:8]:  # "<DATE>,<CLOSE>" heads a table
        raise InputError("this is HTML, XML or JSON, not a table: download it as CSV or xlsx")


def _cleaned(text: str) -> str:
    """The text without invisible characters and the marks that old programs leave."""
    if not text.isascii():
        text = _INVISIBLE.sub("", text)
    text = text.replace("\x1a", "").replace("\r\r\n", "\n").rstrip("\0")
    if not text or text.isspace():
        raise InputError("the file is empty")
    return text


def _to_sheet(text: str, delimiter: str) -> Sheet:
    if '="' in text:  # spreadsheets are made to keep a cell as text by writing it as ="..."
        text = re.sub(r'="(?<![\w"]..)', '"', text)
    if delimiter != " ":
        return _split(text, delimiter)
    text = re.sub(r"[ \t]+", " ", text)
    text = re.sub(r" (?=[\r\n]|$)", "", text)
    sheet = _split(text, delimiter)
    _check_aligned(sheet)
    return sheet


def read_text(data: bytes, options: ReadOptions) -> tuple[Sheet, str]:
    """The cells of a text file, and a note that starts with its encoding."""
    given = options.get("encoding")
    wide = wide_encoding(data)
    if wide:
        data = decode(data, given or wide)[0].encode()
    _check_is_table(data)
    check_size(count_cells(data, options.get("delimiter")), 1)
    text, encoding = decode(data, None if wide else given)
    text = _cleaned(text)
    delimiter = _delimiter(text, options.get("delimiter"))
    word = _DELIMITER_NAMES.get(delimiter, repr(delimiter))
    return _to_sheet(text, delimiter), f"{given or wide or encoding} text, {word}-separated"

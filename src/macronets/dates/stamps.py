"""One cell as a period, as far as the cell alone can tell."""

import re
from collections.abc import Callable, Sequence
from datetime import date
from functools import lru_cache
from typing import NamedTuple

from macronets.data.reader import words

NO_YEAR = -1


class Stamp(NamedTuple):
    """A period. The year is below 100 if written with two digits, and NO_YEAR in "Jan" or "Q1".

    `kind` is Y, H, Q, M or D, and `part` counts half-years, quarters or months. Two more kinds
    wait for the rest of the column: N is a year and a number (1990:1), and T is three numbers
    in the order written (01/02/2024). `clock` is the time of day in seconds, as written.
    """

    kind: str
    year: int
    part: int = 1
    day: int = 1
    clock: int = 0
    utc: bool = False


_PARTS_A_YEAR = {"Y": 1, "H": 2, "Q": 4, "M": 12, "N": 12}
_ISO = re.compile(r"([12][0-9]{3})-([0-9]{2})-([0-9]{2})")
NUMERIC = re.compile(r"[0-9]+(?:[.,][0-9]+)?")
_TIME = re.compile(
    r"(?<=\d)(?:t|,? )(\d\d?):(\d\d)(?::(\d\d)(?:\.\d+)?)?(?: ?([ap])m)?"
    r"(?: ?(?:(z|utc|\+00:?00)|[+-]\d\d:?\d\d))?$"
)
_FOOTNOTE = re.compile(
    r"(?: ?(?:\*+|\(\w\)|\[(?:\w|yr\w+|note \d+)\]|(?: |(?<=\d{4}))[\dpre]\)))+$"
)
_TOKEN = re.compile(r"[0-9]+|[^\W\d_]+")
_SEPARATORS = re.compile(r"[\w .,:/'()\-\u2013\u2019\u00b0]+")
_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_FILLERS = {"de", "del", "of", "to", "st", "nd", "rd", "th", "er", "e", "eme", "o", "期"}
_FILLERS |= {*words.SIGNS, *_WEEKDAYS, *(day[:3] for day in _WEEKDAYS)}
_KINDS = {
    **dict.fromkeys(words.QUARTER | {"q", "t", "k"}, "q"),
    **dict.fromkeys(words.MONTH | {"m"}, "m"),
    **dict.fromkeys(words.HALF, "h"),
    **dict.fromkeys(words.WHOLE_YEAR | {"a", "y", "jj"}, "a"),
    "w": "w",
}
_ORDINALS = {"first": 1, "second": 2, "third": 3, "fourth": 4} | words.ROMAN
_NUMERALS = " 一二三四五六七八九十"
_ERAS = {"昭和": 1925, "平成": 1988, "令和": 2018, "民國": 1911}
_ERA = re.compile("|".join(_ERAS))
# Spellings that the tokens would miss, each rewritten as a plain one.
_RESPELT: dict[str, Callable[[re.Match[str]], str]] = {
    r"^[shr](?=\d\d?(?:年|\.\d+\.\d))": lambda m: list(_ERAS)["shr".index(m[0])],
    rf"({_ERA.pattern}) ?(\d+|元)": lambda m: str(_ERAS[m[1]] + int(m[2].replace("元", "1"))),
    r"^1\d\d(?=年)": lambda m: str(_ERAS["民國"] + int(m[0])),
    r"^\d\d? ?年$|^\((\d{4})\)$": lambda m: m[1] or "year",  # of an era, and the year in full
    f"[{_NUMERALS[1:]}]+(?=[月季]|四半期)": lambda m: f" {sum(map(_NUMERALS.index, m[0]))}",
    r"第|(?<=年)(?![度份])|(?<=月)(?!份)": lambda m: " ",
    words.fold(r"(?:^|(?<=\d{4})[. ]|년) ?([1-4])/4 ?(?:분기)?$"): lambda m: f" q{m[1]}",
    # Three months that make a quarter, as in 1994年1-3月期 and 1994/ 1- 3.
    r"(?<![\d.-])(\d\d?)(?:月 )? ?[-~\u301c] ?(\d\d?)(?:月 期?|\.)$": lambda m: (
        f" q{int(m[2]) // 3}" if int(m[1]) % 3 == 1 and int(m[2]) == int(m[1]) + 2 else "?"
    ),
    r"(?<![a-z])([tq])(i{1,3}|iv)\b": lambda m: f"{m[1]} {m[2]}",
    r"^(\d\d) ?q([1-4])$|^([1-4])q ?(\d\d)$": lambda m: f"q{m[2] or m[3]} {m[1] or m[4]}",
}


def day_stamp(year: int, month: int, day: int) -> Stamp | None:
    """The day, if the calendar has it."""
    try:
        date(year if year >= 100 else 2000 + year, month, day)
    except ValueError:
        return None
    return Stamp("D", year, month, day)


def _tokens(text: str) -> tuple[str, list[int]]:
    """A letter and a number for each token: Y year, n other number, b month name, r ordinal."""
    tokens = _TOKEN.findall(text)
    if len(tokens) > 1 and tokens[-1] in words.PROVISIONAL:
        tokens.pop()
    shape, numbers = "", []
    for token in tokens:
        if token[0] in "0123456789":
            is_year = len(token) == 4 and 1000 <= int(token) < 2300
            shape += "Y" if is_year else "n" if len(token) <= 2 else "?"
            numbers.append(int(token))
        elif token in words.MONTHS:
            shape += "b"
            numbers.append(words.MONTHS[token])
        elif token in _ORDINALS:
            shape += "r"
            numbers.append(_ORDINALS[token])
        elif token not in _FILLERS:
            shape += _KINDS.get(token, "?")
    return shape, numbers


def _part(kind: str, year: int, part: int) -> Stamp | None:
    if (kind, part) in (("M", 13), ("Q", 5)) and (kind == "M" or year != NO_YEAR):
        return Stamp("Y", year)  # labour statistics file the annual average as a last part
    return Stamp(kind, year, part) if 1 <= part <= _PARTS_A_YEAR[kind] else None


def _within_year(shape: str, numbers: list[int], year: int) -> Stamp | None:
    """What is left of a label once its year is taken out."""
    if shape == "b":
        return Stamp("M", year, numbers[0])
    if re.fullmatch("[qmh][nr]|[nr][qmh]", shape):
        return _part(shape.strip("nr").upper(), year, numbers[0])
    if shape == "bb" and numbers[0] % 3 == 1 and numbers[1] == numbers[0] + 2:
        return Stamp("Q", year, numbers[1] // 3)
    if re.fullmatch("a+", shape) or (year != NO_YEAR and shape == "an" and numbers[0] <= 1):
        return Stamp("Y", year)
    return None


def _with_year(shape: str, numbers: list[int]) -> Stamp | None:
    if shape in ("Y", "aY"):
        return Stamp("Y", numbers[0])
    if shape == "YY":
        return Stamp("Y", numbers[0]) if numbers[1] == numbers[0] + 1 else None
    if shape == "nnY":
        return Stamp("T", numbers[0], numbers[1], numbers[2])
    first = shape[0] == "Y"
    year, rest = (numbers[0], numbers[1:]) if first else (numbers[-1], numbers[:-1])
    shape = shape[1:] if first else shape[:-1]
    if shape in ("n", "r"):
        if first and rest[0] == (year + 1) % 100 and not 1 <= rest[0] <= 12:
            return Stamp("Y", year)
        return _part("N", year, rest[0])
    if shape in ("nn", "bn", "nmn", "mnn"):
        return day_stamp(year, rest[0], rest[1])
    if shape == "nb" or (shape == "nr" and not first):
        return day_stamp(year, rest[1], rest[0])
    if shape == "wn":
        try:
            return day_stamp(*date.fromisocalendar(year, rest[0], 1).timetuple()[:3])
        except ValueError:
            return None
    return _within_year(shape, rest, year)


def _with_short_year(shape: str, numbers: list[int]) -> Stamp | None:
    match shape, numbers:
        case "nnn", _:
            return Stamp("T", numbers[0], numbers[1], numbers[2])
        case ("nbn", [day, month, year]) | ("bnn", [month, day, year]):
            return day_stamp(year, month, day)
        case ("bn", [month, year]) | ("nb", [year, month]):
            return Stamp("M", year, month)
        case "qnn", [quarter, year]:
            return _part("Q", year, quarter)
        case "nmn", [year, month]:
            return _part("M", year, month)
        case "nqn", [first, second] if (1 <= first <= 4) != (1 <= second <= 4):
            return Stamp("Q", second, first) if 1 <= first <= 4 else Stamp("Q", first, second)
    return _within_year(shape, numbers, NO_YEAR)


@lru_cache(maxsize=4096)
def _parse_words(cell: str) -> Stamp | None:
    text = words.fold(cell)
    if time := _TIME.search(text):
        hour = int(time[1]) % 12 + 12 * (time[4] == "p") if time[4] else int(time[1])
        clock, day = 3600 * hour + 60 * int(time[2]) + int(time[3] or 0), text[: time.start()]
        return (stamp := parse(day)) and stamp._replace(clock=clock, utc=bool(time[5]))
    text = _FOOTNOTE.sub("", text).lstrip("'")
    # A bracket may say the same again: Q1 (Jan-Mar), or the year of an era.
    if (aside := re.fullmatch(r"(.+)\((.+)\)(.*)", text)) and (inner := parse(aside[2])):
        outer = parse((aside[1] + aside[3]).strip())
        if outer and inner in (outer, Stamp("Y", outer.year), outer._replace(year=NO_YEAR)):
            return outer
    for pattern, plain in _RESPELT.items():
        text = re.sub(pattern, plain, text)
    if not _SEPARATORS.fullmatch(text) or text[0] in "-(\u2013":
        return None
    shape, numbers = _tokens(text)
    if not shape or "?" in shape:
        return None
    if "Y" in (shape[0], shape[-1]):
        return _with_year(shape, numbers)
    if shape == "nnn" and not re.fullmatch(r"[\d ./-]+\d\d\.?", text):
        return None  # such as the classification code 01.1.1
    stamp = _with_short_year(shape, numbers)
    # Single letters, and M1 to M3, are far more often codes than periods.
    is_code = re.fullmatch(r"[a-z]|m\d|an|fy|cy|jj", text)
    return None if is_code else stamp


def parse(cell: str) -> Stamp | None:
    """The period that the cell names. Of plain numbers only a year counts here."""
    if iso := _ISO.fullmatch(cell):
        return day_stamp(int(iso[1]), int(iso[2]), int(iso[3]))
    if not cell or len(cell) > 48:
        return None
    if NUMERIC.fullmatch(cell):
        is_year = len(cell) == 4 and cell.isdigit() and 1000 <= int(cell) < 2300
        return Stamp("Y", int(cell)) if is_year else None
    return _parse_words(cell)


def with_eras(cells: Sequence[str]) -> Sequence[str]:
    """The cells with the era, which tables write when it changes, before each of its years."""
    if not any("年" in cell for cell in cells[:100]):
        return cells
    era, full = "民國" * any(re.match(r"1\d\d年", cell) for cell in cells), []
    for cell in cells:
        era = named[0] if (named := _ERA.match(cell)) and is_dated(cell) else era
        full.append(era + cell if re.match(r"\d\d? ?年", cell) and is_dated(era + cell) else cell)
    return full


def is_dated(cell: str) -> bool:
    """Whether the cell names a period together with its year."""
    stamp = parse(cell)
    return stamp is not None and stamp.year != NO_YEAR

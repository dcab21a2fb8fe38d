"""Cells as numbers: decimal marks, thousands separators, flags and marks for missing values."""

import math
import re
from collections.abc import Callable, Iterable, Sequence

from macronets.data.reader import words
from macronets.data.reader.options import ReadOptions
from macronets.errors import InputError


class Stored(str):
    """A number that a workbook holds as a number, so that no decimal convention applies to it."""


_PLAIN = re.compile(r"-?[0-9]+(?:\.[0-9]+)?")
_UNCLEAR = re.compile(r"-?[1-9][0-9]{0,2}[.,][0-9]{3}")
_SENTINEL = re.compile(r"-(?:9{3,}(?:[.,][09]+)?|99[.,]99)")
_PUNCTUATION = re.compile(r"[.\-/*?_]*|:(?: ?[a-z@]{1,3})?")
_SIGNS = str.maketrans(
    dict.fromkeys("\u2212\u2013\u2014\u2010\u2011▲△", "-") | dict.fromkeys("\u2019\u02bc", "'")
)
# Status letters are listed, since k, m or bn after a number changes its size.
_FLAG = (
    rf"\*+|\(\w{{1,2}}\)|\[\w{{1,6}}\]| [1-9a-z]\)| (?!bn)[bcdefinprsuv]{{1,3}}\b"
    rf"|\(?(?:{'|'.join(sorted(words.PROVISIONAL, reverse=True))})\b\)?"
)
_DECORATED = re.compile(
    r"(?:[pre] )?(?P<open>\()?(?P<sign>[+-]?) ?[$€£¥]? ?(?P<inner>-?)"
    r"(?P<digits>[.,]?[0-9](?:[0-9.,' ]{0,400}?[0-9])??\.?(?:e[+-]?[0-9]+)?)"
    rf" ?[%$€£¥]?(?(open)\))(?: ?(?:{_FLAG})){{0,3}}"
)


def _convention(decimal: str, group: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?:[{group}' ]\d{{3}})+|[1-9]\d?(?:[{group}]\d\d)+[{group}]\d{{3}}"
    return re.compile(rf"-?(?:{grouped}|\d*)(?:[{decimal}]\d*)?(?:e[+-]?\d+)?")


_CONVENTIONS = {"point": _convention(".", ","), "comma": _convention(",", ".")}
_TO_FLOAT = {"point": str.maketrans("", "", ",' "), "comma": str.maketrans(",", ".", ".' ")}


def is_missing(cell: str) -> bool:
    """Whether the cell is empty or holds a usual mark for no value."""
    if not cell or cell[0].isdigit():
        return not cell
    text = words.fold(cell).translate(_SIGNS)
    return text in words.MISSING or _PUNCTUATION.fullmatch(text) is not None


def _bare(cell: str) -> tuple[str, bool] | None:
    """The signed digits without currency, per cent sign or flag, and whether in parentheses."""
    if isinstance(cell, Stored) or _PLAIN.fullmatch(cell):
        return cell, False
    text = words.fold(cell).translate(_SIGNS)
    match = _DECORATED.fullmatch(f"-{text[:-1]}" if text.endswith("-") else text)
    if match is None or (match["sign"] and match["inner"]):
        return None
    digits = match["sign"].strip("+") + match["inner"] + match["digits"]
    return (digits, bool(match["open"])) if _marks(digits) else None


def _marks(digits: str) -> list[str]:
    """The decimal marks under which the digits are a number."""
    return [mark for mark, pattern in _CONVENTIONS.items() if pattern.fullmatch(digits)]


def is_number(cell: str) -> bool:
    """Whether the cell is a number under either decimal mark."""
    return bool(cell) and _bare(cell) is not None


def _proofs(cells: Iterable[str]) -> dict[str, int]:
    """For each decimal mark, the position of the first cell that can only be read with it."""
    proofs: dict[str, int] = {}
    for position, cell in enumerate(cells):
        if isinstance(cell, Stored) or ("point" in proofs and _PLAIN.fullmatch(cell)):
            continue
        bare = _bare(cell)
        if bare is not None and len(marks := _marks(bare[0])) == 1:
            proofs.setdefault(marks[0], position)
    return proofs


def shown_mark(cells: Iterable[str]) -> str | None:
    """The decimal mark that the cells prove, if they prove just one."""
    proofs = _proofs(cells)
    return next(iter(proofs)) if len(proofs) == 1 else None


def _size(digits: str, mark: str) -> float:
    return abs(float(digits.translate(_TO_FLOAT[mark])))


def _decimal_mark(
    digits: Sequence[str], place: Callable[[int], str], table_mark: Callable[[], str | None]
) -> str:
    """The mark that the series proves, or else its table. 1.234 and 1,234 prove nothing."""
    proofs = _proofs(digits)
    if len(proofs) == 2:
        point, comma = proofs["point"], proofs["comma"]
        raise InputError(
            f"{place(comma)}: {digits[comma]!r} has a decimal comma, but {digits[point]!r} "
            f"({place(point)}) has a decimal point: correct one, or leave it out with --missing"
        )
    typed = [text for text in digits if text and not isinstance(text, Stored)]
    unclear = [text for text in typed if _UNCLEAR.fullmatch(text)]
    if not unclear:
        return next(iter(proofs), "point")
    mark = next(iter(proofs), None) or table_mark()
    if mark is None:
        # 1,002 after 998 is a thousand and two.
        guess = "point" if "," in unclear[0] else "comma"
        whole = [int(text) for text in typed if text.isdigit() and len(text) == 3]
        if whole and min(_size(text, guess) for text in unclear) < 1.5 * max(whole):
            mark = guess
    if mark is not None:
        # One mistyped 101,5 among values such as 101.234 must not make thousands of them all.
        group = "," if mark == "point" else "."
        grouped = [text for text in unclear if group in text]
        rest = [text for text in typed if group not in text and not text.lstrip("-").isdigit()]
        if not (grouped and rest) or any(group in t and not _UNCLEAR.fullmatch(t) for t in typed):
            return mark
        if min(_size(t, mark) for t in grouped) < 30 * max(_size(t, mark) for t in rest):
            return mark
        unclear = grouped
    text = unclear[0]
    raise InputError(
        f"{place(digits.index(text))}: the {'point' if '.' in text else 'comma'} in {text!r} may "
        "mark decimals or thousands: give the decimal mark with --decimal point or --decimal comma"
    )


def read_numbers(
    cells: Sequence[str],
    place: Callable[[int], str],
    table_mark: Callable[[], str | None],
    options: ReadOptions,
) -> tuple[list[float], list[str]]:
    """The values of one series, NaN where missing, and notes on what was inferred.

    `place` says where a cell stands. `table_mark` gives the decimal mark of the rest of the
    table, and is asked only if the series leaves it open.
    """
    extra = {words.fold(mark) for mark in options.get("missing") or ()}
    digits: list[str] = []
    marks: dict[str, None] = {}
    flagged = []
    for position, cell in enumerate(cells):
        if is_missing(cell) or (extra and words.fold(cell) in extra):
            marks[cell] = None
            digits.append("")
            continue
        bare = _bare(cell)
        if bare is None:
            raise InputError(
                f"{place(position)}: {cell[:60]!r} is not a number: correct it, or pass "
                f"--missing {cell[:60]!r} if it stands for a missing value"
            )
        text, enclosed = bare
        if enclosed and not options.get("parentheses"):
            raise InputError(
                f"{place(position)}: {cell!r} may be negative or only uncertain: "
                "pass --parentheses negative or --parentheses positive"
            )
        if enclosed and options.get("parentheses") == "negative":
            text = "-" + text.lstrip("-")
        elif len(text) < len(cell.lstrip("+")):
            flagged.append(cell)
        digits.append(text)

    mark = options.get("decimal") or _decimal_mark(digits, place, table_mark)
    values = []
    for position, text in enumerate(digits):
        if not text or isinstance(text, Stored):
            value = float(text or "nan")
        elif _CONVENTIONS[mark].fullmatch(text):
            value = float(text.translate(_TO_FLOAT[mark]))
        else:
            raise InputError(
                f"{place(position)}: {cells[position]!r} is no number with --decimal {mark}"
            )
        if math.isinf(value):
            raise InputError(f"{place(position)}: {text[:60]!r} is too large a number")
        values.append(value)

    notes = []
    if mark == "comma" or any("," in text for text in digits):
        notes.append(f"decimal {mark}")
    if shown := [repr(cell) for cell in marks if cell]:
        notes.append(f"read as missing: {', '.join(shown)}")
    if code := next((text for text in digits if _SENTINEL.fullmatch(text)), None):
        notes.append(f"{code} is read as a value: pass --missing={code} if it stands for none")
    if flagged:
        notes.append(f"flags or units dropped from {len(flagged)} of the values: {flagged[0]!r}")
    return values, notes

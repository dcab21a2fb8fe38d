"""Spellings that words and numbers alone would miss, each rewritten as a plain one."""

import re
from collections.abc import Callable

from macronets.dates import words

REPUBLIC = "民國"  # Taiwan's era
# The year before the first of each era.
_ERAS = {"昭和": 1925, "平成": 1988, "令和": 2018, REPUBLIC: 1911}
ERA = re.compile("|".join(_ERAS))
_ERA_INITIALS = {"s": "昭和", "h": "平成", "r": "令和"}
_NUMERALS = " 一二三四五六七八九十"


def _year_of_era(match: re.Match[str]) -> str:
    return str(_ERAS[match[1]] + (1 if match[2] == "元" else int(match[2])))


def _quarter_of_months(match: re.Match[str]) -> str:
    first, last = int(match[1]), int(match[2])
    return f" q{last // 3}" if first % 3 == 1 and last == first + 2 else "?"


_RULES: dict[str, str | Callable[[re.Match[str]], str]] = {
    # H2.1.31, 平成2年 and 108年
    r"^[shr](?=\d\d?(?:年|\.\d+\.\d))": lambda match: _ERA_INITIALS[match[0]],
    rf"({ERA.pattern}) ?(\d+|元)": _year_of_era,
    r"^1\d\d(?=年)": lambda match: str(_ERAS[REPUBLIC] + int(match[0])),
    # A year of an era that is not named, and a year in brackets
    r"^\d\d? ?年$": "year",
    r"^\((\d{4})\)$": r"\1",
    # 十一月 and 第三季度, and the spaces that these scripts do without
    f"[{_NUMERALS[1:]}]+(?=[月季]|四半期)": lambda match: f" {sum(map(_NUMERALS.index, match[0]))}",
    r"第|(?<=年)(?![度份])|(?<=月)(?!份)": " ",
    # 1994.1/4, as in Korea
    words.fold(r"(?:^|(?<=\d{4})[. ]|년) ?([1-4])/4 ?(?:분기)?$"): r" q\1",
    # 1994年1-3月期 and 1994/ 1- 3.
    r"(?<![\d.-])(\d\d?)(?:月 )? ?[-~\u301c] ?(\d\d?)(?:月 期?|\.)$": _quarter_of_months,
    # 1994TIV and 1994QII
    r"(?<![a-z])([tq])(i{1,3}|iv)\b": r"\1 \2",
    # 94Q1 and 1Q94, in which the length of a number tells the year
    r"^(\d\d) ?([qh])([1-4])$": r"\2\3 \1",
    r"^([1-4])([qh]) ?'?(\d\d)$": r"\2\1 \3",
}
_COMPILED = [(re.compile(pattern), plain) for pattern, plain in _RULES.items()]


def respelt(text: str) -> str:
    """A folded label with its eras, numerals and ranges of months written plainly."""
    for pattern, plain in _COMPILED:
        if pattern.search(text):
            text = pattern.sub(plain, text)
    return text

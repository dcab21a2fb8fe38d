"""Numbers and lists as a sentence needs them. This module stays light."""

import math
from collections.abc import Iterable

_NUMBERS = "no one two three four five six seven eight nine ten eleven twelve"
_TIMES_FROM = 2.0  # a ratio this large reads better as a multiple than in per cent


def spelled(number: int) -> str:
    """Up to twelve in words, with "no" for zero."""
    words = _NUMBERS.split()
    return words[number] if 0 <= number < len(words) else f"{number:,}"


def counted(number: int, noun: str, plural: str = "") -> str:
    """Such as "no country", "one country" or "eleven countries"."""
    return f"{spelled(number)} {noun if number <= 1 else plural or noun + 's'}"


def out_of(some: int, total: int, noun: str, plural: str = "") -> str:
    """Such as "none of 9 runs", "2 of 9 runs", "all 9 runs" or "the one run"."""
    nouns = plural or f"{noun}s"
    if total == 1:
        return f"the one {noun}" if some else f"0 of 1 {noun}"
    if some == total:
        return f"both {nouns}" if total == 2 else f"all {total} {nouns}"
    return f"{some or 'none'} of {total} {nouns}"


def listing(items: Iterable[str], conjunction: str = "and") -> str:
    """Such as "the mark, the yen and the franc"."""
    *first, last = list(items) or [""]
    return f"{', '.join(first)} {conjunction} {last}" if first else last


def percent(share: float) -> str:
    """The size of a share in whole per cent, or with a decimal if it is under one per cent."""
    size = abs(100 * share)
    if size >= 0.95:
        return f"{size:.0f}%"
    return f"{size:.1f}%" if size >= 0.05 else "under 0.1%"


def against(ratio: float) -> str:
    """An error by its ratio to another: "8% below", "0.3% above", "3.1 times" or "equal to"."""
    if math.isnan(ratio):
        raise ValueError("a ratio that is unknown needs a sentence of its own")
    if ratio == 1:
        return "equal to"
    if ratio >= 100:
        return "over 100 times"
    if ratio >= _TIMES_FROM:
        return f"{ratio:.1f} times"
    return f"{percent(ratio - 1)} {'below' if ratio < 1 else 'above'}"


def is_too_few(trials: int, share: float) -> bool:
    """Whether so many trials cannot show that something happens at most this often."""
    return trials * share < 1


def capitalised(text: str) -> str:
    """With its first letter raised, and the others as they are."""
    return text[:1].upper() + text[1:]

"""The time of day and the zone that may follow a date."""

import re
from collections import defaultdict
from typing import NamedTuple

_ZONE = (
    r"(?: ?(?P<utc>z|utc|gmt))?"
    r"(?: ?(?P<sign>[+-])(?P<zone_hours>\d\d?):?(?P<zone_minutes>\d\d)?)?"
    r"(?: \(?[a-z]{1,3}[sde]t\)?)?"  # a name such as EST or CET, which leaves the local clock
)
_SECONDS = r"(?P<seconds>\d\d)(?:[.,:]\d+)?"
_NOON = r"(?: ?(?P<noon>[ap])\.?m\.?)?"
# The time may stand anywhere: C's ctime writes the year after it, and SAS joins it by a colon.
_BEFORE = (
    r"(?P<before>.*?\d\.?(?=[t_, ])|.*?[a-z]\d{4}(?=:)|.*?[a-z]\d\d(?=:))(?:[t_:]|,? (?:at )?)"
)
_AFTER = r"(?P<after>(?:,? .*)?)"
_FORMS = [
    re.compile(form)
    for form in (
        rf"(?:{_BEFORE})?(?P<hours>\d\d?):(?P<minutes>\d\d)(?::{_SECONDS})?{_NOON}{_ZONE}{_AFTER}",
        rf"{_BEFORE}(?P<hours>\d\d?)(?= ?[ap]\.?m){_NOON}{_ZONE}",
        r"(?P<before>\d{4}-\d\d-\d\d|\d{8})[t ]"
        rf"(?P<hours>\d\d?)(?:(?P<minutes>\d\d)(?:{_SECONDS})?)?{_ZONE}",
    )
]
_SIGN_OF_TIME = re.compile(r":|\d ?[ap]\.?m|\d{8}[t ]|-\d\d[t ]")
_LARGEST_OFFSET = 18 * 3600


class Timed(NamedTuple):
    """The text of a day, its time in seconds as written, and any offset from UTC in seconds."""

    day: str
    clock: int
    offset: int | None


def split_time(text: str) -> Timed | None:
    """The parts of a folded label that has a time of day."""
    if not _SIGN_OF_TIME.search(text):
        return None
    match = next(filter(None, (form.fullmatch(text) for form in _FORMS)), None)
    if match is None:
        return None
    found = defaultdict(str, match.groupdict(""))
    hours = int(found["hours"])
    if found["noon"]:
        hours = hours % 12 + (12 if found["noon"] == "p" else 0)
    clock = 3600 * hours + 60 * int(found["minutes"] or 0) + int(found["seconds"] or 0)
    day = (found["before"] + found["after"]).strip(", ")
    offset = _offset(found)
    if not day or hours > 24 or abs(offset or 0) > _LARGEST_OFFSET:
        return None
    return Timed(day, clock, offset)


def _offset(found: dict[str, str]) -> int | None:
    if not found["sign"]:
        return 0 if found["utc"] else None
    size = 3600 * int(found["zone_hours"]) + 60 * int(found["zone_minutes"] or 0)
    return -size if found["sign"] == "-" else size

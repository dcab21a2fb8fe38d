"""What the workflow must know to put other series in the paper's place. This stays light."""

import re
from collections.abc import Mapping
from typing import Any

from macronets.data.catalogue import catalogue
from macronets.papers.chen_racine_swanson.settings import EARLY, EMBEDDED, PAPERS_START, TABLES
from macronets.replication.design import AUTO, Dates, Design, Named

_CURRENT = ("usa_real_gdp", "usa_gdp_deflator")
# Every vintage of the paper's deflator, with the real GDP that goes with it.
_GDP_OF = {deflator: gdp for gdp, deflator in (EARLY, EMBEDDED, TABLES, _CURRENT)}


def is_quarter(text: str) -> bool:
    return re.fullmatch(r"[1-9][0-9]{3}Q[1-4]", text) is not None


def _given(section: Mapping[str, Any], key: str) -> str:
    """`--config` passes null as text."""
    text = str(section.get(key))
    return "" if text.lower() in ("null", "none") else text


def _unlisted(section: Mapping[str, Any]) -> list[Named]:
    """The pair that `deflator` and `gdp` name, with the defaults of `Sample.series`."""
    gdp = _given(section, "gdp")
    deflator = _given(section, "deflator")
    without_vintage = EMBEDDED if gdp or deflator else EARLY
    defaults = TABLES if _given(section, "vintage") else without_vintage
    gdp = gdp or defaults[0]
    deflator = deflator or defaults[1]
    is_papers = deflator in _GDP_OF and gdp in _GDP_OF.values()
    return [Named(deflator, exog=gdp, is_papers=is_papers)]


def _code(text: str, _section: Mapping[str, Any]) -> Named | None:
    """A US price index of the catalogue needs no `exog`, and "usa" is the current deflator."""
    gdp, deflator = _CURRENT
    if text == "usa":
        return Named(deflator, "US GDP deflator", exog=gdp)
    if text.startswith("usa_") and text in catalogue() and catalogue()[text].kind == "price":
        return Named(text, exog=_GDP_OF.get(text, gdp))
    return None


def _quarter(period: str, shift: int = 0) -> str:
    """Of a month or a quarter. Any other period stays, since its series is refused."""
    if is_quarter(period):
        within_year = int(period[-1]) - 1
    elif re.fullmatch(r"[0-9]{4}-[0-9]{2}", period):
        within_year = (int(period[-2:]) - 1) // 3
    else:
        return period
    year, quarter = divmod(4 * int(period[:4]) + within_year + shift, 4)
    return f"{year}Q{quarter + 1}"


def _date_settings(dates: Dates, _section: Mapping[str, Any]) -> dict[str, str]:
    settings = {}
    if dates.start:
        settings["start"] = _quarter(dates.start)
    if dates.split:
        settings["first_origin"] = _quarter(dates.split)
    if dates.end:
        settings["last_origin"] = _quarter(dates.end, shift=-1)
    return settings


DESIGN = Design(
    listed_under="series",
    papers_list=None,
    unlisted=_unlisted,
    code=_code,
    exog="real output",
    # The origins are a quarter earlier on data that end in 1995Q3.
    papers_dates={
        "start": (AUTO, PAPERS_START),
        "first_origin": (None, "1985Q4", "1985Q3"),
        "last_origin": (None, "1995Q3", "1995Q2"),
        "scored_until": (None,),
    },
    papers_span=(PAPERS_START, "1995Q4"),
    doctoring=("planted_kink",),
    date_settings=_date_settings,
    reset={"gdp": None, "deflator": None},
)

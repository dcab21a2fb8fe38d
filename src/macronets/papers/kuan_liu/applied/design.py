"""What the workflow must know to put other exchange rates in the paper's place."""

from collections.abc import Mapping
from typing import Any

from macronets.papers.kuan_liu.names import (
    CURRENCIES,
    FIRST_DAY,
    FIRST_TRADING_DAY,
    LAST_DAY,
    TABLES,
    TEST_DAYS,
)
from macronets.replication.design import AUTO, Dates, Design, Named
from macronets.replication.prose import capitalised

_SOURCES = ("verbeek", "noon", "authors")
DATE_KEYS = ("sample.first", "sample.split", "sample.last")  # in the order of `Dates`
# The paper's code for each series that can stand for one of its currencies.
CODES = {CURRENCIES[code].series(source): code for source in _SOURCES for code in TABLES.values()}


def _code(text: str, section: Mapping[str, Any]) -> Named | None:
    if text not in CURRENCIES:
        return None
    currency = CURRENCIES[text]
    label = capitalised(currency.name)
    sample = section.get("sample")
    prices = sample.get("prices") if isinstance(sample, Mapping) else None
    if text not in TABLES.values():
        # Beside the noon rates of its own currencies, the paper's jobs and tables take the euro.
        is_beside = any(code in TABLES.values() for code in section["currencies"])
        return Named(currency.noon, label, is_papers=prices == "noon" and is_beside)
    source = prices if prices in _SOURCES else _SOURCES[0]  # `Settings` refuses any other
    return Named(currency.series(source), label, is_papers=True)


def _date_settings(dates: Dates, _section: Mapping[str, Any]) -> dict[str, str]:
    return {key: date for key, date in zip(DATE_KEYS, dates, strict=True) if date}


DESIGN = Design(
    listed_under="currencies",
    papers_list=list(TABLES.values()),
    code=_code,
    papers_dates={
        "sample.first": (AUTO, FIRST_DAY, FIRST_TRADING_DAY),
        "sample.last": (AUTO, LAST_DAY),
        "sample.split": (None,),
    },
    papers_span=(FIRST_DAY, LAST_DAY),
    keeps_sample=lambda settings: set(settings.test_days) <= set(TEST_DAYS),
    doctoring=("sample.shuffled", "sample.control"),
    date_settings=_date_settings,
    copies=list(CODES),
)

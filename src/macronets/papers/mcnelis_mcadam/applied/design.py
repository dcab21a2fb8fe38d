"""Which codes and dates the section `mcnelis_mcadam` takes. The Snakefile imports this."""

from collections.abc import Mapping
from itertools import product
from typing import Any

from macronets.data.catalogue import catalogue
from macronets.papers.mcnelis_mcadam.indices import AREAS, INDICES, SAMPLES, name_of, sources
from macronets.replication.design import AUTO, Dates, Design, Named

# The keys that choose a US index's series, each with the adjusted and the unadjusted one.
_US_KEYS = {
    "usa/cpi": ("us_cpi", "usa_cpi_sa", "usa_cpi"),
    "usa/food": ("us_food", "usa_cpi_food", "usa_cpi_food_nsa"),
    "usa/energy": ("us_energy", "usa_cpi_energy", "usa_cpi_energy_nsa"),
}
# The index that each of the paper's price series stands for.
PAPERS_SERIES = {sources(index, "usa_cpi_sa")[0]: index for index in INDICES} | {
    series: index for index, (_, *both) in _US_KEYS.items() for series in both
}
# Each area's prefix in the catalogue, and its name.
_AREAS = AREAS | {
    "canada": ("can", "Canada"),
    "denmark": ("dnk", "Denmark"),
    "finland": ("fin", "Finland"),
    "norway": ("nor", "Norway"),
    "sweden": ("swe", "Sweden"),
    "united_kingdom": ("gbr", "United Kingdom"),
}
_SHORT_NAMES = {"uk": "united_kingdom", "us": "usa", "united_states": "usa"} | {
    prefix: area for area, (prefix, _) in _AREAS.items()
}
_BROAD = ("cpi", "ppi")
_SUMMARY = ("1988-01", "2001-12")  # the span of Table I


def _code(text: str, section: Mapping[str, Any]) -> Named | None:
    """An area by its name or its prefix, a slash, and an index that the catalogue has for it."""
    given, _, kind = text.lower().partition("/")
    area = _SHORT_NAMES.get(given, given)
    index = f"{area}/{kind}"
    if index in INDICES:
        return _papers_index(index, section, is_papers=text == index)
    prefix, name = _AREAS.get(area, (area, ""))
    prices = f"{prefix}_{kind}" if kind in _BROAD else f"{prefix}_cpi_{kind}"
    unemployment = f"{prefix}_unemployment"
    # A missing index of a known area is refused by its name, with the nearest ones.
    if not kind.isalpha() or unemployment not in catalogue():
        return None
    label = f"{name} {kind.upper() if kind in _BROAD else kind}" if name else ""
    return Named(prices, label, unemployment)


def _papers_index(index: str, section: Mapping[str, Any], is_papers: bool) -> Named:
    prices, unemployment = sources(index, "usa_cpi_sa")
    if index in _US_KEYS:
        key, *papers = _US_KEYS[index]
        chosen = section.get(key)
        # `Settings` refuses what is no text.
        prices = chosen if isinstance(chosen, str) and chosen else prices
        if prices not in papers:
            return Named(prices, exog=unemployment)
    return Named(prices, name_of(index), unemployment, is_papers)


def _date_settings(dates: Dates, section: Mapping[str, Any]) -> dict[str, str]:
    """For both groups, so that they hold whether or not a series is a copy of a US one."""
    given = product(SAMPLES, dates._asdict().items())
    return {f"samples.{group}.{key}": date for group, (key, date) in given if date}


DESIGN = Design(
    listed_under="indices",
    papers_list=list(INDICES),
    code=_code,
    exog="an unemployment rate",
    papers_dates={
        f"samples.{group}.{key}": (AUTO, date)
        for group, dates in SAMPLES.items()
        for key, date in dates.items()
    },
    papers_span=(SAMPLES["usa"]["start"], SAMPLES["usa"]["end"]),
    later_start=lambda name: None if name.startswith("usa_") else SAMPLES["others"]["start"],
    keeps_sample=lambda settings: settings.summary == _SUMMARY,
    doctoring=("planted",),
    date_settings=_date_settings,
    copies=list(PAPERS_SERIES),
    reset={key: adjusted for key, adjusted, _ in _US_KEYS.values()},
)

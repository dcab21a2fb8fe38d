"""What may take the place of the paper's countries and dates. The Snakefile imports this."""

import re
from collections.abc import Mapping
from typing import Any, Self

from macronets.data.catalogue import catalogue
from macronets.papers.kock_terasvirta.design import CONCEPTS, COUNTRIES
from macronets.papers.kock_terasvirta.settings import PAPERS_DATES, Settings, Treatment, Window
from macronets.papers.kock_terasvirta.treatment import treatment
from macronets.replication.application import Application, Subject
from macronets.replication.design import AUTO, Dates, Design, Named
from macronets.replication.prose import capitalised
from macronets.replication.settings import Section

PAPERS_MONTHS = 600  # 1960 to 2009
PAPERS_FORECAST = 251  # those after the first origin
QUICK_ORIGINS = 25


def month_number(text: str | None) -> int | None:
    """The months since the year 0, or None if it is not written like 1989-01."""
    found = re.fullmatch(r"([1-9][0-9]{3})-(0[1-9]|1[0-2])", text or "")
    return 12 * int(found[1]) + int(found[2]) - 1 if found else None


def _country(code: str, section: Mapping[str, Any]) -> Named | None:
    series = f"{code}_cpi"
    if code in COUNTRIES:
        return Named(series, COUNTRIES[code], is_papers=True)
    if series not in catalogue():
        return None
    # A description ends in its country, as in "CPI, Spain".
    return Named(series, capitalised(catalogue()[series].description.rpartition(", ")[2]))


def _date_settings(dates: Dates, section: Mapping[str, Any]) -> dict[str, str]:
    """The last origin lies the longest horizon before the last month that is forecast."""
    last_origin = dates.end
    if (end := month_number(dates.end)) is not None:
        horizons = section["countries"]["horizons"]
        listed = horizons if isinstance(horizons, list) else []  # else the settings refuse them
        year, month = divmod(end - max((h for h in listed if isinstance(h, int)), default=0), 12)
        last_origin = f"{year}-{month + 1:02}"
    given = {"start": dates.start, "first_origin": dates.split, "last_origin": last_origin}
    return {f"countries.{key}": date for key, date in given.items() if date}


DESIGN = Design(
    listed_under="countries.names",
    papers_list=list(COUNTRIES),
    code=_country,
    papers_dates={f"countries.{key}": (AUTO, date) for key, date in PAPERS_DATES.items()},
    papers_span=("1960-01", "2009-12"),
    date_settings=_date_settings,
    copies=[f"{code}_{concept}" for code in COUNTRIES for concept in CONCEPTS.values()],
    takes_selectors=True,
)


class Choices(Section):
    """All that decides a subject's sample, beside its values.

    Attributes
    ----------
    window
        The paper's, whose dates are replaced.
    dates
        Those that the config sets, by their keys in the window. They are not yet checked.
    is_rebased, base_year
        Whether the pool depends on the base of prices, and the year that the config sets for it.
    """

    window: Window
    dates: dict[str, str]
    quick: bool
    treat_as: Treatment
    is_rebased: bool
    base_year: str | None
    folds: int

    @classmethod
    def of(cls, settings: Settings, application: Application, subject: Subject) -> Self:
        dates = application.dates.items()
        return cls(
            window=Window(**settings.countries.window()),
            dates={key.removeprefix("countries."): date for key, date in dates if date is not None},
            quick=application.quick,
            treat_as=treatment(settings, application, subject),
            is_rebased=settings.models.centres == "uncentred",
            base_year=settings.models.base_year,
            folds=settings.models.folds,
        )

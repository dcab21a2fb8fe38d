"""What a job needs to know of one of the user's indices. The Snakefile imports this."""

import re
from typing import Any

from macronets.errors import InputError
from macronets.papers.mcnelis_mcadam.applied.design import PAPERS_SERIES
from macronets.papers.mcnelis_mcadam.indices import SAMPLES, group_of, months
from macronets.papers.mcnelis_mcadam.plan import design_of
from macronets.papers.mcnelis_mcadam.settings import Settings
from macronets.replication.application import Application, Subject
from macronets.replication.settings import Section

# The paper's longer sample, in months that are targets, and those of them that are forecast.
MONTHS = months(SAMPLES["usa"]["start"], SAMPLES["usa"]["end"]) + 1
FORECASTS = months(SAMPLES["usa"]["split"], SAMPLES["usa"]["end"])
LEAST_FORECASTS = 24  # DM-5 needs 18 at twelve months
QUICK_FORECASTS = 36
_ANY_INDEX = "index"  # for seeds under which renaming a series changes no forecast
_MONTH = re.compile(r"([12][0-9]{3}-(?:0[1-9]|1[0-2]))(?:-[0-3][0-9])?")


class Request(Section):
    """One index, before its data have settled its dates.

    Attributes
    ----------
    key, series
        Its name in the frames, and those of its prices and unemployment in the run's data.
    start, split, end
        As in `Sample`, or None for a date that follows the data.
    is_copy
        Whether it repeats one of the paper's indices.
    designs
        By horizon, the fields of `IndexDesign`. Their names are those that seed the fits.
    """

    key: str
    series: tuple[str, str]
    start: str | None
    split: str | None
    end: str | None
    quick: bool
    rolling: bool
    is_copy: bool
    designs: dict[int, dict[str, Any]]


def _checked_dates(dates: dict[str, str | None], group: str) -> dict[str, str | None]:
    """The start, split and end of a group, among the dates that a config sets."""
    found: dict[str, str | None] = {}
    for name in SAMPLES[group]:
        key = f"samples.{group}.{name}"
        text = dates.get(key)
        month = None if text is None else _MONTH.fullmatch(text)
        if text is not None and not month:
            raise InputError(
                f"config key mcnelis_mcadam.{key} should be a month such as 2010-01, or auto, "
                f"not {text!r}"
            )
        found[name] = month[1] if month else None
    given = {name: date for name, date in found.items() if date}
    if list(given.values()) != sorted(set(given.values())):
        listed = ", ".join(f"{name} {date}" for name, date in given.items())
        raise InputError(f"the design needs start < split < end, but the dates are {listed}")
    return found


def _group_of_dates(application: Application, subject: Subject) -> str:
    """`samples.others` sets the dates, but for a copy of a US index if `samples.usa` sets any."""
    is_us = group_of(PAPERS_SERIES.get(subject.same_as, _ANY_INDEX)) == "usa"
    has_own = any(key.startswith("samples.usa.") for key in application.dates)
    return "usa" if is_us and has_own else "others"


def request_of(settings: Settings, application: Application, subject: Subject) -> Request:
    """A copy of one of the paper's indices takes that one's names, and so its seeds."""
    index = PAPERS_SERIES.get(subject.same_as, _ANY_INDEX)
    names = subject.same_as or "prices", "unemployment"
    dates = {group: _checked_dates(application.dates, group) for group in SAMPLES}
    return Request(
        key=subject.key,
        series=(subject.series, subject.exog),
        **dates[_group_of_dates(application, subject)],
        quick=application.quick,
        rolling=settings.window == "rolling",
        is_copy=bool(subject.same_as),
        designs={
            h: design_of(settings, index, h, whole=True, series=names) for h in settings.horizons
        },
    )

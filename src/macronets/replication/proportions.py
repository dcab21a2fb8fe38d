"""A sample that follows the data, and is divided as a paper's is."""

from dataclasses import dataclass
from typing import NamedTuple

import pandas as pd

from macronets.errors import InputError


class Proportions(NamedTuple):
    """A paper's sample, in periods.

    Attributes
    ----------
    periods, forecast
        All that it uses, and those after its split. No sample that follows the data is longer, so
        none costs more.
    least_known, least_forecast
        The fewest that the design needs up to the split, and after it.
    quick_forecast
        The most after the split in a quick run.
    unit
        Such as "months".
    """

    periods: int
    forecast: int
    least_known: int
    least_forecast: int
    quick_forecast: int
    unit: str


@dataclass(frozen=True)
class Division:
    """The periods that are used, of which the first `known` come before any forecast."""

    periods: pd.PeriodIndex
    known: int
    reasons: tuple[str, ...]

    @property
    def start(self) -> str:
        return str(self.periods[0])

    @property
    def split(self) -> str:
        """The first forecast origin."""
        return str(self.periods[self.known - 1])

    @property
    def end(self) -> str:
        return str(self.periods[-1])

    @property
    def forecast(self) -> int:
        """The number of periods after the split."""
        return len(self.periods) - self.known


def divide(
    name: str,
    periods: pd.PeriodIndex,
    paper: Proportions,
    *,
    start: str | None = None,
    split: str | None = None,
    end: str | None = None,
    quick: bool = False,
) -> Division:
    """The sample among a series' periods, with each date that is None following the data.

    Its `reasons` are sentences for the page. A series that is too short is refused.
    """
    used = periods[periods >= start] if start else periods
    used = used[used <= end] if end else used
    reasons = []
    if not start and split:
        # Counted from the split, so that no later observation moves the start.
        excess = int((used <= split).sum()) - (paper.periods - paper.forecast)
    else:
        excess = 0 if start else len(used) - paper.periods
    if excess > 0:
        used = used[excess:]
        reasons.append(f"Earlier {paper.unit} are left out, to match the paper's sample in length.")
    if split:
        known = int((used <= split).sum())
    else:
        known, reason = _split_in_proportion(len(used), paper, quick)
        reasons.append(reason)
    if known < paper.least_known or len(used) - known < paper.least_forecast:
        raise InputError(_too_short(name, periods, used, known if split else None, paper))
    return Division(used, known, tuple(reasons))


def _split_in_proportion(count: int, paper: Proportions, quick: bool) -> tuple[int, str]:
    share = paper.forecast / paper.periods
    forecast = max(round(count * share), paper.least_forecast)
    if quick and forecast > paper.quick_forecast:
        forecast = max(paper.quick_forecast, paper.least_forecast)
        if count - forecast >= paper.least_known:
            return count - forecast, f"A quick run forecasts only the last {forecast} {paper.unit}."
    if count - forecast < paper.least_known:
        return paper.least_known, (
            f"The forecasts start once {paper.least_known} {paper.unit} are known, which is the "
            "least that the design needs."
        )
    if forecast > round(count * share):
        return count - forecast, (
            f"The last {forecast} {paper.unit} are forecast, which is the least that the design "
            "needs."
        )
    return count - forecast, f"The last {share:.0%} of the sample is forecast, as in the paper."


def _too_short(
    name: str, periods: pd.PeriodIndex, used: pd.PeriodIndex, known: int | None, paper: Proportions
) -> str:
    needs = (
        f"the design needs {paper.least_known + paper.least_forecast} {paper.unit}: "
        f"{paper.least_known} to estimate on and {paper.least_forecast} to forecast"
    )
    if periods.empty:
        return f"{name} has no {paper.unit} that can be used, and {needs}"
    has = f"{len(used)} {paper.unit}"
    if known is not None:
        has = f"{known} {paper.unit} up to the split and {len(used) - known} after it"
    span = f"{periods[0]} to {periods[-1]}"
    if len(used) < len(periods):
        return f"{name} runs from {span}, and the dates that were set leave {has}, but {needs}"
    return f"{name} is too short: it has {has} ({span}), but {needs}"

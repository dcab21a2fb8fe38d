"""A series' dates, gaps and scale, and the refusal of one that will not do."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from macronets.arrays import FloatArray
from macronets.dates.periods import UNITS, frequency
from macronets.errors import InputError
from macronets.papers.lgnn.applied.design import DATE_KEYS, SUNSPOTS
from macronets.papers.lgnn.applied.scale import SQUARE_ROOT, Scale, Stationarity, changes_that_suit
from macronets.papers.lgnn.settings import FEWEST_ROWS, Settings
from macronets.replication.application import Application, Subject
from macronets.replication.design import AUTO
from macronets.replication.fitness import require_frequency, require_positive, require_varying
from macronets.replication.proportions import Division, Proportions, divide

_IN_A_YEAR = {"Y": 1, "Q": 4, "M": 12}
_PAPERS_PERIODS = 299
_PAPERS_FORECASTS = 19
_FEWEST_FORECASTS = 10
_MOST_MISSING = 0.05  # of the estimation sample
_ROUNDING = 1e-9  # a spread this small beside the values is no variation
_ANY_SERIES = "y"  # its name in the seeds, so that renaming a series changes no forecast


@dataclass(frozen=True)
class Prepared:
    """A series as the contest takes it.

    Parameters
    ----------
    observed
        Its values over the sample, with their gaps.
    filled
        The same without gaps, under the name from which its seeds are derived.
    stationarity
        The tests that chose the scale, if any did.
    """

    division: Division
    observed: pd.Series
    filled: pd.Series
    scale: Scale
    stationarity: Stationarity | None = None

    @property
    def is_papers(self) -> bool:
        """Whether it keeps the transform, lags, size and threshold that the paper chose."""
        return self.scale.transform == SQUARE_ROOT

    @property
    def unit(self) -> str:
        return UNITS[frequency(self.observed.index)]

    @property
    def known(self) -> pd.Series:
        """The estimation sample, on the models' scale."""
        known = self.filled.iloc[: self.division.known]
        return pd.Series(self.scale.of(known.to_numpy()), known.index, name=known.name).dropna()

    def lags_up_to(self, count: int) -> list[int]:
        """The first lags. If they do not reach a year back, the last gives way to one that does."""
        return [*range(1, count), max(count, _IN_A_YEAR[frequency(self.observed.index)])]


def require_fit(
    settings: Settings, application: Application, subject: Subject, data: Mapping[str, pd.Series]
) -> None:
    """Refuse a series that the contest cannot take."""
    prepared(settings, application, subject, data)


def prepared(
    settings: Settings, application: Application, subject: Subject, data: Mapping[str, pd.Series]
) -> Prepared:
    """The scale is chosen from the estimation sample alone."""
    name = subject.label
    series = data[subject.series]
    if not isinstance(series, pd.Series):
        raise InputError(f"{name} is a table of vintages, but the design needs one series")
    require_frequency(name, series, *_IN_A_YEAR)
    division = _divided(settings, application, name, series)
    observed = series.reindex(division.periods)
    _require_few_gaps(name, observed, division)
    require_varying(name, observed.iloc[: division.known])
    filled = _filled(observed, division.known).rename(subject.same_as or _ANY_SERIES)
    known = filled.to_numpy()[: division.known]

    if subject.same_as == SUNSPOTS and _suits_the_papers_choices(settings, known):
        if (filled < 0).any():
            raise InputError(f"{name} has a negative value, but the design takes its square root")
        return Prepared(division, observed, filled, Scale(SQUARE_ROOT))

    stationarity = None
    scale = Scale(settings.transform)
    if settings.transform == AUTO:
        stationarity = Stationarity.of(known)
        scale = Scale("levels" if stationarity.is_found else changes_that_suit(known))
    if scale.takes_logs:
        because = "takes its logarithm: set lgnn.transform to difference or levels in a config"
        require_positive(name, observed, because)
    targets = scale.of(known)[_longest_lag(settings, series) + 1 :]
    if targets.std() <= _ROUNDING * np.abs(targets).max():
        raise InputError(
            f"{name} is flat or changes at one rate up to {division.split}, so there is nothing to "
            "estimate"
        )
    return Prepared(division, observed, filled, scale.standardising(known), stationarity)


def _longest_lag(settings: Settings, series: pd.Series) -> int:
    year = _IN_A_YEAR[frequency(series.index)]
    return max(settings.sunspots.candidate_lags, settings.rivals.bayesian_ann.lags, year)


def _divided(
    settings: Settings, application: Application, name: str, series: pd.Series
) -> Division:
    letter = frequency(series.index)
    paper = Proportions(
        periods=_PAPERS_PERIODS,
        forecast=_PAPERS_FORECASTS,
        least_known=FEWEST_ROWS + _longest_lag(settings, series),
        least_forecast=_FEWEST_FORECASTS,
        quick_forecast=_PAPERS_FORECASTS,
        unit=f"{UNITS[letter]}s",
    )
    start, split, end = (_date(application, which, letter) for which in DATE_KEYS)
    given = [pd.Period(date, letter) for date in (start, split, end) if date]
    if given != sorted(set(given)):
        raise InputError(
            f"the dates {', '.join(map(str, given))} are out of order: the start must come before "
            "the split, and the split before the end"
        )
    present = series.dropna().index
    periods = pd.period_range(present[0], present[-1]) if len(present) else present
    return divide(name, periods, paper, start=start, split=split, end=end, quick=application.quick)


def _date(application: Application, which: str, letter: str) -> str | None:
    """A date that was set, as a period of the series. Of a longer one, its start or its end."""
    text = application.dates.get(DATE_KEYS[which])
    if text is None:
        return None
    try:
        period = pd.Period(text) if text[:4].isdecimal() else pd.NaT
    except ValueError:
        period = pd.NaT
    if period is pd.NaT:
        raise InputError(
            f"config key lgnn.{DATE_KEYS[which]}: it should be a date such as 2010, 2010Q1 or "
            f"2010-01, not {text!r}"
        )
    return str(period.asfreq(letter, how="start" if which == "start" else "end"))


def _require_few_gaps(name: str, observed: pd.Series, division: Division) -> None:
    units = f"{UNITS[frequency(observed.index)]}s"
    known = observed.iloc[: division.known]
    missing = known.index[known.isna()]
    if len(missing) > _MOST_MISSING * len(known):
        raise InputError(
            f"{name} lacks {len(missing)} of the {len(known)} {units} to estimate on, the last in "
            f"{missing[-1]}, but the design fills in at most {_MOST_MISSING:.0%}: set other dates"
        )
    outcomes = observed.iloc[division.known :].count()
    if outcomes < _FEWEST_FORECASTS:
        raise InputError(
            f"{name} has values for {outcomes} {units} after {division.split}, but the design "
            f"needs {_FEWEST_FORECASTS} to forecast: set an earlier split"
        )


def _filled(observed: pd.Series, known: int) -> pd.Series:
    """Interpolated up to the split. After it a value is carried on, since the next is unknown."""
    before = observed.iloc[:known].interpolate(limit_direction="both")
    return pd.concat([before, observed.iloc[known:]]).ffill()


def _suits_the_papers_choices(settings: Settings, known: FloatArray) -> bool:
    """A copy in other units, or a short stretch of one, may lie on one side of Tong's threshold."""
    tong = settings.rivals.setar_tong
    if settings.transform != AUTO or (known < 0).any():
        return False
    longest = max(tong.delay, *tong.orders)
    is_low = Scale(SQUARE_ROOT).of(known)[longest - tong.delay : -tong.delay] <= tong.threshold
    low, high = tong.orders
    return bool(is_low.sum() > low + 1 and (~is_low).sum() > high + 1)

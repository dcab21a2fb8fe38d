"""The sample and the test periods of a user's series, and the refusal of one that will not do."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from macronets.dates.periods import labels, on_long_breaks, regular
from macronets.errors import ConfigError, InputError
from macronets.forecasting.loop import ANY_SERIES
from macronets.papers.kuan_liu.applied.design import CODES, DATE_KEYS
from macronets.papers.kuan_liu.applied.sampling import Sampling
from macronets.papers.kuan_liu.names import FIRST_TRADING_DAY, LAST_DAY, TEST_DAYS, is_inverted
from macronets.papers.kuan_liu.sample import Data, log_changes
from macronets.papers.kuan_liu.settings import Settings
from macronets.replication.application import Application, Subject
from macronets.replication.fitness import require_frequency, require_positive, require_varying
from macronets.replication.proportions import Division, Proportions, divide
from macronets.replication.results import Results

_PAPERS_PRICES = 1245
_FEWEST_TEST_DAYS = 10  # in any one period, as `Settings` asks
_QUICK_TEST_DAYS = 60
_ROUNDING = 1e-9  # of a change in per cent


@dataclass(frozen=True)
class Window:
    """The prices of one series that a run uses, as they are quoted.

    Attributes
    ----------
    reasons
        Sentences on how the dates were chosen.
    code
        The paper's code for it, if it is a copy of one of its currencies on its dates.
    """

    subject: Subject
    prices: pd.Series
    test_days: list[int]
    reasons: list[str]
    code: str

    @property
    def inverted(self) -> bool:
        return bool(self.subject.same_as) and is_inverted(self.subject.same_as)

    @property
    def span(self) -> str:
        return f"{self.prices.index[0]} to {self.prices.index[-1]}"

    @property
    def changes(self) -> pd.Series:
        """Under the name that seeds the fits, so that a new label changes no forecast.

        A series that is quoted all week is numbered if it lacks a day. The backtest would leave a
        gap there, and the design takes it for a holiday.
        """
        y = log_changes(self.prices, self.inverted).rename(self.subject.same_as or ANY_SERIES)
        return y if len(regular(y)) == len(y) else y.reset_index(drop=True)

    def labelled(self, frame: pd.DataFrame) -> pd.DataFrame:
        """A job's frame under the series' own key, and with its days in place of any numbers."""
        frame = frame.assign(currency=self.subject.key)
        if "origin" not in frame:
            return frame
        days = dict(zip(labels(self.changes.index), labels(self.prices.index[1:]), strict=True))
        dated = {column: frame[column].map(days) for column in ("origin", "date")}
        return frame.assign(series=self.subject.key, **dated)


def require_fit(settings: Settings, application: Application, subject: Subject, data: Data) -> None:
    """Refuse a series, or settings, that the design cannot take."""
    for_the_paper_alone = {
        "sample.drop_stale": settings.sample.drop_stale,
        "networks.other_lags": settings.networks.other_lags,
    }
    for key, is_set in for_the_paper_alone.items():
        if is_set:
            raise ConfigError(
                f"config key kuan_liu.{key} is for the paper's own currencies: leave it out of a "
                "run on other series"
            )
    window_of(subject, data, Sampling.of(settings, application))


def windows(results: Results[Settings]) -> dict[str, Window]:
    """By its key, the window of each of the run's series that is available."""
    sampling = Sampling.of(results.settings, results.application)
    subjects = (s for s in results.application.subjects if s.series in results.data)
    return {subject.key: window_of(subject, results.data, sampling) for subject in subjects}


def window_of(subject: Subject, data: Data, sampling: Sampling) -> Window:
    """The sample of one series, or an error that says what the design needs."""
    name = subject.label
    quoted = data[subject.series].dropna()
    require_frequency(name, quoted, "D")
    start, split, end = _dates(sampling)
    paper = _proportions(sampling)
    division = divide(
        name, quoted.index, paper, start=start, split=split, end=end, quick=sampling.quick
    )
    prices = quoted.loc[division.periods]
    is_papers = (division.start, division.end) == (FIRST_TRADING_DAY, LAST_DAY)
    code = CODES.get(subject.same_as, "") if is_papers else ""
    test_days, reasons = _test_periods(division, sampling, code)
    _require_daily_prices(name, prices, test_days)
    return Window(subject, prices, test_days, [*reasons, *on_long_breaks(prices.index)], code)


def _dates(sampling: Sampling) -> tuple[str | None, str | None, str | None]:
    """As days. A year or a month stands for its first day as a start, and else for its last."""
    start = _day(DATE_KEYS[0], sampling.start, "start")
    split = _day(DATE_KEYS[1], sampling.split, "end")
    end = _day(DATE_KEYS[2], sampling.end, "end")
    given = {key: day for key, day in zip(DATE_KEYS, (start, split, end), strict=True) if day}
    if list(given.values()) != sorted(set(given.values())):
        order = ", then ".join(f"{key} ({day})" for key, day in given.items())
        raise InputError(f"the dates of kuan_liu are out of order: the design needs {order}")
    return start, split, end


def _day(key: str, text: str | None, side: str) -> str | None:
    if text is None:
        return None
    fault = ConfigError(f"config key kuan_liu.{key} takes a date such as 2010-01-31, not {text!r}")
    if not re.fullmatch(r"[12][0-9]{3}(-[0-9]{2}){0,2}", text):
        raise fault
    try:
        np.datetime64(text)  # pandas would read 2010-13-01 as 13 January
    except ValueError:
        raise fault from None
    return str(pd.Period(text).asfreq("D", how=side))


def _follows_the_paper(sampling: Sampling) -> bool:
    return sorted(sampling.test_days) == list(TEST_DAYS)


def _proportions(sampling: Sampling) -> Proportions:
    longest = max(sampling.test_days)
    least = longest
    if sampling.split or _follows_the_paper(sampling):
        least = -(-_FEWEST_TEST_DAYS * longest // min(sampling.test_days))
    known = max(_PAPERS_PRICES - max(TEST_DAYS), sampling.least_known)
    return Proportions(
        periods=known + longest,
        forecast=longest,
        least_known=sampling.least_known,
        least_forecast=least,
        quick_forecast=_QUICK_TEST_DAYS,
        unit="days",
    )


def _test_periods(division: Division, sampling: Sampling, code: str) -> tuple[list[int], list[str]]:
    """Their days, and the reasons for them and for the start."""
    reasons = list(division.reasons)
    if sampling.split:
        reasons.append(f"The longest test period follows the split that was set, {division.split}.")
    elif not _follows_the_paper(sampling):
        reasons[-1] = "The test periods are those of the setting test_days."
        return sampling.test_days, reasons
    elif code:
        reasons[-1] = "The test periods are as long as the paper's."
        return sampling.test_days, reasons
    shares = (days / max(sampling.test_days) for days in sampling.test_days)
    return list(dict.fromkeys(round(share * division.forecast) for share in shares)), reasons


def _require_daily_prices(name: str, prices: pd.Series, test_days: list[int]) -> None:
    if (apart := np.median(np.diff(prices.index.asi8))) > 1:
        raise InputError(
            f"the prices of {name} are mostly {apart:.0f} days apart, but the design needs daily "
            "values"
        )
    require_positive(name, prices, "takes the logarithm of a price")
    require_varying(name, prices)
    changes = log_changes(prices, inverted=False)
    parts = {
        "to estimate on": changes.iloc[: -max(test_days)],
        "in each test period": changes.iloc[-min(test_days) :],
    }
    for purpose, part in parts.items():
        if part.max() - part.min() < _ROUNDING:
            raise InputError(
                f"the daily change of {name} is constant from {part.index[0]} to {part.index[-1]}, "
                f"but the design needs changes that vary {purpose}: choose other dates"
            )

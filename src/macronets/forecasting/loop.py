"""The one real-time forecast loop: from a `Target`, by a `Past` at each origin, to a frame."""

import copy
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

import numpy as np
import pandas as pd

from macronets.checks import require_at_least, require_one_of
from macronets.dates.periods import extend, is_daily, labels, require_calendar
from macronets.errors import InputError
from macronets.forecasting.filters import largest_change
from macronets.forecasting.origins import Origins, positions_of
from macronets.forecasting.preprocessing.components import OnComponents
from macronets.forecasting.protocol import Forecast, Forecaster, Past
from macronets.inputs.target import Target
from macronets.seeds import derive_seed

COLUMNS = ["series", "model", "origin", "horizon", "date", "forecast", "actual"]
ANY_SERIES = "y"  # a `seed_name` under which renaming a series changes no forecast
Record = dict[str, Any]


@dataclass(frozen=True, kw_only=True)
class LoopOptions:
    """The arguments of `backtest` that steer the loop, which its docstring describes.

    `seed_name` takes the place of the series' name in the seeds.
    """

    window: int | None = None
    respecify_every: int | None = 1
    refit_every: int | None = 1
    seed: int = 0
    seed_name: str | None = None
    share_seed: bool = False
    bounds: bool = False
    errors: Literal["raise", "record"] = "raise"
    part: tuple[int, int] = (0, 1)
    progress: Callable[[], object] | None = None

    def __post_init__(self) -> None:
        counts = {
            "window": self.window,
            "respecify_every": self.respecify_every,
            "refit_every": self.refit_every,
        }
        require_at_least(1, **{name: count for name, count in counts.items() if count is not None})
        require_one_of(("raise", "record"), errors=self.errors)
        if np.shape(self.part) != (2,) or not 0 <= self.part[0] < self.part[1]:
            raise InputError(f"part must be (i, n) with 0 <= i < n, not {self.part!r}")
        if self.progress and not callable(self.progress):
            raise InputError(
                f"progress takes a function to call after each forecast, not {self.progress!r}"
            )


def run_loop(
    target: Target,
    models: Mapping[str, Forecaster],
    origins: Origins,
    horizons: Sequence[int],
    options: LoopOptions,
) -> pd.DataFrame:
    """A row for each model, origin and horizon, with the COLUMNS and what the models record."""
    loop = _Loop(target, origins, horizons, options)
    records: list[Record] = []
    for label, template in models.items():
        model = copy.deepcopy(template)
        if target.factors and getattr(model, "reads_exog", True):
            model = OnComponents(model, target.factors)
        records += loop.records(label, model)
    return pd.DataFrame(records, columns=None if records else COLUMNS)


class _Facts(NamedTuple):
    """What a record holds whatever the model: before the model's own details, and after them."""

    leading: Record
    trailing: Record


class _Loop:
    """One series' origins, through which any number of models are run. A `step` counts them."""

    def __init__(
        self, target: Target, origins: Origins, horizons: Sequence[int], options: LoopOptions
    ) -> None:
        self._history = target.history
        self._horizons = horizons
        self._options = options
        index, furthest = self._history.index, max(horizons)
        self._dates = labels(extend(index, furthest))
        self._positions = positions_of(origins, self._history, self._dates, furthest)
        self._periods = list(index[self._positions])
        self._leads = self._history.leads.tolist()
        self._facts: dict[int, list[_Facts]] = {}
        if self._positions[-1] + furthest >= len(index) and is_daily(index):
            require_calendar(pd.Series(0.0, index), target.name)

    def records(self, label: str, model: Forecaster) -> Iterator[Record]:
        """One model's forecasts, from each origin in turn."""
        is_fitted = False
        for step in self._share():
            at = self._positions[step]
            past = self._past(step)
            facts = self._facts_at(at, past)
            if is_fitted and self._history.changes_base(self._positions[step - 1], at):
                is_fitted = False
            try:
                forecasts = self._forecast(model, past, step, self._seed(label, at), is_fitted)
                is_fitted = True
            except Exception as error:
                forecasts = self._failed(error, label, at)
                is_fitted = False
            for (leading, trailing), (value, details) in zip(facts, forecasts, strict=True):
                yield leading | {"model": label, "forecast": value} | details | trailing
            if self._options.progress:
                self._options.progress()

    def _share(self) -> list[int]:
        """Whole runs between respecifications, dealt in turn so that the shares cost the same."""
        count = len(self._positions)
        run = self._options.respecify_every or count
        share, shares = self._options.part
        return [step for step in range(count) if step // run % shares == share]

    def _past(self, step: int) -> Past:
        """Copies, so that a model can neither reach past the origin nor alter the data."""
        at, window = self._positions[step], self._options.window
        known = self._history.known(at)
        first = max(at + 1 - window, known.start) if window else known.start
        rows = slice(first, at + 1)
        return Past(known.y[rows].copy(), known.exog[rows].copy(), self._periods[step], self._leads)

    def _seed(self, label: str, at: int) -> int:
        options = self._options
        series = self._history.name if options.seed_name is None else options.seed_name
        model = "" if options.share_seed else label
        return derive_seed(options.seed, series, self._dates[at], model)

    def _forecast(
        self, model: Forecaster, past: Past, step: int, seed: int, is_fitted: bool
    ) -> list[Forecast]:
        if not is_fitted or _is_due(step, self._options.respecify_every):
            model.specify(past, self._horizons, seed)
        elif _is_due(step, self._options.refit_every):
            model.refit(past)
        return model.forecast(past, derive_seed(seed, "forecast"))

    def _failed(self, error: Exception, label: str, at: int) -> list[Forecast]:
        if self._options.errors == "raise":
            error.add_note(f"in model {label} for {self._history.name} at origin {self._dates[at]}")
            raise error
        failure = Forecast(np.nan, {"failure": f"{type(error).__name__}: {error}"})
        return [failure] * len(self._horizons)

    def _facts_at(self, at: int, past: Past) -> list[_Facts]:
        """For each horizon. They are noted before any model has had its hands on `past`."""
        if at not in self._facts:
            self._facts[at] = [self._fact(at, horizon, past) for horizon in self._horizons]
        return self._facts[at]

    def _fact(self, at: int, horizon: int, past: Past) -> _Facts:
        leading = {
            "series": self._history.name,
            "model": "",
            "origin": self._dates[at],
            "horizon": horizon,
            "date": self._dates[at + horizon],
            "forecast": np.nan,
            "actual": self._history.outcome(at, horizon),
        }
        trailing = {}
        if self._options.bounds:
            trailing = {"last": past.y[-1], "largest_change": largest_change(past.y, horizon)}
        return _Facts(leading | self._history.vintage(at), trailing)


def _is_due(step: int, every: int | None) -> bool:
    return every is not None and step % every == 0

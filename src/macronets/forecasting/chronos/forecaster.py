"""Chronos-2 as a forecaster."""

import os
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from pathlib import Path
from typing import ClassVar

import numpy as np

from macronets.arrays import FloatArray
from macronets.checks import require_at_least, require_one_of
from macronets.errors import InputError
from macronets.forecasting.chronos import weights
from macronets.forecasting.chronos.context import LEAST_VALUES, Context, paths
from macronets.forecasting.preprocessing.autoregression import has_unit_root
from macronets.forecasting.protocol import MISSING_INPUT, Forecast, Past
from macronets.foundation import NOT_REAL_TIME


@dataclass
class Chronos:
    """Amazon's foundation model Chronos-2, which forecasts without being fitted to the series.

    It needs the extra `foundation`. Its backtest is not real time: the weights have no dated
    vintages, and it was trained on the monthly series of the M4 competition, among others.

    Parameters
    ----------
    model
        A name on the Hugging Face Hub, or a folder with `config.json` and `model.safetensors`.
    context
        The most periods that the model sees, of which it can take 8,192. Its cost grows with them.
    differences
        Whether it sees the changes of the series, or its levels. By default a unit-root test
        decides whenever the model is specified, as in `compare`. Take any logs first.
    predictors
        Whether it sees the predictors' values up to the origin, as past covariates.

    Raises
    ------
    InputError
        If the extra is not installed, or the weights cannot be had.

    Notes
    -----
    Weights that are not in the Hub's local cache are downloaded when the forecaster is made, unless
    MACRONETS_OFFLINE forbids it. Each process loads them at its first forecast and keeps them
    apart from the forecaster, whose copies and pickles therefore stay small.

    A forecast is the model's median, or the last value plus the medians of the changes. It draws
    nothing, and runs on one thread of the processor. Gaps are masked. If the origin lies in one,
    the forecast starts from the last known value and looks that much further ahead.
    """

    model: str | os.PathLike[str] = weights.MODEL
    _: KW_ONLY
    context: int = 256
    differences: bool | None = None
    predictors: bool = True
    caveat: ClassVar[str] = NOT_REAL_TIME
    """What to say wherever its accuracy is shown."""

    def __post_init__(self) -> None:
        require_at_least(LEAST_VALUES, context=self.context)
        require_one_of((None, True, False), differences=self.differences)
        require_one_of((True, False), predictors=self.predictors)
        if not isinstance(self.model, str | os.PathLike):
            raise InputError(f"model must be a name or a folder, not {self.model!r}")
        folder = Path(self.model).expanduser()
        if folder.is_dir() or isinstance(self.model, os.PathLike):
            self.model = str(folder.absolute())  # a worker may run in another folder
        # Here a failure is reported once, and not by every worker at every origin.
        weights.folder_of(str(self.model))

    @property
    def reads_exog(self) -> bool:
        return self.predictors

    def specify(self, past: Past, horizons: Sequence[int], seed: int) -> None:
        self.horizons_ = tuple(horizons)
        self.differences_ = self._takes_changes(past.y)

    def refit(self, past: Past) -> None:
        pass

    def forecast(self, past: Past, seed: int) -> list[Forecast]:
        missing = int(np.argmax(~np.isnan(past.y[::-1])))  # periods since the last known value
        known = slice(len(past.y) - missing)
        exog = past.exog[known] if self.predictors else None
        context = Context.of(past.y[known], exog, self.context, self.differences_)
        if not context.is_enough:
            return [MISSING_INPUT] * len(self.horizons_)
        (path,) = paths(str(self.model), [context], missing + max(self.horizons_))
        return [Forecast(float(path[missing + horizon - 1]), {}) for horizon in self.horizons_]

    def _takes_changes(self, y: FloatArray) -> bool:
        if self.differences is not None:
            return self.differences
        if not Context.of(y, None, self.context, differences=True).is_enough:
            return False  # as where every other value is missing
        known = np.flatnonzero(~np.isnan(y))
        return has_unit_root(y[known[0] : known[-1] + 1])

"""From a series to what Chronos-2 sees of it, and from the model's output back to the series."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from macronets.arrays import FloatArray
from macronets.forecasting.chronos import network
from macronets.forecasting.preprocessing.gaps import spread

LEAST_VALUES = 3


@dataclass(frozen=True)
class Context:
    """The latest levels or changes of a series, and its predictors in the same periods.

    A gap stays NaN, which the model masks. So does a change into or out of a gap.
    """

    values: FloatArray
    predictors: FloatArray
    last: float | None  # the level from which forecast changes are summed

    @classmethod
    def of(cls, y: FloatArray, exog: FloatArray | None, length: int, differences: bool) -> Self:
        """At most `length` values. y ends with a known value, and `exog` has the same rows."""
        values = (np.diff(y) if differences else y)[-length:]
        values = values[np.argmax(~np.isnan(values)) :] if len(values) else values
        predictors = np.empty((len(values), 0)) if exog is None else exog[len(y) - len(values) :]
        return cls(values, predictors, y[-1] if differences else None)

    @property
    def is_enough(self) -> bool:
        """Whether there is something to forecast from."""
        return int(np.count_nonzero(~np.isnan(self.values))) >= LEAST_VALUES

    def given(self) -> dict[str, Any]:
        """As the library takes it. A predictor that has not moved is left out."""
        given: dict[str, Any] = {"target": _standardised(self.values)}
        moving = [column for column in self.predictors.T if spread(column)]
        if moving:
            given["past_covariates"] = {f"x{n}": _standardised(x) for n, x in enumerate(moving)}
        return given

    def levels(self, output: FloatArray) -> FloatArray:
        """The path of the series that the model's forecasts imply."""
        values: FloatArray = np.nanmean(self.values) + spread(self.values) * output
        return values if self.last is None else self.last + np.cumsum(values)


def paths(model: str, group: Sequence[Context], steps: int) -> list[FloatArray]:
    """Each series' next values, from one call in which they inform each other."""
    outputs = network.medians(model, [context.given() for context in group], steps)
    return [context.levels(output) for context, output in zip(group, outputs, strict=True)]


def _standardised(values: FloatArray) -> FloatArray:
    """The model does this too, but in single precision, which loses small moves of large values."""
    return np.asarray((values - np.nanmean(values)) / (spread(values) or 1.0))

"""One series' contest, in which a user's models may run and any model may lack forecasts."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from macronets.dates.periods import UNITS, frequency
from macronets.papers.lgnn.names import IN_WORDS, heading
from macronets.papers.lgnn.scores import errors_by_year, scored
from macronets.papers.lgnn.settings import Settings
from macronets.replication.application import OWN_FORECASTS, OwnModel
from macronets.replication.own_models import failures
from macronets.replication.results import Results
from macronets.statistics.accuracy import diebold_mariano, rmse
from macronets.statistics.result import HypothesisTest

NETWORK = "l2gnn"
LINEAR = "ar"
# A network without hidden units repeats the linear model, to within this share of its error.
_ROUNDING = 1e-6


@dataclass(frozen=True)
class Race:
    """The forecasts of one series.

    Parameters
    ----------
    frequency
        Its letter, such as "M".
    forecasts
        Those of the design's models and of the user's, for the dates that have an outcome.
    """

    key: str
    label: str
    frequency: str
    forecasts: pd.DataFrame
    own_models: Sequence[OwnModel]

    @property
    def unit(self) -> str:
        return UNITS[self.frequency]

    @cached_property
    def errors(self) -> pd.DataFrame:
        """By date and model, with NaN where there is no finite forecast."""
        errors = errors_by_year(self.forecasts).reindex(columns=self.models)
        return errors.where(np.isfinite(errors))

    @cached_property
    def designed(self) -> list[str]:
        """The design's models, the L²GNN first."""
        present = set(self.forecasts["model"])
        return [model for model in IN_WORDS if model in present]

    @property
    def rivals(self) -> list[str]:
        return [model for model in self.designed if not model.startswith(NETWORK)]

    @property
    def own(self) -> list[str]:
        return [model.key for model in self.own_models]

    @property
    def models(self) -> list[str]:
        return [*self.designed, *self.own]

    @property
    def dates(self) -> list[str]:
        return list(self.errors.index)

    @property
    def failures(self) -> Mapping[str, str]:
        """A sentence on each of the user's models that failed."""
        return failures(self.forecasts, self.own_models)

    def is_linear(self, model: str) -> bool:
        """Whether it is a network to which the BIC gave no hidden unit."""
        forms = self.forecasts.loc[self.forecasts["model"] == model, "form"]
        return model != LINEAR and bool((forms == "linear").any())

    def heading(self, model: str) -> str:
        """The model's name for a row or a legend."""
        own = {entered.key: entered.name for entered in self.own_models}
        return own.get(model) or heading(model)

    def count(self, model: str) -> int:
        """The dates for which the model has a forecast."""
        return int(self.errors[model].count())

    def shared(self, model: str, other: str) -> tuple[pd.Series, pd.Series]:
        """The errors of two models, on the dates that both forecast."""
        both = self.errors[model].notna() & self.errors[other].notna()
        return self.errors.loc[both, model], self.errors.loc[both, other]

    def ratio(self, model: str, other: str = LINEAR) -> float:
        """The one's RMSE over the other's on those dates, or NaN if there is none."""
        own, others = map(rmse, self.shared(model, other))
        return own / others if others > 0 else math.nan

    def wins(self, model: str) -> int:
        """On how many of those dates the L²GNN came nearer than the model."""
        own, networks = self.shared(model, NETWORK)
        return int((own.abs() > networks.abs()).sum())

    def test(self, model: str, other: str, power: int = 2) -> HypothesisTest:
        """Diebold and Mariano's on those dates. A positive statistic favours the other."""
        own, others = (errors.to_numpy() for errors in self.shared(model, other))
        if np.allclose(own, others, rtol=0, atol=_ROUNDING * rmse(others) if len(own) else 0):
            own = others
        return diebold_mariano(own, others, power=power, small_sample=True)


def races(results: Results[Settings]) -> list[Race]:
    """A race for each series that was forecast."""
    application = results.application
    if application.on_other_series:
        forecasts = results.frames["forecasts"]
        names = {subject.key: (subject.label, subject.series) for subject in application.subjects}
    else:
        forecasts = scored(results)
        is_simulated = results.settings.sunspots.simulated
        label = "a simulated series" if is_simulated else "the yearly sunspot number"
        names = {"sunspots": (label, "sunspots")}
    own = results.frames.get(OWN_FORECASTS, pd.DataFrame())
    if len(own):
        forecasts = pd.concat([forecasts, own], ignore_index=True)
    made = []
    for key, (label, series) in names.items():
        letter = frequency(results.data[series].index)
        rows = forecasts[forecasts["series"] == key]
        made.append(Race(key, label, letter, rows, application.models))
    return made

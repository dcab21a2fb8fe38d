"""The paper's jobs on one of the user's indices, and the jobs of the user's models."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from macronets.errors import InputError
from macronets.forecasting.protocol import Forecast, Forecaster, Past
from macronets.papers.mcnelis_mcadam import experiment
from macronets.papers.mcnelis_mcadam.applied.request import Request
from macronets.papers.mcnelis_mcadam.applied.sample import sample_of
from macronets.papers.mcnelis_mcadam.design import Data, IndexDesign
from macronets.papers.mcnelis_mcadam.phillips import PhillipsCurve, as_past
from macronets.papers.mcnelis_mcadam.settings import Diagnostics, Thick
from macronets.replication.application import OWN_FORECASTS, OwnModel
from macronets.replication.own_models import entrant, with_failures
from macronets.replication.tasks import Frames
from macronets.seeds import derive_seed


def _under_own_names(frames: Frames, request: Request) -> Frames:
    """The paper's jobs ran under the names that seed them."""
    names = {"index": request.key, "series": request.series[0]}
    return {
        name: frame.assign(**{column: own for column, own in names.items() if column in frame})
        for name, frame in frames.items()
    }


def benchmarks(data: Data, seed: int, request: Request, horizon: int) -> Frames:
    sample = sample_of(request, data)
    frames = experiment.benchmarks(sample.data, seed, [sample.design(horizon)])
    return _under_own_names(frames, request)


def networks(
    data: Data, seed: int, request: Request, horizon: int, thick: Thick, every: int
) -> Frames:
    sample = sample_of(request, data)
    plotted = sample.split if horizon == 1 else None
    frames = experiment.networks(sample.data, seed, sample.design(horizon), thick, every, plotted)
    return _under_own_names(frames, request)


def fits(
    data: Data,
    seed: int,
    request: Request,
    horizon: int,
    thick: Thick,
    asked: Diagnostics,
    draws: int,
) -> Frames:
    sample = sample_of(request, data)
    designs = [sample.design(horizon, whole=True)]
    frames = experiment.fits(sample.data, seed, designs, thick, asked, draws)
    return _under_own_names(frames, request)


def own(data: Data, seed: int, request: Request, horizon: int, model: OwnModel) -> Frames:
    sample = sample_of(request, data)
    frames = own_on_papers(sample.data, seed, sample.design(horizon), model)
    return _under_own_names(frames, request)


@dataclass
class _OnInflation:
    """A user's forecaster, on twelve-month inflation from its first value or within the window."""

    forecaster: Forecaster
    design: IndexDesign

    def _seen(self, past: Past) -> Past:
        first = int(np.argmax(np.isfinite(past.y)))
        if window := self.design.curve.get("window"):
            reach = self.design.model().reach(self.design.horizon)
            first = max(first, len(past.y) - window - reach)
        return Past(past.y[first:], past.exog[first:], past.origin, past.leads)

    def specify(self, past: Past, horizons: Sequence[int], seed: int) -> None:
        if self.design.step:
            raise InputError("a planted threshold reaches only a regressor's target")
        self.forecaster.specify(self._seen(past), horizons, seed)

    def refit(self, past: Past) -> None:
        self.forecaster.refit(self._seen(past))

    def forecast(self, past: Past, seed: int) -> list[Forecast]:
        return self.forecaster.forecast(self._seen(past), seed)


def _entered(model: OwnModel, design: IndexDesign) -> Forecaster:
    curves: list[PhillipsCurve] = []

    def as_curve(regressor: object) -> PhillipsCurve:
        curves.append(design.model(regressor))
        return curves[0]

    guarded = entrant(model, as_curve)
    return guarded if curves else _OnInflation(guarded, design)


def own_on_papers(data: Data, seed: int, design: IndexDesign, model: OwnModel) -> Frames:
    """A user's model at the linear model's origins, scored on twelve-month inflation as that is.

    A regressor takes the place of least squares in the Phillips curve.
    """
    (design,) = experiment.available([design], data)
    variables = design.variables(data)
    origins = design.origins(variables)
    models = {model.key: _entered(model, design)}
    seed = derive_seed(seed, design.horizon)
    run = design.backtest(variables, models, origins, seed=seed, errors="record")
    if run.empty:
        return {}
    _, bases = design.model().inputs(as_past(variables), design.horizon)
    run = run.assign(base=bases[variables.index.get_indexer(origins)])
    return {OWN_FORECASTS: with_failures(run)}

"""The jobs: the paper's experiment on other series, and a user's models on any.

The seeds depend on the origin and the model, and not on a series' name. So a copy of the paper's
series gets the paper's numbers.
"""

from functools import partial

import pandas as pd

from macronets.forecasting.forecasters import Direct
from macronets.papers.chen_racine_swanson import experiment
from macronets.papers.chen_racine_swanson.applied.sample import Prepared, prepare
from macronets.papers.chen_racine_swanson.experiment import Data
from macronets.papers.chen_racine_swanson.settings import Pretests, Sample, Search
from macronets.replication.application import OWN_FORECASTS, Application, OwnModel, Subject
from macronets.replication.own_models import entrant, with_failures
from macronets.replication.tasks import Frames


def forecasts(
    data: Data,
    seed: int,
    sample: Sample,
    application: Application,
    subject: Subject,
    search: Search,
    part: tuple[int, int],
) -> Frames:
    """The models of Table 1, at a share of the subject's origins."""
    own = prepare(sample, search.max_lags, application, subject, data)
    frames = experiment.forecasts(own.data, seed, own.sample, search, "mean", part)
    return {"forecasts": _of_subject(frames["forecasts"], subject, own)}


def pretests(
    data: Data,
    seed: int,
    sample: Sample,
    application: Application,
    subject: Subject,
    max_lags: int,
    lags: Pretests,
) -> Frames:
    """The paper's tests of the subject's series and its linear model."""
    own = prepare(sample, max_lags, application, subject, data)
    frames = experiment.pretests(own.data, seed, own.sample, max_lags, lags)
    return {name: frame.assign(series=subject.key) for name, frame in frames.items()}


def own_forecasts(data: Data, seed: int, sample: Sample, max_lags: int, model: OwnModel) -> Frames:
    """A user's model. A regressor gets all the lags, since no criterion can count its size."""
    forecaster = entrant(model, partial(Direct, lags=max_lags, exog_lags=max_lags))
    run = experiment.race(data, seed, sample, {model.key: forecaster}, errors="record")
    return {OWN_FORECASTS: with_failures(run).assign(variant="mean")}


def own_forecasts_of(
    data: Data,
    seed: int,
    sample: Sample,
    application: Application,
    subject: Subject,
    max_lags: int,
    model: OwnModel,
) -> Frames:
    """The same on a subject's series."""
    own = prepare(sample, max_lags, application, subject, data)
    frames = own_forecasts(own.data, seed, own.sample, max_lags, model)
    return {OWN_FORECASTS: _of_subject(frames[OWN_FORECASTS], subject, own)}


def _of_subject(run: pd.DataFrame, subject: Subject, own: Prepared) -> pd.DataFrame:
    actual = run["actual"].mask(run["date"].isin(own.unscored))
    return run.assign(series=subject.key, actual=actual)

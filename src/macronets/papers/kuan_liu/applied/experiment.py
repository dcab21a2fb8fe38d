"""The paper's three jobs, on one of a user's series."""

from macronets.papers.kuan_liu.applied.sample import Window, window_of
from macronets.papers.kuan_liu.applied.sampling import Sampling
from macronets.papers.kuan_liu.benchmarks import linear_models
from macronets.papers.kuan_liu.experiment import Frames, named_networks, selected_networks
from macronets.papers.kuan_liu.sample import Data
from macronets.papers.kuan_liu.settings import Arma, Named, Networks
from macronets.replication.application import Subject


def _labelled(window: Window, frames: Frames) -> Frames:
    return {name: window.labelled(frame) for name, frame in frames.items()}


def run_networks(
    data: Data, seed: int, subject: Subject, sampling: Sampling, networks: Networks
) -> Frames:
    """The search, and the forecasts of the networks that it selects."""
    window = window_of(subject, data, sampling)
    series = [(window.code, window.changes, None)]
    return _labelled(window, selected_networks(series, seed, window.test_days, networks))


def run_named(
    data: Data,
    seed: int,
    subject: Subject,
    sampling: Sampling,
    networks: Networks,
    named: list[Named],
) -> Frames:
    """Nothing, unless the series is a copy of one of the paper's on its dates."""
    window = window_of(subject, data, sampling)
    series = [(window.code, window.changes, None)]
    return _labelled(window, named_networks(series, seed, window.test_days, networks, named))


def run_arma(data: Data, seed: int, subject: Subject, sampling: Sampling, arma: Arma) -> Frames:
    """The random walk and the other linear models."""
    window = window_of(subject, data, sampling)
    series = [(window.code, window.changes)]
    return _labelled(window, linear_models(series, seed, window.test_days, arma))

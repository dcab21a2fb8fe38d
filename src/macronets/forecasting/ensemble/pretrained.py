"""The networks that ship with the package, and what they see of a series.

They were trained on simulated series alone, as pretraining.py describes. A change to their inputs,
here or in `Sample`, calls for new weights: run `python tools/pretrain.py`.
"""

from functools import cache
from importlib.resources import files
from io import BytesIO

import numpy as np

from macronets.arrays import FloatArray
from macronets.forecasting.ensemble.quantile_network import MEDIAN, QuantileNetwork
from macronets.forecasting.preprocessing.gaps import trailing_means, weighted_sum
from macronets.forecasting.preprocessing.sample import (
    MONTHLY,
    QUARTERLY,
    SLOW,
    Pace,
    Sample,
    growth,
)

WEIGHTS = "weights.npz"
PACES = {MONTHLY: "monthly", QUARTERLY: "quarterly", SLOW: "yearly"}
_SMOOTHERS = (0.5, 0.9, 0.975, 0.99)  # decays a month
_MEAN_YEARS = np.array([1, 3, 10])


def array_name(pace: Pace, linear: bool, place: int | str = "") -> str:
    """Where one of a network's parts lies in the file of weights."""
    return f"{PACES[pace]}_{'linear' if linear else 'network'}_{place}"


@cache
def pretrained(pace: Pace, linear: bool = False) -> QuantileNetwork:
    """The network for series of this pace, or its twin without hidden units."""
    content = files("macronets.forecasting.ensemble").joinpath(WEIGHTS).read_bytes()
    with np.load(BytesIO(content)) as arrays:
        count = sum(name.startswith(array_name(pace, linear)) for name in arrays)
        parts = [arrays[array_name(pace, linear, place)].astype(float) for place in range(count)]
    return QuantileNetwork.of(parts)


def signed_inputs(sample: Sample) -> FloatArray:
    """The sample's own, the drift so far, the last year's slope, and where the level stands."""
    changes, year = sample.changes, sample.pace.year
    level, spans = np.nancumsum(changes), _MEAN_YEARS * year
    decade_drift, drift = trailing_means(changes, [10 * year, len(changes)]).T
    # A slope from this year's mean and last year's is proof against noise and leftover seasons.
    one_year, two_years = trailing_means(level, [year, 2 * year]).T
    slope = 2 * (one_year - two_years) / year
    # The level against smoothed paths that follow the drift, and against its plain means.
    decays = np.array([sample.pace.decay(monthly) for monthly in _SMOOTHERS])
    moved = weighted_sum(np.nan_to_num(changes)[:, None], decays)
    drifted = weighted_sum(~np.isnan(changes)[:, None], decays) * decade_drift[:, None]
    above_paths = (moved - drifted) * np.sqrt(1 - decays**2)
    above_means = (level[:, None] - trailing_means(level, spans)) / (2 * np.sqrt(spans))
    further = sample.scaled(np.column_stack([drift, slope, above_paths, above_means]))
    return np.hstack([sample.signed, np.arcsinh(further)])


def half_widths(sample: Sample, horizon: int, linear: bool = False) -> FloatArray:
    """How far the network's intervals reach from its median, at the end of the sample.

    By step, by level (80% and 95%) and by side (below and above), in the units of the series. The
    steps end at the horizon, or at the network's last.
    """
    network = pretrained(sample.pace, linear)
    quantiles = network.quantiles(signed_inputs(sample)[-1:], sample.unsigned[-1:])[0, :, :horizon]
    distances = np.abs(quantiles - quantiles[MEDIAN]) * sample.scale[-1]
    distances *= growth(distances.shape[1])
    return np.stack([distances[MEDIAN - 1 :: -1].T, distances[MEDIAN + 1 :].T], axis=2)

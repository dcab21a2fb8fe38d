"""The ensemble's intervals: halfway between those of its past errors and the network's."""

import numpy as np

from macronets.forecasting.ensemble.pretrained import half_widths
from macronets.forecasting.intervals import Fan
from macronets.forecasting.preprocessing.sample import Sample

# Where the two differ more than fourfold, the series is unlike those that the network knows.
_MOST_STRETCH = 2.0
_ENOUGH_ERRORS = 20  # at a horizon. With fewer, the network's width counts for more
_MANY_ERRORS = 120  # with more, it counts for less


def blended(fan: Fan, sample: Sample, linear: bool = False) -> Fan:
    """On each side, the geometric mean of the fan's half-width and the pretrained network's.

    A series' own errors are few and overlap, while the network knows what such series can do. A
    handful of errors can give an absurd width, so the mean then leans towards the network's. With
    many it leans away, since the network expects a storm to pass sooner than those of prices do.

    Beyond its last horizon, the fan is stretched as it is at that one. The network sees no
    predictors, so its intervals do not suit a forecast that has them.
    """
    networks = half_widths(sample, len(fan.path), linear)
    networks *= fan.relief[: len(networks), None, None]  # the network sees no seasons
    ratios = networks / fan.widths()[: len(networks), :, None]
    halfway = np.sqrt(ratios).clip(1 / _MOST_STRETCH, _MOST_STRETCH)
    counts = np.isfinite(fan.errors[:, : len(networks)]).sum(axis=0)
    trust = np.minimum(counts / _ENOUGH_ERRORS, 1)[:, None, None]
    stretch = halfway**trust * ratios ** (1 - trust)
    stretch **= (_MANY_ERRORS / counts.clip(_MANY_ERRORS))[:, None, None]
    steps = np.arange(len(fan.path)).clip(max=len(networks) - 1)
    return fan._replace(stretch=stretch[steps])

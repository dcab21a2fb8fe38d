"""How much each member of the ensemble counts."""

from collections.abc import Collection

import numpy as np

from macronets.arrays import FloatArray
from macronets.forecasting.ensemble.members import EVERY_ROW, AutoregressiveMember, Inputs, Member
from macronets.forecasting.preprocessing.sample import CLIP, growth

_NETWORKS = 2.0  # their weight on a long series, where each other member has 1
_SHORT = 80  # with so many values, the networks weigh as much as the three other members together
_TOLERATED = 3.0  # times the best member's squared error, up to which a member keeps its weight
_TOLERATED_IF_STATIONARY = 1.25  # where the past is a fair sample of the future, as in a cycle


def weights(members: Collection[Member], inputs: Inputs) -> FloatArray:
    """A row for each member and a column for each horizon, which adds up to one.

    Fixed weights are hard to beat, since errors in the sample say little of those to come. So a
    member loses weight only where it plainly does not fit, as Theta does not fit a smooth trend.
    """
    if len(members) == 1:
        return np.ones((1, inputs.horizon))
    # The networks share one place in the mean, and a larger one if the series is short.
    shares = np.array([getattr(member, "share", 0.0) for member in members])
    place = (_NETWORKS + _SHORT / len(inputs.sample.y)) / (shares.sum() or 1.0)
    found = np.where(shares > 0, place * shares, 1.0)[:, None] * np.ones(inputs.horizon)
    losses = np.array([_loss(member, inputs) for member in members])
    if inputs.predictors.size:
        # A strong predictor leaves little noise, and the members that shrink then fall short.
        # All but the AR do so alike, and would outvote it under plain inverse losses.
        found /= (losses / losses.min(axis=0)) ** 2
    else:
        totals = losses.sum(axis=1, keepdims=True)
        tolerated = _TOLERATED_IF_STATIONARY if inputs.stationary else _TOLERATED
        found *= np.minimum(tolerated * totals.min() / totals, 1) ** 2
    return np.asarray(found / found.sum(axis=0))


def _loss(member: Member, inputs: Inputs) -> FloatArray:
    """The mean squared scaled error at each horizon, for weights as in Bates and Granger (1969).

    Least squares is charged for its coefficients, as in Akaike's final prediction error.
    """
    made = inputs.sample.scaled(member.predict(inputs, EVERY_ROW)) / growth(inputs.horizon)
    squares = ((inputs.targets - made) ** 2).clip(max=CLIP**2)
    rows = (~np.isnan(squares)).sum(axis=0)
    free = (member.coefficients != 0).sum(axis=0) if isinstance(member, AutoregressiveMember) else 0
    return np.asarray(
        (np.nansum(squares, axis=0) + 1e-9) * (1 + 2 * free / (rows - free).clip(1)) / rows.clip(1)
    )

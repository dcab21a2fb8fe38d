"""Whether the predictors helped: the direct AR and the ensemble, each against itself without them.

The recursive `ar` would not do for this, since it differs in method as well as in inputs.
"""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import pandas as pd

from macronets.comparison.candidates import AR, DIRECT_AR, name_of
from macronets.comparison.design import Design
from macronets.comparison.pairs import Pair, Pairs
from macronets.comparison.race import Race
from macronets.comparison.screening import screened, within_bounds
from macronets.comparison.verdict import LEAST_GAIN, LEVEL
from macronets.dates.periods import labels
from macronets.forecasting.ensemble.forecasters import Ensemble
from macronets.inputs.predictors import Predictors

_WITHOUT = " without predictors"


class Gain(NamedTuple):
    """The sentence, whether they helped significantly, and the pairs behind both."""

    sentence: str
    helped: bool
    pairs: Pairs


def without_predictors(race: Race) -> Race:
    """The same origins and settings, for the two models and the AR that screens them."""
    design = race.design
    none = Predictors((), design.y.index)
    target = replace(design.series, predictors=none, factors=0)
    names = [AR, DIRECT_AR, name_of(Ensemble, race.models)]
    return race._replace(
        design=replace(design, exog=None, target=target),
        models={name: model for name, model in race.models.items() if name in names},
    )


def gain(race: Race, errors: Mapping[int, pd.DataFrame], raw_without: pd.DataFrame) -> Gain:
    """`errors` are those with the predictors, by horizon and the position of the origin.

    They helped if either model gains at least 1% at the longest horizon or at one step, and a
    one-sided Diebold-Mariano test rejects at 5% divided by the number of these tests. The cost of
    estimating more coefficients counts against the predictors, as it does in use.
    """
    design = race.design
    models = without_predictors(race).models
    frame = within_bounds(screened(raw_without, models), design)
    rows = pd.Index(labels(design.y.index)).get_indexer(frame["origin"])
    missed = (frame["actual"] - frame["forecast"]).set_axis(rows)
    pairs = {}
    for name in [name for name in models if name != AR and name in errors[1]]:
        for horizon, table in errors.items():
            without = missed[((frame["model"] == name) & (frame["horizon"] == horizon)).to_numpy()]
            pair = Pair.of(table[name], without, horizon, is_supplied=False)
            pairs[name, name + _WITHOUT, horizon] = pair
    return Gain(*_finding(design, pairs), pairs)


def _finding(design: Design, pairs: Pairs) -> tuple[str, bool]:
    judged = {key: p for key, p in pairs.items() if key[2] in (design.horizon, 1) and p.dates}
    if not judged:
        return "Whether the predictors helped is unknown, as the models failed.", False
    gains = {key: pair for key, pair in judged.items() if pair.ratio <= 1 - LEAST_GAIN}
    proven = [key for key, pair in gains.items() if pair.pvalue("greater") < LEVEL / len(judged)]
    horizon = max(key[2] for key in proven or gains or judged)
    changes = [_change(key[0], pair) for key, pair in judged.items() if key[2] == horizon]
    effect = f"with them the RMSE {design.steps(horizon)} ahead is {' and '.join(changes)}"
    if proven:
        names = " and ".join(key[0] for key in proven if key[2] == horizon)
        return f"The predictors helped: {effect}, which is significant for {names}.", True
    if not gains:
        return f"The predictors did not help: {effect}.", False
    is_tested = any(pair.is_testable for key, pair in gains.items() if key[2] == horizon)
    doubt = "which could be chance" if is_tested else "on too few origins for a test"
    return f"The predictors did not clearly help: {effect}, {doubt}.", False


def _change(name: str, pair: Pair) -> str:
    return f"{abs(1 - pair.ratio):.1%} {'lower' if pair.ratio < 1 else 'higher'} for {name}"

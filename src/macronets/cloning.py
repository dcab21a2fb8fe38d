"""Unfitted, seeded copies of any scikit-learn estimator."""

import copy
from collections.abc import Callable
from typing import Any

from sklearn.base import clone


def _seeder(template: Any) -> Callable[[Any, int | None], Any]:
    """What sets every `random_state`, however deeply nested, of the template or a copy of it."""
    parameters = template.get_params() if hasattr(template, "get_params") else {}
    states = [name for name in parameters if name.split("__")[-1] == "random_state"]
    nested = [name for name in states if name != "random_state"]

    def seeded(model: Any, seed: int | None) -> Any:
        if seed is None:
            return model
        if len(nested) < len(states):
            model.random_state = seed
        return model.set_params(**dict.fromkeys(nested, seed)) if nested else model

    return seeded


def seeded_clone(estimator: Any, seed: int | None) -> Any:
    """An unfitted copy in which every `random_state` is the seed."""
    model = clone(estimator, safe=False)
    return _seeder(model)(model, seed)


def seeded_clones(estimator: Any) -> Callable[[int | None], Any]:
    """From a seed to a `seeded_clone`.

    The estimator is inspected once, since that can cost more than a small fit.
    """
    template = clone(estimator, safe=False)
    seeded = _seeder(template)
    return lambda seed: seeded(copy.deepcopy(template), seed)

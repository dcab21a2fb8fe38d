"""Unfitted, seeded copies of any scikit-learn estimator."""

import copy
from collections.abc import Callable
from typing import Any

from sklearn.base import clone


def seeded_clones(estimator: Any) -> Callable[[int | None], Any]:
    """From a seed to a copy in which every `random_state`, however deeply nested, is that seed.

    The estimator is inspected once, since that can cost more than a small fit.
    """
    template = clone(estimator, safe=False)
    parameters = template.get_params() if hasattr(template, "get_params") else {}
    states = [name for name in parameters if name.split("__")[-1] == "random_state"]
    nested = [name for name in states if name != "random_state"]

    def fresh(seed: int | None) -> Any:
        model = copy.deepcopy(template)
        if seed is None:
            return model
        if len(nested) < len(states):
            model.random_state = seed
        return model.set_params(**dict.fromkeys(nested, seed)) if nested else model

    return fresh


def seeded_clone(estimator: Any, seed: int | None) -> Any:
    """One of `seeded_clones`."""
    return seeded_clones(estimator)(seed)

"""Lags and hidden units by predictive stochastic complexity."""

from collections.abc import Iterable, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np
from sklearn.utils import check_random_state

from macronets.arrays import FloatArray
from macronets.checks import require_at_least
from macronets.errors import InputError
from macronets.models.base import Details, Regressor
from macronets.models.two_step import FeedforwardNetwork, errors_to_skip
from macronets.seeds import derive_seed


class Candidate(NamedTuple):
    """A network's PSC and size. Candidates sort by PSC, and the simpler one wins a tie."""

    psc: float
    lags: int
    hidden_units: int


class PSCSearch(Regressor):
    """The two-step procedure of Kuan and Liu (1995, section 3.3), with its choice of network.

    Every candidate gets one Newton pass and is judged on the same rows. Only the one with the
    lowest PSC goes on to nonlinear least squares.

    Parameters
    ----------
    estimator
        A `FeedforwardNetwork`, the default, or an `ElmanNetwork`.
    lags
        The numbers of leading columns of X to try, so the shortest lag must come first. By default
        every number from one to all.
    hidden_units
        The numbers of hidden units to try.
    random_state
        Seeds every fit, in place of the estimator's own.

    Attributes
    ----------
    ranking_
        Each candidate's (psc, lags, hidden_units), best first.
    lags_, hidden_units_, psc_, estimator_
        The best candidate, and the network fitted for it.
    """

    def __init__(
        self,
        estimator: FeedforwardNetwork | None = None,
        lags: Sequence[int] | None = None,
        hidden_units: Sequence[int] = (2, 3, 4, 5, 6),
        random_state: int | None = None,
    ) -> None:
        self.estimator = estimator
        self.lags = lags
        self.hidden_units = hidden_units
        self.random_state = random_state

    @property
    def sequential(self) -> bool:
        """Whether the model carries a state from row to row."""
        return bool(getattr(self.estimator, "sequential", False))

    def _fit(self, X: FloatArray, y: FloatArray) -> None:
        template = FeedforwardNetwork() if self.estimator is None else self.estimator
        if not isinstance(template, FeedforwardNetwork):
            raise InputError(
                f"estimator must be a FeedforwardNetwork or an ElmanNetwork, not {template!r}"
            )
        orders = _sizes("lags", range(1, X.shape[1] + 1) if self.lags is None else self.lags)
        if orders[-1] > X.shape[1]:
            raise InputError(f"{orders[-1]} lags need as many columns; X has {X.shape[1]}")
        settings = template.get_params()
        state = template.random_state if self.random_state is None else self.random_state
        seed = int(check_random_state(state).randint(2**31))

        def network(lags: int, units: int, **changes: object) -> FeedforwardNetwork:
            own = {"hidden_units": units, "random_state": derive_seed(seed, lags, units)}
            return type(template)(**(settings | own | changes)).fit(X[:, :lags], y)

        skipped = errors_to_skip(template.burn_in, len(y), orders[-1])
        self.ranking_ = sorted(
            Candidate(network(lags, units, burn_in=skipped, refine=False).psc_, lags, units)
            for lags, units in product(orders, _sizes("hidden_units", self.hidden_units))
        )
        self.psc_, self.lags_, self.hidden_units_ = self.ranking_[0]
        self.estimator_ = network(self.lags_, self.hidden_units_, burn_in=skipped)
        self.n_parameters_ = self.estimator_.n_parameters_

    def _refit(self, X: FloatArray, y: FloatArray) -> None:
        self.estimator_.refit(X[:, : self.lags_], y)

    def _predict(self, X: FloatArray) -> FloatArray:
        return self.estimator_.predict(X[:, : self.lags_])

    def details(self, X: FloatArray) -> Details:
        """The size of the chosen network and its PSC."""
        return self.estimator_.details(X[:, : self.lags_])

    def _facts(self) -> dict[str, object]:
        best = (f"{c.psc:.6g} ({c.lags}, {c.hidden_units})" for c in self.ranking_[:3])
        return {
            "candidates": len(self.ranking_),
            "lowest PSC (lags, units)": ", ".join(best),
            "model": self.estimator_.summary(),
        }


def _sizes(name: str, values: Iterable[int]) -> list[int]:
    sizes = list(values) if np.iterable(values) else []
    if not sizes:
        raise InputError(f"{name} must list one or more sizes to try, not {values!r}")
    for size in sizes:
        require_at_least(1, **{name: size})
    return sorted({int(size) for size in sizes})

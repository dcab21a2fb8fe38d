"""Compiling the models of `compare` ahead of time."""

from macronets.api.compare import compare
from macronets.comparison.candidates import CANDIDATES
from macronets.comparison.design import LEAST_ORIGINS
from macronets.data.embedded import embedded_series

_MONTHS = 300


def warm_up(cores: int | None = None) -> None:
    """Run every model on a short comparison, which leaves its machine code on disk.

    Two steps ahead and a refit between the origins reach the kernels that iterate a model and
    those that estimate it again.
    """
    prices = embedded_series("usa_cpi").iloc[-_MONTHS:]
    compare(
        prices,
        horizon=2,
        transform="log",
        models=list(CANDIDATES),
        origins=LEAST_ORIGINS,
        cores=cores,
    )

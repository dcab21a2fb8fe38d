"""Whether the models of a comparison have still to be compiled, and how long that takes."""

from collections.abc import Callable, Collection
from typing import Any, NamedTuple

from joblib import cpu_count

from macronets.numerics import gates, hybrid, perceptron, sieve_descent, tree_search
from macronets.numerics.jit import is_compiled


class Compilation(NamedTuple):
    """A family's slowest kernel, and the seconds that all of its kernels take on a recent core."""

    kernel: Callable[..., Any]
    seconds: float


# From the slowest family down.
COMPILATIONS = {
    "pool": Compilation(tree_search.terminal_models, 15),
    "genetic": Compilation(hybrid.search, 15),
    "sieve": Compilation(sieve_descent.descend, 10),
    "two-step": Compilation(perceptron.fit, 10),
    "gated": Compilation(gates.fit, 10),
}
_ROUNDED_TO = 5  # seconds


def notice_of_compiling(families: Collection[str], cores: int | None) -> str | None:
    """What to tell the user before these families run, unless their machine code is on disk."""
    seconds = [
        compilation.seconds
        for family, compilation in COMPILATIONS.items()
        if family in families and not is_compiled(compilation.kernel)
    ]
    if not seconds:
        return None
    # Each family compiles on one core.
    wait = max(sum(seconds) / (cores or cpu_count()), max(seconds))
    about = _ROUNDED_TO * max(round(wait / _ROUNDED_TO), 1)
    return f"Compiling the models, which happens only once and takes about {about} seconds."

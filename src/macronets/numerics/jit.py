"""The decorators that compile kernels."""

from collections.abc import Callable, Hashable
from functools import wraps
from inspect import unwrap
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.extending import overload

from macronets.numerics import kernel_cache

Function = TypeVar("Function", bound=Callable[..., Any])

# Reordering sums lets LLVM vectorise them. NaN and infinity keep their meaning.
_OPTIONS: dict[str, Any] = {
    "fastmath": {"reassoc", "contract", "nsz", "arcp"},
    "error_model": "numpy",
}
_CALLED_FROM_PYTHON = _OPTIONS | {"nogil": True}
# numba compiles a callee alone, and optimises it again inside each caller. With sums reordered,
# these copies round differently. They share a name, so a call would run whichever the process had
# met first, and that depends on what it has compiled and loaded. Inlining leaves no such call.
_CALLED_FROM_KERNELS = _OPTIONS | {"forceinline": True}


def _kinds(values: tuple[Any, ...]) -> Hashable:
    """All that their types depend on. `numba.typeof` is too slow to ask at each call."""
    kinds: list[object] = []
    for value in values:
        kind = type(value)
        if kind is float or kind is int:
            kinds.append(kind)
        elif isinstance(value, np.ndarray):
            kinds.append((value.dtype, value.ndim, value.flags.num))
        elif isinstance(value, tuple):
            kinds.append((kind, _kinds(value)))
        else:
            kinds.append(kind)
    return tuple(kinds)


def _first_call(
    function: Callable[..., Any], signature: tuple[Any, ...], arguments: tuple[Any, ...]
) -> tuple[Any, Any]:
    """Load or compile a kernel, and run it. Returns numba's dispatcher and the result."""
    uncached = numba.njit(**_CALLED_FROM_PYTHON)(function)
    if not function.__module__.startswith("macronets."):  # only our code has a fingerprint
        return uncached, uncached(*arguments)
    entry = kernel_cache.Entry(function, signature)
    dispatcher = entry.dispatcher(_CALLED_FROM_PYTHON)
    try:
        result = dispatcher(*arguments)
    except OSError:
        # No kernel raises this, so ours has not run. If it was the saving that failed, as on a full
        # disk, the dispatcher has kept the code.
        dispatcher = dispatcher if dispatcher.signatures else uncached
        return dispatcher, dispatcher(*arguments)
    entry.seal()
    return dispatcher, result


def kernel(function: Function) -> Function:
    """Compile on first use, and keep the machine code on disk.

    Python passes it numbers, arrays and tuples of them, by position. Another kernel may also
    pass it kernels.
    """
    by_signature: dict[Hashable, Any] = {}
    by_kinds: dict[Hashable, Any] = {}

    @wraps(function)
    def call(*arguments: Any) -> Any:
        kinds = _kinds(arguments)
        if dispatcher := by_kinds.get(kinds):
            return dispatcher(*arguments)
        signature = tuple(map(numba.typeof, arguments))
        if dispatcher := by_signature.get(signature):
            result = dispatcher(*arguments)
        else:
            dispatcher, result = _first_call(function, signature, arguments)
        by_kinds[kinds] = by_signature[signature] = dispatcher
        return result

    overload(call, jit_options=_CALLED_FROM_KERNELS, strict=False)(lambda *types: function)
    return cast(Function, call)


def inlined(function: Function) -> Function:
    """A large part of one kernel, which numba pastes in before it compiles anything.

    A callee that is a `kernel` goes through LLVM alone and then again with its caller, so this
    compiles sooner where there is one call. Python can call it too, but nothing is kept on disk.
    """
    return cast(Function, numba.njit(inline="always", **_CALLED_FROM_KERNELS)(function))


def is_compiled(function: Callable[..., Any]) -> bool:
    """Whether undamaged machine code is on disk for a kernel that Python calls."""
    return kernel_cache.holds(unwrap(function))

"""Work for joblib's processes, or for whichever backend the user has set, such as Dask."""

import sys
from collections.abc import Callable, Generator, Iterable
from contextlib import closing
from functools import lru_cache
from typing import Any, TypeVar

from threadpoolctl import ThreadpoolController

from macronets.comparison.signals import uninterrupted

Result = TypeVar("Result")


@lru_cache(maxsize=1)
def _thread_pools(modules: int) -> Any:
    """The search for them is slow, and only an import can add one."""
    return ThreadpoolController()


def _on_one_thread(function: Callable[..., Result], arguments: tuple[Any, ...]) -> Result:
    with _thread_pools(len(sys.modules)).limit(limits=1):
        return function(*arguments)


def in_workers(
    function: Callable[..., Result], calls: Iterable[tuple[Any, ...]], cores: int | None
) -> Generator[Result, None, None]:
    """The result of each call, in order. One core means this process, and None means all."""
    if cores == 1:
        yield from (_on_one_thread(function, arguments) for arguments in calls)
        return
    from joblib import Parallel, delayed

    pool = Parallel(cores or -1, return_as="generator", batch_size=1, max_nbytes=None)
    # The workers start here. Ctrl-C then reaches this process alone, which ends them.
    with uninterrupted():
        results = pool(delayed(_on_one_thread)(function, arguments) for arguments in calls)
    with closing(results):
        yield from results

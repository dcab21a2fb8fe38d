"""Work for joblib's processes, or for whichever backend the user has set, such as Dask."""

import os
import sys
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from functools import cache, lru_cache
from typing import Any, TypeVar

from joblib import Parallel, delayed
from threadpoolctl import ThreadpoolController

from macronets.signals import uninterrupted

Result = TypeVar("Result")
_WATCH_SECONDS = 0.5


@contextmanager
def in_workers(
    function: Callable[..., Result], calls: Sequence[tuple[Any, ...]], cores: int | None
) -> Iterator[Iterator[Result]]:
    """The result of each call, in order. One core means this process, and None means all."""
    if cores == 1:
        yield (_on_one_thread(function, arguments) for arguments in calls)
        return
    pool = Parallel(cores or -1, return_as="generator", batch_size=1, max_nbytes=None)
    tasks = (delayed(_in_worker)(os.getpid(), function, arguments) for arguments in calls)
    # The workers start here. Ctrl-C then reaches this process alone, which ends them.
    with uninterrupted():
        results = pool(tasks)
    with closing(results):
        yield results


def _in_worker(caller: int, function: Callable[..., Result], arguments: tuple[Any, ...]) -> Result:
    if os.getppid() == caller:
        _end_with(caller)
    return _on_one_thread(function, arguments)


@cache
def _end_with(parent: int) -> None:
    """A worker whose parent was killed would otherwise wait minutes for its next task."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(_WATCH_SECONDS)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


def _on_one_thread(function: Callable[..., Result], arguments: tuple[Any, ...]) -> Result:
    with _thread_pools(len(sys.modules)).limit(limits=1):
        return function(*arguments)


@lru_cache(maxsize=1)
def _thread_pools(modules: int) -> Any:
    """The search for them is slow, and only an import can add one."""
    return ThreadpoolController()

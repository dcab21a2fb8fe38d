"""Work for joblib's processes, or for whichever backend the user has set, such as Dask."""

import gc
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import closing, contextmanager
from contextvars import ContextVar
from functools import lru_cache
from importlib import import_module
from multiprocessing import active_children, get_context, parent_process
from typing import Any, TypeVar

from joblib import Parallel, cpu_count, delayed
from threadpoolctl import ThreadpoolController

from macronets.comparison.signals import uninterrupted

_FORKS = ContextVar("forks", default=0)  # how many copies of this process may work at once
Result = TypeVar("Result")


@lru_cache(maxsize=1)
def _thread_pools(modules: int) -> Any:
    """The search for them is slow, and only an import can add one."""
    return ThreadpoolController()


def _on_one_thread(function: Callable[..., Result], arguments: tuple[Any, ...]) -> Result:
    with _thread_pools(len(sys.modules)).limit(limits=1):
        return function(*arguments)


@contextmanager
def forking(cores: int | None = None) -> Iterator[None]:
    """Let workers be copies of this process, which spares each its two seconds of imports.

    This is for the command line. A user's program may hold threads or devices that a copy lacks.
    Arrow's idle threads are not counted, though Python notices them: Arrow has handlers for a fork.
    """
    safe = sys.platform == "linux" and threading.active_count() == 1
    token = _FORKS.set(cores or cpu_count() if safe else 0)
    try:
        yield
    finally:
        _FORKS.reset(token)


@contextmanager
def in_workers(
    function: Callable[..., Result], calls: Sequence[tuple[Any, ...]], cores: int | None
) -> Iterator[Iterator[Result]]:
    """The result of each call, in order. One core means this process, and None means all."""
    if cores == 1:
        yield (_on_one_thread(function, arguments) for arguments in calls)
    elif _FORKS.get():
        with _forked(function, calls, min(cores or cpu_count(), len(calls))) as results:
            yield results
    else:
        pool = Parallel(cores or -1, return_as="generator", batch_size=1, max_nbytes=None)
        # The workers start here. Ctrl-C then reaches this process alone, which ends them.
        with uninterrupted():
            results = pool(delayed(_on_one_thread)(function, arguments) for arguments in calls)
        with closing(results):
            yield results


def side_by_side(function: Callable[..., Result], calls: Sequence[tuple[Any, ...]]) -> list[Result]:
    """For calls too short to repay new workers: in copies of this process, or else in itself."""
    with in_workers(function, calls, max(min(_FORKS.get(), len(calls)), 1)) as results:
        return list(results)


@contextmanager
def _forked(
    function: Callable[..., Result], calls: Sequence[tuple[Any, ...]], count: int
) -> Iterator[Iterator[Result]]:
    gc.freeze()  # a collection would otherwise copy each page that the processes share
    others = set(active_children())
    with ProcessPoolExecutor(count, get_context("fork"), _end_with_parent) as pool:
        try:
            with uninterrupted():
                futures = [pool.submit(_on_one_thread, function, arguments) for arguments in calls]
            import_module("matplotlib.figure")  # for the report, while this process only waits
            yield (future.result() for future in futures)
        except BaseException:
            for worker in set(active_children()) - others:
                worker.kill()
            raise


def _end_with_parent() -> None:
    """A worker whose parent was killed would otherwise wait for its next task for ever."""

    def watch() -> None:
        if parent := parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    threading.Thread(target=watch, daemon=True).start()

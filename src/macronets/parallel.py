"""Work for joblib's processes, or for whichever backend the user has set, such as Dask."""

import os
import sys
import threading
import time
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache, lru_cache
from importlib import import_module
from typing import Any, TypeVar

from threadpoolctl import ThreadpoolController

from macronets.signals import uninterrupted
from macronets.startup import collect_seldom

Result = TypeVar("Result")
_WATCH_SECONDS = 0.5
_STARTED_EARLY = 4  # workers: a small comparison has no use for more, and a large one adds them


@contextmanager
def in_workers(
    function: Callable[..., Result], calls: Sequence[tuple[Any, ...]], cores: int | None
) -> Iterator[Iterator[Result]]:
    """The result of each call, in order. One core means this process, and None means all.

    joblib keeps its workers for later use. A single call is not worth sending to one.
    """
    if cores == 1 or len(calls) < 2:
        yield (_on_one_thread(function, arguments) for arguments in calls)
        return
    # Imported here, since a forecast of one series has no use for it.
    from joblib import Parallel, delayed, effective_n_jobs

    count = min(effective_n_jobs(cores or -1), len(calls))
    pool = Parallel(count, return_as="generator", batch_size=1, max_nbytes=None)
    tasks = (delayed(_in_worker)(os.getpid(), function, arguments) for arguments in calls)
    # The workers start here. Ctrl-C then reaches this process alone, which ends them.
    with uninterrupted():
        results = pool(tasks)
    try:
        yield results
    finally:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # that an error has left tasks undone
            results.close()


def mapped(
    function: Callable[..., Result], calls: Sequence[tuple[Any, ...]], cores: int | None
) -> list[Result]:
    """All the results of `in_workers`."""
    with in_workers(function, calls, cores) as results:
        return list(results)


@contextmanager
def workers_importing(module: str, cores: int | None) -> Iterator[None]:
    """For a command: start workers, which import a module while this process runs the block."""
    from joblib import cpu_count

    count = min(cpu_count() if cores is None else cores, _STARTED_EARLY)
    if count < 2:
        yield
        return
    with in_workers(_start, [(os.getpid(), module)] * count, count) as started:
        yield
        list(started)


def _start(command: int, module: str) -> None:
    _end_with(command)  # even if it has ended already, which `_in_worker` cannot tell
    collect_seldom()
    import_module(module)


def _in_worker(caller: int, function: Callable[..., Result], arguments: tuple[Any, ...]) -> Result:
    if os.getppid() == caller:  # and not a thread, or a worker of a cluster
        _end_with(caller)
    return _on_one_thread(function, arguments)


@cache
def _end_with(parent: int) -> None:
    """A worker whose parent was killed would otherwise wait minutes for its next task."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(_WATCH_SECONDS)
        os._exit(1)

    # On Windows a process keeps the id of a parent that has ended.
    if os.name == "posix" and os.getpid() != parent:
        threading.Thread(target=watch, daemon=True).start()


def _on_one_thread(function: Callable[..., Result], arguments: tuple[Any, ...]) -> Result:
    with _thread_pools(len(sys.modules)).limit(limits=1):
        return function(*arguments)


@lru_cache(maxsize=1)
def _thread_pools(modules: int) -> Any:
    """The search for them is slow, and only an import can add one."""
    return ThreadpoolController()

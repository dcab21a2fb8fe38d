"""Work for joblib's processes, or for whichever backend the user has set, such as Dask."""

import os
import sys
import threading
import time
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache
from importlib import import_module
from typing import Any, TypeVar

from joblib import Parallel, cpu_count, delayed
from threadpoolctl import ThreadpoolController

from macronets.signals import uninterrupted
from macronets.startup import collect_seldom

Result = TypeVar("Result")
_WATCH_SECONDS = 0.5


@contextmanager
def in_workers(
    function: Callable[..., Result], calls: Sequence[tuple[Any, ...]], cores: int | None
) -> Iterator[Iterator[Result]]:
    """The result of each call, in order. One core means this process, and None means all.

    joblib keeps its workers between calls, so only the first pays for their start.
    """
    if cores == 1:
        yield (_on_one_thread(function, arguments) for arguments in calls)
        return
    pool = Parallel(
        cores or -1,
        return_as="generator",
        batch_size=1,
        max_nbytes=None,
        initializer=_start_worker,
        initargs=(os.getpid(),),
    )
    # The workers start here. Ctrl-C then reaches this process alone, which ends them.
    with uninterrupted():
        results = pool(delayed(_on_one_thread)(function, arguments) for arguments in calls)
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
    """Start the workers, which import a module while this process runs the block."""
    count = cpu_count() if cores is None else cores
    if count < 2:
        yield
        return
    with in_workers(_import, [(module,)] * count, cores) as imports:
        yield
        list(imports)


def _import(module: str) -> None:
    import_module(module)


def _start_worker(parent: int) -> None:
    collect_seldom()
    if os.name == "posix":  # elsewhere a process keeps the id of a parent that has ended
        threading.Thread(target=_end_with, args=(parent,), daemon=True).start()


def _end_with(parent: int) -> None:
    """A worker whose parent was killed would otherwise wait minutes for its next task."""
    while os.getppid() == parent:
        time.sleep(_WATCH_SECONDS)
    os._exit(1)


def _on_one_thread(function: Callable[..., Result], arguments: tuple[Any, ...]) -> Result:
    with _thread_pools(len(sys.modules)).limit(limits=1):
        return function(*arguments)


@lru_cache(maxsize=1)
def _thread_pools(modules: int) -> Any:
    """The search for them is slow, and only an import can add one."""
    return ThreadpoolController()

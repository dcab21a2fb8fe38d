"""The backtests of a comparison, cut into tasks whose results do not depend on who runs them."""

import inspect
import math
import warnings
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import closing
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd
from rich.console import Console
from rich.progress import BarColumn, Progress, TaskProgressColumn, TimeElapsedColumn
from sklearn.utils.parallel import Parallel, delayed
from threadpoolctl import ThreadpoolController

from macronets.comparison.candidates import COMBINATION, Candidate
from macronets.comparison.design import Design
from macronets.comparison.signals import uninterrupted
from macronets.models.linear import LeastSquares
from macronets.numerics import candidates, elman, gates, genetic, sieve_descent
from macronets.numerics.jit import Locator

_KERNELS = {
    "sieve": sieve_descent,
    "two-step": elman,
    "gated": gates,
    "pool": candidates,
    "genetic": genetic,
}


class Task(NamedTuple):
    """One model over the origins between two specifications, or at the end of the series."""

    design: Design
    label: str
    candidate: Candidate
    origins: list[Any]


@cache
def _thread_pools() -> Any:
    return ThreadpoolController()


def _run(tasks: Sequence[Task], seed: int) -> list[pd.DataFrame]:
    frames = []
    with _thread_pools().limit(limits=1), warnings.catch_warnings():
        warnings.simplefilter("ignore")  # what goes wrong shows as a failed or insane forecast
        for design, label, candidate, origins in tasks:
            frame = design.backtest(
                {label: candidate.forecaster(design.form)},
                origins,
                respecify_every=None,
                seed=seed,
                bounds=True,
                errors="record",
            )
            frames.append(frame)
    return frames


def _stages(
    designs: Sequence[Design], models: Mapping[str, Mapping[str, Candidate]]
) -> tuple[list[list[Task]], list[list[Task]]]:
    """Batches of tasks. In the first stage no two share a family, so none compiles twice."""
    first, rest = defaultdict[str, list[Task]](list), []
    for design in designs:
        every = design.respecify_every
        runs = [design.origins[i * every :][:every] for i in range(_runs(design))]
        for label, candidate in models[design.name].items():
            if label == COMBINATION:
                continue
            latest = Task(design, label, candidate, [design.y.index[-1]])
            if design is designs[0]:
                first[candidate.family].append(latest)
            else:
                rest.append([latest])
            rest += [[Task(design, label, candidate, list(run))] for run in runs]
    # Direct models fit once for each horizon. Starting with them lets the workers end together.
    return list(first.values()), sorted(rest, key=lambda batch: not batch[0].candidate.direct)


def _runs(design: Design) -> int:
    return math.ceil(len(design.origins) / design.respecify_every)


def is_compiled(family: str) -> bool:
    """Whether the machine code for a family of models is on disk."""
    if family not in _KERNELS:
        return True
    module = _KERNELS[family]
    kernels = (inspect.unwrap(k) for k in vars(module).values() if callable(k))
    own = next(k for k in kernels if inspect.isfunction(k) and k.__module__ == module.__name__)
    return any(Path(Locator(own).get_cache_path()).glob("*.nbi"))


def _results(batches: list[list[Task]], seed: int, cores: int | None) -> Any:
    pool = Parallel(cores or -1, return_as="generator", batch_size=1, max_nbytes=None)
    # The workers start here. Ctrl-C then reaches this process alone, which ends them.
    with uninterrupted():
        return pool(delayed(_run)(batch, seed) for batch in batches)


def _collect(
    batches: list[list[Task]], seed: int, cores: int | None, advance: Callable[[int], None]
) -> Iterator[pd.DataFrame]:
    with closing(_results(batches, seed, cores)) as results:
        for frames in results:
            advance(len(frames))
            yield from frames


def run_backtests(
    designs: Sequence[Design],
    models: Mapping[str, Mapping[str, Candidate]],
    seed: int,
    cores: int | None,
    progress: bool,
) -> pd.DataFrame:
    """Each series' models at its origins and at its last period, before any filter."""
    first, rest = _stages(designs, models)
    console = Console(stderr=True, quiet=not progress)
    if not all(is_compiled(batch[0].candidate.family) for batch in first):
        console.print("Compiling the models, once: this run takes a minute or two longer.")
        LeastSquares().fit([[0.0], [1.0]], [0.0, 1.0])  # every family needs this kernel
    columns = ("Backtest", BarColumn(), TaskProgressColumn(), TimeElapsedColumn())
    with Progress(*columns, console=console, disable=not progress) as bar:
        task = bar.add_task("", total=sum(map(len, first + rest)))
        frames = [
            frame
            for stage in (first, rest)
            for frame in _collect(stage, seed, cores, lambda done: bar.advance(task, done))
        ]
    return pd.concat(frames, ignore_index=True)

"""The backtests of a comparison, cut into tasks whose results do not depend on who runs them."""

import inspect
import warnings
from collections import defaultdict
from collections.abc import Mapping, Sequence
from contextlib import closing
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd
from rich.console import Console
from rich.progress import BarColumn, Progress, TaskProgressColumn, TimeElapsedColumn

from macronets.comparison.candidates import COMBINATION, Candidate
from macronets.comparison.design import Design
from macronets.comparison.parallel import in_workers
from macronets.forecasting.protocol import Forecaster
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


class Entry(NamedTuple):
    """A series, its models, and the options of the ensemble for it."""

    design: Design
    models: Mapping[str, Candidate]
    options: dict[str, Any]


class Task(NamedTuple):
    """Models of one family, over the origins between two specifications or at the series' end."""

    design: Design
    models: dict[str, Forecaster]
    origins: list[Any]


def _run(task: Task, seed: int) -> pd.DataFrame:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # what goes wrong shows as a failed or insane forecast
        return task.design.backtest(
            task.models, task.origins, respecify_every=None, seed=seed, bounds=True, errors="record"
        )


def _stages(entries: Sequence[Entry]) -> tuple[list[Task], list[Task]]:
    """In the first stage no two tasks share a family, so that none is compiled twice."""
    first, rest = list[Task](), list[Task]()
    for design, models, options in entries:
        families = defaultdict[str, dict[str, Forecaster]](dict)
        for label, candidate in models.items():
            if label != COMBINATION:
                families[candidate.family][label] = candidate.forecaster(design.form, **options)
        origins, every = list(design.origins), design.respecify_every
        for family in families.values():
            latest = Task(design, family, [design.y.index[-1]])
            (first if design is entries[0].design else rest).append(latest)
            runs = range(0, len(origins), every)
            rest += [Task(design, family, origins[start : start + every]) for start in runs]
    return first, rest


def is_compiled(family: str) -> bool:
    """Whether the machine code for a family of models is on disk."""
    if family not in _KERNELS:
        return True
    module = _KERNELS[family]
    kernels = (inspect.unwrap(k) for k in vars(module).values() if callable(k))
    own = next(k for k in kernels if inspect.isfunction(k) and k.__module__ == module.__name__)
    return any(Path(Locator(own).get_cache_path()).glob("*.nbi"))


def run_backtests(
    entries: Sequence[Entry], seed: int, cores: int | None, progress: bool
) -> dict[str, pd.DataFrame]:
    """Each series' models at its origins and at its last period, before any filter."""
    first, rest = _stages(entries)
    stages = [rest + first]  # the short tasks last, so that the workers end together
    console, frames = Console(stderr=True, quiet=not progress), defaultdict(list)
    if not all(is_compiled(candidate.family) for candidate in entries[0].models.values()):
        console.print("Compiling the models, once: this run takes up to a minute longer.")
        LeastSquares().fit([[0.0], [1.0]], [0.0, 1.0])  # every family needs this kernel
        stages = [first, rest]
    columns = ("Backtest", BarColumn(), TaskProgressColumn(), TimeElapsedColumn())
    with Progress(*columns, console=console, disable=not progress) as bar:
        counter = bar.add_task("", total=len(first + rest))
        for tasks in stages:
            with closing(in_workers(_run, [(task, seed) for task in tasks], cores)) as results:
                for task, frame in zip(tasks, results, strict=True):
                    frames[task.design.name].append(frame)
                    bar.advance(counter)
    return {name: pd.concat(parts, ignore_index=True) for name, parts in frames.items()}

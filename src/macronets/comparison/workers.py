"""The backtests of a comparison, cut into tasks whose results do not depend on who runs them."""

import warnings
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import pandas as pd
from rich.console import Console
from rich.progress import BarColumn, Progress, TaskProgressColumn, TimeElapsedColumn

from macronets.comparison.candidates import COMBINATION, Candidate
from macronets.comparison.design import Design
from macronets.comparison.parallel import in_workers
from macronets.forecasting.protocol import Forecaster
from macronets.models.linear import LeastSquares
from macronets.numerics import gates, hybrid, perceptron, sieve_descent, tree_search
from macronets.numerics.jit import is_compiled

# The kernel of each family that takes longest to compile, from the slowest family down.
_KERNELS: dict[str, Callable[..., Any]] = {
    "pool": tree_search.terminal_models,
    "genetic": hybrid.search,
    "sieve": sieve_descent.descend,
    "two-step": perceptron.fit,
    "gated": gates.fit,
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


def _tasks(entries: Sequence[Entry]) -> list[Task]:
    """First one task of each family, to compile it.

    The others follow as their kernels become ready, so that no two workers compile the same one.
    """
    first, rest = dict[str, Task](), defaultdict[str, list[Task]](list)
    for design, models, options in entries:
        families = defaultdict[str, dict[str, Forecaster]](dict)
        for label, candidate in models.items():
            if label != COMBINATION:
                families[candidate.family][label] = candidate.forecaster(design.form, **options)
        origins, every = list(design.origins), design.respecify_every
        runs = [origins[start : start + every] for start in range(0, len(origins), every)]
        for name, family in families.items():
            rest[name] += [Task(design, family, run) for run in (*runs, [design.y.index[-1]])]
            if name not in first:
                first[name] = rest[name].pop()
    order = [name for name in dict.fromkeys([*_KERNELS, *rest]) if name in rest]
    ready = sorted(order, key=lambda name: (name in _KERNELS, name == order[0]))
    return [first[name] for name in order] + [task for name in ready for task in rest[name]]


def run_backtests(
    entries: Sequence[Entry], seed: int, cores: int | None, progress: bool
) -> dict[str, pd.DataFrame]:
    """Each series' models at its origins and at its last period, before any filter."""
    tasks, families = _tasks(entries), {model.family for model in entries[0].models.values()}
    console, frames = Console(stderr=True, quiet=not progress), defaultdict(list)
    if not all(is_compiled(kernel) for name, kernel in _KERNELS.items() if name in families):
        console.print("Compiling the models, once: this run takes some seconds longer.")
    LeastSquares().fit([[0.0], [1.0]], [0.0, 1.0])  # every family needs this kernel
    columns = ("Backtest", BarColumn(), TaskProgressColumn(), TimeElapsedColumn())
    with (
        in_workers(_run, [(task, seed) for task in tasks], cores) as results,
        Progress(*columns, console=console, disable=not progress) as bar,
    ):
        counter = bar.add_task("", total=len(tasks))
        for task, frame in zip(tasks, results, strict=True):
            frames[task.design.name].append(frame)
            bar.advance(counter)
    return {name: pd.concat(parts, ignore_index=True) for name, parts in frames.items()}

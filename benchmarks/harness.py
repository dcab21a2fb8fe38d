"""What the benchmarks share: the clock and the form of a result."""

import statistics
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple, TypeVar

import pandas as pd

from macronets.exhibits.writers import csv_text
from macronets.files import write_text

Problem = TypeVar("Problem")
Answer = TypeVar("Answer")


class Comparison(NamedTuple):
    """One row of benchmarks.csv.

    `ours_fit` and `peer_fit` are the median of the loss named by `measure`, so lower is better.
    `noise` is the standard error of their difference where both sides run one random algorithm.
    """

    case: str
    peer: str
    ours_ms: float
    peer_ms: float
    measure: str
    ours_fit: float
    peer_fit: float
    noise: float = 0.0


def timed(
    solve: Callable[[Problem], Answer], problems: Sequence[Problem], repeats: int = 3
) -> tuple[float, list[Answer]]:
    """The mean over problems of the least processor time in ms, and the answers.

    One call comes first, untimed, so that compilation is left out.
    """
    solve(problems[0])
    times, answers = [], []
    for problem in problems:
        tries = []
        for _ in range(repeats):
            start = time.process_time()
            answer = solve(problem)
            tries.append(time.process_time() - start)
        times.append(min(tries))
        answers.append(answer)
    return 1e3 * statistics.fmean(times), answers


def publish(name: str, columns: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    """Print the rows, and write them to results/<name>.csv."""
    print(pd.DataFrame(rows, columns=list(columns)).to_string(index=False))
    write_text(Path("results", f"{name}.csv"), csv_text([columns, *rows]))

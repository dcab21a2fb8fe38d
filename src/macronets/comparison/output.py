"""The files of a comparison."""

import os
from collections.abc import Sequence
from contextlib import ExitStack
from importlib.metadata import version
from pathlib import Path
from typing import Any

import pandas as pd

from macronets.comparison.figures import fan_chart, loss_chart
from macronets.comparison.inference import MCS_SIZE
from macronets.comparison.outcome import Outcome
from macronets.comparison.signals import uninterrupted
from macronets.comparison.verdict import LEAST_GAIN, LEVEL, judged_horizons, overall
from macronets.errors import InputError
from macronets.exhibits.escape import latex, spreadsheet
from macronets.exhibits.html import picture, render
from macronets.exhibits.style import styled
from macronets.files import atomic

_TABLES = ("backtest", "accuracy", "forecasts")
FILES = (*(f"{name}.csv" for name in _TABLES), "accuracy.tex", "report.html")


def require_writable(folder: Path) -> None:
    """Refuse a folder in which the files could not all be replaced. Nothing is created."""
    nearest = next(path for path in (folder, *folder.absolute().parents) if path.exists())
    if not nearest.is_dir():
        raise InputError(f"{nearest} is a file, not a folder: choose another --out")
    if not os.access(nearest, os.W_OK | os.X_OK):
        raise InputError(f"{nearest} cannot be written to: choose another --out")
    for name in FILES:
        if (folder / name).is_dir():
            raise InputError(f"{folder / name} is a folder: move it, or choose another --out")


def save(outcomes: Sequence[Outcome], skipped: Sequence[str], seed: int, folder: Path) -> Path:
    """Write every file beside its predecessor, and only then put them all in place."""
    require_writable(folder)
    texts = [_csv(pd.concat(getattr(o, name) for o in outcomes)) for name in _TABLES]
    texts += ["\n".join(map(_latex, outcomes)), _page(outcomes, skipped, seed)]
    with ExitStack() as staged:
        for name, text in zip(FILES, texts, strict=True):
            partial = staged.enter_context(atomic(folder / name))
            partial.write_text(text, encoding="utf-8", newline="\n")
        with uninterrupted():
            staged.close()
    return folder / "report.html"


def _csv(table: pd.DataFrame) -> str:
    names = {key: table[key].map(spreadsheet) for key in ("series", "model")}
    return str(table.assign(**names).to_csv(index=False, lineterminator="\n"))


def _latex(outcome: Outcome) -> str:
    table, design = outcome.ranking(), outcome.design
    head, *rows = (" & ".join(map(latex, row)) + r" \\" for row in [table, *table.to_numpy()])
    caption = f"{design.name}: accuracy {design.steps(design.horizon)} ahead. {design.describe()}"
    lines = [r"\begin{table}", r"\centering\small", rf"\caption{{{latex(caption)}}}"]
    lines += [rf"\begin{{tabular}}{{l{'r' * (table.shape[1] - 1)}}}", r"\hline", head, r"\hline"]
    return "\n".join([*lines, *rows, r"\hline", r"\end{tabular}", r"\end{table}", ""])


def _page(outcomes: Sequence[Outcome], skipped: Sequence[str], seed: int) -> str:
    with styled():
        sections = [_section(outcome) for outcome in outcomes]
    return render(
        "macronets.comparison",
        "compare.html",
        sections=sections,
        verdict=overall([outcome.verdict for outcome in outcomes]),
        skipped=skipped,
        about={name: text for outcome in outcomes for name, text in outcome.about.items()},
        rules={"level": LEVEL, "gain": LEAST_GAIN, "mcs": 1 - MCS_SIZE},
        seed=seed,
        version=version("macronets"),
    )


def _section(outcome: Outcome) -> dict[str, Any]:
    horizons = [
        (outcome.design.steps(h), outcome.ranking(h), picture(loss_chart(outcome, h)))
        for h in judged_horizons(outcome.design)
    ]
    return {"outcome": outcome, "fan": picture(fan_chart(outcome)), "horizons": horizons}

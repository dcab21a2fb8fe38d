"""The files of a comparison."""

from collections.abc import Iterator, Sequence
from importlib.metadata import version
from operator import call
from pathlib import Path
from typing import Any

import pandas as pd

from macronets.comparison.fan_chart import pictured
from macronets.comparison.figures import fan_chart, loss_chart
from macronets.comparison.inference import MCS_SIZE
from macronets.comparison.outcome import Outcome
from macronets.comparison.parallel import side_by_side
from macronets.comparison.saving import FILES, TABLES, as_csv, replace_all, require_writable
from macronets.comparison.verdict import LEAST_GAIN, LEVEL, judged_horizons, overall
from macronets.exhibits.escape import latex
from macronets.exhibits.html import picture, render
from macronets.exhibits.style import styled

_DISPLAYED = 6


def save(outcomes: Sequence[Outcome], skipped: Sequence[str], seed: int, folder: Path) -> Path:
    """Replace all of FILES, or none."""
    require_writable(folder, FILES)
    tables = [(as_csv, pd.concat(getattr(o, name) for o in outcomes)) for name in TABLES]
    charts = [(_chart, o, h) for o in outcomes for h in (None, *judged_horizons(o.design))]
    made = iter(side_by_side(call, [*tables, *charts]))
    texts = [next(made) for _ in tables]
    texts += ["\n".join(map(_latex, outcomes)), _page(outcomes, made, skipped, seed)]
    replace_all(folder, dict(zip(FILES, texts, strict=True)))
    return folder / "report.html"


def display(outcomes: Sequence[Outcome], skipped: Sequence[str]) -> str:
    """The verdict and the first few series, for a notebook."""
    return render(
        "macronets.comparison",
        "verdict.html",
        sections=[(outcome, pictured(fan_chart(outcome))) for outcome in outcomes[:_DISPLAYED]],
        verdict=overall([outcome.verdict for outcome in outcomes]),
        skipped=skipped,
        unshown=len(outcomes[_DISPLAYED:]),
    )


def _latex(outcome: Outcome) -> str:
    table, design = outcome.ranking(), outcome.design
    head, *rows = (" & ".join(map(latex, row)) + r" \\" for row in [table, *table.to_numpy()])
    caption = f"{design.name}: accuracy {design.steps(design.horizon)} ahead. {design.describe()}"
    lines = [r"\begin{table}", r"\centering\small", rf"\caption{{{latex(caption)}}}"]
    lines += [rf"\begin{{tabular}}{{l{'r' * (table.shape[1] - 1)}}}", r"\hline", head, r"\hline"]
    return "\n".join([*lines, *rows, r"\hline", r"\end{tabular}", r"\end{table}", ""])


def _page(
    outcomes: Sequence[Outcome], charts: Iterator[str], skipped: Sequence[str], seed: int
) -> str:
    sections = [_section(outcome, charts) for outcome in outcomes]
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


def _chart(outcome: Outcome, horizon: int | None) -> str:
    """The losses at a horizon, or without one the fan."""
    with styled():
        return picture(loss_chart(outcome, horizon)) if horizon else pictured(fan_chart(outcome))


def _section(outcome: Outcome, charts: Iterator[str]) -> dict[str, Any]:
    fan, design = next(charts), outcome.design
    horizons = [
        (design.steps(h), outcome.ranking(h), next(charts)) for h in judged_horizons(design)
    ]
    return {"outcome": outcome, "fan": fan, "horizons": horizons}

"""A comparison as a page of its own, and as the output of a notebook's cell."""

from collections.abc import Sequence
from importlib.metadata import version
from typing import NamedTuple

import pandas as pd

from macronets.api.comparison_charts import fan_chart, loss_chart
from macronets.api.comparison_text import ranking
from macronets.api.fan_chart import pictured
from macronets.api.text import readable
from macronets.comparison.inference import MCS_SIZE
from macronets.comparison.series import SeriesComparison
from macronets.comparison.verdict import LEAST_GAIN, LEVEL, judged_horizons, overall
from macronets.exhibits.html import picture, render
from macronets.exhibits.style import styled

_DISPLAYED = 6  # series in a notebook


class _Accuracy(NamedTuple):
    """The ranked table at one horizon, and the picture of the losses if there is one."""

    steps: str
    ranking: pd.DataFrame
    chart: str | None


class _Section(NamedTuple):
    """What the templates show of one series."""

    result: SeriesComparison
    forecasts: dict[str, pd.DataFrame]
    fan: str
    horizons: list[_Accuracy]


def page(results: Sequence[SeriesComparison], skipped: Sequence[str], seed: int) -> str:
    """report.html."""
    sections = []
    for result in results:
        horizons = [_accuracy_with_chart(result, h) for h in judged_horizons(result.design)]
        sections.append(_section(result, horizons))
    return render(
        "macronets.api",
        "compare.html",
        sections=sections,
        verdict=overall([result.verdict for result in results]),
        skipped=skipped,
        about={name: text for result in results for name, text in result.about.items()},
        rules={"level": LEVEL, "gain": LEAST_GAIN, "mcs": 1 - MCS_SIZE},
        seed=seed,
        version=version("macronets"),
    )


def display(results: Sequence[SeriesComparison], skipped: Sequence[str]) -> str:
    """The verdict and the first few series, for a notebook."""
    sections = []
    for result in results[:_DISPLAYED]:
        steps = result.design.steps(result.design.horizon)
        sections.append(_section(result, [_Accuracy(steps, ranking(result), chart=None)]))
    return render(
        "macronets.api",
        "verdict.html",
        sections=sections,
        verdict=overall([result.verdict for result in results]),
        skipped=skipped,
        unshown=len(results) - len(sections),
    )


def _section(result: SeriesComparison, horizons: list[_Accuracy]) -> _Section:
    return _Section(result, readable(result.recommended), pictured(fan_chart(result)), horizons)


def _accuracy_with_chart(result: SeriesComparison, horizon: int) -> _Accuracy:
    with styled():
        chart = picture(loss_chart(result, horizon))
    return _Accuracy(result.design.steps(horizon), ranking(result, horizon), chart)

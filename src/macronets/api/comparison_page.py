"""A comparison as a page of its own, and as the output of a notebook's cell."""

from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager
from importlib.metadata import version
from operator import call
from typing import NamedTuple

import pandas as pd

from macronets.api.comparison_text import head_to_head, ranking
from macronets.api.notes import by_recency
from macronets.api.text import readable
from macronets.comparison.inference import MCS_SIZE
from macronets.comparison.series import SeriesComparison, benchmark_title, overall
from macronets.comparison.verdict import LEAST_GAIN, LEVEL, judged_horizons
from macronets.exhibits.html import picture, render
from macronets.parallel import in_workers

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
    pairs: pd.DataFrame | None


def drawing(
    results: Sequence[SeriesComparison], cores: int | None
) -> AbstractContextManager[Iterator[str]]:
    """The pictures of `page`, which `cores` processes draw while the caller does other work."""
    fans = [(_fan, result) for result in results]
    losses = [(_losses, result, h) for result in results for h in judged_horizons(result.design)]
    return in_workers(call, [*fans, *losses], cores)


def page(
    results: Sequence[SeriesComparison],
    pictures: Sequence[str],
    skipped: Sequence[str],
    seed: int,
    made: str,
) -> str:
    """report.html, with the pictures of `drawing`. `made` says when and from what."""
    loss_pictures = iter(pictures[len(results) :])
    sections = []
    for result, fan in zip(results, pictures, strict=False):
        horizons = [
            _accuracy(result, h, next(loss_pictures)) for h in judged_horizons(result.design)
        ]
        sections.append(_section(result, fan, horizons))
    return render(
        "macronets.api",
        "compare.html",
        sections=sections,
        verdict=overall(results),
        benchmark=benchmark_title(results),
        has_supplied=any(result.supplied for result in results),
        skipped=skipped,
        about={name: text for result in results for name, text in result.about.items()},
        rules={"level": LEVEL, "gain": LEAST_GAIN, "mcs": 1 - MCS_SIZE},
        seed=seed,
        made=made,
        by_recency=by_recency,
        version=version("macronets"),
    )


def display(results: Sequence[SeriesComparison], skipped: Sequence[str]) -> str:
    """The verdict and the first few series, for a notebook."""
    sections = []
    for result in results[:_DISPLAYED]:
        accuracy = _accuracy(result, judged_horizons(result.design)[0], chart=None)
        sections.append(_section(result, _fan(result), [accuracy]))
    return render(
        "macronets.api",
        "verdict.html",
        sections=sections,
        verdict=overall(results),
        skipped=skipped,
        unshown=len(results) - len(sections),
    )


def _section(result: SeriesComparison, fan: str, horizons: list[_Accuracy]) -> _Section:
    return _Section(result, readable(result.recommended), fan, horizons, head_to_head(result))


def _accuracy(result: SeriesComparison, horizon: int, chart: str | None) -> _Accuracy:
    return _Accuracy(result.design.steps(horizon), ranking(result, horizon), chart)


# Only the process that draws imports matplotlib.


def _fan(result: SeriesComparison) -> str:
    from macronets.api.comparison_charts import fan_chart
    from macronets.api.fan_chart import pictured

    return pictured(fan_chart(result))


def _losses(result: SeriesComparison, horizon: int) -> str:
    from macronets.api.comparison_charts import loss_chart
    from macronets.exhibits.style import styled

    with styled():
        return picture(loss_chart(result, horizon))

"""The jobs and outputs of our own study."""

import math
from collections.abc import Mapping

from macronets.papers.today.settings import Settings
from macronets.replication.plan import Job, Plan

_RUN = "macronets.papers.today.experiment"
# Rough costs for one series, at the default number of origins.
_SECONDS = {"ar": 0.1, "network": 0.4, "across": 1.3}
_DEFAULT_ORIGINS = 120
# Chronos-2 runs the whole panel from each month that is an origin of any member. Some series end
# years before the others, which makes those months more than one series' origins.
_CHRONOS_SECONDS = {"prices": 10.0, "unemployment": 6.0}
_CHRONOS_LOADING = 5.0  # seconds for each job
_CHRONOS_PART = 50.0  # the most seconds of forecasts in a job


def _jobs(settings: Settings) -> list[Job]:
    jobs = []
    for panel, names in (("prices", settings.prices), ("unemployment", settings.unemployment)):
        given = {"panel": panel, "design": settings.design}
        size = len(names) * settings.design.origins / _DEFAULT_ORIGINS
        for model in ("ar", *settings.networks):
            arguments = given | {"model": model}
            random = model != "ar"
            seconds = size * _SECONDS["network" if random else "ar"]
            run = f"{_RUN}:run_alone"
            jobs.append(Job(f"{model}_{panel}", run, (), arguments, seconds, random, tuple(names)))
        run = f"{_RUN}:run_across"
        seconds = size * _SECONDS["across"]
        jobs.append(Job(f"across_{panel}", run, (), given, seconds, optional=tuple(names)))
        if settings.chronos:
            jobs += _chronos_jobs(panel, tuple(names), given, size * _CHRONOS_SECONDS[panel])
    return jobs


def _chronos_jobs(
    panel: str, names: tuple[str, ...], given: Mapping[str, object], seconds: float
) -> list[Job]:
    parts = math.ceil(seconds / _CHRONOS_PART)
    return [
        Job(
            f"chronos_{panel}_{part + 1}",
            "macronets.papers.today.chronos:run_chronos",
            arguments={**given, "part": (part, parts)},
            seconds=_CHRONOS_LOADING + seconds / parts,
            random=False,
            optional=names,
        )
        for part in range(parts)
    ]


PLAN = Plan(
    authors="On today's data",
    citation="Our own study, whose backtest was fixed before it was run.",
    question="Do networks beat a linear model on prices and unemployment in the latest years?",
    settings=Settings,
    jobs=_jobs,
    frames=("forecasts",),
    tables=("accuracy", "comparisons", "medians", "significance"),
    figures={
        "ratios": "Each model's error over the autoregression's. A point is one series, and the "
        "bar is their geometric mean. The papers' networks are orange, linear models grey, and the "
        "others blue."
    },
    headline_figure="ratios",
    warm_up=f"{_RUN}:warm_up",
    departures=(
        "The series are as revised today, and each ends where its source does. Every forecast uses "
        "only earlier months, but not the figures that were first published for them.",
        "The papers' networks run with the library's defaults, as direct forecasts on the AR's "
        "lags. Their authors chose other inputs, series and horizons: this tests none of their "
        "claims.",
        "The pretrained network has learnt from simulated series alone. But its design, that of "
        "the pooled network and the treatment of seasons and shocks were chosen with their "
        "accuracy on these series in view†, above all on prices. The study is no untouched test of "
        "them.",
        "The series move together, so counts of significant tests overstate the evidence. The "
        "intervals allow for that within a calendar year, and not from one year to the next.",
    ),
)

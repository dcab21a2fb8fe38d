"""The jobs and outputs of a run that is not just the paper's own. The Snakefile imports this."""

from dataclasses import replace
from itertools import product

from macronets.papers.mcnelis_mcadam.applied.request import (
    FORECASTS,
    MONTHS,
    QUICK_FORECASTS,
    Request,
    request_of,
)
from macronets.papers.mcnelis_mcadam.indices import group_of, months
from macronets.papers.mcnelis_mcadam.plan import PLAN, design_of, seconds_of
from macronets.papers.mcnelis_mcadam.settings import Settings
from macronets.replication.application import OWN_FORECASTS, Application, OwnModel, Subject
from macronets.replication.plan import Job, Plan

_EXPERIMENT = "macronets.papers.mcnelis_mcadam.applied.experiment"
_OWN_SECONDS = 0.1  # a guess at one forecast by a user's model

_GAINS = (
    "The average of the networks against the linear model, for each price index. The left panel "
    "compares root mean squared errors, and a point left of zero favours the networks. The right "
    "panel has the p-value of a Diebold-Mariano test that the networks' absolute errors are "
    "smaller."
)
_HORIZONS = (
    "Each model's root mean squared error over that of a forecast that twelve-month inflation "
    "stays as it is. A point left of one beats that forecast. One month ahead, eleven of the "
    "twelve months are already known."
)
_SPREAD = (
    "The line is the standard deviation over the single networks, their average and the linear "
    "model."
)
_FIGURES = {
    "forecasts": "Twelve-month inflation, and the forecasts of it that were made at the run's "
    "longest horizon. The right panel adds up the linear model's squared errors less each other "
    "model's, so a line rises in the months in which that model did better.",
    "gains": _GAINS,
    "horizons": _HORIZONS,
    "phillips_curve": "Inflation against unemployment. The line joins successive months, and each "
    "year marks its January.",
    "disagreement": f"How far the forecasts one month ahead disagree. {_SPREAD}",
}
_FIGURES_OF_ANOTHER_SAMPLE = {
    "gains": _GAINS,
    "figure_4": f"Figure 4. How far forecasts of US consumer price inflation disagree. {_SPREAD}",
    "figure_5": f"Figure 5. How far forecasts of German consumer price inflation disagree. "
    f"{_SPREAD}",
    "horizons": _HORIZONS,
}
_LIMITS = (
    "One month ahead, eleven of the twelve months of the annual rate are already known. So an R² "
    "near one and a high success ratio are no sign of skill there.",
    "Every forecast uses the series as they are now, and not as they were first published.",
    "The paper gives neither the longest lags nor all the settings of the search for the "
    "networks' weights, so those are ours.",
    "Twelve months ahead the errors overlap, so the tests rest on few independent years and "
    "can reject too often.",
)


def _likely_months(request: Request) -> tuple[int, int]:
    """Those up to the split and after it, as far as the dates tell without the data."""
    known = MONTHS - FORECASTS
    origins = QUICK_FORECASTS if request.quick else FORECASTS
    if request.split and request.start:
        known = months(request.start, request.split)
    if request.split:
        origins = max(months(request.split, request.end or "2025-01"), origins // 4)
    return known, origins


def _own_job(
    model: OwnModel,
    name: str,
    function: str,
    series: tuple[str, ...],
    origins: int,
    **arguments: object,
) -> Job:
    return Job(
        name=f"{model.key}-{name}",
        function=f"{_EXPERIMENT}:{function}",
        series=series,
        arguments={"model": model, **arguments},
        seconds=origins * _OWN_SECONDS,
        experiment=f"{model.key}-forecasts",
    )


def _jobs_of(settings: Settings, application: Application, subject: Subject) -> list[Job]:
    request = request_of(settings, application, subject)
    known, origins = _likely_months(request)
    planned = []
    for h in settings.horizons:
        seconds = seconds_of(settings, h, known, origins)
        shared = {"request": request, "horizon": h}
        fitting = {"asked": settings.diagnostics, "draws": settings.bootstrap_draws}
        parts: tuple[tuple[str, float, dict[str, object]], ...] = (
            ("networks", seconds.thick, {"thick": settings.thick, "every": settings.every}),
            ("benchmarks", seconds.linear, {}),
            ("fits", seconds.fits, {"thick": settings.thick, **fitting}),
        )
        planned += [
            Job(
                name=f"{function}_{subject.key}_{h}",
                function=f"{_EXPERIMENT}:{function}",
                series=subject.needs,
                arguments={**shared, **arguments},
                seconds=cost,
                random=function != "benchmarks",
                experiment=f"{subject.key}_forecasts",
            )
            for function, cost, arguments in parts
        ]
        planned += [
            _own_job(model, f"{subject.key}_{h}", "own", subject.needs, origins, **shared)
            for model in application.models
        ]
    return planned


def _own_jobs_on_papers_indices(settings: Settings, application: Application) -> list[Job]:
    planned = []
    for model, h, index in product(application.models, settings.horizons, settings.indices):
        sample = settings.samples[group_of(index)]
        origins = months(sample.split, sample.end or "2025-01")
        name = f"{index.replace('/', '_')}_{h}"
        design = design_of(settings, index, h)
        series = settings.series_of(index)
        planned.append(_own_job(model, name, "own_on_papers", series, origins, design=design))
    return planned


def plan(_settings: Settings, application: Application) -> Plan:
    own = (OWN_FORECASTS,) if application.models else ()

    def on_other_series(settings: Settings) -> list[Job]:
        return [job for one in application.subjects for job in _jobs_of(settings, application, one)]

    def on_papers_indices(settings: Settings) -> list[Job]:
        return [*PLAN.jobs(settings), *_own_jobs_on_papers_indices(settings, application)]

    if application.on_other_series:
        return replace(
            PLAN,
            jobs=on_other_series,
            frames=("forecasts", "fits", "disagreement", *own),
            tables=(
                *("1", "3", "gains", "horizons", "broad_twelve_months"),
                *("direction", "nonlinearity", "samples"),
            ),
            figures=_FIGURES,
            departures=_LIMITS,
        )
    papers = replace(PLAN, jobs=on_papers_indices, frames=(*PLAN.frames, *own))
    if application.is_graded:
        return papers
    return replace(
        papers, figures={**PLAN.figures, **_FIGURES_OF_ANOTHER_SAMPLE}, departures=_LIMITS
    )

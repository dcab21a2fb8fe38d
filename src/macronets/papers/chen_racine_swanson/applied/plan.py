"""The jobs and outputs of a run that is not just the paper's own. This stays light."""

from dataclasses import replace
from functools import partial

from macronets.papers.chen_racine_swanson import plan as papers
from macronets.papers.chen_racine_swanson.applied.design import is_quarter
from macronets.papers.chen_racine_swanson.settings import NAMES, NETWORKS, Sample, Search, Settings
from macronets.replication.application import OWN_FORECASTS, Application, Subject
from macronets.replication.plan import Job, Plan
from macronets.replication.prose import listing

PAPERS_FORECASTS = 40
QUICK_FORECASTS = 8

_EXPERIMENT = "macronets.papers.chen_racine_swanson.applied.experiment"
_SECONDS_AN_OWN_FIT = 0.25  # a guess, since the model is the user's
_MOST_NAMED = 3  # series in the question
_QUESTION = "Does adding a small neural network to a linear model improve inflation forecasts{}?"
_CAPTIONS = {
    "accuracy": "Forecasts of inflation one quarter ahead, by a linear model and by three versions "
    "that add a neural network. Left: each model's mean squared error. Right: the linear model's "
    "squared errors less each network's, summed over time. A line above zero means that the "
    "network is ahead.",
    "figure_1": "Inflation, and each model's forecast of it made one quarter earlier.",
    "variables": "Inflation and the output gap, as the models get them. The shaded quarters are "
    "forecast.",
}
_CHOSEN = (
    "How often each size of the {} network was chosen. Hidden units are its nonlinear terms, and "
    "extra lags are those beyond the first."
)
_DEPARTURES = (
    "The paper bounds the networks' weights but gives no values, and does not describe its "
    "optimiser. Both are ours, and other choices can change a network's forecasts.",
    "The Diebold-Mariano tests take a normal distribution for their statistic. That is only a "
    "rough guide in a short sample, and where one model contains the other, as each network "
    "contains the linear model.",
    "Unless the run is in real time, every forecast uses one release of the data, with revisions "
    "that no forecaster had at the time.",
)


def plan(settings: Settings, application: Application) -> Plan:
    """The paper's plan with the user's models, or else one for the other series or dates."""
    if application.on_other_series:
        base = _on_other_series(application)
    elif application.is_graded:
        base = papers.PLAN
    else:
        base = _on_other_sample()
    jobs = _other_series_jobs if application.on_other_series else _papers_jobs
    frames = (*base.frames, OWN_FORECASTS) if application.models else base.frames
    return replace(base, jobs=partial(jobs, application=application), frames=frames)


def figure_name(figure: str, subject: Subject, application: Application) -> str:
    """Each of several series has its own figures."""
    return figure if len(application.subjects) == 1 else f"{figure}_{subject.key}"


def _on_other_sample() -> Plan:
    captions = {name: _CAPTIONS[name] for name in ("accuracy", "figure_1")}
    for number, network in enumerate(NETWORKS, start=2):
        captions[f"figure_{number}"] = _CHOSEN.format(NAMES[network].lower())
    captions["figure_5"] = (
        "How often each number of lags was chosen for the linear model. Extra lags are those "
        "beyond the first."
    )
    return replace(
        papers.PLAN,
        question=_QUESTION.format(" in this sample"),
        figures={**papers.PLAN.figures, **captions},
        departures=_DEPARTURES,
    )


def _on_other_series(application: Application) -> Plan:
    labels = [subject.label for subject in application.subjects]
    named = listing(labels) if len(labels) <= _MOST_NAMED else f"these {len(labels)} series"
    figures = {
        figure_name(figure, subject, application): f"{subject.label}. {caption}"
        for subject in application.subjects
        for figure, caption in _CAPTIONS.items()
    }
    return replace(
        papers.PLAN,
        question=_QUESTION.format(f" for {named}"),
        frames=("forecasts", "pretests"),
        tables=("1", "2", "choices", "pretests"),
        figures=figures,
        headline_figure=next(iter(figures)),
        departures=_DEPARTURES,
    )


def _papers_jobs(settings: Settings, application: Application) -> list[Job]:
    """The paper's own, and one for each of the user's models, on the same series."""
    jobs = papers.jobs(settings)
    main = next(job for job in jobs if job.experiment == "mean")
    given = {"sample": main.arguments["sample"], "max_lags": settings.max_lags}
    seconds = _SECONDS_AN_OWN_FIT * papers.origins_between(*settings.origins())
    function = f"{_EXPERIMENT}:own_forecasts"
    job = partial(
        Job, function=function, series=main.series, optional=main.optional, seconds=seconds
    )
    own = [job(model.key, arguments=given | {"model": model}) for model in application.models]
    return [*jobs, *own]


def _other_series_jobs(settings: Settings, application: Application) -> list[Job]:
    return [
        job for subject in application.subjects for job in _jobs(settings, application, subject)
    ]


def _jobs(settings: Settings, application: Application, subject: Subject) -> list[Job]:
    """One series' pre-tests, the forecasts of Table 1, and those of the user's models."""
    shared = {
        "sample": settings.model_dump(include=set(Sample.model_fields)),
        # No more than sets the dates, so that a further series or model reruns none of these jobs.
        "application": Application(dates=application.dates, quick=application.quick),
        "subject": subject,
    }
    job = partial(Job, series=subject.needs)
    lagged = shared | {"max_lags": settings.max_lags}
    tested = lagged | {"lags": settings.pretests}
    function = f"{_EXPERIMENT}:pretests"
    jobs = [job(f"pretests-{subject.key}", function, arguments=tested, seconds=1)]

    origins = _origins(application)
    seconds, parts = papers.cost(settings, "mean", origins)
    search = settings.model_dump(include=set(Search.model_fields))
    experiment = f"mean-{subject.key}"
    share = partial(job, function=f"{_EXPERIMENT}:forecasts", seconds=seconds / parts)
    for part in range(parts):
        given = shared | {"search": search, "part": [part, parts]}
        jobs.append(share(f"{experiment}-{part + 1}", arguments=given, experiment=experiment))

    function = f"{_EXPERIMENT}:own_forecasts_of"
    own = partial(job, function=function, seconds=_SECONDS_AN_OWN_FIT * origins)
    for model in application.models:
        jobs.append(own(f"{model.key}-{subject.key}", arguments=lagged | {"model": model}))
    return jobs


def _origins(application: Application) -> int:
    """About how many there are. The dates are not checked yet."""
    first = application.dates.get("first_origin") or ""
    last = application.dates.get("last_origin") or ""
    if is_quarter(first):
        return papers.origins_between(first, last if is_quarter(last) else "latest")
    return QUICK_FORECASTS if application.quick else PAPERS_FORECASTS

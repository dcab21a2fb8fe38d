"""The jobs and outputs of a run on other series or dates, or with a user's models."""

from dataclasses import replace
from functools import partial

from macronets.papers.kuan_liu.applied.sampling import Sampling, numbered
from macronets.papers.kuan_liu.plan import PLAN
from macronets.papers.kuan_liu.settings import Settings
from macronets.replication.application import OWN_FORECASTS, Application
from macronets.replication.plan import Job, Plan

_HERE = "macronets.papers.kuan_liu.applied"
_SECONDS_A_MODEL = 10.0  # a guess, for one currency: 3 fits and 300 forecasts of unknown cost

_FIGURES = {
    "psc": PLAN.figures["psc"],
    "test_errors": (
        "The selected networks against the random walk. A mark is one network's root mean squared "
        "forecast error over the random walk's, so below 1 is better. A filled mark is a "
        "significant gain, in that error or in predicting the direction of the change. A series "
        "is shaded if it has one in every test period. Any ratio over 1.10 is drawn in a row at "
        "the top. The average past change shows what a trend alone earns."
    ),
}
_GAINS = (
    "Each series, and when the forecasts gained on it. On the left is its price, with the longest "
    "test period shaded. On the right is the random walk's squared error less a model's, summed "
    "over that period, in per cent of the random walk's total. A line rises on days when the model "
    "is the better, so a single jump is the work of one day. The networks are those of each kind "
    "that ranked first before the period began."
)
_LIMITS = (
    "The test periods overlap and are short, so their tests are not independent and can miss a "
    "small gain.",
    "Each model is estimated once before a test period, and is not updated within it.",
    "Least squares has no penalty, so one extreme day can dominate a network's error.",
    "A network has an intercept, so a trend alone can earn it a gain over a random walk without "
    "drift.",
    "The paper gives no formula for Mizrach's test of squared errors. For n test days, we put "
    "Bartlett weights on uncentred products up to a lag of one more than the cube root of n.",
)


def plan(settings: Settings, application: Application) -> Plan:
    """The paper's plan, with what this run changes in it."""
    made = PLAN
    if not application.is_graded:
        question = "Can neural networks predict these daily prices better than a random walk?"
        made = replace(made, question=question, figures=_FIGURES, departures=_LIMITS)
    if application.on_other_series:
        tables = (*numbered(application.subjects), "6", "7")
        tables += ("summary", "drift", "selected", "arma_search")
        made = replace(made, tables=tables, figures={**_FIGURES, "gains": _GAINS})
    if application.models:
        frames = (*made.frames, OWN_FORECASTS)
        made = replace(made, frames=frames, tables=(*made.tables, "own_models"))
    jobs = _jobs_on_subjects if application.on_other_series else _jobs_on_currencies
    return replace(made, jobs=partial(jobs, application))


def _jobs_on_currencies(application: Application, settings: Settings) -> list[Job]:
    jobs = PLAN.jobs(settings)
    series = jobs[0].optional
    shared = {key: getattr(settings, key) for key in ("sample", "test_days", "networks")}
    for model in application.models:
        for code in settings.currencies:
            job = Job(
                name=f"{model.key}-{code}",
                function=f"{_HERE}.entrants:run_on_currency",
                arguments={"model": model, "code": code, **shared},
                seconds=_SECONDS_A_MODEL,
                optional=series,
                experiment=model.key,
            )
            jobs.append(job)
    if application.is_graded:
        return jobs
    sample = settings.sample.model_dump() | {"accepts_part": True}
    return [replace(job, arguments={**job.arguments, "sample": sample}) for job in jobs]


def _jobs_on_subjects(application: Application, settings: Settings) -> list[Job]:
    sampling = Sampling.of(settings, application)
    jobs = []
    for subject in application.subjects:
        shared = {"subject": subject, "sampling": sampling}
        for papers in PLAN.jobs(settings):
            if papers.name == "named" and not subject.same_as:
                continue
            own = {k: v for k, v in papers.arguments.items() if k in ("networks", "named", "arma")}
            job = Job(
                name=f"{papers.name}-{subject.key}",
                function=f"{_HERE}.experiment:run_{papers.name}",
                series=subject.needs,
                arguments=shared | own,
                seconds=papers.seconds / len(settings.currencies),
                random=papers.random,
                experiment=papers.name,
            )
            jobs.append(job)
        for model in application.models:
            job = Job(
                name=f"{model.key}-{subject.key}",
                function=f"{_HERE}.entrants:run_on_subject",
                series=subject.needs,
                arguments={"model": model, "networks": settings.networks, **shared},
                seconds=_SECONDS_A_MODEL,
                experiment=model.key,
            )
            jobs.append(job)
    return jobs

"""The jobs and outputs of a run that is not just the paper's own. This stays light."""

from dataclasses import replace
from functools import partial

from macronets.papers.lgnn.plan import PLAN
from macronets.papers.lgnn.settings import Settings
from macronets.replication.application import OWN_FORECASTS, Application
from macronets.replication.plan import Job, Plan
from macronets.replication.prose import listing, spelled

MOST_PANELS = 12  # the series that a figure shows
_HERE = "macronets.papers.lgnn.applied"
_OWN_SECONDS = 10.0  # a guess, since the model is the user's
_MOST_NAMED = 3  # series in the page's heading
_LIMITS = (
    "Every model is estimated once and forecasts one period ahead, so the contest says nothing of "
    "longer horizons.",
    "The paper does not say how steep the network's switches are when estimation starts, or when "
    "to stop. Those settings are ours.",
    "The rival networks and the threshold models are estimated from their stated forms, and not "
    "with their authors' programs.",
)
_ON_A_SHORT_SAMPLE = (
    "On a short sample, the polynomial that selects the lags can have nearly as many terms as "
    "there are years. It then keeps too many lags, which a lower candidate_lags prevents."
)
_ON_OTHER_SERIES = (
    "The network's linear models fade out far from the values that it was estimated on. It can "
    "therefore forecast badly after a break or an extreme value.",
    "The series is taken as it now stands, with any revisions. It is not adjusted for seasons or "
    "outliers.",
)
_FIGURES = {
    "contest": (
        "Each model's root mean squared error over that of the linear autoregression. The shaded "
        "row is the network that the paper proposes, and further left is better."
    ),
    "forecasts": (
        "On the left, the sample, with the periods that are forecast shaded. On the right, those "
        "periods' outcomes and their forecasts, each made one period before."
    ),
    "squared_errors": (
        "When each model gains or loses against the local-global network. A line is the running "
        "total of a model's squared errors less the network's, in per cent of the network's total. "
        "A model whose line ends below zero is the more accurate."
    ),
}


def plan(settings: Settings, application: Application) -> Plan:
    """The contest on other series, or else the paper's own jobs and those of the user's models."""
    if application.on_other_series:
        return _on_other_series(application)
    jobs = partial(_papers_jobs, application)
    own = replace(PLAN, jobs=jobs, frames=(*PLAN.frames, OWN_FORECASTS))
    return own if application.is_graded else _on_another_sample(own)


def _papers_jobs(application: Application, settings: Settings) -> list[Job]:
    jobs = PLAN.jobs(settings)
    for model in application.models:
        arguments = {
            "model": model,
            "degree": settings.degree,
            "sunspots": settings.sunspots,
            "later_years": settings.later_years,
        }
        function = f"{_HERE}.entrants:run_on_sunspots"
        jobs.append(Job(model.key, function, ("sunspots",), arguments, _OWN_SECONDS))
    return jobs


def _on_another_sample(papers: Plan) -> Plan:
    contest = (
        "Errors of the seven models in forecasting the yearly sunspot number one year ahead. The "
        "shaded row is the network that the paper proposes, and further left is better."
    )
    figures = {**papers.figures, "contest": contest}
    return replace(papers, figures=figures, departures=(*_LIMITS, _ON_A_SHORT_SAMPLE))


def _on_other_series(application: Application) -> Plan:
    labels = [subject.label for subject in application.subjects]
    named = listing(labels) if len(labels) <= _MOST_NAMED else f"{spelled(len(labels))} series"
    shown = f" Only the first {MOST_PANELS} series are drawn." if len(labels) > MOST_PANELS else ""
    return replace(
        PLAN,
        question=f"Does a local-global neural network forecast {named} better than six rivals?",
        jobs=partial(_jobs, application),
        frames=("forecasts", "lags", "sizes", "parameters", OWN_FORECASTS),
        tables=("1", "text", "accuracy", "errors", "sizes", "estimates"),
        figures={name: caption + shown for name, caption in _FIGURES.items()},
        departures=(*_LIMITS, *_ON_OTHER_SERIES),
    )


def _jobs(application: Application, settings: Settings) -> list[Job]:
    seconds = sum(job.seconds for job in PLAN.jobs(settings) if job.experiment == "sunspots")
    # No job then reruns because another series or model was entered.
    dating = Application(dates=application.dates, quick=application.quick)
    jobs = []
    for subject in application.subjects:
        arguments = {"settings": settings, "application": dating, "subject": subject}
        function = f"{_HERE}.experiment:run_contest"
        jobs.append(Job(f"contest-{subject.key}", function, subject.needs, arguments, seconds))
        for model in application.models:
            name = f"{model.key}-{subject.key}"
            function = f"{_HERE}.entrants:run_on_subject"
            own = arguments | {"model": model}
            jobs.append(Job(name, function, subject.needs, own, _OWN_SECONDS))
    return jobs

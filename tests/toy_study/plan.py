from macronets.replication.plan import Job, Plan
from toy_study.settings import Settings


def jobs(settings: Settings) -> list[Job]:
    run = "toy_study.experiment:forecasts"
    design = {"lags": settings.lags, "origins": settings.origins}
    return [
        Job("ar", run, ("lynx",), design, seconds=0.1, random=False),
        Job("bagged", run, ("lynx",), design | {"bags": settings.bags}, seconds=0.1),
    ]


PLAN = Plan(
    authors="A toy study",
    citation="Made up for the tests, as are its published values.",
    question="Does bagging improve an autoregression of the lynx?",
    settings=Settings,
    jobs=jobs,
    frames=("forecasts",),
    tables=("1",),
    figures={"errors": "Forecast errors"},
    headline_figure="errors",
    departures=("There is no text to depart from.",),
)

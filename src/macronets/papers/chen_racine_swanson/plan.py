"""The jobs and outputs of Chen, Racine and Swanson (2001)."""

from functools import partial

from macronets.papers.chen_racine_swanson import settings as own
from macronets.replication.plan import Job, Plan

_HERE = "macronets.papers.chen_racine_swanson"
# Rough costs: a search up to the paper's five units, and how that grows with their number.
_SECONDS_A_SEARCH = {
    "mean": 0.16,
    "median": 0.22,
    "unbounded": 0.17,
    "nonparametric": 0.11,
    "other_ridge": 0.2,
    "lags": 0.0,
}
_SECONDS_BESIDE_SEARCHES = 0.5
_PAPERS_UNITS = 5
_GROWTH_WITH_UNITS = 1.65
_SECONDS_A_JOB = 30
_CHOSEN = (
    "Figure {}. How often each size of the {} network was chosen to forecast US inflation. Hidden "
    "units are its nonlinear terms, and extra lags are those beyond the first."
)


def cost(settings: own.Settings, variant: str, origins: int) -> tuple[float, int]:
    """The seconds that a variant takes at so many origins, and the jobs to share them among."""
    effort = (settings.network.max_units / _PAPERS_UNITS) ** _GROWTH_WITH_UNITS
    searches = origins * sum(model in own.NETWORKS for model in own.VARIANTS[variant])
    seconds = _SECONDS_BESIDE_SEARCHES + _SECONDS_A_SEARCH[variant] * searches * effort
    return seconds, min(int(seconds // _SECONDS_A_JOB) + 1, origins)


def origins_between(first: str, last: str) -> int:
    """For the cost alone, since the plan does not know where the data end."""
    return max(own.quarters(first, last.replace("latest", "2025Q4")), 0) + 1


def jobs(settings: own.Settings) -> list[Job]:
    """Each variant's forecasts in shares of the origins, the pre-tests and the simulation."""
    sample = settings.model_dump(include=set(own.Sample.model_fields))
    search = settings.model_dump(include=set(own.Search.model_fields))
    series = settings.series()
    prefers_early_vintage = settings.series(own.EARLY) != series
    job = partial(Job, series=series, optional=own.EARLY if prefers_early_vintage else ())
    draws_data = settings.planted_kink is not None
    tested = {"sample": sample, "max_lags": settings.max_lags, "lags": settings.pretests}
    simulated = {"network": settings.network, "design": settings.convergence}
    planned = [Job("convergence", f"{_HERE}.convergence:convergence", (), simulated, 7)]
    function = f"{_HERE}.experiment:pretests"
    planned.append(job("pretests", function, arguments=tested, seconds=1, random=draws_data))
    origins = origins_between(*settings.origins())
    for variant, models in own.VARIANTS.items():
        seconds, parts = cost(settings, variant, origins)
        random = draws_data or any(model in own.NETWORKS for model in models)
        share = partial(job, seconds=seconds / parts, random=random, experiment=variant)
        for part in range(parts):
            given = {"sample": sample, "search": search, "variant": variant, "part": [part, parts]}
            name = f"{variant}_{part + 1}"
            planned.append(share(name, f"{_HERE}.experiment:forecasts", arguments=given))
    return planned


PLAN = Plan(
    authors="Chen, Racine and Swanson (2001)",
    citation=(
        "Chen, X., J. Racine and N. R. Swanson (2001). Semiparametric ARX neural-network models "
        "with an application to forecasting inflation. IEEE Transactions on Neural Networks 12(4)."
    ),
    question="Does adding a small neural network to a linear model improve US inflation forecasts?",
    settings=own.Settings,
    jobs=jobs,
    frames=("forecasts", "pretests", "convergence"),
    tables=("1", "2", "choices", "median", "variants", "lags", "text", "pretests", "convergence"),
    figures={
        "accuracy": "Forecasts of US inflation one quarter ahead, by a linear model and by three "
        "versions that add a neural network. Left: the paper's errors and ours, which come from "
        "another copy of the data. Right: our linear model's squared errors less each network's, "
        "summed over time. A line above zero means that the network is ahead.",
        "figure_1": "Figure 1. US inflation, measured by the GDP deflator, and each model's "
        "forecast of it made one quarter earlier.",
        "figure_2": _CHOSEN.format(2, "logistic"),
        "figure_3": _CHOSEN.format(3, "radial basis"),
        "figure_4": _CHOSEN.format(4, "ridgelet"),
        "figure_5": "Figure 5. How often each number of lags was chosen for the linear model of US "
        "inflation. Extra lags are those beyond the first.",
        "convergence": "Each network's distance from the true function in simulated data, as the "
        "sample grows. The paper's Propositions 1 to 4 say that in large samples it falls at least "
        "as steeply as the solid line. Only the slope of that line matters.",
    },
    headline_figure="accuracy",
    warm_up=f"{_HERE}.experiment:warm_up",
    departures=(
        "We did not find the authors' data, a CITIBASE file. We use the series as published in "
        "1995Q4. They end in 1995Q3, so the 40 forecasts start a quarter early. Where they are "
        "unavailable, we use the series as revised up to 2008.",
        "The paper bounds the networks' weights but gives no values. Our bounds apply to "
        "standardised data. They also set a least width for each nonlinear term, which the paper "
        "only requires to be positive.",
        "The paper does not describe its optimiser or its starting values. We use Levenberg's "
        "method within the bounds, and abandon a start once it is far from beating another "
        "network.",
        "The paper prints the ridgelet network's function with a factor e^-2. We take that to mean "
        "0.01, with which the function integrates to one.",
        "The linear and the nonlinear part of a network use the same lags, as the paper's count of "
        "models implies. All choices of lags are compared on one sample.",
        "The paper names the method for the variance in its Diebold-Mariano tests, but not the "
        "details. We use an autoregression whose order the Schwarz criterion picks, up to the cube "
        "root of the number of forecasts.",
    ),
)

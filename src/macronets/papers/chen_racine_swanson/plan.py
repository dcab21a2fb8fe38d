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
_CHOSEN = "Figure {}. The hidden units and additional lags chosen for the {} network."


def jobs(settings: own.Settings) -> list[Job]:
    """Each variant's forecasts in shares of the origins, the pre-tests and the simulation."""
    sample = settings.model_dump(include=set(own.Sample.model_fields))
    search = settings.model_dump(include=set(own.Search.model_fields))
    series = settings.series()
    first, last = settings.origins()
    prefers_early_vintage = settings.series(own.EARLY) != series
    job = partial(Job, series=series, optional=own.EARLY if prefers_early_vintage else ())
    draws_data = settings.planted_kink is not None
    tested = {"sample": sample, "max_lags": settings.max_lags, "lags": settings.pretests}
    simulated = {"network": settings.network, "design": settings.convergence}
    planned = [Job("convergence", f"{_HERE}.convergence:convergence", (), simulated, 7)]
    function = f"{_HERE}.experiment:pretests"
    planned.append(job("pretests", function, arguments=tested, seconds=1, random=draws_data))
    origins = max(own.quarters(first, last.replace("latest", "2025Q4")), 0) + 1
    effort = (settings.network.max_units / _PAPERS_UNITS) ** _GROWTH_WITH_UNITS
    for variant, models in own.VARIANTS.items():
        searches = origins * sum(model in own.NETWORKS for model in models)
        seconds = _SECONDS_BESIDE_SEARCHES + _SECONDS_A_SEARCH[variant] * searches * effort
        parts = min(int(seconds // _SECONDS_A_JOB) + 1, origins)
        random = draws_data or searches > 0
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
        "figure_1": "Figure 1. One-quarter forecasts of US inflation, and the outcomes.",
        "figure_2": _CHOSEN.format(2, "logistic"),
        "figure_3": _CHOSEN.format(3, "radial basis"),
        "figure_4": _CHOSEN.format(4, "ridgelet"),
        "figure_5": "Figure 5. The additional lags chosen for the linear model.",
        "convergence": "Each sieve's error in simulated data, and the rate of Propositions 1 to 4.",
    },
    headline_figure="figure_1",
    warm_up=f"{_HERE}.experiment:warm_up",
    departures=(
        "The authors' CITIBASE file was not found. The 1995Q4 vintage stands in for it, and lacks "
        "1995Q4, so the 40 forecasts start a quarter early. Without it the 2008 vintage is used.",
        "The paper bounds the networks' weights but gives no values. Ours, on standardised data, "
        "also put a floor under the scales, which the paper only requires to be positive.",
        "The optimiser and its starting values are not described. We use Levenberg's method within "
        "the bounds, and end a start early once it is far from beating another network.",
        "The printed ridge function's e^-2 is read as 10^-2, with which it integrates to one.",
        "The linear and the network part share their lags, and all are compared on one sample.",
        "The Diebold-Mariano variance comes from an autoregression whose order BIC picks up to "
        "the cube root of the number of forecasts; the paper names the method only.",
    ),
)

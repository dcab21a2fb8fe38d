"""The jobs and outputs of Chen, Racine and Swanson (2001)."""

import math

from macronets.papers.chen_racine_swanson.settings import (
    VARIANTS,
    Sample,
    Search,
    Settings,
    quarters,
)
from macronets.replication.plan import Job, Plan

_HERE = "macronets.papers.chen_racine_swanson"
_SECONDS_A_SEARCH = 0.2
_SECONDS_A_JOB = 30


def jobs(settings: Settings) -> list[Job]:
    """Each variant's forecasts in shares of the origins, the pre-tests and the simulation."""
    sample = settings.model_dump(include=set(Sample.model_fields))
    search = settings.model_dump(include=set(Search.model_fields))
    series, planned = (settings.gdp, settings.deflator), []
    last = settings.last_origin.replace("latest", "2025Q4")
    origins = max(quarters(settings.first_origin, last), 0) + 1
    for variant, models in VARIANTS.items():
        seconds = _SECONDS_A_SEARCH * origins * sum(model != "linear" for model in models)
        parts, function = math.ceil(seconds / _SECONDS_A_JOB), f"{_HERE}.experiment:forecasts"
        for part in range(parts):
            own = {"sample": sample, "search": search, "variant": variant, "part": [part, parts]}
            planned.append(Job(f"{variant}_{part + 1}", function, series, own, seconds / parts))
    tested = {"sample": sample, "max_lags": settings.max_lags, "lags": settings.pretests}
    simulated = {"network": settings.network, "design": settings.convergence}
    return [
        *planned,
        Job("pretests", f"{_HERE}.pretesting:pretests", series, tested, 1, random=False),
        Job("convergence", f"{_HERE}.convergence:convergence", (), simulated, 20),
    ]


def _chosen(network: str) -> str:
    return f"The hidden units and additional lags chosen for the {network} network."


PLAN = Plan(
    authors="Chen, Racine and Swanson (2001)",
    citation=(
        "Chen, X., J. Racine and N. R. Swanson (2001). Semiparametric ARX neural-network models "
        "with an application to forecasting inflation. IEEE Transactions on Neural Networks 12(4)."
    ),
    question="Does adding a small neural network to a linear model improve US inflation forecasts?",
    settings=Settings,
    jobs=jobs,
    frames=("forecasts", "pretests", "convergence"),
    tables=("1", "2", "text", "median", "variants", "pretests", "convergence"),
    figures={
        "figure_1": "Figure 1. One-quarter forecasts of US inflation, and the outcomes.",
        "figure_2": "Figure 2. " + _chosen("logistic"),
        "figure_3": "Figure 3. " + _chosen("radial basis"),
        "figure_4": "Figure 4. " + _chosen("ridgelet"),
        "figure_5": "Figure 5. The additional lags chosen for the linear model.",
        "convergence": (
            "The error of each sieve against the sample size in simulated data, beside the rate "
            "of Propositions 1 to 4."
        ),
    },
    headline_figure="figure_1",
    warm_up=f"{_HERE}.experiment:warm_up",
    departures=(
        "The authors' CITIBASE data were not found. The default is the February 2008 vintage of "
        "GDP and its deflator, and revisions move the forecast errors a great deal.",
        "The paper bounds the networks' weights but gives no values. Ours, on standardised data, "
        "let no unit form a feature narrower than one standard deviation, which also puts a floor "
        "under the scales that the paper only requires to be positive. The unbounded fits are "
        "tabulated too.",
        "The optimiser and its starting values are not described. We use Levenberg's method within "
        "the bounds, and end a start early once it is far from beating a smaller network.",
        "The printed ridge function's e^-2 is read as 10^-2, with which it integrates to one.",
        "The linear and the network part share their lags, and all lag pairs are compared on one "
        "sample.",
        "The sample of the unit-root tests is not stated. We test inflation from its first "
        "quarter, and tabulate beside it the shorter sample of the output gap, on which the "
        "statistics are nearer zero.",
        "The Diebold-Mariano variance comes from an autoregression whose order BIC picks up to "
        "the cube root of the number of forecasts; the paper names the method only.",
    ),
)

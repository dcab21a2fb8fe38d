"""The jobs and outputs of Chen, Racine and Swanson (2001)."""

import math
from typing import Any

from macronets.errors import ConfigError
from macronets.papers.chen_racine_swanson.design import VARIANTS
from macronets.replication.plan import Job, Plan, Settings

_PAPER = "chen_racine_swanson"
_HERE = f"macronets.papers.{_PAPER}"
_SECONDS_A_SEARCH = 0.2
_SEARCHES_A_JOB = 130
_LATER_JOBS = 4


def _quarter(label: str) -> int:
    return 4 * int(label[:4]) + int(label[-1])


def _design(settings: Settings, changes: Settings, key: str = _PAPER) -> dict[str, Any]:
    """The `Design` of the settings with `changes`, which stand in the config under `key`."""
    own = {**settings, **changes}
    first, last = own["first_origin"], own["last_origin"]
    if last is not None and _quarter(last) < _quarter(first):
        raise ConfigError(f"{key}.last_origin, {last}, is before first_origin, {first}")
    # The gap's window and the lags use up quarters, and the largest regression needs rows.
    needed = own["gap_window"] + 5 * own["max_lags"] + 8
    if _quarter(first) - _quarter(own["start"]) < needed:
        raise ConfigError(
            f"{key}.first_origin, {first}, must be at least {needed} quarters after start, "
            f"{own['start']}, with this gap_window and max_lags"
        )
    shared = ("first_origin", "last_origin", "max_lags", "criterion", "network")
    sample = {name: own[name] for name in ("gdp", "deflator", "start", "gap_window")}
    return {"sample": sample, **{name: own[name] for name in shared}}


def _series(design: Settings) -> tuple[str, str]:
    return design["sample"]["gdp"], design["sample"]["deflator"]


def _origins(design: Settings) -> int:
    return _quarter(design["last_origin"]) - _quarter(design["first_origin"]) + 1


def jobs(settings: Settings) -> list[Job]:
    """The forecasts in shares of the origins, the pre-tests and the simulation."""
    design = _design(settings, {})
    searches = _origins(design) * sum(m != "linear" for ms in VARIANTS.values() for m in ms)
    parts = math.ceil(searches / _SEARCHES_A_JOB)
    shares = [
        Job(
            f"forecasts_{part + 1}",
            f"{_HERE}.experiment:forecasts",
            _series(design),
            {"design": design, "part": [part, parts]},
            _SECONDS_A_SEARCH * searches / parts,
        )
        for part in range(parts)
    ]
    tested = {name: design[name] for name in ("sample", "last_origin", "max_lags")}
    simulated = {"network": settings["network"], **settings["convergence"]}
    return [
        *shares,
        Job(
            "pretests",
            f"{_HERE}.pretesting:pretests",
            _series(design),
            tested | settings["pretests"],
            2,
        ),
        Job("convergence", f"{_HERE}.convergence:convergence", (), simulated, 20),
    ]


def robustness_jobs(settings: Settings) -> list[Job]:
    """Table 1 again: under other seeds, on later data, on other vintages and with other bounds."""
    own = settings["robustness"]

    def job(name: str, study: str, variant: str, design: Settings, **more: Any) -> Job:
        arguments = {"design": design, "study": study, "variant": variant, **more}
        origins = _origins(design) if design["last_origin"] else 40
        function = f"{_HERE}.reruns:rerun"
        return Job(name, function, _series(design), arguments, 3 * _SECONDS_A_SEARCH * origins)

    planned = [
        job(f"seed_{k}", "seeds", str(k), _design(settings, {}), replicate=k)
        for k in range(1, own["seeds"] + 1)
    ]
    later = _design(settings, own["later"], f"{_PAPER}.robustness.later")
    parts = (
        math.ceil(3 * _origins(later) / _SEARCHES_A_JOB) if later["last_origin"] else _LATER_JOBS
    )
    for part in range(parts):
        planned.append(job(f"later_{part + 1}", "later", "", later, part=[part, parts]))
    for k, vintage in enumerate(own["vintages"]):
        design = _design(settings, vintage, f"{_PAPER}.robustness.vintages.{k}")
        planned.append(job(f"vintage_{k + 1}", "vintages", str(k), design))
    for k, bounds in enumerate(own["bounds"]):
        design = _design(settings, {"network": {**settings["network"], **bounds}})
        planned.append(job(f"bounds_{k + 1}", "bounds", str(k), design))
    return planned


def _chosen(network: str) -> str:
    return f"The hidden units and additional lags chosen for the {network} network."


PLAN = Plan(
    authors="Chen, Racine and Swanson (2001)",
    citation=(
        "Chen, X., J. Racine and N. R. Swanson (2001). Semiparametric ARX neural-network models "
        "with an application to forecasting inflation. IEEE Transactions on Neural Networks 12(4)."
    ),
    question="Does adding a small neural network to a linear model improve US inflation forecasts?",
    jobs=jobs,
    robustness_jobs=robustness_jobs,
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

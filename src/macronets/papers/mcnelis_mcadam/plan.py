"""The jobs and outputs of McNelis and McAdam (2005)."""

from collections.abc import Mapping
from typing import Any

from macronets.errors import ConfigError
from macronets.papers.mcnelis_mcadam.indices import (
    HORIZONS,
    PLOTTED,
    area_of,
    sources,
)
from macronets.replication.plan import Job, Plan, Settings

_PACKAGE = "macronets.papers.mcnelis_mcadam"
_SEEDS_A_JOB = 4
_LATER_MONTHS = 250  # about how far the series run beyond the paper's sample


def months(first: str, last: str) -> int:
    """How many months `last` is after `first`."""
    return 12 * (int(last[:4]) - int(first[:4])) + int(last[5:]) - int(first[5:])


def design_of(settings: Settings, index: str) -> dict[str, Any]:
    """All that the forecasts of one index depend on."""
    group = "usa" if area_of(index) == "usa" else "others"
    sample, thick = settings["samples"][group], settings["thick"]
    if not sample["start"] < sample["split"] < sample["end"]:
        raise ConfigError(f"mcnelis_mcadam.samples.{group} needs start < split < end")
    if not thick["petersohn_bounds"][0] < thick["petersohn_bounds"][1]:
        raise ConfigError("mcnelis_mcadam.thick.petersohn_bounds must be in ascending order")
    if settings["least_rows"] < (needed := sum(settings["max_lags"].values()) + 2):
        raise ConfigError(f"mcnelis_mcadam.least_rows must be at least {needed} for these max_lags")
    shared = {key: settings[key] for key in ("max_lags", "least_rows", "thick")}
    return {"index": index, **sources(index)._asdict(), **sample, **shared}


def _seconds(design: Mapping[str, Any], fits: int, rows: float) -> float:
    """The cost of fitting the thick model `fits` times, from timings on US CPI."""
    thick = design["thick"]
    effort = thick["population"] * thick["generations"] / 5000 + 0.2 * thick["max_iter"] / 100
    size = 0.5 + sum(thick["units"]) / len(thick["units"]) / 4
    network = 5e-4 + effort * size * (1.2e-3 + 6e-6 * rows)
    return float(1 + fits * (6e-3 + thick["networks"] * network))


def jobs(settings: Settings) -> list[Job]:
    """One job for each index."""
    episodes = [span for spans in settings["disagreement"]["episodes"].values() for span in spans]
    for key, spans in (("summary", [settings["summary"]]), ("disagreement.episodes", episodes)):
        if any(first > last for first, last in spans):
            raise ConfigError(f"mcnelis_mcadam.{key} has a span that ends before it starts")
    planned = []
    for index in settings["indices"]:
        design = design_of(settings, index)
        plotted_split = min(settings["disagreement"]["split"], design["split"])
        arguments = {
            "design": design,
            "diagnostics": settings["diagnostics"],
            "bootstrap_draws": settings["bootstrap_draws"],
            "plotted_split": plotted_split if index in PLOTTED else None,
        }
        fits = months(design["split"], design["end"]) + settings["bootstrap_draws"]
        seconds = _seconds(design, len(HORIZONS) * fits, months(design["start"], design["end"]))
        function = f"{_PACKAGE}.experiment:study"
        planned.append(Job(index.replace("/", "_"), function, sources(index), arguments, seconds))
    return planned


def _variants_job(name: str, study: str, variants: Mapping[str, Any], horizon: int = 1) -> Job:
    designs = list(variants.values())
    seconds = 0.0
    for design in designs:
        origins = months(design["split"], design["end"]) if design["end"] else _LATER_MONTHS
        seconds += _seconds(design, origins, months(design["start"], design["split"]) + origins / 2)
    return Job(
        name.replace("/", "_"),
        f"{_PACKAGE}.variants:compare",
        (designs[0]["prices"], designs[0]["unemployment"]),
        {"study": study, "variants": variants, "horizon": horizon},
        seconds,
    )


def robustness_jobs(settings: Settings) -> list[Job]:
    """The headline comparison under other seeds, on later data, and with other networks."""
    asked, planned = settings["robustness"], []
    for index in asked["seed_indices"]:
        design = design_of(settings, index)
        for first in range(1, asked["seeds"] + 1, _SEEDS_A_JOB):
            seeds = map(str, range(first, min(first + _SEEDS_A_JOB, asked["seeds"] + 1)))
            name = f"seeds_{index}_{first}"
            planned.append(_variants_job(name, "seeds", dict.fromkeys(seeds, design)))
    for horizon, key in zip(HORIZONS, ("one_month", "twelve_months"), strict=True):
        for index in asked["later"][key]:
            design = design_of(settings, index)
            end = asked["later"]["end"]
            if end is not None and end <= design["end"]:
                raise ConfigError("mcnelis_mcadam.robustness.later.end must follow the samples")
            later = {"later": design | {"split": design["end"], "end": end}}
            name = f"later_{index}_{horizon}"
            planned.append(_variants_job(name, "since publication", later, horizon))
    if len({choice["name"] for choice in asked["choices"]}) < len(asked["choices"]):
        raise ConfigError("mcnelis_mcadam.robustness.choices must have different names")
    for number, choice in enumerate(asked["choices"], 1):
        changed = {**settings, "thick": settings["thick"] | choice["thick"]}
        variant = {choice["name"]: design_of(changed, asked["choices_index"])}
        planned.append(_variants_job(f"choice_{number}", "choices", variant))
    return planned


PLAN = Plan(
    authors="McNelis and McAdam (2005)",
    citation=(
        "McNelis, P. and McAdam, P. (2005). Forecasting inflation with thick models and neural "
        "networks. Economic Modelling 22(5), 848-867."
    ),
    question="Does a trimmed mean of small networks forecast inflation better than a linear model?",
    jobs=jobs,
    robustness_jobs=robustness_jobs,
    frames=("forecasts", "fits", "disagreement"),
    tables=(
        "1",
        "3",
        "4",
        "horizons",
        "broad_twelve_months",
        "components_twelve_months",
        "direction",
        "nonlinearity",
        "samples",
    ),
    figures={
        "figure_1": "Figure 1. Inflation against unemployment in the euro area.",
        "figure_2": "Figure 2. Inflation against unemployment in the United States.",
        "figure_4": "Figure 4. Disagreement among the forecasts of US CPI inflation.",
        "figure_5": (
            "Figure 5. Disagreement among the forecasts of German CPI inflation. The registered "
            "unemployment rate breaks in 1991-12, which can by itself cause a spike."
        ),
        "horizons": "Forecast errors relative to the random walk's, one and twelve months ahead.",
    },
    headline_figure="horizons",
    warm_up=f"{_PACKAGE}.experiment:warm_up",
    departures=(
        "The paper states a twelve-month horizon, but its accuracy fits one-month-ahead forecasts "
        "of twelve-month inflation. Tables 3 and 4 use that design, and are repeated at a true "
        "twelve-month horizon.",
        "The authors' data were not available. US series are a later vintage; the others come "
        "from other publishers, and are mostly not seasonally adjusted. Where a series starts "
        "late, forecasts begin once enough rows are in, and the tables give each sample.",
        "The text has 20 networks of 1-3 units in one place and 30 of 2-4 in another, and "
        "100 or 150 generations. We use 20, 1-3 and 100. The population, crossover rate, limit on "
        "BFGS steps, longest lags and number of bootstrap draws are ours.",
        "Lags are chosen again at every origin, so that no forecast uses later data. The tables "
        "show the choice on the whole sample.",
        "Under the two logistic scalings a network's output can have no inverse. Such a network's "
        "forecast is kept within half the sample's range of the sample.",
        "The published Table III prints the same nine forecast results for Spanish and French "
        "PPI, so the Spanish cells are not graded.",
    ),
)

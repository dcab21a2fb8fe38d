"""The jobs and outputs of McNelis and McAdam (2005)."""

from collections.abc import Mapping
from typing import Any

from macronets.papers.mcnelis_mcadam.indices import (
    HORIZONS,
    PLOTTED,
    sources,
)
from macronets.papers.mcnelis_mcadam.settings import Settings
from macronets.replication.plan import Job, Plan

_PACKAGE = "macronets.papers.mcnelis_mcadam"


def months(first: str, last: str) -> int:
    """How many months `last` is after `first`."""
    return 12 * (int(last[:4]) - int(first[:4])) + int(last[5:]) - int(first[5:])


def design_of(settings: Settings, index: str) -> dict[str, Any]:
    """All that the forecasts of one index depend on."""
    sample = settings.sample(index).model_dump()
    shared = settings.model_dump(include={"max_lags", "least_rows", "thick"})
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
    planned = []
    for index in settings.indices:
        design = design_of(settings, index)
        plotted_split = min(settings.disagreement.split, design["split"])
        arguments = {
            "design": design,
            "diagnostics": settings.diagnostics.model_dump(),
            "bootstrap_draws": settings.bootstrap_draws,
            "plotted_split": plotted_split if index in PLOTTED else None,
        }
        fits = months(design["split"], design["end"]) + settings.bootstrap_draws
        seconds = _seconds(design, len(HORIZONS) * fits, months(design["start"], design["end"]))
        function = f"{_PACKAGE}.experiment:study"
        planned.append(Job(index.replace("/", "_"), function, sources(index), arguments, seconds))
    return planned


PLAN = Plan(
    authors="McNelis and McAdam (2005)",
    citation=(
        "McNelis, P. and McAdam, P. (2005). Forecasting inflation with thick models and neural "
        "networks. Economic Modelling 22(5), 848-867."
    ),
    question="Does a trimmed mean of small networks forecast inflation better than a linear model?",
    settings=Settings,
    jobs=jobs,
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

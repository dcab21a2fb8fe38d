"""The jobs and outputs of Kock and Terasvirta (2016)."""

import math
from itertools import pairwise
from typing import Any

from macronets.papers.kock_terasvirta.design import (
    CONCEPTS,
    FORMS,
    METHODS,
    PROCESSES,
    by_country_name,
    table_name,
)
from macronets.papers.kock_terasvirta.settings import (
    Models,
    MonteCarlo,
    Sample,
    Settings,
)
from macronets.replication.plan import Job, Plan

_PACKAGE = "macronets.papers.kock_terasvirta"
_JOB_SECONDS = 35.0
# Seconds for one selection among 1,000 candidates, with its share of the refits and forecasts.
_SELECTION_SECONDS = {"autometrics": 0.05, "other": 0.006}


def jobs(settings: Settings) -> list[Job]:
    """Blocks of replications, then a job or a few for each country's series."""
    models, sample = settings.models, settings.monte_carlo
    planned = []
    each = len(PROCESSES) * len(sample.horizons) * _selection(models, sample)
    for first, last in _blocks(sample.replications, each):
        arguments = _simulation(PROCESSES, first, last, sample, models)
        name, function = f"simulation_{first + 1}-{last}", f"{_PACKAGE}.experiment:monte_carlo"
        planned.append(Job(name, function, (), arguments, (last - first) * each))
    for design, concept in CONCEPTS.items():
        arguments = {"design": design, **_country(settings)}
        seconds = _country_seconds(settings)
        parts = math.ceil(seconds / _JOB_SECONDS)
        planned += [
            Job(
                f"{code}_{concept}_{part + 1}",
                f"{_PACKAGE}.experiment:country",
                (f"{code}_{concept}",),
                arguments | {"part": [part, parts]},
                seconds / parts,
            )
            for code in settings.countries.names
            for part in range(parts)
        ]
    return planned


def _simulation(
    processes: tuple[str, ...], first: int, last: int, sample: MonteCarlo, models: Models
) -> dict[str, Any]:
    return {
        "processes": list(processes),
        "replications": [first, last],
        "sample": sample.model_dump(exclude={"replications"}),
        "models": models,
    }


def _country(settings: Settings) -> dict[str, Any]:
    sample = settings.countries.model_dump(exclude={"names"})
    return {
        "forms": list(FORMS),
        "sample": sample,
        "models": settings.models,
        "direct": True,
    }


def _blocks(count: int, seconds_each: float) -> list[tuple[int, int]]:
    """Ranges of nearly equal length that each make a job."""
    parts = min(math.ceil(count * seconds_each / _JOB_SECONDS), count)
    return list(pairwise(count * part // parts for part in range(parts + 1)))


def _selection(models: Models, sample: Sample) -> float:
    costs = (_SELECTION_SECONDS.get(s, _SELECTION_SECONDS["other"]) for s in models.selectors)
    return sum(costs) * max(sample.units, 100) / 1000


def _country_seconds(settings: Settings) -> float:
    sample = settings.countries
    first, last = sample.first_origin, sample.last_origin
    origins = 300 if last is None else _month(last) - _month(first) + 1
    models = len(FORMS) * len(sample.horizons)
    selections = models * math.ceil(origins / sample.respecify_every)
    return float(selections * _selection(settings.models, sample))


def _month(date: str) -> int:
    return 12 * int(date[:4]) + int(date[5:])


_WAYS = [(form, method) for form in FORMS for method in METHODS]

PLAN = Plan(
    authors="Kock and Teräsvirta (2016)",
    citation=(
        "Kock, A. B. and Teräsvirta, T. (2016). Forecasting macroeconomic variables using neural "
        "network models and three automated model selection techniques. Econometric Reviews, "
        "35(8-10), 1753-1779. doi:10.1080/07474938.2015.1035163"
    ),
    question=(
        "Which automatic way of picking hidden units from a large random pool gives the best "
        "forecasts of consumer prices, and does any beat a linear autoregression?"
    ),
    jobs=jobs,
    settings=Settings,
    frames=("forecasts",),
    tables=(
        *map(str, range(1, 16)),
        "corrections",
        "insane",
        *(table_name("unemployment", *way) for way in _WAYS),
        *(table_name("unemployment", form, "sizes") for form in FORMS),
        *(f"{d}_{test}" for d in ("simulation", *CONCEPTS) for test in ("ranks", "wilcoxon")),
        *(by_country_name(design, *way) for design in CONCEPTS for way in _WAYS),
    ),
    figures={
        "prices_ratios": (
            "Consumer prices: RMSFE ratios after the AR filter by method and horizon, averaged "
            "over countries (Tables 10 to 13). Below 1 beats the recursive AR on differences."
        ),
        "unemployment_ratios": (
            "Unemployment rates: RMSFE ratios after the AR filter by method and horizon, averaged "
            "over countries. Below 1 beats the recursive AR on differences."
        ),
        "simulation_ratios": (
            "The Monte Carlo: RMSFE ratios after the AR filter, with two simulation standard "
            "errors either way (Tables 1, 2, 4, 5, 7 and 8)."
        ),
    },
    headline_figure="prices_ratios",
    warm_up=f"{_PACKAGE}.experiment:warm_up",
    departures=(
        "Two printed processes cannot have produced the paper's tables. By default the sunspot "
        "network's error has a standard deviation of 1.89 in place of 1, and the LSTAR2's exponent "
        "has the opposite sign; the table of corrections shows both versions.",
        "Autometrics is closed source. We build the search that the paper outlines and call it "
        "Autometrics-style. Its significance level is not given, so it is our choice.",
        "The recipe for the pool of hidden units is in a working paper that we did not find. Ours "
        "draws normal directions, rescales each index and centres it at a random observation.",
        "The paper gives neither the AR's order nor the kernel regression's details. We use six "
        "lags for real series and the Schwarz criterion in the Monte Carlo, and a Gaussian kernel "
        "on the AR's lags with one bandwidth chosen by block cross-validation.",
        "The paper's OECD series of 2010 are replaced by current ones, for prices mostly from the "
        "BIS and the BLS. Many unemployment series start in the 1980s and so give fewer origins.",
    ),
)

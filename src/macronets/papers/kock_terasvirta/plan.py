"""The jobs and outputs of Kock and Terasvirta (2016)."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from macronets.errors import ConfigError
from macronets.papers.kock_terasvirta.design import (
    CONCEPTS,
    FORMS,
    METHODS,
    PROCESSES,
    by_country_name,
    table_name,
)
from macronets.replication.plan import Job, Plan, Settings

_PACKAGE = "macronets.papers.kock_terasvirta"
_JOB_SECONDS = 35.0
# Seconds for one selection among 1,000 candidates, with its share of the refits and forecasts.
_SELECTION_SECONDS = {"autometrics": 0.05, "other": 0.006}


def jobs(settings: Settings) -> list[Job]:
    """Blocks of replications, then a job or a few for each country's series."""
    _check(settings)
    models, sample = settings["models"], settings["monte_carlo"]
    planned = []
    each = len(PROCESSES) * len(sample["horizons"]) * _selection(models, sample)
    for first, last in _blocks(sample["replications"], each):
        arguments = _simulation(PROCESSES, first, last, sample, models)
        name, function = f"simulation_{first + 1}-{last}", f"{_PACKAGE}.experiment:monte_carlo"
        planned.append(Job(name, function, (), arguments, (last - first) * each))
    for design, concept in CONCEPTS.items():
        arguments = {"design": design, **_country(settings)}
        seconds = _country_seconds(arguments)
        parts = math.ceil(seconds / _JOB_SECONDS)
        planned += [
            Job(
                f"{code}_{concept}_{part + 1}",
                f"{_PACKAGE}.experiment:country",
                (f"{code}_{concept}",),
                arguments | {"part": [part, parts]},
                seconds / parts,
            )
            for code in settings["countries"]["names"]
            for part in range(parts)
        ]
    return planned


def robustness_jobs(settings: Settings) -> list[Job]:
    """Table 10 under other seeds and choices, Tables 10 to 13 on later data, and Tables 1 and 4."""
    _check(settings)
    robustness, models = settings["robustness"], settings["models"]
    table_10 = _country(settings) | {"forms": ["differences"], "direct": False}
    first, last = robustness["later_first_origin"], robustness["later_last_origin"]
    later = _country(settings)
    later["sample"] |= {"first_origin": first, "last_origin": last}
    levels = {
        f"Autometrics level {level:g}": {"autometrics_level": level, "selectors": ["autometrics"]}
        for level in robustness["autometrics_levels"]
    }
    other = {"kfold": "hv_block", "hv_block": "kfold"}[models["cv"]]
    name = {"kfold": f"{models['folds']}-fold", "hv_block": "hv-block"}[other]
    validated = {"cv": other, "selectors": ["quicknet", "marginal_bridge"]}
    choices = levels | {f"{name} cross-validation": validated}
    studies = {
        "seeds": {str(number + 1): table_10 for number in range(robustness["seeds"])},
        "since publication": {f"origins from {first}": later},
        "choices": {key: table_10 | {"models": {**models, **choices[key]}} for key in choices},
    }
    planned = [
        job
        for study, variants in studies.items()
        for code in settings["countries"]["names"]
        for job in _price_jobs(study, variants, code)
    ]
    sample, function = settings["monte_carlo"], f"{_PACKAGE}.robustness_experiment:simulations"
    for number, (variant, changes) in enumerate(levels.items(), 1):
        changed = {**models, **changes}
        each = 4 * _selection(changed, sample)  # two processes, at a level that keeps more
        for start, stop in _blocks(sample["replications"], each):
            arguments = _simulation(("sunspot", "ar1"), start, stop, sample, changed)
            name, seconds = f"level_{number}_simulation_{start + 1}-{stop}", (stop - start) * each
            planned.append(Job(name, function, (), arguments | {"variant": variant}, seconds))
    return planned


def _price_jobs(study: str, variants: dict[str, dict[str, Any]], code: str) -> Iterator[Job]:
    seconds, listed = max(map(_country_seconds, variants.values())), list(variants.items())
    for first, last in _blocks(len(listed), seconds):
        yield Job(
            f"{study.replace(' ', '_')}_{code}_{first + 1}",
            f"{_PACKAGE}.robustness_experiment:prices",
            (f"{code}_cpi",),
            {"study": study, "variants": dict(listed[first:last])},
            sum(_country_seconds(arguments) for _, arguments in listed[first:last]),
        )


def _simulation(
    processes: tuple[str, ...], first: int, last: int, sample: Settings, models: Settings
) -> dict[str, Any]:
    return {
        "processes": list(processes),
        "replications": [first, last],
        "sample": {key: value for key, value in sample.items() if key != "replications"},
        "models": dict(models),
    }


def _country(settings: Settings) -> dict[str, Any]:
    sample = {key: value for key, value in settings["countries"].items() if key != "names"}
    return {
        "forms": list(FORMS),
        "sample": sample,
        "models": dict(settings["models"]),
        "direct": True,
    }


def _blocks(count: int, seconds_each: float) -> list[tuple[int, int]]:
    """Ranges of nearly equal length that each make a job."""
    parts = min(math.ceil(count * seconds_each / _JOB_SECONDS), count)
    return list(pairwise(count * part // parts for part in range(parts + 1)))


def _selection(models: Settings, sample: Settings) -> float:
    costs = (_SELECTION_SECONDS.get(s, _SELECTION_SECONDS["other"]) for s in models["selectors"])
    return sum(costs) * max(sample["units"], 100) / 1000


def _country_seconds(arguments: Settings) -> float:
    sample = arguments["sample"]
    first, last = sample["first_origin"], sample["last_origin"]
    origins = 300 if last is None else _month(last) - _month(first) + 1
    models = len(arguments["forms"]) * (len(sample["horizons"]) if arguments["direct"] else 1)
    selections = models * math.ceil(origins / sample["respecify_every"])
    return float(selections * _selection(arguments["models"], sample))


def _month(date: str) -> int:
    return 12 * int(date[:4]) + int(date[5:])


def _check(settings: Settings) -> None:
    countries, robustness = settings["countries"], settings["robustness"]
    low, high = settings["models"]["index_spread"]
    later_end = robustness["later_last_origin"] or "9999"
    rules = {
        "models.index_spread must give its lower end first": low <= high,
        "countries.first_origin must lie between start and last_origin": (
            countries["start"] < countries["first_origin"] <= countries["last_origin"]
        ),
        "robustness.later_first_origin must lie between countries.last_origin and "
        "later_last_origin": countries["last_origin"]
        < robustness["later_first_origin"]
        <= later_end,
    }
    for section, rows in (("monte_carlo", "observations"), ("countries", "least_observations")):
        sample = settings[section]
        horizons = list(sample["horizons"])
        least = 2 * sample["lags"] + 4 * max(horizons) + 2 * settings["models"]["folds"]
        rules[f"{section}.horizons must be in rising order"] = horizons == sorted(horizons)
        rules[f"{section}.{rows} must be at least {least} for these lags, horizons and folds"] = (
            sample[rows] >= least
        )
    for rule, kept in rules.items():
        if not kept:
            raise ConfigError(f"kock_terasvirta.{rule}")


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
    robustness_jobs=robustness_jobs,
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

"""The jobs and outputs of Kock and Terasvirta (2016)."""

from collections.abc import Iterator
from itertools import pairwise, product
from typing import Any

from macronets.papers.kock_terasvirta.design import (
    CONCEPTS,
    FORMS,
    PROCESSES,
    WAYS,
    by_country_name,
    table_name,
)
from macronets.papers.kock_terasvirta.settings import Lineup, Models, Sample, Settings
from macronets.replication.plan import Job, Plan

_EXPERIMENT = "macronets.papers.kock_terasvirta.experiment"
# Prices run in three groups of models, so that a reading reruns only the group that it touches.
_GROUPS = {
    "benchmarks": ("kernel",),
    "forward": ("quicknet", "marginal_bridge", "quicknet_sg"),
    "autometrics": ("autometrics",),
}
_ALL = sum(_GROUPS.values(), ())
# Seconds for one selection among 1,000 candidates, with its share of the refits and forecasts.
_SECONDS = dict.fromkeys(_ALL, 0.005) | {"autometrics": 0.05}
_RELATIVE_COST = {"prices": 1.0, "unemployment": 0.55}  # the latter has fewer origins


def parts(settings: Settings) -> int:
    """How many jobs share the origins or replications. An odd number mixes the half-years."""
    return 5 if settings.countries.units * len(settings.countries.names) > 200 else 1


def jobs(settings: Settings) -> list[Job]:
    """Blocks of each process's replications, and all countries at every fifth respecification."""
    return [*_simulations(settings), *_countries(settings)]


def _simulations(settings: Settings) -> Iterator[Job]:
    sample = settings.monte_carlo
    lineup = _lineup(settings.models, _ALL)
    count = min(parts(settings), sample.replications)
    blocks = pairwise(sample.replications * part // count for part in range(count + 1))
    own = {"sample": sample.model_dump(exclude={"replications"}), "lineup": lineup}
    for (part, block), process in product(enumerate(blocks, 1), PROCESSES):
        arguments = {"process": process, "replications": block, **own}
        seconds = (block[1] - block[0]) * spell_seconds(lineup, sample)
        yield Job(
            f"{process}_{part}",
            f"{_EXPERIMENT}:monte_carlo",
            arguments=arguments,
            seconds=seconds,
            experiment=f"simulation_{process}",
        )


def _countries(settings: Settings) -> Iterator[Job]:
    sample = settings.countries
    models = settings.models
    count = parts(settings)
    ends = sample.first_origin, sample.last_origin or "2025-12"
    first, last = (12 * int(month[:4]) + int(month[5:]) for month in ends)
    spells = len(sample.names) * max(last - first + 1, 1) / sample.respecify_every / count
    groups = {f"prices_{name}": group for name, group in _GROUPS.items()} | {"unemployment": _ALL}
    for (name, group), part in product(groups.items(), range(count)):
        design = name.split("_")[0]
        lineups = lineups_of(models, group)
        own: dict[str, Any] = {"sample": sample.window(), "lineups": lineups}
        if design == "prices" and (year := base_year(settings)):
            own["base_year"] = year
        if seconds := spells * sum(spell_seconds(lineup, sample) for lineup in lineups.values()):
            yield Job(
                f"{name}_{part + 1}",
                f"{_EXPERIMENT}:countries",
                arguments={"design": design, "part": [part, count], **own},
                seconds=seconds * _RELATIVE_COST[design],
                random=group != ("kernel",),
                optional=tuple(f"{code}_{CONCEPTS[design]}" for code in sample.names),
                experiment=name,
            )


def base_year(settings: Settings) -> str | None:
    """The year in which prices average 100, if the pool depends on it."""
    if settings.models.centres != "uncentred":
        return None
    return settings.models.base_year or str(int(settings.countries.first_origin[:4]) - 1)


def lineups_of(models: Models, group: tuple[str, ...] = _ALL) -> dict[str, Lineup]:
    """The models of a real series, by form."""
    first_lag = models.sg_on_levels == "first_lag"
    return {form: _lineup(models, group, first_lag and form == "levels") for form in FORMS}


def _lineup(models: Models, group: tuple[str, ...], first_lag: bool = False) -> Lineup:
    most = models.max_variables
    diagnosed = models.autometrics_diagnostics
    validated = {"max_variables": most, "cv": models.cv, "folds": models.folds}
    options: dict[str, dict[str, Any]] = {
        "quicknet": validated,
        "marginal_bridge": validated,
        "quicknet_sg": {"max_variables": 1 if first_lag else most, "level": models.first_level},
        "autometrics": {"level": models.autometrics_level}
        | ({} if diagnosed else {"diagnostic_level": None}),
    }
    kernel = {} if models.bandwidth == "cross_validated" else {"bandwidth": models.bandwidth}
    lineup: dict[str, Any] = {"kernel": kernel if "kernel" in group else None}
    if selectors := {name: options[name] for name in models.selectors if name in group}:
        spread = models.index_spread or "steep"
        pool = {"spread": spread, "centres": models.centres, "floor": models.floor}
        lineup |= {"selectors": selectors, "pool": pool, "paths": models.paths}
    return Lineup(**lineup, filters_each_step=models.filtering == "each_step")


def spell_seconds(lineup: Lineup, sample: Sample) -> float:
    """The cost of one selection at each horizon, with the forecasts until the next."""
    each = sum(_SECONDS[name] for name in lineup.selectors) * max(sample.units, 100) / 1000
    if lineup.kernel is not None:
        each += _SECONDS["kernel"]
    return len(sample.horizons) * each


# Sentences that several captions need.
MODELS_SHOWN = "All methods but the autoregression and the kernel regression build networks."
_FILTER = "A linear forecast replaces any that implies a larger change than was seen before."
WAYS_AND_BENCHMARK = (
    "Models are fitted to changes or to levels. An iterated forecast repeats a one-month model, "
    "and a direct one has a model for each horizon. A ratio below 1 beats the benchmark, which is "
    f"the iterated linear autoregression on changes. {_FILTER}"
)

PLAN = Plan(
    authors="Kock and Teräsvirta (2016)",
    citation=(
        "Kock, A. B. and Teräsvirta, T. (2016). Forecasting macroeconomic variables using neural "
        "network models and three automated model selection techniques. Econometric Reviews, "
        "35(8-10), 1753-1779. doi:10.1080/07474938.2015.1035163"
    ),
    question="Which automatic way of building a neural network forecasts consumer prices best?",
    jobs=jobs,
    settings=Settings,
    frames=("forecasts",),
    tables=(
        *map(str, range(1, 16)),
        "corrections",
        "insane",
        "pretest",
        "before_crisis",
        "simulation_gaps",
        *(table_name("unemployment", *way) for way in WAYS),
        *(table_name("unemployment", form, "sizes") for form in FORMS),
        *(f"{d}_{test}" for d in ("simulation", *CONCEPTS) for test in ("ranks", "wilcoxon")),
        *(by_country_name(design, *way) for design in CONCEPTS for way in WAYS),
    ),
    figures={
        "prices_ranking": (
            "Errors in forecasting consumer prices, for the ways of building a network and for a "
            "linear autoregression, beside the paper's Tables 10 to 13. Each point is averaged "
            f"over the horizons and countries. {WAYS_AND_BENCHMARK}"
        ),
        "prices_ratios": (
            "Errors in forecasting consumer prices at each horizon, averaged over the countries. "
            f"{MODELS_SHOWN} {WAYS_AND_BENCHMARK}"
        ),
        "unemployment_ratios": (
            "Errors in forecasting unemployment rates at each horizon, averaged over the "
            f"countries. {MODELS_SHOWN} {WAYS_AND_BENCHMARK}"
        ),
        "simulation_ratios": (
            "Root mean squared errors in forecasting series simulated from a network fitted to "
            "sunspots, a linear autoregression and a smooth transition autoregression (the "
            "paper's Tables 1, 2, 4, 5, 7 and 8). Bars reach two simulation standard errors either "
            f"way. {MODELS_SHOWN} An iterated forecast repeats a one-step model, and a direct one "
            f"has a model for each horizon. {_FILTER}"
        ),
    },
    headline_figure="prices_ranking",
    warm_up=f"{_EXPERIMENT}:warm_up",
    departures=(
        "Two of the simulated processes, as printed, cannot have produced the paper's tables. By "
        "default we give the sunspot network's error a standard deviation of 1.89 in place of 1, "
        "and reverse the sign of the exponent in the smooth transition process (LSTAR2). Both "
        "corrections† were found from the paper's tables.",
        "Autometrics is closed source. We build the search that the paper outlines and call it "
        "Autometrics-style. Its significance level is our choice.",
        "The networks are built from hidden units, which are random nonlinear functions of the "
        "lags. The recipe for drawing them is in a working paper that we did not find. Ours† was "
        "found after seeing results, and comes nearest to the paper's tables of model sizes. No "
        "recipe that we tried gives them all. Ours depends on the base of the price index, which "
        "we set to 100 in the year before the first forecast.",
        "QuickNet stopped by significance tests (QN-SG) follows the paper's description, which "
        "cannot give the model sizes that the paper prints for it on price levels†.",
        "The paper gives neither the autoregression's order nor the kernel regression's details. "
        "We use six lags for real series and the Schwarz criterion in the simulations, and a "
        "Gaussian kernel on the same lags. Its bandwidth† is the rule of thumb that comes nearest "
        "to Table 13.",
        "The paper's OECD series of 2010 are replaced by current ones. Prices come mostly from the "
        "Bank for International Settlements and the US Bureau of Labor Statistics. Many "
        "unemployment series start in the 1980s and so give fewer forecasts.",
    ),
)

"""The jobs and outputs of a run that is not just the paper's own. The Snakefile imports this."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import product
from typing import Any

from macronets.papers.kock_terasvirta.applied.design import (
    PAPERS_FORECAST,
    QUICK_ORIGINS,
    Choices,
    month_number,
)
from macronets.papers.kock_terasvirta.design import (
    CONCEPTS,
    OWN_TESTS,
    PRICE_TABLES,
    WAYS,
    by_country_name,
)
from macronets.papers.kock_terasvirta.plan import (
    MODELS_SHOWN,
    PLAN,
    WAYS_AND_BENCHMARK,
    base_year,
    lineups_of,
    spell_seconds,
)
from macronets.papers.kock_terasvirta.settings import Settings
from macronets.papers.kock_terasvirta.treatment import prefix
from macronets.replication.application import OWN_FORECASTS, Application
from macronets.replication.plan import Job, Plan

_PACKAGE = "macronets.papers.kock_terasvirta.applied"
_JOB_SECONDS = 60
# A user's model is taken to cost what scikit-learn's LassoCV does: a fit on the lags, and a
# selection for each 1,000 candidates.
_FIT_SECONDS = 0.08
_SELECTION_SECONDS = 5.0
_LAST_MONTH = "2025-12"  # only for costs, where a sample runs as far as its data

_RANKING = (
    "Errors of the ways of building a network and of a linear autoregression. Each point is "
    f"averaged over the horizons and series. {WAYS_AND_BENCHMARK}"
)
_RATIOS = f"Errors at each horizon, averaged over the series. {MODELS_SHOWN} {WAYS_AND_BENCHMARK}"
_SIMULATIONS = (
    "Root mean squared errors in forecasting three kinds of simulated series. Bars reach two "
    f"simulation standard errors either way. {MODELS_SHOWN}"
)
_GAINS = (
    "When the gains and losses came. Each line adds up the linear autoregression's squared errors "
    "less a model's, so it rises while the model does better. Both are fitted in the same four "
    "ways and filtered. Errors are divided by the benchmark's mean squared error, and averaged "
    "over ways, horizons and series."
)
_LIMITS = (
    "Autometrics is closed source. We build the search that the paper outlines and call it "
    "Autometrics-style. Its significance level is our choice.",
    "The networks are built from hidden units, which are random nonlinear functions of the lags. "
    "The paper does not say how it draws them, and the ranking of the methods can depend on that.",
    "The paper gives neither the autoregression's order nor the kernel regression's details, so "
    "those are our choices.",
    "No model has seasonal terms, and the data are taken as they now stand, with any revisions.",
)


def plan(settings: Settings, application: Application) -> Plan:
    made = replace(PLAN, jobs=partial(_jobs, application=application))
    if application.on_other_series:
        made = _on_other_series(made, prefix(settings, application), len(application.subjects))
    elif not application.is_graded:
        captions = {"prices_ranking": _RANKING, "simulation_ratios": _SIMULATIONS}
        made = replace(made, figures={**PLAN.figures, **captions}, departures=_LIMITS)
    if application.entered:
        made = replace(made, frames=(*made.frames, OWN_FORECASTS), tables=(*made.tables, OWN_TESTS))
    return made


def _on_other_series(papers: Plan, design: str, count: int) -> Plan:
    these = "this series" if count == 1 else "these series"
    return replace(
        papers,
        question=f"Which automatic way of building a neural network forecasts {these} best?",
        tables=(
            *PRICE_TABLES.values(),
            "insane",
            f"{design}_ranks",
            f"{design}_wilcoxon",
            *(by_country_name(design, *way) for way in WAYS),
        ),
        figures={
            f"{design}_ranking": _RANKING,
            f"{design}_ratios": _RATIOS,
            f"{design}_gains": _GAINS,
        },
        headline_figure=f"{design}_ranking",
        departures=_LIMITS,
    )


def _jobs(settings: Settings, application: Application) -> list[Job]:
    papers = (
        _networks(settings, application) if application.on_other_series else PLAN.jobs(settings)
    )
    return [*papers, *_own_jobs(settings, application)]


def _networks(settings: Settings, application: Application) -> Iterator[Job]:
    lineups = lineups_of(settings.models)
    spells = _spells(settings, application)
    seconds = spells * sum(spell_seconds(own, settings.countries) for own in lineups.values())
    for subject in application.subjects:
        choices = Choices.of(settings, application, subject)
        arguments = {"subject": subject, "choices": choices, "lineups": lineups}
        function = f"{_PACKAGE}.experiment:networks"
        whole = Job(f"{subject.key}-networks", function, subject.needs, arguments, seconds)
        yield from _in_parts(whole, spells)


def _own_jobs(settings: Settings, application: Application) -> Iterator[Job]:
    sample = settings.countries
    spells = _spells(settings, application)
    networks = lineups_of(settings.models)["differences"]
    lineup = networks.model_copy(update={"selectors": {}, "kernel": None})
    for model, job in product(application.entered, _races(settings, application)):
        selects = model in application.selectors
        each = _FIT_SECONDS * sample.respecify_every / sample.refit_every
        if selects:
            each = _SELECTION_SECONDS * max(sample.units, 100) / 1000
        whole = replace(
            job,
            name=f"{job.name}-{model.key}",
            arguments={"model": model, "selects": selects, "lineup": lineup, **job.arguments},
            seconds=spells * 2 * len(sample.horizons) * each,
        )
        yield from _in_parts(whole, spells)


def _races(settings: Settings, application: Application) -> Iterator[Job]:
    """For each real series, a job that still lacks its model."""
    module = f"{_PACKAGE}.own_experiment"
    arguments: dict[str, Any]
    if application.on_other_series:
        for subject in application.subjects:
            arguments = {"subject": subject, "choices": Choices.of(settings, application, subject)}
            yield Job(subject.key, f"{module}:on_subject", subject.needs, arguments)
        return
    sample = settings.countries
    for (design, concept), code in product(CONCEPTS.items(), sample.names):
        series = f"{code}_{concept}"
        arguments = {"design": design, "sample": sample.window(), "base_year": base_year(settings)}
        yield Job(series, f"{module}:on_country", (series,), arguments)


def _spells(settings: Settings, application: Application) -> int:
    """About how many times one series' models are selected."""
    sample = settings.countries
    first, last = sample.first_origin, sample.last_origin
    origins = QUICK_ORIGINS if application.quick else PAPERS_FORECAST - max(sample.horizons) + 1
    if application.on_other_series:
        first = application.dates.get("countries.first_origin") or ""
        last = application.dates.get("countries.last_origin")
    begin, end = month_number(first), month_number(last or _LAST_MONTH)
    if begin and end:
        origins = max(end - begin + 1, 1)
    return math.ceil(origins / sample.respecify_every)


def _in_parts(whole: Job, spells: int) -> Iterator[Job]:
    """Shares of its origins that take up to a minute each."""
    count = min(math.ceil(whole.seconds / _JOB_SECONDS), spells)
    for part in range(count):
        yield replace(
            whole,
            name=f"{whole.name}-{part + 1}",
            arguments={**whole.arguments, "part": [part, count]},
            seconds=whole.seconds / count,
            experiment=whole.name,
        )

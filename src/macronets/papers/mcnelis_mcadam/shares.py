"""The parts of the experiment that `robustness` runs. The config names their indices and months."""

from collections.abc import Iterable
from dataclasses import replace

from macronets.papers.mcnelis_mcadam.indices import INDICES, name_of
from macronets.papers.mcnelis_mcadam.settings import Settings
from macronets.replication.readings import Share


def main_tables(settings: Settings) -> Share:
    """What the main reading's further seeds run on. Tables 3 and 4 show only the first horizon."""
    draws = min(settings.bootstrap_draws, settings.robustness.seed_draws)
    description = f"Tables 3 and 4 with {draws} bootstrap draws"
    indices = settings.robustness.seed_indices
    if indices is None:
        indices = list(INDICES)
    else:
        description += f", and with thick forecasts of {len(indices)} of the indices"
    return Share(
        description=description,
        settings={"horizons": settings.horizons[:1], "bootstrap_draws": draws},
        jobs=("white_noise", *_jobs_with_thick_forecasts_of(indices)),
    )


def usual_share(settings: Settings) -> Share:
    """What most readings run on."""
    robustness = settings.robustness
    return some_months(settings, every=robustness.every, indices=robustness.reading_indices)


def some_months(settings: Settings, *, every: int, indices: list[str] | None) -> Share:
    """Thick forecasts of these indices for one month in `every`. All keep their other models."""
    if indices is None:
        named = "every index"
    elif len(indices) == 1:
        named = name_of(indices[0])
    else:
        named = f"{len(indices)} indices"
    return Share(
        description=f"thick forecasts of one month in {every} of {named}",
        settings={
            "horizons": settings.horizons[:1],
            "bootstrap_draws": 0,
            "every": every,
            "diagnostics": {"random_draws": 0},
        },
        jobs=_jobs_with_thick_forecasts_of(INDICES if indices is None else indices),
    )


def some_months_of_only(settings: Settings, *, every: int, indices: list[str]) -> Share:
    """The same, with the other indices left out altogether."""
    share = some_months(settings, every=every, indices=indices)
    if not indices:
        return share
    return replace(share, settings={**share.settings, "indices": indices})


def own_forecasts(settings: Settings) -> Share:
    """The run's own jobs for Tables 3 and 4, which a placebo alters."""
    return Share("all the forecasts of Tables 3 and 4", jobs=(f"*_{settings.horizons[0]}",))


def us_broad_indices(settings: Settings) -> Share:
    """Where the threshold is planted: two embedded indices, so that it needs no download."""
    share = some_months_of_only(settings, every=settings.every, indices=["usa/cpi", "usa/ppi"])
    return replace(share, description="US CPI and PPI")


def _jobs_with_thick_forecasts_of(indices: Iterable[str]) -> tuple[str, ...]:
    """Every linear forecast and fit in sample, and the thick forecasts of these indices."""
    thick = [f"thick_{index.replace('/', '_')}_*" for index in indices]
    return ("linear_*", "fits_*", *thick)

"""The parts of the experiment on which the readings run.

They are made of the main run's jobs, so that what a reading leaves alone is reused. A full run cuts
each experiment into five jobs, whose names end in _1 to _5. A small run has one. Such a job thins
the origins or the replications, and keeps every country and horizon.
"""

from macronets.papers.kock_terasvirta.plan import parts
from macronets.papers.kock_terasvirta.settings import Settings
from macronets.replication.readings import Share

FIFTH = "a fifth of the origins"

# No claim is about the LSTAR2.
ALL_CLAIMS = Share(
    description="prices, unemployment, the sunspot network and the AR(1)",
    jobs=("prices_*", "unemployment_*", "sunspot_*", "ar1_*"),
)
PRICE_BENCHMARKS = Share(description="prices, without the networks", jobs=("prices_benchmarks_*",))
PRICES_WITHOUT_AUTOMETRICS = Share(
    description="prices, without Autometrics",
    jobs=("prices_benchmarks_*", "prices_forward_*"),
)


def some_series_and_sunspots(settings: Settings) -> Share:
    """The AR(1) is left out: so few replications cannot rank the selectors there."""
    simulations = f"{_replications(settings)} of the sunspot network"
    return Share(
        description=f"prices and unemployment at {_origins(settings)}, and {simulations}",
        jobs=("prices_*_1", "unemployment_1", "sunspot_1"),
    )


def some_prices(settings: Settings) -> Share:
    return Share(description=f"prices at {_origins(settings)}", jobs=("prices_*_1",))


def some_prices_without_autometrics(settings: Settings) -> Share:
    return Share(
        description=f"prices at {_origins(settings)}, without Autometrics",
        jobs=("prices_benchmarks_1", "prices_forward_1"),
    )


def kernel_regressions(settings: Settings) -> Share:
    return Share(
        description=f"unemployment, and prices without the networks, at {_origins(settings)}",
        jobs=("prices_benchmarks_1", "unemployment_1"),
    )


def misprinted_processes(settings: Settings) -> Share:
    return Share(description=_replications(settings), jobs=("sunspot_1", "lstar2_1"))


def _origins(settings: Settings) -> str:
    return FIFTH if parts(settings) > 1 else "all origins"


def _replications(settings: Settings) -> str:
    return f"{max(settings.monte_carlo.replications // parts(settings), 1)} replications"

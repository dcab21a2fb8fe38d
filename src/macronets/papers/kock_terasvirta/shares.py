"""The parts of the experiment on which the readings run.

They are made of the main run's jobs, so that what a reading leaves alone is reused. A full run cuts
each experiment into five jobs, whose names end in _1 to _5. A small run has one. Such a job thins
the origins or the replications, and keeps every country, horizon and selector.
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
PRICES_WITHOUT_AUTOMETRICS = Share(
    description="prices, without Autometrics",
    jobs=("prices_benchmarks_*", "prices_forward_*"),
)


def some_of_all_claims(settings: Settings) -> Share:
    simulations = f"{_replications(settings)} of the sunspot network and the AR(1)"
    return Share(
        description=f"prices and unemployment at {_origins(settings)}, and {simulations}",
        jobs=("prices_*_1", "unemployment_1", "sunspot_1", "ar1_1"),
    )


def some_prices(settings: Settings) -> Share:
    return Share(description=f"prices at {_origins(settings)}", jobs=("prices_*_1",))


def kernel_regressions(settings: Settings) -> Share:
    return Share(
        description=f"prices without the networks, and unemployment at {_origins(settings)}",
        jobs=("prices_benchmarks_*", "unemployment_1"),
    )


def misprinted_processes(settings: Settings) -> Share:
    return Share(description=_replications(settings), jobs=("sunspot_1", "lstar2_1"))


def _origins(settings: Settings) -> str:
    return FIFTH if parts(settings) > 1 else "all origins"


def _replications(settings: Settings) -> str:
    return f"{max(settings.monte_carlo.replications // parts(settings), 1)} replications"

"""What the paper prints about its linear model, which has nothing random in it.

Data on which that model behaves otherwise are not the authors'.
"""

from macronets.papers.chen_racine_swanson.quantities import FMSE, LINEAR_LAGS
from macronets.replication.published import published_numbers
from macronets.replication.readings import Fingerprint

PUBLISHED = published_numbers("chen_racine_swanson")
PUBLISHED_LINEAR_FMSE = PUBLISHED["1", "linear", "fmse"]


def _linear_fmse_within(tolerance: float) -> Fingerprint:
    return Fingerprint(
        FMSE["linear"],
        low=PUBLISHED_LINEAR_FMSE * (1 - tolerance),
        high=PUBLISHED_LINEAR_FMSE * (1 + tolerance),
    )


# The scorecard's default tolerances for a level.
BENCHMARK_MATCHES = _linear_fmse_within(0.05)
BENCHMARK_IS_CLOSE = _linear_fmse_within(0.15)
# Section 4.4 says "always". The scorecard calls a percentage close within 5 points.
PAPERS_LAGS = Fingerprint(LINEAR_LAGS, low=95.0, high=100.0)

"""What the paper leaves open."""

from macronets.papers.kock_terasvirta.settings import Settings
from macronets.replication.readings import Quantity, Readings, Share


def readings(settings: Settings) -> Readings:
    """The price tables under other seeds."""
    key = ("10", "ar_filter/12", "marginal_bridge")
    headline = Quantity("Bridge's RMSFE ratio at 12 months", lambda values: values[key], even=1)
    share = Share("consumer prices", jobs=("*_cpi_*",))
    return Readings(headline, [], settings.robustness.seeds, share=share)

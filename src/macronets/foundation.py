"""The optional extra `foundation`, which brings Chronos-2. The Snakefile imports this."""

from importlib import metadata

INSTALL = 'pip install ".[foundation]"'
NEEDS_EXTRA = f"Chronos-2 needs the extra foundation: in a clone of macronets, run {INSTALL}"
NOT_REAL_TIME = (
    "Chronos-2's backtest is not real time. Its weights have no dated vintages, so the same ones "
    "serve every origin. It was trained on the monthly series of the M4 competition, among others, "
    "and may have seen the outcomes."
)


def has_extra() -> bool:
    """Whether it is installed. Nothing is imported to find out."""
    try:
        metadata.distribution("chronos-forecasting")
    except metadata.PackageNotFoundError:
        return False
    return True

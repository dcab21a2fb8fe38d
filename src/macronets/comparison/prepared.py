"""Where stored comparisons look for `Form`."""

from macronets.forecasting.prepared import Form

__all__ = ["Form"]

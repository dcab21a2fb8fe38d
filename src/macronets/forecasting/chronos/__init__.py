"""Chronos-2, a foundation model for time series, under the extra `foundation`."""

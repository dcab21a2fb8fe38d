"""The forecasting contest of section 7.2 on other series, and with a user's models."""

"""The design on other series and dates, and with a user's models and selectors."""

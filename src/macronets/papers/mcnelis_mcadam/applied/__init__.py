"""The design of McNelis and McAdam (2005) on other series, and with a user's models."""

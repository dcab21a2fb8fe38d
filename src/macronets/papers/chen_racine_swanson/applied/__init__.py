"""The design on other series or dates, and with a user's models."""

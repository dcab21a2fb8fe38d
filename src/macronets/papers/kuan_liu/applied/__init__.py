"""The design of Kuan and Liu (1995) on other series or dates, and with a user's models."""

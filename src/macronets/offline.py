"""The environment's ban on connections. The Snakefile imports this, so it stays light."""

import os


def is_offline() -> bool:
    """Whether MACRONETS_OFFLINE forbids connections. Any value but a plain no does."""
    value = os.environ.get("MACRONETS_OFFLINE", "")
    return value.strip().lower() not in ("", "0", "false", "no", "off")

"""One run at a time in a results folder.

Snakemake's own lock outlives a killed run and has to be lifted by hand. The system lifts this one.
"""

import fcntl
import os
from pathlib import Path

from macronets.errors import InputError


def lock(results: str) -> None:
    """Hold the folder until this process ends."""
    folder = Path(results)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        descriptor = os.open(folder / ".lock", os.O_CREAT | os.O_RDWR, 0o666)
    except OSError as error:
        raise InputError(f"the results cannot be written to {folder}: {error.strerror}") from None
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        os.close(descriptor)
        raise InputError(f"another run is writing to {folder}: wait for it to end") from None
    except OSError:
        return  # Some cluster file systems have no locks.

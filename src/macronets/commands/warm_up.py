"""`macronets warm-up`: compile now, so that no later comparison has to."""

import typer

from macronets.commands.options import Cores
from macronets.commands.stopping import stoppable


def warm_up(cores: Cores = None) -> None:
    """Compile the models ahead of time, so that a first compare starts at once."""
    # Imported here, so that --help and the other commands do not wait for them.
    from macronets.api.warm_up import warm_up

    with stoppable("What was compiled is kept."):
        warm_up(cores)
    typer.echo("The models are compiled.")

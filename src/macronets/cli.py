"""The `macronets` command."""

import logging
import sys
from importlib.metadata import version
from typing import Annotated

import typer

from macronets.commands.apply import apply
from macronets.commands.compare import compare
from macronets.commands.forecast import forecast
from macronets.commands.read import read
from macronets.commands.reproduce import reproduce
from macronets.commands.sources import check_sources, refresh
from macronets.commands.warm_up import warm_up
from macronets.errors import InputError, in_shell
from macronets.startup import collect_seldom

app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for command in (forecast, compare, warm_up, reproduce, apply, read, refresh, check_sources):
    app.command()(command)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"macronets {version('macronets')}")
        raise typer.Exit


@app.callback()
def _options(
    _: Annotated[
        bool,
        typer.Option(
            "--version", callback=_print_version, is_eager=True, help="Print the version."
        ),
    ] = False,
) -> None:
    """Do neural networks forecast economic series better than linear models?"""


def main() -> None:
    """Run a command. What the user can put right is one line and exit status 2."""
    logging.basicConfig(format="warning: %(message)s")
    collect_seldom()
    try:
        app(prog_name="macronets")
    except InputError as error:
        print(f"error: {in_shell(error)}", file=sys.stderr)
        sys.exit(2)
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        print(f"error: {place}{error.strerror or error}", file=sys.stderr)
        sys.exit(2)

"""What `forecast` and `compare` share: their options, and a run that can be stopped."""

import signal
from collections.abc import Callable, Sequence
from concurrent.futures import BrokenExecutor
from pathlib import Path
from typing import Annotated, Any

import typer

from macronets.commands import inputs
from macronets.errors import InputError


def count(text: str) -> Any:
    """An option that takes a whole number."""
    return typer.Option(help=text, metavar="N")


Horizon = Annotated[
    int | None, count("Steps ahead. By default 12 months, 4 quarters, 13 weeks or 5 days.")
]
Transform = Annotated[
    str,
    typer.Option(
        metavar="T",
        help="none or log, after which a test chooses levels or changes. Or make that choice: "
        "diff, log-diff, level, log-level.",
    ),
]
Report = Annotated[
    str | None,
    typer.Option(metavar="RATE", help="Also give the forecasts as yoy, qoq or annualised changes."),
]
Exclude = Annotated[
    list[str] | None,
    typer.Option(
        metavar="FIRST:LAST",
        help="Periods to leave out of estimation and scoring: 2020-03:2020-12. Repeatable.",
    ),
]
Seasonal = Annotated[
    bool | None, typer.Option(help="Adjust for seasons. By default, if that helps.")
]
Window = Annotated[int | None, count("The most periods that a model is fitted on.")]
Seed = Annotated[int, count("Seeds every fit and test.")]
Cores = Annotated[int | None, count("Processes. By default, one for each core.")]
Out = Annotated[Path, typer.Option(metavar="DIR", help="The folder for the results.")]
OUT = Path("macronets-results")
_SHARED = ("horizon", "transform", "report", "seasonal", "window", "seed", "cores")


def run_and_save(
    context: typer.Context, function: Callable[..., Any], files: Sequence[str], **options: Any
) -> None:
    """Call `forecast` or `compare` with the options above and those of `inputs`."""
    from macronets.comparison.parallel import forking
    from macronets.comparison.saving import require_writable

    given = context.params
    loaded, out = inputs.load(context), Path(given["out"])
    require_writable(out, files)
    for path in loaded.files:
        if any((out / name).resolve() == path.resolve() for name in files):
            raise InputError(f"the results would replace {path}: choose another --out")
    options |= {name: given[name] for name in _SHARED} | {"exclude": given["exclude"] or None}
    # A scheduler's SIGTERM ends the workers as Ctrl-C does.
    usual = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        with forking(given["cores"]):
            result = function(loaded.y, **options, **loaded.keywords)
            report = result.save(out)
    except KeyboardInterrupt:
        typer.echo("Stopped. Earlier results are as they were.", err=True)
        raise typer.Exit(130) from None
    except BrokenExecutor:
        cause = "a worker was ended from outside or crashed. If memory ran out, use fewer --cores"
        typer.echo(f"error: {cause}. Earlier results are as they were.", err=True)
        raise typer.Exit(1) from None
    finally:
        signal.signal(signal.SIGTERM, usual)
    for note in [*loaded.notes, f"Report: {report}"]:
        typer.echo(note, err=True)
    typer.echo(result.summary())

"""What `forecast` and `compare` share: from options and files to arguments, and the output."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import typer

from macronets.api.saving import WORKBOOK, is_ours, require_writable
from macronets.commands.inputs import Inputs, load
from macronets.commands.options import DataOptions, RunOptions
from macronets.data.reader.options import ReadOptions
from macronets.errors import InputError, in_shell
from macronets.inputs.options import ByName

_LONGEST_RELEASE = 3  # digits: a longer number in --actual is the year of a vintage


def read_inputs(
    data: DataOptions,
    reading: ReadOptions,
    run: RunOptions,
    files: Sequence[str],
    *others: Path | None,
) -> Inputs:
    """The series and predictors, unless the results' `files` could not be written.

    `others` are further files that the command reads.
    """
    inputs = load(data, reading)
    files = [*files, WORKBOOK] if run.excel else files
    _require_inputs_kept(_paths(data, others), run.out, files)
    require_writable(run.out, files)
    return inputs


def input_names(data: DataOptions, *others: Path | None) -> list[str]:
    """For a page, which is passed on and so should not tell of the user's folders."""
    return list(dict.fromkeys(path.name for path in _paths(data, others)))


def _paths(data: DataOptions, others: Sequence[Path | None]) -> list[Path]:
    return [data.file, *(data.exog_file or ()), *filter(None, others)]


def keywords(inputs: Inputs, data: DataOptions, run: RunOptions) -> dict[str, Any]:
    """The arguments that the functions `forecast` and `compare` both take."""
    is_release = data.actual.isdecimal() and len(data.actual) <= _LONGEST_RELEASE
    return {
        "horizon": run.horizon,
        "transform": run.transform,
        "bounds": run.bounds,
        "report": run.report or None,
        "exclude": run.exclude or None,
        "exog": inputs.exog,
        "exog_lags": data.exog_lags,
        "delays": _by_name("--delay", data.delay or (), inputs.predictor_names),
        "codes": _by_name("--code", data.code or (), inputs.predictor_names),
        "factors": data.factors,
        "actual": int(data.actual) if is_release else data.actual,
        "seasonal": run.seasonal,
        "window": run.window,
        "seed": run.seed,
        "cores": run.cores,
        "strict": run.strict,
    }


def show(inputs: Inputs, report: Path, summary: str) -> None:
    """The summary goes to standard output, and what the reader inferred to standard error."""
    for note in inputs.notes:
        typer.echo(in_shell(note), err=True)
    typer.echo(f"Report: {report}", err=True)
    typer.echo(summary)


def _require_inputs_kept(paths: Sequence[Path], out: Path, files: Sequence[str]) -> None:
    replaced = {(out / name).resolve() for name in files}
    for path in paths:
        is_stale = path.resolve().parent == out.resolve() and is_ours(path.resolve())
        if is_stale or path.resolve() in replaced:
            raise InputError(f"the results would replace {path}: choose another --out")


def _by_name(flag: str, items: Sequence[str], names: Sequence[str]) -> ByName:
    """NAME=N for one predictor, whatever the case of its name, and N for all the others."""
    spelling = {name.casefold(): name for name in names}
    named: dict[str, int] = {}
    others = None
    for item in items:
        name, number = _name_and_number(flag, item)
        if not name:
            others = number
        elif name in names:
            named[name] = number
        else:
            named[spelling.get(name.casefold(), name)] = number
    if not named:
        return others
    return named if others is None else dict.fromkeys(names, others) | named


def _name_and_number(flag: str, item: str) -> tuple[str, int]:
    name, _, number = item.rpartition("=")
    try:
        return name, int(number)
    except ValueError:
        raise InputError(f"{flag} takes N or NAME=N with a whole number, not {item!r}") from None

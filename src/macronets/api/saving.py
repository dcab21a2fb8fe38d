"""A folder of results, which is replaced whole or not at all."""

import os
from collections.abc import Iterable, Mapping
from contextlib import ExitStack
from pathlib import Path

import pandas as pd

from macronets.errors import InputError
from macronets.exhibits.escape import spreadsheet
from macronets.files import atomic
from macronets.signals import uninterrupted

OUTLOOK_FILES = ("forecasts.csv", "report.html")
COMPARISON_FILES = ("backtest.csv", "accuracy.csv", "forecasts.csv", "accuracy.tex", "report.html")


def require_writable(folder: Path, names: Iterable[str]) -> None:
    """Refuse a folder in which the files could not all be replaced. Nothing is created."""
    nearest = next(path for path in (folder, *folder.absolute().parents) if path.exists())
    if not nearest.is_dir():
        raise InputError(
            f"{nearest} is a file, not a folder: choose another folder for the results"
        )
    if not os.access(nearest, os.W_OK | os.X_OK):
        raise InputError(f"{nearest} cannot be written to: choose another folder for the results")
    for name in names:
        if (folder / name).is_dir():
            raise InputError(
                f"{folder / name} is a folder: move it, or choose another folder for the results"
            )


def replace_all(folder: Path, texts: Mapping[str, str]) -> None:
    """Write every file beside its predecessor, and only then put them all in place."""
    with ExitStack() as staged:
        for name, text in texts.items():
            partial = staged.enter_context(atomic(folder / name))
            partial.write_text(text, encoding="utf-8", newline="\n")
        with uninterrupted():
            staged.close()


def as_csv(table: pd.DataFrame) -> str:
    """With names that no spreadsheet would run."""
    names = {
        key: table[key].map({x: spreadsheet(x) for x in table[key].unique()})
        for key in ("series", "model")
    }
    return str(table.assign(**names).to_csv(index=False, lineterminator="\n"))

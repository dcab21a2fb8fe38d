"""A folder of results, which holds one run and is replaced whole or not at all.

A file is ours by what it holds, and not by its name alone. That needs no list of files in the
folder, so it serves for the folders of earlier releases too.
"""

import os
import re
from collections.abc import Collection, Mapping
from contextlib import ExitStack
from pathlib import Path
from zipfile import BadZipFile, ZipFile

import pandas as pd

from macronets.errors import InputError
from macronets.exhibits.escape import spreadsheet
from macronets.files import atomic
from macronets.signals import uninterrupted

OUTLOOK_FILES = ("forecasts.csv", "report.html")
COMPARISON_FILES = ("backtest.csv", "accuracy.csv", "forecasts.csv", "accuracy.tex", "report.html")
WORKBOOK = "results.xlsx"
AUTHOR = "macronets"  # of a workbook

# Every text file that a run may write, and what it has at its start or near its end.
_MARKS = {
    "forecasts.csv": rb"\Aseries,model,origin,horizon,date,forecast,lower_80,",
    "outlook.csv": rb"\Aseries,frequency,period,measure,unit,status,",
    "conditional.csv": rb"\Aseries,scenario,horizon,date,forecast,effect",
    "changes.csv": rb"\Aseries,measure,date,kind,previous_origin,",
    "paths.csv": rb"\Aseries,date,path_0\b",
    "backtest.csv": rb"\Aseries,model,origin,horizon,date,forecast,actual,scale\b",
    "accuracy.csv": rb"\Aseries,model,horizon,rmse,mae,ratio_to_ar,",
    "accuracy.tex": rb"\A\\begin\{table\}\n\\centering\\\w+\n\\caption\{.*: accuracy .* ahead[.,] ",
    "pairs.csv": rb"\Aseries,model,against,horizon,dates,",
    "report.html": rb'<p class="soft">macronets [^<]* forecasts\.csv',
}
RESULT_FILES = (*_MARKS, WORKBOOK)
_READ = 4096  # bytes at either end
# The columns that hold a user's words.
_NAMES = ("series", "model", "against", "benchmark", "scenario")


def is_ours(path: Path) -> bool:
    """Whether a run wrote this file. A workbook that someone has saved since is theirs."""
    if path.name not in RESULT_FILES or not path.is_file():
        return False
    if path.name == WORKBOOK:
        return _is_our_workbook(path)
    with path.open("rb") as file:
        start = file.read(_READ)
        file.seek(max(path.stat().st_size - _READ, file.tell()))
        return re.search(_MARKS[path.name], start + file.read()) is not None


def _is_our_workbook(path: Path) -> bool:
    try:
        with ZipFile(path) as book, book.open("docProps/core.xml") as part:
            properties = part.read(_READ).decode(errors="replace")
    except (BadZipFile, KeyError):
        return False
    return f">{AUTHOR}</dc:creator>" in properties and "lastModifiedBy" not in properties


def require_writable(folder: Path, names: Collection[str]) -> None:
    """Refuse a folder in which the files could not all be replaced. Nothing is created."""
    nearest = next(path for path in (folder, *folder.absolute().parents) if path.exists())
    if not nearest.is_dir():
        raise InputError(
            f"{nearest} is a file, not a folder: choose another folder for the results"
        )
    if not os.access(nearest, os.W_OK | os.X_OK):
        raise InputError(f"{nearest} cannot be written to: choose another folder for the results")
    remedy = "move it, or choose another folder for the results"
    for path in (folder / name for name in names):
        if path.is_dir():
            raise InputError(f"{path} is a folder: {remedy}")
        if path.is_file() and path.stat().st_size and not is_ours(path):
            raise InputError(f"{path} is not as macronets wrote it, and would be lost: {remedy}")


def replace_all(folder: Path, contents: Mapping[str, str | bytes]) -> None:
    """Write every file beside its predecessor, and only then put them all in place.

    What an earlier run wrote and this one does not is removed.
    """
    require_writable(folder, contents)
    stale = [name for name in RESULT_FILES if name not in contents and is_ours(folder / name)]
    with ExitStack() as staged:
        for name, content in contents.items():
            partial = staged.enter_context(atomic(folder / name))
            if isinstance(content, bytes):
                partial.write_bytes(content)
            else:
                partial.write_text(content, encoding="utf-8", newline="\n")
        with uninterrupted():
            # First, so that a workbook which Excel holds open stops the run before any is replaced.
            for name in reversed(stale):
                (folder / name).unlink()
            staged.close()


def as_csv(table: pd.DataFrame) -> str:
    """With names that no spreadsheet would run."""
    names = {
        key: table[key].map({x: spreadsheet(x) for x in table[key].unique()})
        for key in _NAMES
        if key in table
    }
    return str(table.assign(**names).to_csv(index=False, lineterminator="\n"))

"""The options by which `compare` and `forecast` take series and predictors from files."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, NamedTuple

import typer

from macronets.commands.read import read_options
from macronets.errors import InputError

if TYPE_CHECKING:
    from macronets.data.reader.read import SeriesFile

_EVERY = "all"
_MOST_DESCRIBED = 10  # predictors, on each of which the reader has a line to say


def _option(text: str, metavar: str | None, *names: str) -> Any:
    return typer.Option(
        *names, help=text, metavar=metavar, rich_help_panel="Predictors and vintages"
    )


Series = Annotated[
    list[str] | None,
    typer.Option(
        help="A column name, or codes or labels joined by dots: DEU.CPI. Repeatable.",
        metavar="NAME",
    ),
]
Panel = Annotated[
    bool, typer.Option("--panel", help="Take every series, or all that --series matches.")
]
Exog = Annotated[
    list[str] | None, _option("A predictor among the file's series, or all. Repeatable.", "NAME")
]
ExogFile = Annotated[
    list[Path] | None,
    _option("A file of predictors: those that --exog names, or else all. Repeatable.", "FILE"),
]
ExogLags = Annotated[int, _option("The latest values of each predictor that are inputs.", "N")]
Delay = Annotated[
    list[str] | None,
    _option(
        "Periods by which a predictor is published after the series, negative if before. By "
        "default, as it ends. Repeatable.",
        "[NAME=]N",
    ),
]
Code = Annotated[
    list[str] | None,
    _option("A predictor's transformation, as FRED-MD codes it. Repeatable.", "[NAME=]N"),
]
Factors = Annotated[
    int | None,
    _option("Principal components of the predictors. By default 4 if they are many.", "N"),
]
Vintages = Annotated[
    bool, _option("FILE has a column for each vintage: run in real time.", None, "--vintages")
]
Actual = Annotated[
    str, _option("Score on first releases, the n-th, the latest or a named vintage.", "WHICH")
]


class Loaded(NamedTuple):
    """The series, the keywords that go with them, and what the reader inferred."""

    y: dict[str, Any]
    keywords: dict[str, Any]
    notes: list[str]
    files: list[Path]


def load(context: typer.Context) -> Loaded:
    """Read what the options above name. The command takes them as parameters of the same names."""
    from macronets.data.reader.read import SeriesFile
    from macronets.data.vintages import read_vintages

    given, options = context.params, read_options(context)
    file, labels = Path(given["file"]), list(given["exog"] or ())
    paths = [Path(path) for path in given["exog_file"] or ()]
    if given["vintages"] and (given["series"] or given["panel"]):
        raise InputError("a table of vintages holds one series: leave out --series and --panel")
    tables = {path: table for path in paths if (table := _vintages_in(path)) is not None}
    others = [SeriesFile(path) for path in paths if path not in tables]
    source = None if given["vintages"] else SeriesFile(file, **options)
    shared = {path.stem: table for path, table in tables.items()}
    named = {label for label in labels for other in others if _holds(other, label)}
    for other in others:
        wanted = [label for label in labels if _holds(other, label)]
        found = {label: other.series(label) for label in wanted} or other.all_series()
        for name, x in found.items():
            # Two downloads often give their one column the same heading.
            clash = name in shared or (len(found) == 1 and source and name in source.names)
            shared[f"{other.path.stem}.{name}" if clash else name] = x
    labels = [label for label in labels if label not in named and label not in shared]
    own: dict[str, dict[str, Any]] = {}
    if source is None:
        if unknown := [label for label in labels if label != _EVERY or not shared]:
            raise InputError(f"--exog {unknown[0]} needs an --exog-file that holds it")
        y = {file.stem: read_vintages(file, **options)}
    else:
        y, own = _select(source, given["series"] or (), given["panel"], labels)
    actual = given["actual"]
    keywords = {
        "exog": [x for x in (own, shared) if x] or None,
        "exog_lags": given["exog_lags"],
        "factors": given["factors"],
        "actual": int(actual) if actual.isdecimal() and len(actual) < 4 else actual,
    }
    names = [*shared, *(name for columns in own.values() for name in columns)]
    keywords |= {f"{key}s": _by_name(f"--{key}", given[key], names) for key in ("delay", "code")}
    notes = [note for read in (source, *others) if read for note in read.notes]
    if len(set(names)) > _MOST_DESCRIBED:
        starts = tuple(f"{name}: " for name in set(names) - set(y))
        notes = [note for note in notes if not note.startswith(starts)]
    return Loaded(y, keywords, notes, [file, *paths])


def _vintages_in(path: Path) -> Any:
    from macronets.data.vintages import read_vintages

    try:
        table = read_vintages(path)
    except InputError:
        return None
    return table if table.shape[1] > 1 else None


def _holds(source: "SeriesFile", label: str) -> bool:
    try:
        return bool(source.matching(label))
    except InputError:
        return False


def _by_name(flag: str, items: Sequence[str] | None, names: Sequence[str]) -> Any:
    """NAME=N for one predictor, and N for all the others."""
    found: dict[str, int] = {}
    spelt = {name.casefold(): name for name in names}
    for item in items or ():
        name, _, number = item.rpartition("=")
        try:
            found[name if name in names else spelt.get(name.casefold(), name)] = int(number)
        except ValueError:
            raise InputError(
                f"{flag} takes N or NAME=N with a whole number, not {item!r}"
            ) from None
    rest = found.pop("", None)
    return (found if rest is None else dict.fromkeys(names, rest) | found) if found else rest


def _select(
    source: "SeriesFile", wanted: Sequence[str], panel: bool, exog: Sequence[str]
) -> tuple[dict[str, Any], dict[str, dict[str, Any]]]:
    """The series to forecast, and the predictors of each."""
    every = _EVERY in exog and not _holds(source, _EVERY)
    exog = [label for label in exog if not (every and label == _EVERY)]
    taken = {name for label in exog for name in source.matching(label)}
    names = []
    selections: Sequence[str | None] = [*wanted] or [None]
    for selection in selections:
        found = source.matching(selection)
        found = [name for name in found if name not in taken] or found
        if panel or len(found) == 1:
            names += found
            continue
        try:
            names.append(str(source.series(selection).name))
        except InputError as error:
            dated = _vintages_in(source.path) is not None
            remedy = "run in real time with --vintages" if dated else "take them all with --panel"
            raise InputError(f"{error}; or {remedy}") from None
    targets, others = {name: source.series(name) for name in names}, {}
    rest = {name: source.series(name) for name in source.names} if every else {}
    for name in targets:
        columns = {label: source.series(_own(source, name, label)) for label in exog}
        if same := [label for label, x in columns.items() if x.name == name]:
            raise InputError(
                f"--exog {same[0]} is the series itself: leave it out, or change --series"
            )
        others[name] = columns | {k: x for k, x in rest.items() if k != name and k not in taken}
    return targets, others if exog or every else {}


def _own(source: "SeriesFile", name: str, label: str) -> str:
    """In a long table each series has its own regressors; in a wide one all share them."""
    return source.matching(f"{name}.{label}")[0] if _holds(source, f"{name}.{label}") else label

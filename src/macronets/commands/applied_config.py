"""From the options of `apply` to the config that says the same."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import typer

from macronets.commands.apply_options import DesignOptions, SeriesOptions
from macronets.data.catalogue import catalogue
from macronets.data.reader.options import ReadOptions
from macronets.data.reader.read import SeriesFile
from macronets.dates.labels import as_period
from macronets.dates.periods import frequency
from macronets.errors import InputError, in_shell
from macronets.pipeline.listed import nested
from macronets.replication.design import Dates, Design, design_of


class _Taken(NamedTuple):
    """A series as the config names it, and the letter of its frequency."""

    entry: dict[str, Any]
    frequency: str


def applied_config(
    paper: str,
    defaults: Mapping[str, Any],
    chosen: SeriesOptions,
    options: DesignOptions,
    reading: ReadOptions,
) -> dict[str, Any]:
    """The keys to lay over `defaults`."""
    design = design_of(paper)
    if design is None:
        raise InputError(f"{paper} cannot be run on other series")
    if options.selector and not design.takes_selectors:
        raise InputError(f"{paper} has no use for --selector: enter it with --model")
    taken = []
    for file in chosen.files:
        taken += _by_code(file, design, defaults[paper]) or _series_in(file, chosen, reading)
    entries = [one.entry for one in taken]
    for entry, label in zip(entries, _for_each("--label", chosen.label, entries), strict=True):
        if label is not None and not label.strip():
            raise InputError("--label needs a name, and not a blank")
        if label:
            entry["label"] = label
    _add_predictors(paper, design, entries, chosen, reading)

    letter = taken[0].frequency
    dates = Dates(
        start=_period("--start", options.start, letter, "start"),
        split=_period("--split", options.split, letter, "end"),
        end=_period("--end", options.end, letter, "end"),
    )
    section = {design.listed_under: entries, **design.date_settings(dates, defaults[paper])}
    config = {
        "papers": [paper],
        "further_studies": [],
        "dates_as_given": True,
        "seed": defaults["seed"] if options.seed is None else options.seed,
        "models": _by_name("--model", options.model),
        "selectors": _by_name("--selector", options.selector),
    }
    return config | {paper: nested(section)}


def _by_code(text: str, design: Design, section: Mapping[str, Any]) -> list[_Taken]:
    """The series of a code such as esp or uk/cpi, unless a file has that name."""
    named = None if Path(text).exists() else design.code(text, section)
    if named is None or named.series not in catalogue():
        return []
    entry: dict[str, Any] = {"series": named.series}
    if named.label:
        entry["label"] = named.label
    if named.exog:
        entry["exog"] = {"series": named.exog}
    return [_Taken(entry, catalogue()[named.series].frequency)]


def _series_in(file: str, chosen: SeriesOptions, reading: ReadOptions) -> list[_Taken]:
    if file in catalogue() and not Path(file).exists():
        return [_Taken({"series": file}, catalogue()[file].frequency)]
    source = SeriesFile(file, **reading)
    names = []
    selections: Sequence[str | None] = chosen.series or [None]
    for selection in selections:
        matching = source.matching(selection)
        predictors = _predictors_in(source, chosen)
        matching = [name for name in matching if name not in predictors] or matching
        if chosen.panel or len(matching) == 1:
            names += matching
            continue
        try:
            names.append(str(source.series(selection).name))
        except InputError as error:
            raise InputError(error, "; or take them all with --panel") from None
    taken = [_taken(source, name, reading) for name in dict.fromkeys(names)]
    _show_notes(source)
    return taken


def _predictors_in(source: SeriesFile, chosen: SeriesOptions) -> list[str]:
    """The names in a file of series that --exog-series claims."""
    own = [] if chosen.exog else chosen.exog_series or []
    return [name for selection in own for name in source.matching(selection)]


def _taken(source: SeriesFile, selection: str | None, reading: ReadOptions) -> _Taken:
    series = source.series(selection)
    entry: dict[str, Any] = {"file": str(source.path.expanduser().absolute())}
    if len(source.names) > 1:
        entry["series"] = selection or str(series.name)
    if options := {key: value for key, value in reading.items() if value is not None}:
        entry["read"] = options
    return _Taken(entry, frequency(series.index))


def _show_notes(source: SeriesFile) -> None:
    for note in source.notes:
        typer.echo(in_shell(note), err=True)


def _add_predictors(
    paper: str,
    design: Design,
    entries: Sequence[dict[str, Any]],
    chosen: SeriesOptions,
    reading: ReadOptions,
) -> None:
    is_given = bool(chosen.exog or chosen.exog_series)
    if is_given and not design.exog:
        raise InputError(f"the design of {paper} takes no predictor: leave out --exog")
    if design.exog and not is_given and not all("exog" in entry for entry in entries):
        raise InputError(f"the design of {paper} needs {design.exog}: give its file with --exog")
    if not is_given:
        return
    files = _for_each("--exog", chosen.exog, entries, may_share=True)
    names = _for_each("--exog-series", chosen.exog_series, entries, may_share=True)
    for entry, file, name in zip(entries, files, names, strict=True):
        if file is None and "file" not in entry:
            raise InputError(f"{entry['series']} has no file for --exog-series: give --exog")
        # The reader's options describe FILE, and a second file may have another layout.
        is_apart = file is not None and str(Path(file).absolute()) != entry.get("file")
        entry["exog"] = _predictor(file or entry["file"], name, {} if is_apart else reading)


def _predictor(file: str, name: str | None, reading: ReadOptions) -> dict[str, Any]:
    if file in catalogue() and not Path(file).exists():
        return {"series": file}
    source = SeriesFile(file, **reading)
    if name is None and len(source.matching()) > 1:
        known = ", ".join(source.matching()[:10])
        raise InputError(f"{file} holds several series: choose with --exog-series among {known}")
    entry = _taken(source, name, reading).entry
    _show_notes(source)
    return entry


def _for_each(
    flag: str, given: Sequence[str] | None, entries: Sequence[object], may_share: bool = False
) -> Sequence[str | None]:
    if not given:
        return [None] * len(entries)
    if may_share and len(given) == 1:
        return list(given) * len(entries)
    if len(given) != len(entries):
        how = "once, or once for each" if may_share else "once for each"
        raise InputError(
            f"{flag} is given {len(given)} times: give it {how} of {len(entries)} series"
        )
    return given


def _period(flag: str, text: str | None, letter: str, side: str) -> str | None:
    """A date as a period of the series. Of a longer one, such as a year, its start or its end."""
    if text is None:
        return None
    period = as_period(text, letter)
    if period is None:
        raise InputError(
            f"{flag} takes a date such as 2010, 2010Q1, 2010-01 or 2010-01-31, not {text!r}"
        )
    return str(period.asfreq("D" if letter == "W" else letter, how=side))


def _by_name(flag: str, items: Sequence[str] | None) -> dict[str, str]:
    models: dict[str, str] = {}
    for item in items or ():
        name, equals, reference = item.partition("=")
        if not equals or ":" in name:
            raise InputError(
                f"{flag} takes NAME=module:Class, such as lasso=sklearn.linear_model:LassoCV, "
                f"not {item!r}"
            )
        if name in models:
            raise InputError(f"{flag} names two models {name}")
        models[name] = reference
    return models

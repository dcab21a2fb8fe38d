"""The real series that one set of tables covers: their scores, and what to call them."""

import textwrap
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import pandas as pd

from macronets.papers.kock_terasvirta.design import CONCEPTS, COUNTRIES, LABELS
from macronets.papers.kock_terasvirta.scores import Scores
from macronets.papers.kock_terasvirta.settings import Settings
from macronets.papers.kock_terasvirta.treatment import prefix
from macronets.replication.application import OWN_FORECASTS
from macronets.replication.prose import counted, listing
from macronets.replication.results import Results

_SUBJECTS = {"prices": "log consumer prices", "unemployment": "unemployment rates"}
_MOST_NAMED = 3
_LONGEST_TITLE = 60  # characters


class Member(NamedTuple):
    """A series' key in the rows of a table, and its name for a reader."""

    key: str
    label: str


@dataclass(frozen=True)
class Panel:
    """Series whose ratios are averaged.

    Attributes
    ----------
    design
        What the names of their tables start with.
    subject
        What is forecast, for a title.
    members
        Those that have forecasts, by their names in the frame.
    own
        The rows of a user's models, which `scores` holds too.
    """

    design: str
    subject: str
    scores: Scores
    members: Mapping[str, Member]
    own: pd.DataFrame
    is_graded: bool = False
    unit: str = "country"
    units: str = "countries"

    @property
    def in_words(self) -> str:
        """The series as a sentence names them."""
        return _in_words(self.members, self.units)

    @property
    def in_figures(self) -> str:
        """The same on one line, with no dollar sign that Matplotlib would read as mathematics."""
        lines = textwrap.wrap(self.in_words, _LONGEST_TITLE, max_lines=1, placeholder="…")
        return "".join(lines).replace("$", r"\$")

    @property
    def coverage(self) -> str:
        """A note on the series and origins."""
        scores = self.scores
        if not scores.series:
            return "No country's series is available and long enough."
        groups: dict[str, list[str]] = {}
        for series, span in zip(scores.series, scores.spans, strict=True):
            first, last = scores.origins[span][[0, -1]]
            groups.setdefault(f"{first} to {last}", []).append(self.members[series].label)
        listed = "; from ".join(
            f"{span} for {', '.join(sorted(groups[span]))}" for span in sorted(groups)
        )
        said = [f"Forecasts are made from {listed}."]
        if self.is_graded:
            said.insert(
                0, f"Covers {len(scores.series)} of the paper's {len(COUNTRIES)} countries."
            )
        if scores.spoilt.any():
            said.append("Cases that a missing month spoils are left out for all models.")
        return " ".join(said)


def _in_words(members: Mapping[str, Member], units: str) -> str:
    """Their names, or their number if they are many."""
    if len(members) > _MOST_NAMED:
        return counted(len(members), units, units)
    return listing(member.label for member in members.values())


def panels_of(results: Results[Settings]) -> dict[str, Panel]:
    """By design: prices and then unemployment, or one panel of all the other series."""
    if results.application.on_other_series:
        panel = _of_subjects(results)
        return {panel.design: panel}
    return {design: _of_countries(results, design) for design in CONCEPTS}


def _of_countries(results: Results[Settings], design: str) -> Panel:
    application = results.application
    scores, own = _scored(results, design)
    members = {}
    for number, series in enumerate(scores.series, 1):
        code = series.split("_")[0]
        members[series] = Member(code, COUNTRIES[code])
        if series in application.strangers:
            members[series] = Member(f"series_{number}", application.strangers[series])
    return Panel(design, _SUBJECTS[design], scores, members, own, application.is_graded)


def _of_subjects(results: Results[Settings]) -> Panel:
    scores, own = _scored(results)
    # A table's labels serve its rows and its columns, so a series must not have a model's key.
    taken = {*LABELS, *(model.key for model in results.application.entered)}
    members = {
        s.key: Member(f"series_{s.key}" if s.key in taken else s.key, s.label)
        for s in results.application.subjects
        if s.key in scores.series
    }
    design = prefix(results.settings, results.application)
    subject = _in_words(members, "series")
    return Panel(design, subject, scores, members, own, unit="series", units="series")


def _scored(results: Results[Settings], design: str = "") -> tuple[Scores, pd.DataFrame]:
    """The scores of one design or of all, and the rows in them that are a user's."""
    frames = [results.frames.get(name, pd.DataFrame()) for name in ("forecasts", OWN_FORECASTS)]
    rows, own = (f[f["design"] == design] if design and len(f) else f for f in frames)
    if len(own):
        rows = pd.concat([rows, own], ignore_index=True)
    others = [model.key for model in results.application.entered]
    return Scores(rows, results.settings.countries.horizons, others=others), own

"""The job that runs the paper's models on another series."""

from collections.abc import Mapping

import pandas as pd

from macronets.forecasting.loop import ANY_SERIES
from macronets.papers.kock_terasvirta.applied.design import Choices
from macronets.papers.kock_terasvirta.applied.sample import prepare
from macronets.papers.kock_terasvirta.experiment import Frames, countries
from macronets.papers.kock_terasvirta.settings import Lineup
from macronets.replication.application import Subject


def seed_name(subject: Subject) -> str:
    """The name that seeds its forecasts, so that a new label or file name changes none."""
    return subject.same_as or ANY_SERIES


def networks(
    data: Mapping[str, pd.Series],
    seed: int,
    subject: Subject,
    choices: Choices,
    lineups: dict[str, Lineup],
    part: tuple[int, int],
) -> Frames:
    own = prepare(data[subject.series], subject.label, choices)
    series = {seed_name(subject): own.series}
    frames = countries(series, seed, own.design, own.window, lineups, part, own.base_year)
    return {name: rows.assign(series=subject.key) for name, rows in frames.items()}

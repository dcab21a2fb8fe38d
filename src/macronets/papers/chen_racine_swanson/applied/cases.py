"""A run split by series, so that the paper's tables and figures can be made for each."""

from dataclasses import replace

import pandas as pd

from macronets.papers.chen_racine_swanson.applied.sample import Prepared, prepare
from macronets.papers.chen_racine_swanson.scores import Run
from macronets.papers.chen_racine_swanson.tables import ForecastTables
from macronets.replication.application import Subject


def cases(results: Run) -> list[Run]:
    """The run as it would be with each series alone, with that one's Tables 1 and 2."""
    if not results.application.on_other_series:
        return [results]
    return [_alone(results, subject) for subject in results.application.subjects]


def prepared(case: Run) -> Prepared:
    """What the jobs of one of the other series ran on."""
    (subject,) = case.application.subjects
    return prepare(case.settings, case.settings.max_lags, case.application, subject, case.data)


def _alone(results: Run, subject: Subject) -> Run:
    frames = {name: _rows(frame, subject) for name, frame in results.frames.items()}
    application = results.application.model_copy(update={"subjects": [subject]})
    case = replace(results, frames=frames, application=application)
    made = ForecastTables(case)
    return replace(case, tables={"1": made.accuracy(), "2": made.pairs()})


def _rows(frame: pd.DataFrame, subject: Subject) -> pd.DataFrame:
    return frame if frame.empty else frame[frame["series"] == subject.key]

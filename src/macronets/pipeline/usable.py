"""Refuse, before any job, a series or a model that a paper's design cannot take.

The Snakefile imports this. A run of the papers' own experiments imports nothing more for it.
"""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from macronets.errors import InputError
from macronets.pipeline.schedule import Schedule
from macronets.replication.plan import part_of
from macronets.replication.variants import Study


def require_usable(schedule: Schedule) -> None:
    """Check the user's models, and those of the series that need no download."""
    for study in schedule.studies.values():
        if study.application.entered:
            _require_models(study)
        if not study.is_graded:
            from macronets.data.sources import find_all

            request = schedule.data_request
            places = request.data_dir, True, request.cache_dir
            found = find_all(study.series(), *places, files=request.files)
            data = {name: one.series for name, one in found.items() if len(one.series)}
            _require_series(study, data, is_final=request.offline)


def require_fetched(schedule: Schedule, results: Path) -> None:
    """Check the series again, once the data step has had its downloads."""
    for study in schedule.studies.values():
        if not study.is_graded:
            from macronets.pipeline.jobs import available_series

            data = available_series(f"{results}/data/{name}.csv" for name in study.series())
            _require_series(study, data, is_final=True)


def _require_models(study: Study) -> None:
    from macronets.replication import own_models

    for model in study.application.models:
        own_models.require_usable(model)
    for selector in study.application.selectors:
        part_of(study.name, "applied.selectors:require_selector")(selector)


def _require_series(study: Study, data: Mapping[str, Any], is_final: bool) -> None:
    if study.application.on_other_series:
        _require_subjects(study, data, is_final)
    elif is_final:
        part_of(study.name, "applied.papers_sample:require_covered")(study.settings, data)


def _require_subjects(study: Study, data: Mapping[str, Any], is_final: bool) -> None:
    """A paper's own series that is unavailable is left out, as in the paper's own run."""
    subjects = study.application.subjects
    complete = [subject for subject in subjects if set(subject.needs) <= set(data)]
    for subject in subjects:
        if subject in complete:
            require_fit = part_of(study.name, "applied.sample:require_fit")
            require_fit(study.settings, study.application, subject, data)
        elif is_final and not (subject.same_as and complete):
            lacking = " and ".join(name for name in subject.needs if name not in data)
            raise InputError(
                f"{subject.label} needs {lacking}, which cannot be had: run `macronets refresh` "
                "with a network, or name a file in its place"
            )

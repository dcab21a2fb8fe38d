"""A record for each index of a run, whether the user's or the paper's."""

from macronets.papers.mcnelis_mcadam.applied.request import request_of
from macronets.papers.mcnelis_mcadam.applied.sample import IndexSample, sample_of
from macronets.papers.mcnelis_mcadam.scores import UNDEFINED, Sheet, measured, records
from macronets.papers.mcnelis_mcadam.settings import Settings
from macronets.replication.application import Subject
from macronets.replication.results import Results


def samples(results: Results[Settings]) -> list[tuple[Subject, IndexSample]]:
    """The user's indices whose series are available, as their jobs divided them."""
    application = results.application
    return [
        (subject, sample_of(request_of(results.settings, application, subject), results.data))
        for subject in application.subjects
        if set(subject.needs) <= set(results.data)
    ]


def sheet_of(results: Results[Settings], horizon: int) -> Sheet:
    """By the key that each index has in the frames, in the order of the config's list."""
    if not results.application.on_other_series:
        papers = records(results, horizon)
        return {index: papers[index] for index in results.settings.indices}
    found = measured(results, horizon)
    sheet = {}
    for subject in results.application.subjects:
        reason = UNDEFINED
        if horizon not in results.settings.horizons:
            reason = "it is not in this run's settings"
        elif subject.key not in found:
            reason = "a series is unavailable"
        about = {"reason": reason, "moved": False, "prices": subject.series, "label": subject.label}
        sheet[subject.key] = found.get(subject.key, {}) | about
    return sheet


def raced(results: Results[Settings]) -> dict[int, Sheet]:
    """By horizon, the indices that both models forecast. A horizon without any is left out."""
    sheets = {
        h: {i: record for i, record in sheet_of(results, h).items() if record.get("ratio", 0) > 0}
        for h in sorted(results.settings.horizons)
    }
    return {h: sheet for h, sheet in sheets.items() if sheet}

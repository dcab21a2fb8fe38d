"""The rows that a user's models add to Tables III and IV."""

from macronets.exhibits.table import Table
from macronets.papers.mcnelis_mcadam.cells import fill
from macronets.papers.mcnelis_mcadam.scores import DM, Record, Sheet
from macronets.papers.mcnelis_mcadam.settings import Settings
from macronets.replication.application import OwnModel
from macronets.replication.results import Results

# Each row's name and label, and its key in `own_race`.
_ROWS = (
    ("count", "forecasts", "count"),
    ("rmsq", "forecast error", "rmsq_thick"),
    ("ratio", "over linear", "ratio"),
    ("success_ratio", "success ratio", "success_ratio_thick"),
    *((key, f"DM-{k} p", key) for k, key in enumerate(DM, 1)),
    ("over_thick", "over thick", "over_thick"),
    ("thick_p", "DM-1 p against thick", "thick_p"),
)
_EXPLAINED = (
    "Your models forecast the same target. Their DM-1 to DM-5 are against the linear model, and "
    "small p-values favour your model. Each of their ratios and tests uses only the months that "
    "both models forecast."
)


def own_record(record: Record, model: OwnModel) -> Record:
    """A model's statistics for one index, with the reason why any is missing."""
    own: Record = record.get("own", {}).get(model.key, {})
    has_failed = own.get("failure") and not own["count"]
    return own | {"reason": f"the model {model.name} failed" if has_failed else record["reason"]}


def failure_notes(sheet: Sheet, model: OwnModel) -> list[str]:
    """A note for each way in which the model failed, after the indices that share it."""
    alike: dict[str, list[str]] = {}
    for record in sheet.values():
        own = own_record(record, model)
        if not own.get("failure"):
            continue
        note = own["failure"]
        if own["count"]:
            note += " So its forecast error is for fewer months than the other models'."
        alike.setdefault(note, []).append(record["label"])
    return [f"{', '.join(labels)}: {note}" for note, labels in alike.items()]


def add_own_rows(table: Table, sheet: Sheet, results: Results[Settings]) -> None:
    """Below the paper's rows, which stay as they are."""
    models = results.application.models
    if models:
        table.notes.append(_EXPLAINED)
    for model in models:
        for name, label, key in _ROWS:
            row = f"{name}_{model.key}"
            table.labels[row] = f"{model.name}: {label}"
            for index, record in sheet.items():
                fill(table, row, index, own_record(record, model), key)
        table.notes += failure_notes(sheet, model)

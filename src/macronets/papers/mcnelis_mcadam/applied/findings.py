"""Do the networks beat the linear model on these indices, and how do the user's models fare?"""

from collections.abc import Mapping

from macronets.exhibits.table import Table
from macronets.papers.mcnelis_mcadam.applied.contest import Contest
from macronets.papers.mcnelis_mcadam.applied.description import design, month
from macronets.papers.mcnelis_mcadam.applied.sheets import raced
from macronets.papers.mcnelis_mcadam.cells import fill
from macronets.papers.mcnelis_mcadam.own_rows import failure_notes, own_record
from macronets.papers.mcnelis_mcadam.panels import HORIZONS
from macronets.papers.mcnelis_mcadam.scores import DM, Sheet
from macronets.papers.mcnelis_mcadam.settings import Settings
from macronets.papers.mcnelis_mcadam.tables import ALREADY_KNOWN
from macronets.replication.application import OwnModel
from macronets.replication.finding import Finding
from macronets.replication.prose import capitalised, counted, listing, spelled
from macronets.replication.results import Results

_LINEAR = "the linear model's"
_INDICES_NAMED = 4
_OPENINGS = {
    1: "One month ahead, when eleven of the twelve months of the annual rate are already known,",
    12: "Twelve months ahead",
}
_COLUMNS = {
    "rmsq_random_walk": "No-change error",
    "rmsq_linear": "Linear model's error",
    "rmsq_thick": "Networks' error",
    "ratio": "Networks over linear",
    DM[0]: "p-value of a gain",
}
_OWN_COLUMNS = {"ratio": "over linear", DM[0]: "p-value of a gain"}


def finding(results: Results[Settings]) -> Finding:
    """The paper's question at each horizon, with an allowance for the number of tests."""
    sheets = raced(results)
    if not sheets:
        line = "No price index could be forecast in this run."
        return Finding("", line.rstrip("."), line, [line], design=design(results))
    level = results.settings.level
    contests = {h: Contest.of(sheet.values(), "ratio", DM[0]) for h, sheet in sheets.items()}
    answer = _answer(contests, level)
    sizes = (f"{contest.size(_LINEAR)} {HORIZONS[h].lower()}" for h, contest in contests.items())
    return Finding(
        published="",
        ours=f"Error {listing(sizes)}",
        line=answer,
        sentences=[
            _question(results.settings, sheets),
            *(
                f"{_OPENINGS[h]} the networks' error is {contest.size(_LINEAR)}, "
                f"{contest.significance(level)}."
                for h, contest in contests.items()
            ),
            _beside_no_change(sheets),
            answer,
        ],
        design=design(results),
        exhibit=_exhibit(results, sheets),
    )


def _question(settings: Settings, sheets: Mapping[int, Sheet]) -> str:
    records = [record for sheet in sheets.values() for record in sheet.values()]
    labels = list(dict.fromkeys(record["label"] for record in records))
    subject = listing(labels) if len(labels) <= _INDICES_NAMED else f"{len(labels)} price indices"
    networks = counted(settings.thick.networks, "small neural network")
    average = "an average of " if settings.thick.networks > 1 else ""
    first = month(min(record["first"] for record in records))
    last = month(max(record["last"] for record in records))
    return (
        f"We set {average}{networks} against a linear Phillips curve in forecasting twelve-month "
        f"inflation in {subject}, between {first} and {last}."
    )


def _beside_no_change(sheets: Mapping[int, Sheet]) -> str:
    h = max(sheets)
    contest = Contest.of(sheets[h].values(), "walk", "walk_p")
    rival = "that of a forecast that inflation stays as it is"
    if not contest.ratios:
        return "A forecast that inflation stays as it is makes no error in these months."
    return f"At that horizon their error is {contest.size(rival)}."


def _answer(contests: Mapping[int, Contest], level: float) -> str:
    """By Bonferroni's bound, since the tests of one economy are far from independent."""
    tests = sum(contest.tests for contest in contests.values())
    if not tests:
        return "No test is possible, so this run cannot say whether the networks forecast better."
    strict = level / tests
    wins = {h: count for h, contest in contests.items() if (count := contest.wins(strict))}
    losses = {h: count for h, contest in contests.items() if (count := contest.losses(strict))}
    allowing = f"Allowing for {counted(tests, 'test')}, " if tests > 1 else "So "

    def where(counts: Mapping[int, int]) -> str:
        places = []
        for h, count in counts.items():
            is_one_index = len(contests[h].ratios) == 1
            some = "" if is_one_index else f"for {counted(count, 'index', 'indices')} "
            places.append(f"{some}{HORIZONS[h].lower()}")
        return listing(places)

    if wins and losses:
        return f"{allowing}the networks forecast better {where(wins)}, but worse {where(losses)}."
    if wins:
        return f"{allowing}the networks forecast better than the linear model {where(wins)}."
    if losses:
        return (
            f"{allowing}the networks show no gain on the linear model, and forecast worse "
            f"{where(losses)}."
        )
    if any(contest.wins(level) for contest in contests.values()):
        return (
            f"With {counted(tests, 'test')}, however, no gain of the networks is clear enough to "
            "rule out chance."
        )
    return f"{allowing}this run gives no evidence that the networks forecast better."


def _exhibit(results: Results[Settings], sheets: Mapping[int, Sheet]) -> Table:
    labels = _COLUMNS | {str(h): name for h, name in HORIZONS.items()}
    table = Table("main", "Errors in forecasting inflation", ["Horizon", "Index"], labels)
    table.notes.append(
        "Errors are root mean squared errors of twelve-month inflation, in percentage points. A "
        "ratio below one, or a small p-value, favours a model over the linear one. Each ratio and "
        "p-value uses only the months that both models forecast."
    )
    if 1 in sheets:
        table.notes.append(ALREADY_KNOWN)
    for h, sheet in sheets.items():
        for index, record in sheet.items():
            # A hyphen keeps any index's key apart from the columns'.
            part = f"index-{index.replace('/', '_')}"
            table.labels[part] = record["label"]
            for column in _COLUMNS:
                fill(table, f"{h}/{part}", column, record, column)
            for model in results.application.models:
                for key, label in _OWN_COLUMNS.items():
                    column = f"{key}_{model.key}"
                    table.labels[column] = f"{model.name}: {label}"
                    fill(table, f"{h}/{part}", column, own_record(record, model), key)
        for model in results.application.models:
            table.notes += [f"{HORIZONS[h]}, {note}" for note in failure_notes(sheet, model)]
    return table


def on_own_models(results: Results[Settings]) -> list[str]:
    """A paragraph on each model, and one on what they were given."""
    sheets = raced(results)
    paragraphs = [
        _on_one_model(model, sheets, results.settings.level) for model in results.application.models
    ]
    given = (
        "A regressor takes the place of least squares in the Phillips curve, with the same lags. "
        "A forecaster gets twelve-month inflation, with monthly inflation and the change in "
        "unemployment as predictors. Both are scored on twelve-month inflation."
    )
    if 1 in sheets and results.settings.equation == "changes":
        given += (
            " One month ahead the Phillips curves can tell which month drops out of that rate, "
            "which is hard for a forecaster that ignores its predictors."
        )
    return [*paragraphs, given]


def _on_one_model(model: OwnModel, sheets: Mapping[int, Sheet], level: float) -> str:
    said = []
    tests = 0
    is_partial = False
    for h, sheet in sheets.items():
        records = [own_record(record, model) for record in sheet.values()]
        linear = Contest.of(records, "ratio", DM[0])
        networks = Contest.of(records, "over_thick", "thick_p")
        is_partial |= any(record.get("failure") for record in records)
        tests += linear.tests + networks.tests
        if linear.ratios:
            said.append(
                f"{HORIZONS[h]}, the error of {model.name} is {linear.size(_LINEAR)}, "
                f"{linear.significance(level)}."
            )
        if networks.ratios:
            size = networks.size("the networks'")
            said.append(f"It is {size}, {networks.significance(level)}.")
    if not said:
        return f"The model {model.name} has no forecasts to compare."
    if is_partial:
        said.append("These figures cover only the months that it forecast.")
    if tests > 1:
        said.append(
            f"{capitalised(spelled(tests))} tests at {100 * level:g}% stand behind this, so a "
            "lone significant result may be chance."
        )
    return " ".join(said)

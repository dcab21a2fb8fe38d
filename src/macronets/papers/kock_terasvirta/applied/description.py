"""What was chosen for a run that is not graded, in paragraphs."""

from macronets.papers.kock_terasvirta.applied.design import Choices
from macronets.papers.kock_terasvirta.applied.sample import Prepared, prepare
from macronets.papers.kock_terasvirta.panel import Panel
from macronets.papers.kock_terasvirta.ranking import MODEL_NAMES
from macronets.papers.kock_terasvirta.settings import Settings
from macronets.replication.application import Subject
from macronets.replication.prose import counted, listing
from macronets.replication.results import Results

IN_SENTENCES = MODEL_NAMES | {
    "marginal_bridge": "the marginal bridge",
    "autometrics": "the Autometrics-style search",
    "ar": "the linear autoregression",
}
_SCORING = (
    "Each model forecasts in four ways: from levels or changes, and by iterating a one-month model "
    "or fitting one for each horizon. A linear forecast replaces any that implies a larger change "
    "than was seen before. An error is a root mean squared error. We divide it by that of the "
    "benchmark, the iterated autoregression on changes, and average over ways, horizons and series."
)
_LEFT_OUT = (
    "The paper's simulations do not depend on your series, and are left out. So are its pre-test "
    "of linearity and its check on a shorter sample."
)
_SETTING = (
    "The paper has one design for price indices and one for rates. To choose between them, set "
    "countries.treat_as to prices or rates, under kock_terasvirta in the config."
)


def design(results: Results[Settings], panel: Panel) -> list[str]:
    if not results.application.on_other_series:
        return [_papers_series(results, panel), _models(results.settings), _SCORING]
    series = [_subject(results, subject) for subject in results.application.subjects]
    return [*series, _SETTING, _models(results.settings), _SCORING, _LEFT_OUT]


def _papers_series(results: Results[Settings], panel: Panel) -> str:
    sample = results.settings.countries
    said = (
        f"The finding is about log consumer prices, from {sample.start} at the earliest. "
        f"{panel.coverage} A series enters once {sample.least_observations} months are known. The "
        "tables also cover unemployment rates, and simulations that depend on no data."
    )
    if strangers := results.application.strangers:
        said += f" These come from your own files: {listing(strangers.values())}."
    return said


def _subject(results: Results[Settings], subject: Subject) -> str:
    if subject.series not in results.data:
        return f"{subject.label} is left out, since its series could not be had."
    choices = Choices.of(results.settings, results.application, subject)
    own = prepare(results.data[subject.series], subject.label, choices)
    window = own.window
    said = [
        f"{subject.label} is used from {window.start} to {own.series.index[-1]}. Forecasts are "
        f"made each month from {window.first_origin} to {window.last_origin}."
    ]
    if choices.dates:
        said.append(f"You set {'these' if len(choices.dates) == 3 else 'some of these'} dates.")
    said += [*own.reasons, _transform(own, choices, results.settings)]
    if missing := int(own.series.isna().sum()):
        said.append(
            f"It lacks {counted(missing, 'month')}. Nothing is filled in: the rows and forecasts "
            "that need a missing value are left out."
        )
    return " ".join(said)


def _transform(own: Prepared, choices: Choices, settings: Settings) -> str:
    is_prices = own.design == "prices"
    if settings.countries.treat_as != "auto":
        why = "as the config says"
    elif choices.treat_as != "auto":
        why = "since it is known to be one"
    elif is_prices:
        why = "since up to the first forecast it is positive, and high or steadily rising"
    else:
        why = "since up to the first forecast it does not move like a price index"
    if not is_prices:
        return f"It is treated as a rate, {why}. So it is forecast as it is, without logarithms."
    base = f"set it to 100 in {own.base_year} and " if own.base_year else ""
    return f"It is treated as a price index, {why}. So we {base}forecast its logarithm."


def _models(settings: Settings) -> str:
    sample = settings.countries
    methods = listing(IN_SENTENCES[name] for name in settings.models.selectors)
    return (
        f"A network is a regression on terms chosen from {counted(sample.lags, 'lag')} and "
        f"{sample.units:,} random nonlinear functions of them. They are chosen by {methods}, "
        f"anew every {_months(sample.respecify_every)}, and their "
        f"coefficients are estimated every {_months(sample.refit_every)}, on all known months."
    )


def _months(count: int) -> str:
    return "month" if count == 1 else counted(count, "month")

"""Whether the network wins the contest on these series, and how the user's models fare."""

import math
from collections.abc import Sequence
from statistics import median

from macronets.exhibits.table import Table
from macronets.papers.lgnn.applied.choices import on_series, p_value, samples
from macronets.papers.lgnn.applied.tables import block
from macronets.papers.lgnn.names import IN_WORDS, MEASURES
from macronets.papers.lgnn.race import LINEAR, NETWORK, Race, races
from macronets.papers.lgnn.race_cells import (
    ON_SHARED_DATES,
    scores,
    set_against_linear,
    set_scores,
)
from macronets.papers.lgnn.settings import Settings
from macronets.replication.finding import Finding
from macronets.replication.prose import against, capitalised, counted, listing, out_of, spelled
from macronets.replication.results import Results

_LEVEL = 0.05
_FEW_FORECASTS = 40  # with fewer, a test of accuracy has little power
_AGAINST_LINEAR = {
    "ratio": "Error over the linear model's",
    "p_linear": "p-value of the difference",
}
_QUESTION = "We ask whether a neural network that blends several linear models forecasts"
_MODELS = (
    "The local-global network adds up linear models of past values. Each is switched on smoothly "
    "when those values enter a certain range. Its rivals are a linear autoregression, two "
    "threshold models that jump between two autoregressions, and three other neural networks. By "
    "error we mean the root mean squared error, in the units of the series. To win the contest, a "
    "model must also have the lowest mean absolute error."
)
_ON_OTHER_SERIES = (
    "On any series but the paper's own, the threshold models' variables, thresholds and orders are "
    "chosen from the estimation sample. Such a series is also standardised by that sample, so its "
    "units change no result. The paper's simulations and its fit to a second series are left out."
)


def finding(results: Results[Settings]) -> Finding:
    """The paper's question, answered for a run that is not graded."""
    every = races(results)
    scored = [race for race in every if race.designed and not math.isnan(race.ratio(NETWORK))]
    if not scored:
        lack = "This run has no usable forecasts, so it cannot say which model is best."
        return Finding(published="", ours="No usable forecasts", line=lack, sentences=[lack])
    sentences = _of_one(*scored) if len(scored) == 1 else _of_several(scored)
    typical = median(race.ratio(NETWORK) for race in scored)
    where = " in the median series" if len(scored) > 1 else ""
    return Finding(
        published="",
        ours=f"Network's error {against(typical)} the linear model's{where}",
        line=" ".join(sentences[1:3]),
        sentences=sentences,
        checks=[_on_power(scored)],
        design=_design(results, every),
        exhibit=_exhibit(scored),
    )


def _ahead(race: Race, by: str = "rmse") -> list[str]:
    """The rivals whose error is no higher than the network's, the best first."""
    errors = {model: scores(race, model)[by] for model in (NETWORK, *race.rivals)}
    bar = math.inf if math.isnan(errors[NETWORK]) else errors[NETWORK]
    return sorted((rival for rival in race.rivals if errors[rival] <= bar), key=errors.__getitem__)


def _differs(race: Race, model: str, other: str, level: float = _LEVEL) -> int:
    """1 if the model is significantly more accurate than the other, -1 if less, and else 0."""
    test = race.test(model, other)
    if not test.pvalue < level:
        return 0
    return 1 if test.statistic < 0 else -1


def _of_one(race: Race) -> list[str]:
    dates = race.dates
    span = f" from {dates[0]} to {dates[-1]}" if len(dates) > 1 else f", {dates[0]}"
    return [
        f"{_QUESTION} {race.label} better than {spelled(len(race.rivals))} rival models, one "
        f"{race.unit} ahead, over {counted(len(dates), race.unit)}{span}.",
        f"The network's error is {against(race.ratio(NETWORK))} that of a linear autoregression, "
        f"{_significance(race, NETWORK, LINEAR)}.",
        _rank(race),
        _all_tests([race]),
    ]


def _significance(race: Race, model: str, other: str) -> str:
    test = race.test(model, other)
    if not test.defined:
        return "a difference that cannot be tested"
    verdict = "is significant at the 5% level" if test.pvalue < _LEVEL else "could be chance"
    return f"a difference that {verdict} ({p_value(test.pvalue)})"


def _if_linear(race: Race, model: str) -> str:
    """So that a linear model's lead is not taken for a network's."""
    return " (here linear)" if race.is_linear(model) else ""


def _rank(race: Race) -> str:
    if ahead := _ahead(race):
        best = IN_WORDS[ahead[0]] + _if_linear(race, ahead[0])
        if len(ahead) == 1:
            return f"It does not win the contest, since {best} is at least as accurate."
        return (
            f"It does not win the contest: {spelled(len(ahead))} rivals are at least as accurate, "
            f"and the best is {best}."
        )
    if _ahead(race, "mae"):
        return "Its error is below every rival's, but it loses that lead if errors are not squared."
    return "It wins the contest, with a lower error than every rival."


def _of_several(every: Sequence[Race]) -> list[str]:
    ordered = sorted(every, key=lambda race: race.ratio(NETWORK))
    best, worst = ordered[0], ordered[-1]
    lower = sum(race.ratio(NETWORK) < 1 for race in every)
    won = sum(not _ahead(race) and not _ahead(race, "mae") for race in every)
    return [
        f"{_QUESTION} {spelled(len(every))} series better than {spelled(len(best.rivals))} rival "
        "models, one period ahead.",
        "The network has a lower error than a linear autoregression for "
        f"{out_of(lower, len(every), 'series', 'series')}.",
        f"It beats every rival in {out_of(won, len(every), 'contest')}.",
        f"Its error ranges from {against(best.ratio(NETWORK))} the linear model's ({best.label}) "
        f"to {against(worst.ratio(NETWORK))} it ({worst.label}).",
        _all_tests(every),
    ]


def _all_tests(every: Sequence[Race]) -> str:
    """How the tests against each rival fall, and how many survive Bonferroni's correction."""
    pairs = [(r, rival) for r in every for rival in r.rivals if r.test(NETWORK, rival).defined]
    if not pairs:
        return "None of its differences from the rivals can be tested."
    signs = [_differs(race, NETWORK, rival) for race, rival in pairs]
    tests = f"{counted(len(pairs), 'test')} against the rivals"
    if not any(signs):
        return (
            f"In {tests} no difference is significant at the 5% level, so the ranking may be luck."
        )
    found = listing(
        f"{how} in {spelled(signs.count(sign))}"
        for how, sign in (("better", 1), ("worse", -1))
        if sign in signs
    )
    firm = sum(bool(_differs(race, NETWORK, rival, _LEVEL / len(pairs))) for race, rival in pairs)
    remain = f"{spelled(firm)} such difference{'s remain' if firm > 1 else ' remains'}"
    return (
        f"In {tests} it is significantly {found}, {'and' if firm else 'but'} {remain} once we "
        "allow for the number of tests."
    )


def _on_power(every: Sequence[Race]) -> str:
    text = (
        "The tests are Diebold and Mariano's, on squared errors and at the 5% level. Bonferroni's "
        "rule allows for their number."
    )
    fewest = min(len(race.dates) for race in every)
    if fewest >= _FEW_FORECASTS:
        return text
    return (
        f"{text} With as few as {counted(fewest, 'forecast')} they detect only large differences, "
        "and one unusual period can decide the ranking. An earlier split gives more forecasts."
    )


def _design(results: Results[Settings], every: Sequence[Race]) -> list[str]:
    if results.application.on_other_series:
        prepared = samples(results)
        each = [on_series(results, race, prepared[race.key]) for race in every]
        return [*each, _MODELS, _ON_OTHER_SERIES]
    sample = results.settings.sunspots
    scale = "" if sample.simulated else ", after a square-root transformation"
    dates = (
        "This run has the paper's design, but the config or a file in data_dir changes its sample. "
        f"Every model is estimated once, on {sample.first} to {sample.estimation_last}{scale}. The "
        f"network adds up {counted(sample.pairs, 'linear model')}. That size, the added lags and "
        "the form of Tong's threshold model come from the settings, and are not chosen again."
    )
    return [dates, _MODELS]


def _exhibit(every: Sequence[Race]) -> Table:
    notes = ["Each forecast is made one period ahead. Lower errors are better."]
    if any(race.failures for race in every):
        notes.append(ON_SHARED_DATES)
    return _ranking(every[0], notes) if len(every) == 1 else _by_series(every, notes)


def _ranking(race: Race, notes: list[str]) -> Table:
    labels = {model: race.heading(model) + _if_linear(race, model) for model in race.models}
    labels |= {by: capitalised(measure) for by, measure in MEASURES.items()} | _AGAINST_LINEAR
    table = Table("main", f"Errors in forecasting {race.label}", ["Model"], labels, notes)
    ratios = {model: race.ratio(model) for model in (NETWORK, *race.rivals, *race.own)}
    for model in sorted(ratios, key=lambda m: math.inf if math.isnan(ratios[m]) else ratios[m]):
        set_scores(table, race, model, model)
        set_against_linear(table, race, model, model)
    return table


def _by_series(every: Sequence[Race], notes: list[str]) -> Table:
    labels = {block(race): race.label for race in every} | _AGAINST_LINEAR
    labels |= {"ratio": "Network's error over the linear model's", "best": "Best of the seven"}
    labels |= {m.key: f"Error of {m.name} over the linear model's" for m in every[0].own_models}
    table = Table("main", "The network in each contest", ["Series"], labels, notes)
    for race in every:
        row = block(race)
        set_against_linear(table, race, NETWORK, row)
        best = [*_ahead(race), NETWORK][0]
        table.set(row, "best", race.heading(best) + _if_linear(race, best))
        for model in race.own:
            table.set(row, model, race.ratio(model), reason="the model gave no forecast")
    return table


def on_own_models(results: Results[Settings]) -> list[str]:
    """A paragraph on each of the user's models, and one on what they were given."""
    every = [race for race in races(results) if race.designed]
    paragraphs = [
        " ".join(_on_own_model(race, model.key, model.name) for race in every)
        for model in (results.application.models if every else ())
    ]
    return [
        *paragraphs,
        "A regressor gets the network's lags and scale, and a forecaster gets the series itself. "
        "Each is estimated once, as the other models are. These p-values do not allow for the "
        "number of models tried.",
    ]


def _on_own_model(race: Race, model: str, name: str) -> str:
    linear, network = race.ratio(model, LINEAR), race.ratio(model, NETWORK)
    if math.isnan(linear) or math.isnan(network):
        return f"For {race.label}, {name} has no forecasts that can be compared."
    count = race.count(model)
    dates = ""
    if count < len(race.dates):
        dates = f", on only the {count} of {len(race.dates)} {race.unit}s that it forecast"
    return (
        f"For {race.label}{dates}, the error of {name} is {against(linear)} the linear model's, "
        f"{_significance(race, model, LINEAR)}. It is {against(network)} the network's, "
        f"{_significance(race, model, NETWORK)}."
    )

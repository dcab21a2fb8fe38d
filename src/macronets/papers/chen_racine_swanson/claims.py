"""What the paper concludes, judged on our results."""

import math

from macronets.papers.chen_racine_swanson.readings import RATIO
from macronets.papers.chen_racine_swanson.scores import LOSSES, NAMES, Run, rows_of
from macronets.papers.chen_racine_swanson.settings import MODELS, NETWORKS
from macronets.replication.evidence import Evidence
from macronets.replication.results import Claim, verdict

NETWORKS_WIN = (
    "Each of the three networks forecasts US inflation better than the linear model, by both mean "
    "squared and mean absolute error."
)
RIDGELET_BEST = "The ridgelet network is the most accurate of the four models, by both measures."
_ONE_UNIT = "Each network is most often given a single hidden unit."
_LINEAR_PART = "Without their linear part, the three networks forecast worse than the linear model."


def claims(results: Run) -> list[Claim]:
    """The headline claim first."""
    if math.isnan(results.tables["1"].number("linear", "fmse")):
        return [
            Claim(text, "no data", "GDP or its deflator is unavailable.", text == NETWORKS_WIN)
            for text in (NETWORKS_WIN, RIDGELET_BEST, _ONE_UNIT, _LINEAR_PART)
        ]
    return [claim(results) for claim in (_networks_win, _ridgelet_best, _one_unit, _linear_part)]


def rests_on(evidence: Evidence) -> str:
    """How far the seed moves the result."""
    ratios = evidence.main.values(RATIO) or [evidence.main.median(RATIO)]
    return f"By seed, the networks' FMSE is {min(ratios):.2f} to {max(ratios):.2f} of the linear."


def _listed(results: Run, table: str, prefix: str = "") -> str:
    """Each network's losses in `table`, beside the linear model's."""
    sentences = []
    for loss in LOSSES:
        own = (
            f"{NAMES[m].lower()} {results.tables[table].number(prefix + m, loss):.3f}"
            for m in NETWORKS
        )
        linear = results.tables["1"].number("linear", loss)
        sentences.append(f"{loss.upper()}: linear {linear:.3f}, {', '.join(own)}.")
    return " ".join(sentences)


def _networks_win(results: Run) -> Claim:
    value = results.tables["1"].number
    wins = [value(m, loss) < value("linear", loss) for m in NETWORKS for loss in LOSSES]
    evidence = f"A network wins {sum(wins)} of {len(wins)} comparisons. {_listed(results, '1')}"
    return Claim(NETWORKS_WIN, verdict(wins), evidence, headline=True)


def _ridgelet_best(results: Run) -> Claim:
    value = results.tables["1"].number
    best = {loss: min(MODELS, key=lambda model: value(model, loss)) for loss in LOSSES}
    evidence = " ".join(
        f"Lowest {loss.upper()}: {NAMES[model].lower()}, {value(model, loss):.3f}"
        + ("." if model == "ridgelet" else f" (ridgelet {value('ridgelet', loss):.3f}).")
        for loss, model in best.items()
    )
    return Claim(RIDGELET_BEST, verdict(model == "ridgelet" for model in best.values()), evidence)


def _one_unit(results: Run) -> Claim:
    cases, shares = [], []
    for model in NETWORKS:
        units = rows_of(results, "mean").query("model == @model")["units"]
        cases.append(list(units.mode()) == [1])
        shares.append(f"{NAMES[model].lower()} {(units == 1).sum()} of {len(units)}")
    return Claim(_ONE_UNIT, verdict(cases), f"Origins with one unit: {', '.join(shares)}.")


def _linear_part(results: Run) -> Claim:
    linear, pure = results.tables["1"].number, results.tables["variants"].number
    if math.isnan(pure("nonparametric/logistic", "fmse")):
        return Claim(_LINEAR_PART, "no data", "These networks were not fitted.")
    worse = [
        pure(f"nonparametric/{model}", loss) > linear("linear", loss)
        for model in NETWORKS
        for loss in LOSSES
    ]
    listed = _listed(results, "variants", "nonparametric/")
    evidence = f"They are worse in {sum(worse)} of {len(worse)} comparisons. {listed}"
    return Claim(_LINEAR_PART, verdict(worse), evidence)

"""The paper's conclusions, put to our results."""

import pandas as pd

from macronets.papers.lgnn.names import LABELS, TABLE_1
from macronets.papers.lgnn.readings import RMSE
from macronets.papers.lgnn.scores import accuracy, beats_linear, errors_by_year, is_lowest
from macronets.papers.lgnn.settings import Settings
from macronets.replication.evidence import Evidence
from macronets.replication.results import Claim, Results, verdict

LOWEST = (
    "In one-step forecasts of the sunspot number, the linear local-global network (L²GNN) has a "
    "lower RMSE and a lower MAE than each of six rival models."
)
BEATS_LINEAR = (
    "The L²GNN forecasts the sunspot number with a lower RMSE and a lower MAE than a linear "
    "autoregression."
)


def size_claim(series: str, pairs: int) -> str:
    """The claim about the size of the network for a series."""
    name = series.removesuffix("s")
    return f"Adding neuron pairs until the BIC stops falling gives {pairs} for the {name} series."


def claims(results: Results[Settings]) -> list[Claim]:
    """The claims of sections 4 and 7."""
    scores = accuracy(errors_by_year(results.frames["forecasts"])).loc[list(TABLE_1)]
    examples = results.frames["examples"]
    return [
        _lowest(scores),
        _beats_linear(scores),
        _size(results, "lynx"),
        _size(results, "sunspots"),
        *(f(examples[examples["taken"]]) for f in (_theorem, _simulations) if len(examples)),
    ]


def rests_on(evidence: Evidence) -> str:
    """What the headline result rests on."""
    held, seeds = evidence.main.held(LOWEST)
    median = evidence.main.median(RMSE)
    return (
        f"It rests on the start: {held} of {seeds} seeds win, with a median RMSE of {median:.1f}."
    )


def _lowest(scores: pd.DataFrame) -> Claim:
    sentences = []
    for measure in ("rmse", "mae"):
        values = scores[measure]
        rival = values.drop("l2gnn").idxmin()
        sentences.append(
            f"Its {LABELS[measure]} of {values['l2gnn']:.1f} ranks "
            f"{values.rank(method='max')['l2gnn']:.0f} of {len(values)}; the best rival is the "
            f"{LABELS[rival]}, at {values[rival]:.1f}."
        )
    return Claim(LOWEST, verdict(is_lowest(scores)), " ".join(sentences), headline=True)


def _beats_linear(scores: pd.DataFrame) -> Claim:
    network, linear = scores.loc["l2gnn"], scores.loc["ar"]
    evidence = (
        f"RMSE {network['rmse']:.1f} against {linear['rmse']:.1f}, and MAE {network['mae']:.1f} "
        f"against {linear['mae']:.1f}."
    )
    return Claim(BEATS_LINEAR, verdict(beats_linear(scores)), evidence)


def _size(results: Results[Settings], series: str) -> Claim:
    sizes, pairs = results.frames["sizes"], getattr(results.settings, series).pairs
    own = sizes[(sizes["series"] == series) & sizes["used"] & (sizes["pairs"] > 0)]
    chosen = own.loc[own["chosen"], "pairs"].item()
    values = ", ".join(f"{row.bic:.3f} with {row.pairs}" for row in own.itertuples())
    evidence = f"It stops at {chosen}. The BIC is {values}."
    return Claim(size_claim(series, pairs), verdict([chosen == pairs]), evidence)


def _theorem(examples: pd.DataFrame) -> Claim:
    agrees = (examples["condition"] != "") == examples["said_stationary"]
    unmet = "; ".join(examples.loc[examples["condition"] == "", "label"]) or "none"
    return Claim(
        "The sufficient conditions of Theorem 1 are met by just those examples that the paper "
        "calls stationary.",
        verdict(agrees),
        f"They agree in {agrees.sum()} of {len(agrees)} cases. Meeting no condition: {unmet}.",
    )


def _simulations(examples: pd.DataFrame) -> Claim:
    agrees = examples["diverges"] != examples["said_stationary"]
    exceptions = "".join(
        f" {row.label} {'diverges' if row.diverges else 'does not diverge'}: its late extremes "
        f"are {row.growth:.3g} times its early ones."
        for row in examples[~agrees].itertuples()
    )
    return Claim(
        "Simulated paths diverge in just those examples that the paper calls non-stationary.",
        verdict(agrees),
        f"They agree in {agrees.sum()} of {len(agrees)} cases.{exceptions}",
    )

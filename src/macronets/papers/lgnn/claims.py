"""The paper's conclusions, put to our results."""

import pandas as pd

from macronets.papers.lgnn.grading import printed_errors
from macronets.papers.lgnn.quantities import FIT, LINEAR, RMSE
from macronets.papers.lgnn.readings import STEEP
from macronets.papers.lgnn.scores import LABELS, RIVALS, accuracy, errors_by_year, scored
from macronets.papers.lgnn.settings import Settings
from macronets.replication.evidence import Evidence
from macronets.replication.published import published_numbers, published_values
from macronets.replication.readings import Values
from macronets.replication.results import Claim, Results, verdict
from macronets.statistics.accuracy import diebold_mariano

LOWEST = (
    "In one-step forecasts of the sunspot number, the linear local-global network (L²GNN) has a "
    "lower RMSE and a lower MAE than each of six rival models."
)
AS_PRINTED = "The L²GNN's RMSE and MAE are below all those that Table 1 prints for its rivals."
BEATS_LINEAR = (
    "The L²GNN forecasts the sunspot number with a lower RMSE and a lower MAE than a linear "
    "autoregression."
)
_OZAKI = 0.208  # the better of the two earlier fits that section 7.1 quotes


def claims(results: Results[Settings]) -> list[Claim]:
    """The claims of sections 4 and 7."""
    errors = errors_by_year(scored(results))
    printed = published_numbers("lgnn")
    ours = {("1", by, m): own[by] for m, own in accuracy(errors).items() for by in own}
    alike = set(errors.index) == {key[1] for key in printed if key[1].isdigit()}
    theirs = printed | {key: value for key, value in ours.items() if key[2] == "l2gnn"}
    sd = results.tables["text"].number("lynx", "residual_sd")
    corrected = ", corrected for degrees of freedom†" if results.settings.corrected_sd else ""
    made = [
        _lower(LOWEST, ours, RIVALS),
        _lower(AS_PRINTED, theirs if alike else {}, RIVALS),
        _lower(BEATS_LINEAR, ours, ("ar",)),
        _size(results, "lynx"),
        _size(results, "sunspots"),
        Claim(
            f"The lynx fit has a lower residual sd than the earlier models on two lags ({_OZAKI}).",
            verdict([sd < _OZAKI]),
            f"It is {sd:.3f}{corrected}.",
        ),
    ]
    if len(examples := results.frames["examples"]):
        taken = examples[examples["taken"]]
        unit = taken["example"].str.startswith("4")
        made += [_theorem(taken), _paths("s 1 to 3", taken[~unit]), _paths(" 4", taken[unit])]
    return made


def rests_on(evidence: Evidence) -> str:
    """What the headline result rests on."""
    grids = [s for s in evidence.others if [p.name for p, _ in s.variant.choices] == ["slopes"]]
    best = min(evidence.main, *grids, key=lambda spread: spread.median(FIT))
    target = RMSE.of(published_numbers("lgnn"))
    steep = evidence.under(slopes=STEEP)
    reached = sum(round(value, 1) <= target for value in steep.values(RMSE))
    errors = printed_errors(published_values("lgnn"))
    second = (errors[list(RIVALS)] ** 2).sum().idxmin()
    p = diebold_mariano(errors[second], errors["l2gnn"], small_sample=True).pvalue
    return (
        f"It rests on unstated starting slopes: steep ones† reach the published error of {target} "
        f"in {reached} of {len(steep.outcomes)} seeds, while those that fit best in sample give "
        f"{best.median(RMSE):.1f} (an autoregression {best.median(LINEAR):.1f}); the printed lead "
        f"over the runner-up has p = {p:.2f}."
    )


def _lower(claim: str, values: Values, rivals: tuple[str, ...]) -> Claim:
    if ("1", "rmse", "l2gnn") not in values:
        return Claim(claim, "no data", "No forecast is for these years.", claim == LOWEST)
    cases = []
    sentences = []
    for by in ("rmse", "mae"):
        own = values["1", by, "l2gnn"]
        best, name = min((values["1", by, r], r) for r in rivals)
        cases.append(own < best)
        rival = LABELS[name]
        if len(rivals) > 1:
            rival += ", the best rival"
        sentences.append(f"Its {LABELS[by]} is {own:.1f}, against {best:.1f} for the {rival}.")
    ours = "The starting slopes are ours"
    if claim == LOWEST:
        ours += ", as are four rivals' fits"
    return Claim(claim, verdict(cases), f"{' '.join(sentences)} {ours}.", claim == LOWEST)


def _size(results: Results[Settings], series: str) -> Claim:
    sizes = results.frames["sizes"]
    pairs = getattr(results.settings, series).pairs
    own = [row for row in sizes.itertuples() if row.series == series and row.pairs]
    chosen = next(row.pairs for row in own if row.chosen)
    values = ", ".join(f"{row.bic:.3f} with {row.pairs}" for row in own)
    return Claim(
        f"Adding neuron pairs until the BIC stops falling gives {pairs} for the "
        f"{series.removesuffix('s')} series.",
        verdict([chosen == pairs]),
        f"It stops at {chosen}. The BIC is {values}. The starting slopes are ours.",
    )


def _theorem(examples: pd.DataFrame) -> Claim:
    agrees = (examples["condition"] != "") == examples["said_stationary"]
    unmet = "; ".join(examples.loc[examples["condition"] == "", "label"]) or "none"
    return Claim(
        "The sufficient conditions of Theorem 1 are met by just those examples that the paper "
        "calls stationary.",
        verdict(agrees),
        f"They agree in {agrees.sum()} of {len(agrees)} cases. Meeting no condition: {unmet}.",
    )


def _paths(numbers: str, examples: pd.DataFrame) -> Claim:
    agrees = examples["diverges"] != examples["said_stationary"]
    exceptions = "".join(
        f" {row.label} {'diverges' if row.diverges else 'does not diverge'}: its late extremes "
        f"are {row.growth:.3g} times its early ones."
        for row in examples[~agrees].itertuples()
    )
    return Claim(
        f"In Example{numbers}, simulated paths diverge just where the "
        "paper calls the process non-stationary.",
        verdict(agrees),
        f"They agree in {agrees.sum()} of {len(agrees)} cases.{exceptions} The test of divergence "
        "is ours: the paper judges one path by eye.",
    )

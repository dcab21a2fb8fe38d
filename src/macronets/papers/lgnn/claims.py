"""The paper's conclusions, put to our results."""

from dataclasses import replace

import pandas as pd

from macronets.papers.lgnn.controls import LOWEST, PLACEBO, PLANTED
from macronets.papers.lgnn.example_claims import example_claims
from macronets.papers.lgnn.grading import printed_errors
from macronets.papers.lgnn.quantities import LINEAR, RMSE
from macronets.papers.lgnn.readings import GENTLE
from macronets.papers.lgnn.scores import LABELS, RIVALS, accuracy, errors_by_year, scored
from macronets.papers.lgnn.settings import Settings
from macronets.replication.evidence import Evidence, Spread
from macronets.replication.published import published_numbers, published_values
from macronets.replication.readings import Values
from macronets.replication.results import Claim, Results, doubt_about, verdict
from macronets.statistics.accuracy import diebold_mariano

AS_PRINTED = "The L²GNN's RMSE and MAE are below all those that Table 1 prints for its rivals."
BEATS_LINEAR = (
    "The L²GNN forecasts the sunspot number with a lower RMSE and a lower MAE than a linear "
    "autoregression."
)
MOST_YEARS = "In most years the L²GNN comes nearer than each rival's forecast in Table 1."
CLOSE = 0.15  # the scorecard's relative tolerance, beyond which a level differs
_OZAKI = 0.208  # the better of the two earlier fits that section 7.1 quotes

# The open points that bear on any fit, and those that bear on one series.
_ESTIMATION = ("optimiser", "slopes", "global_term", "rounds", "damping", "search", "floor")
_POINTS = {"lynx": _ESTIMATION, "sunspots": (*_ESTIMATION, "lags", "sample")}
_SECTIONS = {"lynx": "Section 7.1", "sunspots": "Section 7.2"}
_NO_FORECASTS = "No sunspot forecast is for these years."


def claims(results: Results[Settings]) -> list[Claim]:
    """The claims of sections 4, 7 and 8."""
    errors = errors_by_year(scored(results))
    ours = _scores(errors)
    printed = printed_errors(published_values("lgnn"))
    printed_scores = published_numbers("lgnn")
    alike = set(errors.index) == set(printed.index) and not results.settings.sunspots.simulated
    beside_printed = printed_scores | {key: ours[key] for key in ours if key[2] == "l2gnn"}
    lowest = replace(
        _lower(results, LOWEST, ours, RIVALS, "Sections 7.2 and 8"),
        headline=True,
        untestable=doubt_about(RIVALS, _doubts(ours, printed_scores)) if alike else "",
        placebo=PLACEBO,
        planted=PLANTED,
    )
    if ours:
        caveat = "Four of the rivals are our own fits of the stated forms."
        lowest = replace(lowest, evidence=f"{lowest.evidence} {caveat}")
    return [
        lowest,
        _lower(results, AS_PRINTED, beside_printed if alike else {}, RIVALS, "Section 7.2"),
        _lower(results, BEATS_LINEAR, ours, ("ar",), "Section 8"),
        _size(results, "lynx"),
        _size(results, "sunspots"),
        _lynx_fit(results),
        _most_years(results, printed.assign(l2gnn=errors["l2gnn"]) if alike else None),
        *example_claims(results.frames["examples"]),
    ]


def rests_on(evidence: Evidence) -> str:
    """What the headline result rests on."""
    main = evidence.main
    target = RMSE.of(published_numbers("lgnn"))
    reached = sum(round(value, 1) <= target for value in main.values(RMSE))
    errors = printed_errors(published_values("lgnn"))
    second = (errors[list(RIVALS)] ** 2).sum().idxmin()
    p = diebold_mariano(errors[second], errors["l2gnn"], small_sample=True).pvalue
    return (
        f"Over {len(main.outcomes)} random starts the network's median error is "
        f"{main.median(RMSE):.1f} sunspots and an autoregression's is {main.median(LINEAR):.1f}; "
        f"the network reaches the paper's {target} from {reached} of them. "
        f"{_on_slopes(evidence)}"
        "A test of equal accuracy on the paper's own forecasts, between the network and the "
        f"runner-up, has p = {p:.2f}."
    )


def _on_slopes(evidence: Evidence) -> str:
    """A sentence on the gentle grid, or none if the config has made that the main one."""

    def is_gentle(spread: Spread) -> bool:
        return [reading.name for _, reading in spread.variant.choices] == [GENTLE]

    gentle = next(filter(is_gentle, evidence.others), None)
    if gentle is None:
        return ""
    return (
        "The paper does not say how steep the network's switches are at the start, and with "
        f"gentle ones the median over {len(gentle.outcomes)} starts is "
        f"{gentle.median(RMSE):.1f}. "
    )


def _scores(errors: pd.DataFrame) -> dict[tuple[str, str, str], float]:
    """Each model's scores, under the keys of Table 1."""
    return {("1", by, model): own[by] for model, own in accuracy(errors).items() for by in own}


def _doubts(ours: Values, printed: Values) -> dict[str, str]:
    """The rivals that are not the paper's, as their RMSE differs from the printed one."""
    doubts = {}
    for rival in RIVALS:
        own = ours["1", "rmse", rival]
        theirs = printed["1", "rmse", rival]
        if abs(own / theirs - 1) > CLOSE:
            doubts[rival] = f"Our {LABELS[rival]} has an RMSE of {own:.1f}, the paper's {theirs}."
    return doubts


def _sizes(results: Results[Settings], series: str) -> pd.DataFrame:
    """The L²GNN's fits to one series, by their number of pairs."""
    sizes = results.frames["sizes"]
    return sizes[(sizes["series"] == series) & (sizes["pairs"] > 0)].set_index("pairs")


def _converged(results: Results[Settings], series: str) -> bool:
    """Whether the fit of the paper's size did, and the smaller ones from which it starts."""
    fits = _sizes(results, series)
    pairs = getattr(results.settings, series).pairs
    return bool(fits.loc[fits.index <= pairs, "converged"].all())


def _lower(
    results: Results[Settings], claim: str, values: Values, rivals: tuple[str, ...], source: str
) -> Claim:
    if ("1", "rmse", "l2gnn") not in values:
        return Claim(claim, "no data", _NO_FORECASTS, source=source)
    leads = []
    sentences = []
    for by in ("rmse", "mae"):
        own = values["1", by, "l2gnn"]
        best, name = min((values["1", by, rival], rival) for rival in rivals)
        leads.append(best - own)
        rival = LABELS[name]
        if len(rivals) > 1:
            rival += ", the best rival"
        sentences.append(f"Its {LABELS[by]} is {own:.1f}, against {best:.1f} for the {rival}.")
    return Claim(
        claim,
        verdict(lead > 0 for lead in leads),
        " ".join(sentences),
        source=source,
        scope=("sunspots", "l2gnn", *rivals),
        converged=_converged(results, "sunspots"),
        margin=min(leads),
        points=_POINTS["sunspots"],
    )


def _most_years(results: Results[Settings], errors: pd.DataFrame | None) -> Claim:
    """`errors` has our L²GNN's beside those of the printed rivals, if their years are the same."""
    source = _SECTIONS["sunspots"]
    if errors is None:
        return Claim(MOST_YEARS, "no data", _NO_FORECASTS, source=source)
    scores = accuracy(errors)
    wins = {rival: int(scores[rival]["wins"]) for rival in RIVALS}
    half = len(errors) / 2
    counts = ", ".join(f"the {LABELS[rival]} in {count}" for rival, count in wins.items())
    return Claim(
        MOST_YEARS,
        verdict(count > half for count in wins.values()),
        f"Of {len(errors)} years, it beats {counts}.",
        source=source,
        scope=("sunspots", "l2gnn", *RIVALS),
        converged=_converged(results, "sunspots"),
        margin=min(wins.values()) - half,
        points=_POINTS["sunspots"],
    )


def _size(results: Results[Settings], series: str) -> Claim:
    fits = _sizes(results, series)
    pairs = getattr(results.settings, series).pairs
    chosen = int(fits["chosen"].idxmax())
    values = ", ".join(f"{bic:.3f} with {size}" for size, bic in fits["bic"].items())
    compared = fits[fits.index <= chosen + 1]
    return Claim(
        f"Adding neuron pairs until the BIC stops falling gives {pairs} for the "
        f"{series.removesuffix('s')} series.",
        verdict([chosen == pairs]),
        f"It stops at {chosen}. The BIC is {values}.",
        source=_SECTIONS[series],
        scope=(series,),
        converged=bool(compared["converged"].all()),
        points=_POINTS[series],
    )


def _lynx_fit(results: Results[Settings]) -> Claim:
    sd = results.tables["text"].number("lynx", "residual_sd")
    converged = _converged(results, "lynx")
    evidence = f"It is {sd:.3f}"
    if results.settings.corrected_sd:
        evidence += ", corrected for degrees of freedom†"
    if not converged:
        evidence += ", from a fit that has not converged"
    return Claim(
        f"The lynx fit has a lower residual sd than the earlier models on two lags ({_OZAKI}).",
        verdict([sd < _OZAKI]),
        f"{evidence}.",
        source=_SECTIONS["lynx"],
        scope=("lynx",),
        converged=converged,
        margin=_OZAKI - sd,
        points=(*_POINTS["lynx"], "residual_sd"),
    )

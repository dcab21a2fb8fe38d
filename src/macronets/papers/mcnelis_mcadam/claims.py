"""What the paper concludes, decided by our results."""

import math

import pandas as pd

from macronets.papers.mcnelis_mcadam.indices import (
    BROAD,
    INDICES,
    PLOTTED,
    SIGNIFICANT,
    area_of,
    name_of,
)
from macronets.papers.mcnelis_mcadam.scores import CORRECTIONS, LEVEL
from macronets.papers.mcnelis_mcadam.settings import Settings
from macronets.papers.mcnelis_mcadam.tables import disagreement_of
from macronets.replication.evidence import Evidence
from macronets.replication.results import Claim, Results, verdict

HEADLINE = (
    "The thick model forecasts inflation significantly better than the linear model, at 10%, for "
    "US CPI and PPI, euro-area PPI, German CPI, Italian PPI, and Japanese CPI and PPI."
)
_SERVICES = "euro_area/services"
_STATED_R2 = 0.99  # section 4: every linear model explains more than this


def _row(results: Results[Settings], row: str) -> pd.Series:
    """A row of Tables III and IV, without the empty cells."""
    cells = {i: results.tables["3" if i in BROAD else "4"].number(row, i) for i in INDICES}
    return pd.Series(cells).dropna()


def _significant(results: Results[Settings]) -> Claim:
    tests = pd.concat([_row(results, f"dm_{k}_p") for k in CORRECTIONS], axis=1)
    least = tests.min(axis=1).reindex(SIGNIFICANT).dropna()
    ratios = _row(results, "rmsq_thick") / _row(results, "rmsq_linear")
    cases = ", ".join(f"{name_of(i)} {p:.3f} ({ratios[i]:.3f})" for i, p in least.items())
    evidence = (
        f"Significant for {(least < LEVEL).sum()} of the {len(least)} with data, one month ahead. "
        f"The least of the five Diebold-Mariano p-values (and thick over linear RMSE): {cases}."
    )
    evidence = evidence if cases else "None of the seven indices has forecasts."
    return Claim(HEADLINE, verdict(least < LEVEL), evidence, headline=True)


def _services(results: Results[Settings]) -> Claim:
    claim = "The thick model's gain is largest for euro-area services."
    measures = {
        "real-time RMSE": (_row(results, "rmsq_thick") / _row(results, "rmsq_linear")),
        "bootstrap error": _row(results, "bootstrap_ratio"),
    }
    cases, evidence = [], []
    for measure, ratios in measures.items():
        if _SERVICES in ratios and len(ratios) > 1:
            ratio, rank = ratios[_SERVICES], int(ratios.rank(method="min")[_SERVICES])
            cases.append(rank == 1 and ratio < 1)
            evidence.append(f"{ratio:.3f} in {measure}, rank {rank} of {len(ratios)} indices")
    if not cases:
        return Claim(claim, "no data", "It needs euro-area services and one other index.")
    return Claim(claim, verdict(cases), f"Thick over linear: {'; '.join(evidence)}.")


def _disagreement(results: Results[Settings]) -> Claim:
    claim = (
        "The forecasts disagree most in times of change: the early 1990s in the US and Germany, "
        "and after 2000 in the US."
    )
    cases, evidence = [], []
    for index in PLOTTED:
        sd = disagreement_of(results, index)
        spans = results.settings.disagreement.episodes[area_of(index)] if len(sd) else []
        episodes = [inside for first, last in spans if len(inside := sd.loc[first:last])]
        calm = sd.drop([month for inside in episodes for month in inside.index]).mean()
        for inside in episodes if not math.isnan(calm) else []:
            cases.append(inside.mean() > calm)
            span = f"{name_of(index)}, {inside.index[0]} to {inside.index[-1]}"
            evidence.append(f"{span}: {inside.mean():.3f} against {calm:.3f}")
    if not cases:
        return Claim(claim, "no data", "No forecasts cover both such a time and a calm one.")
    lead = "Mean standard deviation of the forecasts, against that in the calm months."
    return Claim(claim, verdict(cases), f"{lead} {'; '.join(evidence)}.")


def _horizon(results: Results[Settings]) -> Claim:
    claim = "The reported accuracy, with R² above 0.99, is that of twelve-month-ahead forecasts."
    table = results.tables["horizons"]
    fits = {h: {i: table.number(i, f"{h}/r2") for i in INDICES} for h in (1, 12)}
    r2 = pd.DataFrame(fits).dropna()
    if r2.empty:
        return Claim(claim, "no data", "No index was fitted at both horizons.")
    nearer = (r2[12] - _STATED_R2).abs() < (r2[1] - _STATED_R2).abs()
    evidence = (
        f"The linear model's R² is {r2[1].min():.3f} to {r2[1].max():.3f} one month ahead, and "
        f"{r2[12].min():.3f} to {r2[12].max():.3f} twelve months ahead. The second is the nearer "
        f"to {_STATED_R2} for {nearer.sum()} of {len(r2)} indices."
    )
    return Claim(claim, verdict(nearer), evidence)


def claims(results: Results[Settings]) -> list[Claim]:
    """The paper's claims and their verdicts."""
    return [_significant(results), _services(results), _disagreement(results), _horizon(results)]


def rests_on(evidence: Evidence) -> str:
    """What the headline result rests on."""
    held, seeds = evidence.main.held(HEADLINE)
    return f"All the named gains are significant under {held} of {seeds} seeds."

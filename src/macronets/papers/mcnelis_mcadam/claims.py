"""What the paper concludes, decided by our results."""

import pandas as pd

from macronets.papers.mcnelis_mcadam.grading import shortfall
from macronets.papers.mcnelis_mcadam.indices import INDICES, PLOTTED, SIGNIFICANT, name_of
from macronets.papers.mcnelis_mcadam.quantities import NOISE, RATIO
from macronets.papers.mcnelis_mcadam.readings import PRINTED
from macronets.papers.mcnelis_mcadam.scores import disagreement_of
from macronets.papers.mcnelis_mcadam.settings import Settings
from macronets.replication.evidence import Evidence, measure
from macronets.replication.results import Claim, Results, verdict
from macronets.replication.variants import marked

_MEDIAN = measure([RATIO], PRINTED)[RATIO.name]
_SERVICES = "euro_area/services"
_SCALINGS = "best scaling", "all three scalings"
_STATED_R2 = 0.99  # section 4: every linear model explains more than this


def _cells(results: Results[Settings], key: str, name: str = "") -> pd.Series:
    """A column of the named table, or else a row of Tables III and IV, on the paper's months."""
    made = results.tables
    raced = [i for i in INDICES if made["gains"].cells[i, "ratio"].value is not None]
    found = [made[name].number(i, key) if name else made[INDICES[i]].number(key, i) for i in raced]
    return pd.Series(found, raced, dtype=float).dropna()


def _competitive(results: Results[Settings]) -> Claim:
    claim = "The thick model is competitive with the linear Phillips curve, and sometimes better."
    ratios = _cells(results, "ratio", "gains")
    settings = results.settings
    if ratios.empty:
        return Claim(claim, "no data", "No index has forecasts.", headline=True)
    level = settings.level
    first = _cells(results, "dm_1_p")
    gains, losses = ((_cells(results, p, "gains") < level).sum() for p in ("gain", "loss"))
    evidence = (
        f"Our thick model† has {ratios.min():.3f} to {ratios.max():.3f} times the linear "
        f"RMSE over {len(ratios)} indices. The median is {ratios.median():.3f} (published: "
        f"{_MEDIAN:.3f}); up to {settings.competitive:g} counts as competitive. By the paper's "
        f"lenient rule, the best of five tests, it is significantly better for {gains} and worse "
        f"for {losses}. By the first test alone it is better for {(first < level).sum()} and worse "
        f"for {(first > 1 - level).sum()}; chance would give {level * len(first):.1f} of each."
    )
    parts = ratios.median() <= settings.competitive, gains > 0
    return Claim(claim, verdict(parts), evidence, headline=True)


def _significant(results: Results[Settings]) -> Claim:
    named = ", ".join(map(name_of, SIGNIFICANT))
    claim = f"The thick model is significantly better, at 10%, for seven indices: {named}."
    least, ratios = (_cells(results, key, "gains").filter(SIGNIFICANT) for key in ("gain", "ratio"))
    holds = least < results.settings.level
    cases = ", ".join(f"{name_of(i)} {p:.3f} ({ratios[i]:.3f})" for i, p in least.items())
    evidence = (
        f"Significant for {holds.sum()} of the {len(least)} with data; it needs all seven†. The "
        f"least p-value (and thick over linear RMSE): {cases or 'none'}. Most published gains are "
        "under 1%, so our reconstructed networks† and our other data may decide this."
    )
    short = [shortfall(results, index) for index in least.index[~holds]] or [""]
    found = "partly" if 0 < holds.sum() == len(holds) < len(SIGNIFICANT) else verdict(holds)
    return Claim(claim, found, evidence, untestable=short[0] if all(short) else "")


def _services(results: Results[Settings]) -> Claim:
    claim = "The thick model does best for euro-area services, in real time and in the bootstrap."
    bootstrap = _cells(results, "bootstrap_ratio")
    cases = []
    found = []
    for name, ratios in (("RMSE", _cells(results, "ratio", "gains")), ("the bootstrap", bootstrap)):
        if _SERVICES in ratios and len(ratios) > 1:
            ratio = ratios[_SERVICES]
            rank = int(ratios.rank(method="min")[_SERVICES])
            cases.append(rank == 1 and ratio < 1)
            found.append(f"{ratio:.3f} in {name}, rank {rank} of {len(ratios)} indices")
    evidence = f"Thick over linear: {'; '.join(found) or 'no run has it beside other indices'}."
    return Claim(claim, verdict(cases), evidence, untestable=shortfall(results, _SERVICES))


def _disagreement(results: Results[Settings]) -> Claim:
    claim = "Forecasts disagree most in times of change: the early 1990s, and after 2000 in the US."
    cases = []
    found = []
    for index in PLOTTED:
        sd, episodes = disagreement_of(results, index)
        calm = sd.drop([month for inside in episodes for month in inside.index], errors="ignore")
        for inside in episodes if len(calm) else []:
            cases.append(inside.mean() > calm.mean())
            span = f"{name_of(index)}, {inside.index[0]} to {inside.index[-1]}"
            found.append(f"{span}: {inside.mean():.3f} against {calm.mean():.3f}")
    lead = "Mean standard deviation of the forecasts, against the other months; the dates are ours."
    return Claim(claim, verdict(cases), f"{lead} {'; '.join(found) or 'No run covers both'}.")


def _horizon(results: Results[Settings]) -> Claim:
    claim = "The reported accuracy, with R² above 0.99, is that of twelve-month-ahead forecasts."
    r2 = pd.DataFrame({h: _cells(results, f"{h}/r2", "horizons") for h in (1, 12)}).dropna()
    if r2.empty:
        return Claim(claim, "no data", "No index was fitted at both horizons.")
    evidence = (
        f"The linear model's R² is {r2[1].min():.3f} to {r2[1].max():.3f} with prices up to a "
        f"month before the target, and {r2[12].min():.3f} to {r2[12].max():.3f} twelve months "
        "ahead. The equation† is our reconstruction, and this fit served as its fingerprint."
    )
    return Claim(claim, verdict((r2[12] - _STATED_R2).abs() < (r2[1] - _STATED_R2).abs()), evidence)


def claims(results: Results[Settings]) -> list[Claim]:
    return [f(results) for f in (_competitive, _significant, _services, _disagreement, _horizon)]


def rests_on(evidence: Evidence) -> str:
    best, mixed = (evidence.under(networks=name, steps="100 steps") for name in _SCALINGS)
    ratio, noise = map(evidence.main.median, (RATIO, NOISE))
    return (
        f"Its error is {ratio:.3f} times the linear model's (published: {_MEDIAN:.3f}) with "
        f"{marked(best.variant.choices[0][0].main)}, {best.median(RATIO):.2f} with the best "
        f"scaling and {mixed.median(RATIO):.2f} with the text's mixed scalings; the equation† "
        f"knows eleven of the twelve months, giving simulated white noise an R² of {noise:.3f}."
    )

"""A claim's standing over all readings and seeds."""

from typing import NamedTuple

from macronets.replication.evidence import Evidence, Spread
from macronets.replication.results import Claim
from macronets.replication.tolerances import Thresholds

STANDINGS = ("reproduces", "depends", "by chance", "not reproduced", "untestable")


class Standing(NamedTuple):
    """`held` of the main reading's `seeds` bear the claim out."""

    standing: str
    depends_on: tuple[str, ...]
    held: int
    seeds: int


def owed_to_hindsight(claim: Claim, evidence: Evidence, thresholds: Thresholds) -> bool:
    """Whether the standing would differ without the other readings found after seeing results."""
    blind = [s for s in evidence.spreads if not any(r.after_results for _, r in s.variant.choices)]
    return standing(claim, Evidence(blind), thresholds) != standing(claim, evidence, thresholds)


def standing(claim: Claim, evidence: Evidence, thresholds: Thresholds) -> Standing:
    """Probes do not count, nor does a share on which the main reading itself turns."""

    def share(spread: Spread) -> float:
        held, seeds = spread.held(claim.claim)
        return held / seeds

    def mostly(spread: Spread) -> bool:
        return share(spread) > thresholds.most

    def tested(spread: Spread) -> bool:
        return spread.held(claim.claim)[1] > 0

    if claim.claim not in evidence.whole.holds:
        return Standing("untestable", (), 0, 0)
    # The most seeds, on a share that leaves the run's own result as it is.
    own = evidence.whole.holds[claim.claim]
    mains = (spread for spread in evidence.spreads if spread.variant.is_main)
    agreeing = (spread for spread in mains if spread.outcomes[0].holds.get(claim.claim) == own)
    main = max(agreeing, key=lambda spread: spread.held(claim.claim)[1])

    def counts(spread: Spread) -> bool:
        beside = evidence.beside(spread)
        # A fair share leaves the main reading's result as it is: in most seeds, or seed by seed.
        pairs = zip(beside.outcomes, main.outcomes, strict=False)
        alike = all(a.holds.get(claim.claim) == b.holds.get(claim.claim) for a, b in pairs)
        fair = tested(beside) and (alike or mostly(beside) == mostly(main))
        return fair and tested(spread) and not spread.variant.probe

    others = list(filter(counts, evidence.others))
    reversals = [
        frozenset(point.name for point, _ in spread.variant.choices)
        for spread in others
        if mostly(spread) != mostly(main)
    ]
    # Where one point suffices to reverse it, those that it was crossed with are not named.
    least = [points for points in reversals if not any(other < points for other in reversals)]
    if reversals:
        name = "depends"
    elif mostly(main):
        name = "reproduces"
    elif claim.untestable:
        name = "untestable"
    elif max(map(share, [main, *others])) >= thresholds.chance:
        name = "by chance"
    else:
        name = "not reproduced"
    return Standing(name, tuple(sorted(frozenset().union(*least))), *main.held(claim.claim))

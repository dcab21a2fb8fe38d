"""Which readings may decide a claim. docs/verdicts.md gives the rules and their reasons."""

from collections.abc import Iterator

from macronets.exhibits.table import Cell
from macronets.replication.evidence import Evidence, Spread
from macronets.replication.readings import Fingerprint, OpenPoint, Reading
from macronets.replication.results import Claim

LEAST_SEEDS = 3
# The grounds of a method that neither the paper nor its authors describe.
_UNMENTIONED = ("fingerprint", "ours")


def ruled_out(spread: Spread, evidence: Evidence) -> str:
    """Why these readings cannot have produced the paper's tables, or nothing if they can.

    A fingerprint that the main reading fails as well says nothing against another.
    """
    main = evidence.beside(spread)
    for point, _ in spread.variant.choices:
        for fingerprint in point.fingerprints:
            quantity = fingerprint.quantity
            if not (spread.values(quantity) and main.values(quantity)):
                continue
            own = spread.median(quantity)
            if fingerprint.admits(main.median(quantity)) and not fingerprint.admits(own):
                return _missed(fingerprint, own, main.median(quantity))
    return ""


def _missed(fingerprint: Fingerprint, own: float, main: float) -> str:
    number = Cell(None, fingerprint.quantity.format).number
    if own < fingerprint.low:
        needed = f"at least {number(fingerprint.low)}"
    else:
        needed = f"at most {number(fingerprint.high)}"
    return (
        f"it gives {number(own)} for “{fingerprint.quantity.name}”, where the paper's tables need "
        f"{needed} and the main reading gives {number(main)}"
    )


def _passing_texts(point: OpenPoint, evidence: Evidence) -> Iterator[Spread]:
    """The runs of the point's other readings that the text gives and no fingerprint rules out."""
    for spread in evidence.others:
        (own, reading), *crossed = spread.variant.choices
        is_text = own.name == point.name and reading.ground == "text" and not crossed
        if is_text and not ruled_out(spread, evidence):
            yield spread


def is_unmentioned(point: OpenPoint, reading: Reading, evidence: Evidence) -> bool:
    """Whether the paper never mentions this method, while one that it describes passes."""
    if point.changes != "method" or reading.ground not in _UNMENTIONED:
        return False
    return point.main.ground == "text" or any(_passing_texts(point, evidence))


def is_probe(spread: Spread, evidence: Evidence) -> bool:
    """Whether it only shows what a result rests on, by declaration or by the rule above."""
    choices = spread.variant.choices
    return spread.variant.probe or any(is_unmentioned(*choice, evidence) for choice in choices)


def stand_ins(evidence: Evidence) -> Iterator[Spread]:
    """Readings of the text that take the place of a main reading which is really a probe.

    A main reading that the user's config has chosen stays.
    """
    points = {point.name: point for s in evidence.others for point, _ in s.variant.choices}
    for point in points.values():
        if not point.overruled and is_unmentioned(point, point.main, evidence):
            yield from _passing_texts(point, evidence)


def covers(spread: Spread, claim: Claim, evidence: Evidence) -> bool:
    """Whether it judged the claim on all that the run's own tables did."""
    tested = spread.held(claim.claim)[1] > 0
    return tested and spread.scope(claim.claim) >= evidence.spreads[0].scope(claim.claim)


def has_enough_seeds(spread: Spread, claim: Claim) -> bool:
    return not claim.random or spread.held(claim.claim)[1] >= LEAST_SEEDS


def objection(spread: Spread, claim: Claim, evidence: Evidence) -> str:
    """Why a reading that is no probe cannot reverse the claim, or nothing if it can."""
    if not covers(spread, claim, evidence):
        return "it ran on only a part of what the claim is about"
    converged = [judgement.converged for judgement in spread.judgements(claim.claim)]
    if 2 * sum(converged) <= len(converged):
        return "its fits did not converge"
    if reason := ruled_out(spread, evidence):
        return reason
    if spread.doubt(claim.claim) and not evidence.beside(spread).doubt(claim.claim):
        return "its data are in doubt"
    if not has_enough_seeds(spread, claim):
        return f"it ran under fewer than {LEAST_SEEDS} seeds"
    return ""

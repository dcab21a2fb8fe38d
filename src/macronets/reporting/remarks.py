"""Sentences on a claim's controls and on readings that are set aside."""

from macronets.replication import admission
from macronets.replication.evidence import Evidence, Spread
from macronets.replication.results import Claim
from macronets.replication.standing import control_passes
from macronets.replication.variants import AFTER_RESULTS


def on_controls(claim: Claim, evidence: Evidence) -> str:
    """How often the claim holds on its placebo, and with its planted effect."""
    sentences = []
    for name, opening in (
        (claim.placebo, "As a placebo"),
        (claim.planted, "With a planted effect"),
    ):
        passed, runs = control_passes(claim, name, evidence)
        if runs and (control := evidence.control(name).variant.control):
            mark = AFTER_RESULTS if control.after_results else ""
            sentences.append(
                f"{opening}, it holds in {passed} of {runs} runs on {control.short}{mark}."
            )
    return " ".join(sentences)


def on_setting_aside(spread: Spread, evidence: Evidence) -> str:
    """Why a reading that was not declared a probe enters no standing, or nothing if it does."""
    if reason := admission.ruled_out(spread, evidence):
        return f"It is set aside: {reason}."
    if admission.is_probe(spread, evidence) and not spread.variant.probe:
        return "It counts as a probe: the paper never mentions it, and what it describes passes."
    return ""

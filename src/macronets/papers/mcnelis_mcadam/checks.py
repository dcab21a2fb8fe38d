"""How far to trust the finding: random starts, the rescaling, placebos and planted effects."""

from macronets.papers.mcnelis_mcadam.controls import COMPETITIVE, JUMP, KINK, SOMETIMES_BETTER
from macronets.papers.mcnelis_mcadam.quantities import RATIO
from macronets.papers.mcnelis_mcadam.settings import Settings
from macronets.replication.admission import ruled_out
from macronets.replication.evidence import Evidence, NoEvidence
from macronets.replication.judged import Judged
from macronets.replication.prose import against, is_too_few, out_of, spelled
from macronets.replication.standing import control_passes
from macronets.replication.variants import AFTER_RESULTS

_RARELY = 0.2  # a placebo that passes at most this often leaves a test worth having


def checks(judged: Judged[Settings]) -> list[str]:
    """Up to three paragraphs, and none until robustness has run."""
    evidence = judged.evidence
    if evidence is None:
        return []
    paragraphs = [
        [_random_starts(judged, evidence), _rescaling(judged, evidence)],
        [_noise_placebo(judged), _swap_placebo(judged)],
        [_planted_effects(judged, evidence)],
    ]
    return [" ".join(filter(None, sentences)) for sentences in paragraphs if any(sentences)]


def _random_starts(judged: Judged[Settings], evidence: Evidence) -> str:
    competitive, runs = evidence.main.held(COMPETITIVE)
    if runs < 2:
        return "We tried only one set of the networks' random starts." if runs else ""
    scope = " on some indices" if judged.results.settings.robustness.seed_indices else ""
    said = (
        f"We tried {spelled(runs)} sets of random starts{scope}. The networks were "
        f"competitive in {_some(competitive, runs)}"
    )
    better, tested = evidence.main.held(SOMETIMES_BETTER)
    return f"{said} and “sometimes better” in {_some(better, runs)}." if tested else f"{said}."


def _some(count: int, runs: int) -> str:
    if count == runs:
        return "each"
    return spelled(count) if count else "none"


def _rescaling(judged: Judged[Settings], evidence: Evidence) -> str:
    """The main reading's nearest rival in the text, where the main reading is the declared one."""
    if any(point.overruled for point in judged.readings.points if point.name == "networks"):
        return ""
    try:
        mixed = evidence.under(networks="all three scalings")
        with_mix = mixed.median(RATIO)
        with_best = evidence.beside(mixed).median(RATIO)
    except NoEvidence:
        return ""
    said = (
        "The paper mixes three ways of rescaling the data, and we take the one that fits "
        f"best{judged.mark('networks')}. In a smaller trial the mix gave errors "
        f"{against(with_mix)} the linear model's, and our choice {against(with_best)}."
    )
    if ruled_out(mixed, evidence):
        said += " We reject the mix because it misses the paper's in-sample fit."
    return said


def _noise_placebo(judged: Judged[Settings]) -> str:
    passed, trials = judged.placebo(COMPETITIVE)
    if not trials:
        return ""
    if 2 * passed > trials:
        lesson = "so our test of that claim takes no skill"
    elif passed > _RARELY * trials:
        lesson = "so that claim is weak evidence of skill"
    elif is_too_few(trials, _RARELY):
        lesson = "which are too few to judge by"
    else:
        lesson = "so that test is hard to pass without skill"
    return (
        "As a check, we replaced the networks with the linear forecast plus "
        f"noise{AFTER_RESULTS}. It was competitive in {out_of(passed, trials, 'trial')}, {lesson}."
    )


def _swap_placebo(judged: Judged[Settings]) -> str:
    passed, trials = judged.placebo(SOMETIMES_BETTER)
    if not trials:
        return ""
    if is_too_few(trials, _RARELY):
        lesson = "which are too few to judge by"
    else:
        lesson = f"so luck {'often' if passed > _RARELY * trials else 'seldom'} passes that test"
    return (
        "Forecasts swapped at random between the models were “sometimes better” in "
        f"{out_of(passed, trials, 'trial')}, {lesson}."
    )


def _planted_effects(judged: Judged[Settings], evidence: Evidence) -> str:
    """Even a linear forecast is competitive there, so only wins show that an effect is found."""
    claim = judged.claims[SOMETIMES_BETTER]
    jumps, jump_runs = control_passes(claim, JUMP, evidence)
    kinks, kink_runs = control_passes(claim, KINK, evidence)
    said = []
    if jump_runs:
        said.append(
            "We also planted a jump in US inflation whenever unemployment rises, and the networks "
            f"found it in {out_of(jumps, jump_runs, 'run')}."
        )
    if kink_runs:
        said.append(
            f"They found a gradual response{AFTER_RESULTS} in {out_of(kinks, kink_runs, 'run')}, "
            "but we chose that shape after they first missed the jump."
            if jump_runs
            else f"The networks found a planted, gradual response of US inflation to rising "
            f"unemployment{AFTER_RESULTS} in {out_of(kinks, kink_runs, 'run')}. We chose that "
            "shape after they first missed a sudden jump."
        )
    if kink_runs and 2 * kinks <= kink_runs:
        said.append("So our networks could well miss a real effect.")
    elif jump_runs and 2 * jumps <= jump_runs:
        said.append("So our networks could miss a real, sharp threshold.")
    return " ".join(said)

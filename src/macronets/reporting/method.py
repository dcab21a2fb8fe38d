"""How a claim is judged, for the pages and the article. docs/verdicts.md has the full rules."""

from macronets.replication.tolerances import Thresholds

JUDGING = (
    "A paper's text leaves some settings open, such as the starting weights of a network. We call "
    "one way to settle them a reading. The main reading follows the text where it can, then the "
    "authors' other writing, then printed numbers on which no main claim turns, and last our own "
    "judgement. We made some of these choices after seeing results, to come nearer to the printed "
    "numbers, and mark them †. A claim that helped us to make such a choice is not independently "
    "confirmed. A network's fit also depends on its "
    "random starts, and we call one set of them a seed. So a paper's tables are one draw from many "
    "that fit its text, and we judge each claim under several readings and seeds.",
    "Another reading is admissible if it ran all that the claim is about, converged, and could "
    "have produced the paper's benchmark and in-sample numbers. A reading that the text rules out "
    "is a probe. It shows what a result rests on, and decides nothing.",
    "Each main claim also has two controls. Its placebo is the same test on data or forecasts that "
    "lack the claimed effect and keep all else, so it should seldom pass. Its planted effect is "
    "one that we put in, so it should be found. From all these runs a claim gets one of five "
    "standings.",
)


def standings_explained(thresholds: Thresholds) -> dict[str, str]:
    """What each standing says of a claim."""
    most = f"{thresholds.most:.0%}"
    chance = f"{thresholds.chance:.0%}"
    return {
        "reproduces": f"It holds with more than {most} of the seeds under the main reading, and no "
        "admissible reading reverses that.",
        "depends": "It holds under one admissible reading and fails under another.",
        "by chance": f"It holds with at least {chance} of the seeds under some reading, and with "
        f"more than {most} under none. A claim also stands so if the difference is within its "
        f"sampling error, or if it holds in more than {most} of its placebo's runs.",
        "not reproduced": f"It holds with under {chance} of the seeds under every admissible "
        "reading.",
        "untestable": "Whether or not it holds here, we cannot tell if the paper is right. Our "
        "data are too far from the authors', our method misses a planted effect, or the claim "
        "rests on random starts and has fewer than three seeds.",
    }

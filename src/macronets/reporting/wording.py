"""Sentences that the pages, the article, the reference and the terminal share."""

from collections.abc import Sequence

from macronets.replication.prose import counted, listing
from macronets.replication.readings import Readings
from macronets.replication.variants import AFTER_RESULTS

TITLE = "Do neural networks forecast economic series better than linear models?"
MARK = f"{AFTER_RESULTS} Rests on a choice of data or method that we made after seeing results."
TERMS = (
    "A neural network is a flexible nonlinear regression. Its estimation begins at random values, "
    "which we call a random start. “Error” means the root mean squared forecast error."
)
_MAKES_ONE_DRAW = (
    "makes one choice wherever a paper is silent, and uses one set of random starts. Other choices "
    "or starts can give another result."
)
ONE_DRAW = f"This run {_MAKES_ONE_DRAW}"
NOT_GRADED = "This is not the paper's own experiment, so no result is set beside a published one."
ONE_SEED = (
    "Fitting the networks takes random draws, and this run makes one set of them. Run it with "
    "another seed to see how much that matters."
)
NO_PROOF = (
    "We have none of the authors' code, and each paper leaves some settings open. So where a "
    "result does not recur, the cause may lie on our side."
)
COMPUTED = "We computed each paper's percentages from its tables."
OVERVIEW = (
    "The forecast error of each study's networks beside that of its linear benchmark, as published "
    "and as we find it. Left of the vertical line, the networks are the more accurate."
)
AGREEMENT = (
    "Each line is a block of like numbers in a paper's tables, with their count in brackets. Our "
    "gap is the median distance between our numbers and the published ones. It is measured against "
    "the gap of a naive guess, which takes each number to be the median of the block's other "
    "published numbers. We should beat that guess. The gap between two of our own runs shows how "
    "much the random starts alone can matter. Where that gap is wider than the naive one, our runs "
    "vary too much for the comparison to say much."
)
SPREAD = "The main number under each of our choices and each set of random starts."
# What each origin of provenance.csv says of a series.
ORIGINS = {
    "embedded": "embedded in the package",
    "downloaded": "downloaded",
    "local": "read from files",
    "unavailable": "unavailable",
}
# The columns of findings.csv that follow a study's question in the summary.
SUMMARY_COLUMNS = {
    "published": "The paper",
    "ours": "Our rerun",
    "line": "Finding",
}


def settled_afterwards(readings: Readings) -> str:
    """Which of the main readings were found after seeing results, or nothing if none was."""
    choices = [
        f"{point.in_words} ({point.main.title or point.main.name})"
        for point in readings.points
        if point.main.after_results
    ]
    if not choices:
        return ""
    made = counted(len(choices), "choice")
    return f"We made {made} after seeing results{AFTER_RESULTS}: {listing(choices)}."


def without_standings(studies: Sequence[str], is_every: bool) -> str:
    """What a run must say if robustness has not run for these studies, named by their authors."""
    if not studies:
        return ""
    return ONE_DRAW if is_every else f"For {listing(studies)}, this run {_MAKES_ONE_DRAW}"

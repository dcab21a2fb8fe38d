"""What the studies' findings come to together: the answer to the title, and a row for each."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Literal

from macronets.exhibits import escape
from macronets.replication.finding import Ratio
from macronets.replication.plan import plan_of
from macronets.replication.prose import against, counted, listing, out_of, spelled
from macronets.replication.variants import AFTER_RESULTS
from macronets.reporting.claims import Row
from macronets.reporting.run import Paper, Run
from macronets.reporting.wording import SUMMARY_COLUMNS

COLUMNS = "paper question published ours line finding checks caveats own_models"
# About the least that a forecaster would change models for. It only picks the answer's first word.
_WORTHWHILE_GAIN = 0.05
# Each standing as a predicate of one claim, and of several.
_STANDINGS = {
    "reproduces": ("reproduces", "reproduce"),
    "depends": ("depends on an open choice", "depend on an open choice"),
    "by chance": ("could be chance", "could be chance"),
    "not reproduced": ("is not reproduced", "are not reproduced"),
    "untestable": ("cannot be tested here", "cannot be tested here"),
}


def finding_row(paper: Paper) -> dict[str, str]:
    """The study's row of findings.csv."""
    finding = paper.finding
    return {
        "paper": paper.name,
        "question": paper.plan.question,
        "published": finding.published,
        "ours": finding.ours,
        "line": finding.line,
        "finding": finding.text,
        "checks": " ".join(finding.checks),
        "caveats": " ".join(paper.caveats),
        "own_models": " ".join(finding.own_models),
    }


def answer(run: Run) -> list[str]:
    """Two sentences at most: what the papers' designs give, and how that compares."""
    own_answers = [paper.finding.answer for paper in run.papers if paper.finding.answer]
    reruns = [paper for paper in run.papers if paper.finding.ratios and not paper.finding.answer]
    ratios = [ratio for paper in reruns for ratio in paper.finding.ratios if ratio.answers_title]
    if not ratios and not own_answers and apart(run):
        return ["This run has no like-for-like test on an economic series.", *apart(run)[:1]]
    if not ratios:
        return own_answers[:1] or ["This run sets no network beside a linear model."]
    mark = AFTER_RESULTS if any(paper.rests_on_hindsight for paper in reruns) else ""
    return [f"{over_the_reruns(ratios)}{mark}.", *(own_answers[:1] or beside_published(ratios))]


def apart(run: Run) -> list[str]:
    """A sentence on each study that does not answer the title, such as one on sunspots."""
    sentences = []
    for ratios in (paper.finding.ratios for paper in run.papers):
        if ratios and not any(ratio.answers_title for ratio in ratios):
            ratio = ratios[0]
            said = f"For {ratio.subject}, the error is {against(ratio.ours)} a linear model's"
            if not math.isnan(ratio.published):
                said += f", where the paper's is {against(ratio.published)} it"
            sentences.append(f"{said}.")
    return sentences


def over_the_reruns(ratios: Sequence[Ratio]) -> str:
    """The answer in a word, and the range of the ratios behind it."""
    best = min(ratios, key=lambda ratio: ratio.ours)
    worst = max(ratios, key=lambda ratio: ratio.ours)
    if best.ours >= 1:
        word = "Not here"
    elif best.ours > 1 - _WORTHWHILE_GAIN:
        word = "Hardly"
    else:
        word = "Here they do" if worst.ours < 1 else "Sometimes"
    lowest = f"{against(best.ours)} that of a like-for-like linear model"
    if len(ratios) == 1:
        return f"{word}: for {best.subject}, the networks' error is {lowest}"
    return (
        f"{word}: in our reruns of the {spelled(len(ratios))} studies of economic series, the "
        f"networks' error ranges from {lowest} ({best.subject}) "
        f"to {against(worst.ours)} it ({worst.subject})"
    )


def beside_published(ratios: Iterable[Ratio]) -> list[str]:
    """A sentence on how often the networks do worse than published, if any ratio was."""
    known = [ratio for ratio in ratios if not math.isnan(ratio.published)]
    if not known:
        return []
    worse = sum(ratio.ours > ratio.published for ratio in known)
    if not worse:
        return ["The networks do at least as well as published wherever we can compare."]
    studies = out_of(worse, len(known), "study", "studies")
    return [f"The networks do less well than published in {studies} that we can compare."]


def compared(run: Run) -> str:
    """For the caption of the overview: which networks and which benchmark each line has."""
    ratios = [ratio for paper in run.papers for ratio in paper.finding.ratios]
    return f"From the top, the lines show {'; '.join(ratio.compared for ratio in ratios)}."


def on_agreement(run: Run) -> str:
    """A sentence on the blocks in which we beat the naive guess, if there are any blocks."""
    blocks = [block for paper in run.papers for block in paper.agreement]
    if not blocks:
        return ""
    nearer = sum(float(block["gap"]) < float(block["naive_gap"]) for block in blocks)
    return (
        f"In {out_of(nearer, len(blocks), 'block')} of like numbers in the papers' tables, ours "
        "are nearer to the published ones than a naive guess is."
    )


def on_standings(papers: Iterable[Paper], kind: Literal["main", "further"]) -> str:
    """How many of the papers' claims of one kind have each standing."""
    is_main = "yes" if kind == "main" else "no"
    claims = [claim for paper in papers for claim in paper.claims if claim["main"] == is_main]
    counts = Counter(claim["standing"] for claim in claims)
    parts = [
        f"{spelled(counts[standing])} {one if counts[standing] == 1 else several}"
        for standing, (one, several) in _STANDINGS.items()
        if counts[standing]
    ]
    total = counted(len(claims), f"{kind} claim")
    return f"Of the papers' {total}, {listing(parts)}." if parts else ""


def summary_markdown(rows: Iterable[Row], link: str) -> str:
    """A table of findings.csv, whose rows link to `link` with the study's name filled in."""
    lines = [["Study and question", *SUMMARY_COLUMNS.values()], ["---"] * 4]
    for row in rows:
        study = f"[{escape.markdown(plan_of(row['paper']).authors)}]({link.format(row['paper'])})"
        first = f"{study}. {escape.markdown(row['question'])}"
        lines.append([first, *(escape.markdown(row[column]) for column in SUMMARY_COLUMNS)])
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)

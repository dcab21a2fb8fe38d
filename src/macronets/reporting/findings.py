"""claims.csv in plain sentences, for the report, the README and the terminal."""

import csv
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from macronets.locations import workflow_root
from macronets.replication.plan import FURTHER_STUDIES, plan_of
from macronets.replication.variants import AFTER_RESULTS

ClaimRow = Mapping[str, str]

MARK = f"{AFTER_RESULTS} Found after seeing results."
ONE_DRAW = "This run shows one reading of each paper and one seed, which cannot give a verdict."
AGREEMENT = (
    "A block is a group of like cells in a paper's tables. Its gap is the median absolute "
    "difference between our cells and the published ones. The naive gap is that of guessing each "
    "cell by the median of the block's other published cells, and we should beat it. The seed gap "
    "is that between two of our own seeds, and nobody could beat it. Where the seed gap passes the "
    "naive one, the published block is itself noise."
)
_STANDINGS = {
    "reproduces": "this reproduces, in {seeds}, and no other admissible reading reverses it",
    "depends": "this holds in {seeds} under our main reading, but another reading ({points}) "
    "reverses that",
    "by chance": "whether this holds is a matter of chance; under our main reading it does in "
    "{seeds}",
    "not reproduced": "no admissible reading reproduces this; under the main one it holds in "
    "{seeds}",
    "untestable": "we cannot test this",
}
_VERDICTS = {
    "holds": "holds",
    "tie": "is a tie",
    "partly": "holds in part",
    "fails": "does not hold",
}


def read_claims(folder: Path) -> list[ClaimRow]:
    """The rows of a run's claims.csv."""
    with (folder / "claims.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def reference_claims() -> list[ClaimRow]:
    """Those of the reference run, which ship with the package."""
    return read_claims(workflow_root() / "results/reference")


def main_claims(claims: Iterable[ClaimRow]) -> dict[str, list[ClaimRow]]:
    """Each study's first claim, and any others that it marks as main ones."""
    main: dict[str, list[ClaimRow]] = {}
    for claim in claims:
        if claim["paper"] not in main or claim.get("main") == "yes":
            main.setdefault(claim["paper"], []).append(claim)
    return main


def seeds_held(claim: ClaimRow) -> str:
    """Such as "18 of 20 seeds"."""
    seeds = int(claim["seeds"])
    held = round(float(claim["share"] or 0) * seeds)
    return f"{held} of 1 seed" if seeds == 1 else f"{held} of {seeds} seeds"


def standing(claim: ClaimRow) -> str:
    """Its standing in words. A study of our own has nothing to reproduce."""
    ours = {"reproduces": "holds", "by chance": "unproven", "not reproduced": "does not hold"}
    words = ours if claim["paper"] in FURTHER_STUDIES else {}
    mark = AFTER_RESULTS if claim.get("after_results") == "yes" else ""
    return words.get(claim["standing"], claim["standing"]) + mark


def _points(claim: ClaimRow) -> str:
    """The open points that it depends on, in words."""
    return claim["depends_on"].replace("_", " ").replace(";", ",")


def explanation(claim: ClaimRow) -> str:
    """All that bears on its standing besides the count of seeds."""
    sentences = [claim.get(column, "") for column in ("reason", "controls", "uncounted")]
    if points := _points(claim):
        sentences.insert(0, f"It depends on: {points}.")
    return " ".join(filter(None, sentences))


def in_this_run(claim: ClaimRow) -> str:
    """The verdict under one reading and one seed, as a predicate."""
    return _VERDICTS.get(claim["verdict"], "cannot be tested on the data at hand")


def finding(claims: Sequence[ClaimRow]) -> str:
    """How a study's main claims stand and, once robustness has run, what they rest on."""
    first = claims[0]
    if first.get("standing") and first["paper"] in FURTHER_STUDIES:  # with nothing to reproduce
        sentences = [first["rests_on"]]
        if controls := first.get("controls"):
            sentences.append(f"The main claim was: “{first['claim']}” {controls}")
    else:
        sentences = [*map(_how_it_stands, claims), first.get("rests_on", "")]
    return " ".join(filter(None, sentences))


def _how_it_stands(claim: ClaimRow) -> str:
    said = claim["claim"].rstrip(".")
    if not claim.get("standing"):
        mark = AFTER_RESULTS if claim.get("after_results") == "yes" else ""
        return f"{said}: in this run that {in_this_run(claim)}{mark}."
    points = _points(claim)
    stands = _STANDINGS[claim["standing"]].format(seeds=seeds_held(claim), points=points)
    sentences = [f"{said}: {stands}.", claim.get("reason")]
    if claim["standing"] == "by chance" and claim.get("reason", "").endswith("its placebo."):
        sentences = [f"{said}: this holds in {seeds_held(claim)}, but it takes no skill."]
    if claim["standing"] == "untestable" and claim["share"]:
        sentences.append(f"On our data it holds in {seeds_held(claim)}.")
    sentences.append(claim.get("controls"))
    return " ".join(filter(None, sentences))


def findings_markdown(claims: Iterable[ClaimRow], link: str) -> str:
    """A list with an item for each study, which links to `link` with its name filled in."""
    lines = []
    for name, main in main_claims(claims).items():
        title = f"[{plan_of(name).authors}]({link.format(name)})"
        if name not in FURTHER_STUDIES:
            title += ", " + " and ".join(f"**{standing(claim)}**" for claim in main)
        lines.append(f"- {title}. {finding(main)}")
    text = "\n".join(lines)
    if AFTER_RESULTS in text:
        text += f"\n\n{MARK}"
    return text

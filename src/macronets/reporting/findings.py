"""claims.csv in plain sentences, for the report, the README and the terminal."""

import csv
from collections.abc import Iterable, Mapping
from pathlib import Path

from macronets.locations import workflow_root
from macronets.replication.plan import FURTHER_STUDIES, plan_of
from macronets.replication.variants import AFTER_RESULTS

ClaimRow = Mapping[str, str]

MARK = f"{AFTER_RESULTS} Found after seeing results."
ONE_DRAW = "This run shows one reading of each paper and one seed, which cannot give a verdict."
_STANDINGS = {
    "reproduces": "this reproduces, in {seeds}, and no other reading reverses it",
    "depends": "this holds in {seeds} under our main reading, but another reading ({points}) "
    "reverses that",
    "by chance": "this holds only in a minority of seeds under some reading, and in {seeds} "
    "under the main one",
    "not reproduced": "no reading that we tried reproduces this; under the main one it holds in "
    "{seeds}",
    "untestable": "our data cannot test this",
}
_VERDICTS = {"holds": "holds", "partly": "holds in part", "fails": "does not hold"}


def read_claims(folder: Path) -> list[ClaimRow]:
    """The rows of a run's claims.csv."""
    with (folder / "claims.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def reference_claims() -> list[ClaimRow]:
    """Those of the reference run, which ship with the package."""
    return read_claims(workflow_root() / "results/reference")


def headlines(claims: Iterable[ClaimRow]) -> dict[str, ClaimRow]:
    """Each study's first claim."""
    first: dict[str, ClaimRow] = {}
    for claim in claims:
        first.setdefault(claim["paper"], claim)
    return first


def seeds_held(claim: ClaimRow) -> str:
    """Such as "18 of 20 seeds"."""
    seeds = int(claim["seeds"])
    held = round(float(claim["share"] or 0) * seeds)
    return f"{held} of 1 seed" if seeds == 1 else f"{held} of {seeds} seeds"


def standing(claim: ClaimRow) -> str:
    """Its standing in words. A study of our own has nothing to reproduce."""
    ours = {"reproduces": "holds", "not reproduced": "does not hold"}
    words = ours if claim["paper"] in FURTHER_STUDIES else {}
    mark = AFTER_RESULTS if claim.get("after_results") == "yes" else ""
    return words.get(claim["standing"], claim["standing"]) + mark


def in_this_run(claim: ClaimRow) -> str:
    """The verdict under one reading and one seed, as a predicate."""
    return _VERDICTS.get(claim["verdict"], "cannot be tested on the data at hand")


def finding(claim: ClaimRow) -> str:
    """Whether a headline claim stands and, once robustness has run, what it rests on."""
    said = claim["claim"].rstrip(".")
    if not claim.get("standing"):
        return f"{said}: in this run that {in_this_run(claim)}."
    if claim["paper"] in FURTHER_STUDIES:  # ours, with nothing to reproduce
        return claim["rests_on"]
    points = claim["depends_on"].replace("_", " ").replace(";", ",")
    stands = _STANDINGS[claim["standing"]].format(seeds=seeds_held(claim), points=points)
    return f"{said}: {stands}. {claim['rests_on']}"


def findings_markdown(claims: Iterable[ClaimRow], link: str) -> str:
    """A list with an item for each study, which links to `link` with its name filled in."""
    lines = []
    for name, claim in headlines(claims).items():
        title = f"[{plan_of(name).authors}]({link.format(name)})"
        if name not in FURTHER_STUDIES:
            title += f", **{standing(claim)}**"
        lines.append(f"- {title}. {finding(claim)}")
    text = "\n".join(lines)
    if AFTER_RESULTS in text:
        text += f"\n\n{MARK}"
    return text

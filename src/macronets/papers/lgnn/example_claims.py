"""What section 4 says of its simulated examples. No open point bears on them."""

import pandas as pd

from macronets.replication.results import Claim, verdict

_SOURCE = "Section 4"
_ONE_SIDED = "A process can be non-stationary without diverging, so our test cannot refute this."
# Each statement about the paths, and the examples that it covers.
_PATHS = {
    "In Examples 1 to 3, simulated paths diverge just where the paper calls the process "
    "non-stationary.": ("1", "2", "3a", "3b"),
    "Example 4 is not stationary with δ = 1.": ("4a",),
    "Example 4 is stationary with δ = -1: its simulated paths do not diverge.": ("4b",),
}


def example_claims(examples: pd.DataFrame) -> list[Claim]:
    """The claims under the signs that we take, or none if the examples were not run."""
    if examples.empty:
        return []
    taken = examples[examples["taken"]]
    on_paths = (_paths(claim, taken[taken["example"].isin(keys)]) for claim, keys in _PATHS.items())
    return [_theorem(taken), *on_paths]


def _theorem(examples: pd.DataFrame) -> Claim:
    agrees = (examples["condition"] != "") == examples["said_stationary"]
    unmet = "; ".join(examples.loc[examples["condition"] == "", "label"]) or "none"
    return Claim(
        "The sufficient conditions of Theorem 1 are met by just those examples that the paper "
        "calls stationary.",
        verdict(agrees),
        f"They agree in {agrees.sum()} of {len(agrees)} cases. Meeting no condition: {unmet}.",
        source=_SOURCE,
        scope=tuple(examples["label"]),
        random=False,
        points=(),
    )


def _paths(claim: str, examples: pd.DataFrame) -> Claim:
    agrees = examples["diverges"] != examples["said_stationary"]
    growths = "; ".join(f"{row.growth:.3g} in {row.label}" for row in examples.itertuples())
    undecided = (~examples["diverges"] & ~examples["said_stationary"]).any()
    return Claim(
        claim,
        verdict(agrees),
        f"The ratio of late extremes to early ones is {growths}. The test of divergence is ours: "
        "the paper judges one path by eye.",
        untestable=_ONE_SIDED if undecided else "",
        source=_SOURCE,
        scope=tuple(examples["label"]),
        points=(),
    )

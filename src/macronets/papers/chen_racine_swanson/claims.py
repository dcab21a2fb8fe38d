"""What the paper concludes, judged on our results."""

import math
from collections.abc import Callable

from macronets.papers.chen_racine_swanson.quantities import FMSE, RATIO, THREE_LAGS
from macronets.papers.chen_racine_swanson.scores import LOSSES, Run, data_note, rows_of
from macronets.papers.chen_racine_swanson.settings import MODELS, NAMES, NETWORKS
from macronets.replication.evidence import Evidence
from macronets.replication.published import published_numbers
from macronets.replication.results import Claim, verdict

NETWORKS_WIN = (
    "Each of the three networks forecasts US inflation better than the linear model, by both mean "
    "squared and mean absolute error."
)
_RIDGELET_BEST = "The ridgelet network is the most accurate of the four models, by both measures."
_ONE_UNIT = "Each network is most often given a single hidden unit."
_LINEAR_PART = "Without their linear part, the three networks forecast worse than the linear model."
_PREFERRED = (
    "At the 50% level, tests prefer three networks to the linear model by FMSE, two by FMAE."
)
_LAGS = "The linear model always takes two lags of inflation and one of the gap; networks tend to."
_PAPER = published_numbers("chen_racine_swanson")
_PUBLISHED = _PAPER["1", "linear", "fmse"]
_MATCH = 0.05  # the scorecard's default for a level
_CRITICAL = 0.67  # the normal's 50% point

# Whether the claim is true in each of its cases, and the numbers behind that.
Cases = tuple[list[bool], str]


def claims(results: Run) -> list[Claim]:
    """The headline claim first. Data on which the benchmark errs otherwise can refute none."""
    linear = results.tables["1"].number("linear", "fmse")
    found = []
    doubt = f"The linear model's FMSE is {linear:.3f} on these data and {_PUBLISHED} in the paper."
    doubt = doubt if abs(linear / _PUBLISHED - 1) > _MATCH else ""
    judges: dict[str, Callable[[], Cases]] = {
        NETWORKS_WIN: lambda: _against_linear(results, "1", "", 1),
        _RIDGELET_BEST: lambda: _ridgelet_best(results),
        _ONE_UNIT: lambda: _chosen(results, NETWORKS, units=1),
        _LINEAR_PART: lambda: _against_linear(results, "variants", "nonparametric/", -1),
        _PREFERRED: lambda: _preferred(results),
        _LAGS: lambda: _chosen(results, MODELS, inflation_lags=2, gap_lags=1),
    }
    for text, judge in judges.items():
        cases, shown = ([], "GDP or prices are unavailable.") if math.isnan(linear) else judge()
        evidence = f"{shown} {data_note(results)}"
        found.append(Claim(text, verdict(cases), evidence, text == NETWORKS_WIN, doubt))
    return found


def rests_on(evidence: Evidence) -> str:
    """The networks' errors and their benchmark's, each beside the paper's, and the seed."""
    main = evidence.main
    theirs = RATIO.of(_PAPER) * _PUBLISHED
    linear = main.median(FMSE["linear"])
    held, seeds = main.held(NETWORKS_WIN)
    return (
        f"It rests on the benchmark: the linear model's squared error is {_PUBLISHED:.2f} in the "
        f"paper and {linear:.2f} on our data ({main.median(THREE_LAGS):.2f} with three lags†), "
        f"while the networks average {theirs:.2f} there and {main.median(RATIO) * linear:.2f} "
        f"here, and all three win in {held} of {seeds} seeds."
    )


def _against_linear(results: Run, table: str, prefix: str, sign: int) -> Cases:
    cases: list[bool] = []
    listed = ""
    for loss in LOSSES:
        linear = results.tables["1"].number("linear", loss)
        own = {NAMES[m].lower(): results.tables[table].number(prefix + m, loss) for m in NETWORKS}
        cases += [sign * value < sign * linear for value in own.values() if not math.isnan(value)]
        shown = ", ".join(f"{name} {value:.3f}" for name, value in own.items())
        listed += f" {loss.upper()}: linear {linear:.3f}, {shown}."
    ours = "The networks' bounds and optimiser are our own."
    return cases, f"True in {sum(cases)} of {len(cases)} comparisons.{listed} {ours}"


def _ridgelet_best(results: Run) -> Cases:
    value = results.tables["1"].number
    best = {loss: min(MODELS, key=lambda model: value(model, loss)) for loss in LOSSES}
    return [model == "ridgelet" for model in best.values()], " ".join(
        f"Lowest {loss.upper()}: {NAMES[model].lower()}, {value(model, loss):.3f}"
        + ("." if model == "ridgelet" else f" (ridgelet {value('ridgelet', loss):.3f}).")
        for loss, model in best.items()
    )


def _preferred(results: Run) -> Cases:
    dm = results.tables["2"].number
    fmse, fmae = (sum(dm(f"linear/{m}", f"dm_{k}") > _CRITICAL for m in NETWORKS) for k in LOSSES)
    return [fmse == 3, fmae >= 2], f"DM is above {_CRITICAL} for {fmse} by FMSE and {fmae} by FMAE."


def _chosen(results: Run, models: tuple[str, ...], **sizes: int) -> Cases:
    rows = rows_of(results, "mean")
    cases = []
    counts = []
    for model in models:
        own = rows.loc[rows["model"] == model, list(sizes)]
        same = (own == list(sizes.values())).all(axis=1)
        modal = all(list(own[column].mode()) == [size] for column, size in sizes.items())
        cases.append(bool(same.all()) if model == "linear" else modal)
        counts.append(f"{NAMES[model].lower()} {same.sum()} of {len(own)}")
    shown = f"Origins with that choice: {', '.join(counts)}."
    if "linear" in models:
        shown += " The linear model's choice served as a fingerprint of the data."
    return cases, shown

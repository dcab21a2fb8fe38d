"""Our errors beside the paper's: the numbers, the table and the ratio of the finding."""

import math
import statistics
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

from macronets.exhibits.table import Table
from macronets.papers.chen_racine_swanson.scores import LOSSES, Run, data_note, errors_of
from macronets.papers.chen_racine_swanson.settings import MODELS, NAMES, NETWORKS, Settings
from macronets.replication.finding import Ratio
from macronets.replication.judged import Judged
from macronets.replication.readings import Key

_UNKNOWN = "this run could not compute it"


@dataclass(frozen=True)
class SquaredErrors:
    """Table 1's mean squared errors: the linear model's, and each network's."""

    linear: float
    each_network: tuple[float, ...]

    @classmethod
    def reproduced(cls, results: Run) -> Self:
        linear, *networks = (results.tables["1"].number(model, "fmse") for model in MODELS)
        return cls(linear, tuple(networks))

    @classmethod
    def printed(cls, published: Mapping[Key, float]) -> Self:
        linear, *networks = (published["1", model, "fmse"] for model in MODELS)
        return cls(linear, tuple(networks))

    @property
    def comparable(self) -> bool:
        """Whether each is positive and finite, so that any two have a ratio."""
        return all(0 < error < math.inf for error in (self.linear, *self.each_network))

    @property
    def networks(self) -> float:
        """The claim is about all three networks, so they are averaged and none is picked."""
        return statistics.fmean(self.each_network)

    @property
    def ratio(self) -> float:
        return self.networks / self.linear


def error_text(error: float) -> str:
    """A mean squared error as a sentence gives it."""
    return f"{error:.2f}" if 0.1 <= error < 100 else f"{error:.2g}"


def ratio(ours: SquaredErrors, theirs: SquaredErrors | None) -> Ratio:
    """`theirs` is None on another sample."""
    return Ratio(
        subject="US inflation",
        compared="the average of three networks against a linear model",
        ours=math.sqrt(ours.ratio),
        published=math.sqrt(theirs.ratio) if theirs else math.nan,
    )


def exhibit(judged: Judged[Settings]) -> Table:
    """Table 1, with each network's ratio to the linear model and its test from Table 2."""
    tables = judged.results.tables
    labels = NAMES | {
        "average": "Average of the networks",
        "fmse": "Mean squared error",
        "fmae": "Mean absolute error",
        "ratio": "Squared error over linear",
        "test": "Test statistic",
    }
    labels |= {network: f"{NAMES[network]} network" for network in NETWORKS}
    title = "Errors in forecasting US inflation one quarter ahead"
    table = Table("main", title, ["Model"], labels, _notes(judged.results))

    def put(row: str, column: str, ours: float, theirs: float) -> None:
        table.set(row, column, ours, reason=_UNKNOWN, published=f"{theirs:.3f}")

    for loss in LOSSES:
        for model in MODELS:
            put(model, loss, tables["1"].number(model, loss), judged.published["1", model, loss])
        our_mean = statistics.fmean(tables["1"].number(network, loss) for network in NETWORKS)
        their_mean = statistics.fmean(judged.published["1", network, loss] for network in NETWORKS)
        put("average", loss, our_mean, their_mean)

    ours = SquaredErrors.reproduced(judged.results)
    theirs = SquaredErrors.printed(judged.published)
    for row, our_error, their_error in zip(
        (*NETWORKS, "average"),
        (*ours.each_network, ours.networks),
        (*theirs.each_network, theirs.networks),
        strict=True,
    ):
        put(row, "ratio", our_error / ours.linear, their_error / theirs.linear)
    for network in NETWORKS:
        pair = f"linear/{network}"
        statistic = tables["2"].number(pair, "dm_fmse")
        put(network, "test", statistic, judged.published["2", pair, "dm_fmse"])
    return table


def _notes(results: Run) -> list[str]:
    dates = errors_of(results, "mean").index
    span = f", for {dates[0]} to {dates[-1]}" if len(dates) else ""
    return [
        "Each network is the linear model plus nonlinear terms of the shape that it is named for. "
        "A ratio below 1 favours the network. So does a positive test statistic, which is Diebold "
        "and Mariano's for equal squared error and is significant at 5% beyond 1.96 either way.",
        "The published values are from the paper's Tables 1 and 2, for 1986Q1 to 1995Q4. We "
        "computed its averages and ratios from them.",
        f"Our forecasts are of inflation in per cent a year{span}. {data_note(results)}",
    ]

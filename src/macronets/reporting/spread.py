"""One figure of a study's headline number under each reading and seed."""

import textwrap
from collections import defaultdict
from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from macronets.exhibits.style import COLOURS, OBSERVED, subplots
from macronets.replication import admission
from macronets.replication.evidence import Evidence, Spread
from macronets.replication.prose import capitalised
from macronets.replication.readings import Quantity, Readings
from macronets.replication.variants import AFTER_RESULTS
from macronets.reporting.wording import MARK

_LINEAR_NEAR_ONE = 0.02  # how far from one a stretched scale of ratios turns logarithmic
_COLOURS = {
    "our main choices": COLOURS[0],
    "another choice": COLOURS[2],
    "shown, but decides nothing": COLOURS[6],
    "placebo": COLOURS[4],
}
_KEY = (
    "A point is one set of random starts.\n"
    "Runs between the same horizontal lines differ only in what their labels name."
)


def headline_figure(
    readings: Readings, evidence: Evidence, published: Mapping[str, float]
) -> Figure | str:
    """A strip of the seeds' headline numbers for each variant, with the published one marked."""
    quantity = readings.headline
    groups = _by_share(evidence, quantity)
    strips = [spread for group in groups for spread in group]
    if not strips:
        return "The data for the main number are unavailable."
    texts = [_label(spread, readings) for spread in strips]
    texts = [f"{text}, again" if text in texts[:at] else text for at, text in enumerate(texts)]
    labels = [textwrap.wrap(capitalised(text), 52) for text in texts]
    heights = [0.5 + 0.5 * len(lines) for lines in labels]
    figure, axes = subplots(height=0.21 * sum(heights) + 1.7)
    edges = np.cumsum([0, *heights])
    centres = (edges[:-1] + edges[1:]) / 2
    seen: set[str] = set()
    for centre, spread in zip(centres, strips, strict=True):
        values = spread.values(quantity)
        kind = _kind(spread, evidence)
        places = centre + (np.linspace(-0.25, 0.25, len(values)) if len(values) > 1 else 0)
        name = None if kind in seen else kind
        axes.scatter(values, places, 12, _COLOURS[kind], alpha=0.75, linewidths=0, label=name)
        seen.add(kind)
    for first in np.cumsum([len(group) for group in groups[:-1]], dtype=int):
        axes.axhline(edges[first], color=OBSERVED, linestyle="-", linewidth=0.5)
    if quantity.name in published:
        # It applies to no later sample and no placebo.
        same = [not (s.variant.changes("sample") or s.variant.control) for s in strips]
        value = np.full(sum(same), published[quantity.name])
        axes.vlines(value, edges[:-1][same], edges[1:][same], color=COLOURS[1], label="published")
    _scale(axes, quantity, [value for spread in strips for value in spread.values(quantity)])
    axes.set_yticks(centres, ["\n".join(lines) for lines in labels], size=7.5)
    axes.set_ylim(edges[-1], 0)
    after = any(AFTER_RESULTS in line for lines in labels for line in lines)
    title = f"{_KEY}\n{MARK}" if after else _KEY
    figure.legend(loc="outside lower center", ncols=3, title=title, title_fontsize=8)
    return figure


def _by_share(evidence: Evidence, quantity: Quantity) -> list[list[Spread]]:
    """The runs that have the quantity, with those on one share under their main reading."""
    groups: dict[str, list[Spread]] = defaultdict(list)
    groups[repr(evidence.main.variant.share)] = []
    for spread in evidence.spreads:
        control = spread.variant.control
        if spread.values(quantity) and (control is None or control.kind == "placebo"):
            groups[repr(spread.variant.share)].append(spread)
    first, *rest = [group for group in groups.values() if group] or [[]]
    return [first, *(group for group in rest if not _only_repeats(group, first, quantity))]


def _only_repeats(group: list[Spread], first: list[Spread], quantity: Quantity) -> bool:
    """Whether it has the main reading alone, with numbers that the first group already shows."""
    shown = {value for spread in first for value in spread.values(quantity)}
    return all(s.variant.is_main and set(s.values(quantity)) <= shown for s in group)


def _kind(spread: Spread, evidence: Evidence) -> str:
    if spread.variant.control:
        return "placebo"
    if spread.variant.is_main:
        return "our main choices"
    if admission.is_probe(spread, evidence) or admission.ruled_out(spread, evidence):
        return "shown, but decides nothing"
    return "another choice"


def _scale(axes: Axes, quantity: Quantity, values: list[float]) -> None:
    """The horizontal axis, whose label says if it is not linear."""
    name = quantity.title or quantity.name
    finite = [value for value in values if np.isfinite(value)]
    if quantity.even is not None:
        axes.axvline(quantity.even, color=OBSERVED, linestyle=":", linewidth=0.9, label="no gain")
    if finite and quantity.even == 1 and max(finite) > 2:
        _stretch_near_one(axes, min(finite), max(finite))
        name += " (the scale is stretched near 1)"
    elif finite and min(finite) > 0 and max(finite) > 100 * min(finite):
        axes.set_xscale("log")
        name += " (logarithmic scale)"
    axes.set_xlabel(textwrap.fill(name, 55))


def _stretch_near_one(axes: Axes, least: float, greatest: float) -> None:
    """A scale for ratios on which one that explodes does not flatten the rest."""

    def to_scale(ratio: ArrayLike) -> Any:
        return np.arcsinh((np.asanyarray(ratio) - 1) / _LINEAR_NEAR_ONE)

    def back(place: ArrayLike) -> Any:
        return 1 + _LINEAR_NEAR_ONE * np.sinh(place)

    axes.set_xscale("function", functions=(to_scale, back))
    ticks = [t for t in (0.5, 0.9, 0.97, 1, 1.05, 1.3, 2, 10, 100) if 0.95 * least <= t <= greatest]
    axes.set_xticks(ticks, [f"{tick:g}" for tick in ticks])


def _label(spread: Spread, readings: Readings) -> str:
    variant = spread.variant
    if variant.choices:
        return variant.title
    label = "our main choices" if variant.is_main else variant.label
    if variant.is_main and any(point.main.after_results for point in readings.points):
        label += AFTER_RESULTS
    if variant.share.description:
        label += f", on {variant.share.description}"
    return label

"""A study's results across readings and seeds: a table for each open point, and one figure."""

import textwrap
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from macronets.exhibits.style import COLOURS, OBSERVED, say_unavailable, subplots
from macronets.exhibits.table import Cell, Table
from macronets.replication.evidence import Evidence, Spread
from macronets.replication.readings import OpenPoint, Quantity, Readings
from macronets.replication.results import Claim
from macronets.replication.variants import AFTER_RESULTS, marked
from macronets.reporting.findings import MARK

_ABSENT = "its data are unavailable, or this share of the experiment leaves it out"
_LINEAR_NEAR_ONE = 0.02  # how far from one a stretched scale of ratios turns logarithmic


def reading_tables(
    readings: Readings, evidence: Evidence, claims: Sequence[Claim], published: Mapping[str, float]
) -> list[Table]:
    """The main reading over its seeds, then each point or group of crossed points."""
    seeds = Table("seeds", "The main reading under other seeds", ["Reading"])
    shown = [readings.headline, *readings.shows]
    _fill(seeds, {"main": evidence.main}, shown, claims, published)
    tables = [seeds]
    for group in readings.groups:
        names = [point.name for point in group]
        own = [s for s in evidence.others if s.variant.choices[0][0].name in names]
        if not own:
            continue
        title = " ".join(point.question for point in group)
        table = Table("_".join(names), title, [n.replace("_", " ").capitalize() for n in names])
        rows = {_row(group, spread): spread for spread in (evidence.beside(own[0]), *own)}
        shown = [readings.headline, *(quantity for point in group for quantity in point.shows)]
        _fill(table, rows, shown, claims, published)
        for point in group:
            table.notes += [
                f"{marked(r)[:1].upper()}{marked(r)[1:]} ({r.ground}): {r.why}"
                for r in (point.main, *point.others)
                if r.why
            ]
        if any(AFTER_RESULTS in row for row in rows):
            table.notes.append(MARK)
        tables.append(table)
    return tables


def _row(group: Sequence[OpenPoint], spread: Spread) -> str:
    chosen = {point.name: reading for point, reading in spread.variant.choices}
    parts = []
    for point in group:
        reading = chosen.get(point.name)
        if reading is None:
            parts.append(f"{marked(point.main)} (main)")
        elif reading.ground == "probe":
            parts.append(f"{marked(reading)} (probe)")
        else:
            parts.append(marked(reading))
    return "/".join(part.replace("/", "\N{DIVISION SLASH}") for part in parts)


def _fill(
    table: Table,
    rows: Mapping[str, Spread],
    shown: Sequence[Quantity],
    claims: Sequence[Claim],
    published: Mapping[str, float],
) -> None:
    measured = [q for q in shown if any(spread.values(q) for spread in rows.values())]
    quantities = {quantity.name: quantity for quantity in measured or shown}
    table.labels |= {name: name for name in quantities}
    tested = {
        f"Claim {number}": claim.claim
        for number, claim in enumerate(claims, 1)
        if any(spread.held(claim.claim)[1] for spread in rows.values())
    }
    for row, spread in rows.items():
        for name, quantity in quantities.items():
            values = spread.values(quantity)
            number = Cell(None, quantity.format).number
            ends = dict.fromkeys(map(number, (min(values), max(values)))) if values else {}
            mark = f" [{', '.join(ends)}]" if len(ends) > 1 else ""
            middle = spread.median(quantity) if values else None
            table.set(row, name, middle, quantity.format, mark=mark, reason=_ABSENT)
        for column, claim in tested.items():
            held, seeds = spread.held(claim)
            table.set(row, column, f"{held} of {seeds}" if seeds else None, reason=_ABSENT)
    for name in quantities.keys() & published.keys():
        table.set("published", name, published[name], quantities[name].format)
    share = next(iter(rows.values())).variant.share.description
    note = (
        "Medians over the seeds, with the least and the greatest in brackets; then the seeds under "
        "which each claim holds, numbered as in the list of claims."
    )
    if share:
        note += f" Run on {share}."
    table.notes.append(note)


def headline_figure(
    readings: Readings, evidence: Evidence, published: Mapping[str, float]
) -> Figure:
    """A strip of the seeds' headline numbers for each variant, with the published one marked."""
    quantity = readings.headline
    ordered = {s.variant.name: s for o in evidence.others for s in (evidence.beside(o), o)}
    spreads = {evidence.main.variant.name: evidence.main} | ordered
    # Two shares that differ only in jobs which the headline does not read would show alike.
    alike = {(_label(s, readings), *s.values(quantity)): s for s in spreads.values()}
    strips = [spread for spread in alike.values() if spread.values(quantity)]
    labels = [textwrap.wrap(_label(spread, readings), 52) for spread in strips]
    rows = [0.5 + 0.5 * len(lines) for lines in labels]
    figure, axes = subplots(height=0.21 * sum(rows) + 1.5)
    if not strips:
        say_unavailable(axes, "The data for the headline number are unavailable.")
        return figure
    centres = np.cumsum(rows) - np.divide(rows, 2)
    seen: set[str] = set()
    for centre, spread in zip(centres, strips, strict=True):
        variant = spread.variant
        values = spread.values(quantity)
        kind = "probe" if variant.probe else "other reading" if variant.choices else "main reading"
        colour = {"main reading": COLOURS[0], "other reading": COLOURS[2], "probe": COLOURS[6]}
        heights = centre + (np.linspace(-0.25, 0.25, len(values)) if len(values) > 1 else 0)
        name = f"one seed, {kind}" if kind not in seen else None
        axes.scatter(values, heights, 12, colour[kind], alpha=0.75, linewidths=0, label=name)
        seen.add(kind)
    if quantity.name in published:
        # It does not apply to a later sample.
        same = [not spread.variant.changes("sample") for spread in strips]
        ends = np.cumsum([0, *rows])
        value = published[quantity.name]
        tops = ends[:-1][same]
        bottoms = ends[1:][same]
        axes.vlines(np.full(sum(same), value), tops, bottoms, color=COLOURS[1], label="published")
    if quantity.even is not None:
        axes.axvline(quantity.even, color=OBSERVED, linestyle=":", linewidth=0.9, label="no gain")
    finite = [v for spread in strips for v in spread.values(quantity) if np.isfinite(v)]
    if finite and quantity.even == 1 and max(finite) > 2:
        _stretch_near_one(axes, min(finite), max(finite))
    elif finite and min(finite) > 0 and max(finite) > 100 * min(finite):
        axes.set_xscale("log")
    axes.set_yticks(centres, ["\n".join(lines) for lines in labels], size=7.5)
    axes.set(ylim=(sum(rows), 0), xlabel=textwrap.fill(quantity.name, 55))
    after = any(AFTER_RESULTS in line for lines in labels for line in lines)
    title = MARK if after else ""
    figure.legend(loc="outside lower center", ncols=3, title=title, title_fontsize=8)
    return figure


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
        return variant.label
    label = variant.label
    if any(point.main.after_results for point in readings.points):
        label += AFTER_RESULTS
    if variant.share.description:
        label += f", on {variant.share.description}"
    return label

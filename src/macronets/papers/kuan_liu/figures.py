"""PSC over lags and hidden units, and the selected networks' test errors beside the paper's."""

import math
import textwrap
from collections.abc import Iterator, Mapping
from itertools import product

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from macronets.exhibits.style import COLOURS, MARKERS, OBSERVED, subplots
from macronets.papers.kuan_liu.names import CURRENCIES, DRIFT, KINDS
from macronets.papers.kuan_liu.scores import Scores, score
from macronets.papers.kuan_liu.selected import Selection
from macronets.papers.kuan_liu.settings import Settings
from macronets.replication.prose import capitalised
from macronets.replication.published import published_numbers
from macronets.replication.results import Results

# Least squares now and then extrapolates wildly on one test day, multiplying the RMSPE. Ratios
# above _TOP, which the caption names, are drawn in a row of their own.
_TOP = 1.10
_ROW_HEIGHT = 0.12  # of that row, as a share of the scale below it
_GAP = 0.4  # between two currencies, where a test period is 1 wide
_SHADE = "#FBF1D5"
_ABREAST = 6  # the most currencies that fit side by side
_LETTERS_ABREAST = 80  # and the letters of all their titles


def figures(results: Results[Settings]) -> dict[str, Figure | str]:
    """The figures of the plan, or a sentence for one that has no data."""
    absent = "This figure needs networks fitted to the exchange rates, and this run has none."
    ours = Selection.ours(results)
    return {
        "psc": _psc(results) if len(results.frames["psc"]) else absent,
        "test_errors": _test_errors(results, ours) if ours.networks else absent,
    }


def _titles(results: Results[Settings]) -> dict[str, str]:
    """What the figures call each currency."""
    if not results.application.on_other_series:
        return {code: capitalised(currency.name) for code, currency in CURRENCIES.items()}
    subjects = results.application.subjects
    width = _LETTERS_ABREAST // min(len(subjects), _ABREAST)
    return {subject.key: fitted(subject.label, width) for subject in subjects}


def fitted(label: str, width: int) -> str:
    """A user's label on lines of this width, with no dollar sign read as mathematics."""
    return textwrap.fill(label, width, max_lines=7, placeholder="...").replace("$", r"\$")


def _psc(results: Results[Settings]) -> Figure:
    psc = results.frames["psc"]
    titles = _titles(results)
    codes = psc["currency"].unique()
    shortest = psc.groupby("currency")["test_days"].transform("min")
    psc = psc[psc["test_days"] == shortest].assign(excess=lambda f: 100 * (f.psc / f.variance - 1))
    # One wild network must not flatten the scale for the rest.
    finite = psc["excess"][np.isfinite(psc["excess"])]
    scale = Normalize(finite.min(), finite.quantile(0.95))
    bands = math.ceil(len(codes) / _ABREAST)
    shape = len(KINDS) * bands, min(len(codes), _ABREAST)
    figure, panels = subplots(*shape, height=3.9 * bands, sharex=True, sharey=True, squeeze=False)
    for unused in panels[-len(KINDS) :, len(codes) - _ABREAST * (bands - 1) :].flat:
        unused.set_axis_off()
    for (i, kind), (place, code) in product(enumerate(KINDS), enumerate(codes)):
        band, j = divmod(place, _ABREAST)
        pair = panels[len(KINDS) * band :]
        own = psc[(psc["kind"] == kind) & (psc["currency"] == code)]
        grid = own.pivot(index="lags", columns="hidden_units")
        axes = pair[i, j]
        excess = grid["excess"]
        ranks = grid["rank"].to_numpy()
        image = axes.imshow(excess, cmap="Blues", norm=scale, origin="lower", aspect="auto")
        axes.set_xticks(range(excess.shape[1]), excess.columns)
        axes.set_yticks(range(excess.shape[0]), excess.index)
        axes.grid(False)
        for row, column in np.argwhere(ranks <= results.settings.networks.selected):
            ink = "white" if scale(excess.iloc[row, column]) > 0.6 else OBSERVED
            axes.text(column, row, str(ranks[row, column]), ha="center", va="center", color=ink)
        pair[0, j].set_title(titles[code], fontsize=8)
        pair[1, j].set_xlabel("Hidden units")
        pair[1, j].tick_params(labelbottom=True)
        pair[i, 0].set_ylabel(f"{kind.capitalize()} networks\nLags")
    label = "Squared error above the variance (%)"
    figure.colorbar(image, ax=panels, label=label, extend="max", aspect=30, pad=0.02)
    return figure


def _test_errors(results: Results[Settings], ours: Selection) -> Figure:
    level = results.settings.significance
    titles = _titles(results)
    graded = results.application.is_graded
    if graded:
        paper = Selection.published(published_numbers("kuan_liu"), level)
        shown = [("In the paper", paper), ("In this run", ours)]
    else:
        shown = [("", band) for band in _bands(ours)]
    lowest = min(1.0, *(ratio for _, some in shown for ratio in some.ratios.values()))
    row_height = _ROW_HEIGHT * (_TOP - lowest)
    top_row = _TOP + row_height
    height = 4.5 if graded else 1.4 + 2.2 * len(shown)
    figure, panels = subplots(len(shown), 1, height=height, sharey=True, squeeze=False)
    scores = score(results)
    for axes, (title, selection) in zip(panels[:, 0], shown, strict=True):
        _draw_selection(axes, selection, titles, top_row)
        if title:
            axes.set_title(title, pad=15, fontweight="bold")
        if selection is ours or not graded:
            _draw_means(axes, selection, scores, top_row)

    below = panels[-1, 0]
    steps = np.asarray(MaxNLocator(5, steps=[1, 2, 5, 10]).tick_values(lowest, _TOP))
    ticks = [tick for tick in steps if lowest - row_height / 2 < tick < _TOP + 1e-9]
    below.set_yticks([*ticks, top_row], [*(f"{tick:.2f}" for tick in ticks), f"over {_TOP:.2f}"])
    below.set_ylim(lowest - row_height / 2, top_row + row_height / 2)
    below.set_xlabel("Test period (last days of the sample)")
    space = " " if len(shown) > 1 else "\n"
    label = f"Error over the random walk's{space}(ratio, cut off at {_TOP:.2f})"
    figure.supylabel(label, fontsize=9, multialignment="center")
    _add_legend(figure, level)
    return figure


def _bands(selection: Selection) -> Iterator[Selection]:
    """The networks of as many currencies at a time as fit side by side."""
    for first in range(0, len(selection.currencies), _ABREAST):
        codes = selection.currencies[first : first + _ABREAST]
        yield Selection({n: ratio for n, ratio in selection.ratios.items() if n.currency in codes})


def _places(selection: Selection) -> dict[tuple[str, int], float]:
    """Where each currency's test periods lie along the axis."""
    periods = {code: selection.of(code).periods for code in selection.currencies}
    width = max(map(len, periods.values())) + _GAP
    return {
        (code, days): i * width + j
        for i, code in enumerate(periods)
        for j, days in enumerate(periods[code])
    }


def _draw_means(axes: Axes, selection: Selection, scores: Scores, top_row: float) -> None:
    for (code, days), place in _places(selection).items():
        mean = scores[code, days, DRIFT, "ml"].ratio
        height = top_row if mean > _TOP else mean
        axes.hlines(height, place - 0.38, place + 0.38, COLOURS[2], linewidth=1.3)


def _draw_selection(
    axes: Axes, selection: Selection, titles: Mapping[str, str], top_row: float
) -> None:
    places = _places(selection)
    ranks = max(int(network.rank) for network in selection.networks)
    for network, ratio in selection.ratios.items():
        kind = list(KINDS).index(network.kind)
        # Side by side, so that networks with the same error stay apart.
        slot = (kind * ranks + int(network.rank) - 0.5) / (len(KINDS) * ranks)
        place = places[network.currency, int(network.days)] + 0.6 * (slot - 0.5)
        fill = COLOURS[kind] if network.lower or network.timing else "none"
        height = top_row if ratio > _TOP else ratio
        axes.plot(place, height, MARKERS[kind], color=COLOURS[kind], mfc=fill, ms=3.8, mew=0.8)

    for code in selection.currencies:
        periods = selection.of(code).periods
        left = places[code, periods[0]] - 0.55
        right = places[code, periods[-1]] + 0.55
        shade = _SHADE if code in selection.gainers else "none"
        axes.axvspan(left, right, facecolor=shade, edgecolor="#CCCCCC", linewidth=0.6, zorder=0)
        name = titles[code]
        on_top = axes.get_xaxis_transform()
        axes.text(
            (left + right) / 2, 1.02, name, transform=on_top, ha="center", va="bottom", size=8
        )

    axes.axhline(1, color=OBSERVED, linewidth=0.8, linestyle="-", zorder=1)
    axes.set_xticks(list(places.values()), [str(days) for _, days in places])
    axes.set_xlim(-0.7, max(places.values()) + 0.7)
    axes.tick_params(labelsize=8)
    axes.grid(False, axis="x")


def _add_legend(figure: Figure, level: float) -> None:
    def mark(shape: str, colour: str, fill: str) -> Line2D:
        return Line2D([], [], linestyle="", marker=shape, color=colour, mfc=fill)

    keys = {
        "Ordinary (feedforward) network": mark(MARKERS[0], COLOURS[0], "none"),
        "Recurrent network": mark(MARKERS[1], COLOURS[1], "none"),
        f"Filled: gain significant at {level:.0%}": mark(MARKERS[0], COLOURS[-1], COLOURS[-1]),
        "A gain in every period": Patch(facecolor=_SHADE, edgecolor="#CCCCCC"),
        "Average past change": Line2D([], [], linestyle="-", color=COLOURS[2]),
    }
    figure.legend(list(keys.values()), list(keys), loc="outside lower center", ncols=3)

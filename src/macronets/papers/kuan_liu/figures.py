"""PSC over lags and hidden units, and the selected networks' test errors."""

from itertools import product

import numpy as np
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from macronets.exhibits.style import COLOURS, MARKERS, OBSERVED, say_unavailable, subplots
from macronets.papers.kuan_liu.names import CURRENCIES, DRIFT, KINDS
from macronets.papers.kuan_liu.scores import ranking, score
from macronets.papers.kuan_liu.settings import Settings
from macronets.replication.results import Results

# Least squares now and then extrapolates wildly on one test day, multiplying the RMSPE.
_TOP = 1.12


def figures(results: Results[Settings]) -> dict[str, Figure]:
    """The figures of the plan."""
    if len(results.frames["psc"]):
        return {"psc": _psc(results), "test_errors": _test_errors(results)}
    blanks = {name: subplots(height=1.5) for name in ("psc", "test_errors")}
    for _, axes in blanks.values():
        say_unavailable(axes, "The exchange rates are unavailable.")
    return {name: figure for name, (figure, _) in blanks.items()}


def _psc(results: Results[Settings]) -> Figure:
    psc = results.frames["psc"]
    days = min(results.settings.test_days)
    codes = psc["currency"].unique()
    psc = psc[psc["test_days"] == days].assign(excess=lambda f: 100 * (f.psc / f.variance - 1))
    # One wild network must not flatten the scale for the rest.
    scale = Normalize(psc["excess"].min(), psc["excess"].quantile(0.95))
    figure, panels = subplots(2, len(codes), height=3.9, sharex=True, sharey=True, squeeze=False)
    for (i, kind), (j, code) in product(enumerate(KINDS), enumerate(codes)):
        own = psc[(psc["kind"] == kind) & (psc["currency"] == code)]
        grid = own.pivot(index="lags", columns="hidden_units")
        axes = panels[i, j]
        excess = grid["excess"]
        ranks = grid["rank"].to_numpy()
        image = axes.imshow(excess, cmap="Blues", norm=scale, origin="lower", aspect="auto")
        axes.set_xticks(range(excess.shape[1]), excess.columns)
        axes.set_yticks(range(excess.shape[0]), excess.index)
        axes.grid(False)
        for row, column in np.argwhere(ranks <= results.settings.networks.selected):
            ink = "white" if scale(excess.iloc[row, column]) > 0.6 else OBSERVED
            axes.text(column, row, str(ranks[row, column]), ha="center", va="center", color=ink)
        panels[0, j].set_title(CURRENCIES[code].name, fontsize=8.5)
        panels[1, j].set_xlabel("Hidden units")
        panels[i, 0].set_ylabel(f"{kind.capitalize()}: lags")
    label = "PSC above the variance (%)"
    figure.colorbar(image, ax=panels, label=label, extend="max", aspect=30, pad=0.02)
    return figure


def _test_errors(results: Results[Settings]) -> Figure:
    settings = results.settings
    scores = score(results)
    ranked = ranking(results)
    codes = results.frames["psc"]["currency"].unique()
    periods = settings.test_days
    ranks = range(1, settings.networks.selected + 1)
    level = settings.significance
    figure, panels = subplots(1, len(codes), height=3.0, sharey=True, squeeze=False)
    for axes, code in zip(panels[0], codes, strict=True):
        axes.axhline(1, color=OBSERVED, linewidth=0.8, linestyle="-")
        for at, days in enumerate(periods):
            axes.hlines(scores[code, days, DRIFT, "ml"].ratio, at - 0.4, at + 0.4, COLOURS[2])
            beyond = []
            for (i, kind), rank in product(enumerate(KINDS), ranks):
                own = scores[code, days, ranked[code, kind, days, rank], "nls"]
                fill = COLOURS[i] if own.mizrach.pvalue < level else "none"
                place = at + 0.36 * (i - 0.5), min(own.ratio, _TOP)
                axes.plot(*place, MARKERS[i], color=COLOURS[i], mfc=fill, ms=4.2, mew=0.9)
                if own.ratio > _TOP:
                    beyond.append(own.ratio)
            text = "\n".join(f"{ratio:.3g}" for ratio in sorted(beyond, reverse=True))
            axes.text(at, _TOP - 0.006, text, ha="center", va="top", fontsize=7)
        axes.set_xticks(range(len(periods)), periods)
        axes.set(xlabel="Test days", xlim=(-0.5, len(periods) - 0.5))
        axes.set_title(CURRENCIES[code].name, fontsize=8.5)
        axes.grid(False, axis="x")
    panels[0, 0].set_ylabel("RMSPE / random walk's")
    keys = [Line2D([], [], ls="", marker=MARKERS[i], color=COLOURS[i], mfc="none") for i in (0, 1)]
    keys.append(Line2D([], [], linestyle="", marker=MARKERS[0], color=COLOURS[-1]))
    keys.append(Line2D([], [], linestyle="-", color=COLOURS[2]))
    names = [*map(str.capitalize, KINDS), f"Filled: better at {level:.0%}", "In-sample mean"]
    figure.legend(keys, names, loc="outside lower center", ncols=len(keys))
    return figure

"""Every series' ratio to the AR."""

import textwrap

from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator, StrMethodFormatter

from macronets.exhibits.style import COLOURS, OBSERVED, subplots
from macronets.papers.today.description import error_name, on_chronos
from macronets.papers.today.scores import GROUPS, case_label, has_chronos, mean, models_of, scores
from macronets.papers.today.settings import Settings
from macronets.replication.results import Results

_SHOWN = (0.6, 1.7)
_NOTE_WIDTH = 90  # characters
_LINE_HEIGHT = 0.16  # inches


def figures(results: Results[Settings]) -> dict[str, Figure | str]:
    """A panel for each kind of series and horizon."""
    cases = list(scores(results).groupby("case", sort=False))
    if not cases:
        return {"ratios": "No series is long enough for this figure."}
    models = models_of(results)
    note = []
    if has_chronos(results):
        note = textwrap.wrap(" ".join(on_chronos(results)), _NOTE_WIDTH)
    height = 3.8 + _LINE_HEIGHT * len(note)
    figure, grid = subplots(1, len(cases), height=height, sharey=True, squeeze=False)
    for axes, (case, own) in zip(grid.flat, cases, strict=True):
        for row, model in enumerate(models):
            ratios = own["ratio"][own["model"] == model]
            linear = model.endswith(("twin", "ridge"))
            colour = COLOURS[1 if model in GROUPS["papers"] else 6 if linear else 0]
            axes.scatter(ratios.clip(*_SHOWN), [row] * len(ratios), 7, colour, alpha=0.5, lw=0)
            axes.scatter([mean(ratios)], [row], 90, OBSERVED, marker="|")
        axes.axvline(1, color=OBSERVED, linewidth=0.6, linestyle="-")
        axes.set(xscale="log", xlim=(_SHOWN[0] / 1.05, _SHOWN[1] * 1.05), xticks=[0.7, 1, 1.4])
        axes.set_title(case_label(case).replace(", ", ",\n"), size=8.5)
        axes.xaxis.set(major_formatter=StrMethodFormatter("{x:g}"), minor_locator=NullLocator())
        axes.set_yticks(range(len(models)), [name.split(" (")[0] for name in models.values()])
        axes.set_ylim(len(models) - 0.5, -0.5)
    lines = [
        f"{error_name(results).capitalize()} over the autoregression's (logarithmic scale).",
        "Points beyond the scale lie at its ends.",
        *note,
    ]
    figure.supxlabel("\n".join(lines), size=9)
    return {"ratios": figure}

"""The finding's small table: each model's errors beside the published ones."""

from macronets.exhibits.table import Table
from macronets.papers.lgnn.contest import Contest
from macronets.papers.lgnn.names import MEASURES, heading
from macronets.papers.lgnn.settings import Settings
from macronets.replication.judged import Judged
from macronets.replication.prose import capitalised


def exhibit(judged: Judged[Settings], ours: Contest, printed: Contest | None) -> Table:
    """The models from our lowest RMSE to our highest. `printed` is None on another sample."""
    sample = judged.results.settings.sunspots
    series = "a simulated series" if sample.simulated else "the yearly sunspot number"
    labels = {model: heading(model) for model in ours.rmse}
    labels["l2gnn"] += " (the paper's)"
    labels |= {by: capitalised(measure) for by, measure in MEASURES.items()}
    notes = [
        f"Forecasts of {series} for {ours.years[0]} to {ours.years[-1]}, one year ahead, from "
        f"models estimated on {sample.first} to {sample.estimation_last}. Errors are in the units "
        "of the series, and lower is better.",
        "Each of our networks comes from one random start of its estimation. We lack the authors' "
        "fits of Chen's model and of the three rival networks, so ours need not match them.",
    ]
    sizes = judged.results.frames["sizes"]
    shown = sizes[(sizes["series"] != "lynx") & (sizes["pairs"] == sample.pairs)]
    if not shown["converged"].all():
        notes.append(
            f"This fit of the paper's network stopped at our limit of {shown['rounds'].max():,} "
            "rounds, before it had converged."
        )
    table = Table("main", f"Errors in forecasting {series}", ["Model"], labels, notes)
    for model in sorted(ours.rmse, key=ours.rmse.__getitem__):
        for by in MEASURES:
            published = f"{printed.errors[by][model]:.1f}" if printed else ""
            table.set(model, by, ours.errors[by][model], ".1f", published=published)
    return table

"""The experiment in plain words, with the counts and dates of the run."""

import pandas as pd

from macronets.papers.mcnelis_mcadam.cases import column_of, on_long_samples
from macronets.papers.mcnelis_mcadam.claims import wins_needed
from macronets.papers.mcnelis_mcadam.indices import INDICES
from macronets.papers.mcnelis_mcadam.race import Race
from macronets.papers.mcnelis_mcadam.settings import Settings
from macronets.replication.judged import Judged
from macronets.replication.prose import capitalised, spelled
from macronets.replication.results import Results
from macronets.replication.variants import AFTER_RESULTS


def design(judged: Judged[Settings], ours: Race) -> list[str]:
    """A paragraph on the data, and one on the models and their scoring."""
    settings = judged.results.settings
    data = [_sample(judged.results, ours), _sources(judged.results, ours)]
    if settings.planted:
        data.append("The targets are not real, since we planted a threshold in them.")
    method = [_models(settings), _horizon(judged), _scoring(settings, ours)]
    return [" ".join(data), " ".join(method)]


def _sample(results: Results[Settings], ours: Race) -> str:
    forecasts = results.frames["forecasts"]
    is_raced = forecasts["index"].isin(ours.indices) & (forecasts["model"] == "thick")
    dates = forecasts.loc[is_raced & (forecasts["horizon"] == results.settings.horizons[0]), "date"]
    first, last = (pd.Period(date, "M").strftime("%B %Y") for date in (dates.min(), dates.max()))
    counts = column_of(results, "gains", "raced").filter(ours.indices)
    months = f"{counts.max():.0f}"
    if counts.min() < counts.max():
        months = f"{counts.min():.0f} to {months}"
    each = "Each has" if len(ours.indices) > 1 else "It has"
    noun = "forecast" if months == "1" else "forecasts"
    return (
        f"We forecast twelve-month inflation for {len(ours.indices)} of the paper's {len(INDICES)} "
        f"price indices, in {ours.places}. {each} {months} {noun} between {first} and {last}."
    )


def _sources(results: Results[Settings], ours: Race) -> str:
    if ours.is_us_only:
        said = "We lack the authors' data, and use later releases of the US series."
    else:
        said = "Later releases and other publishers' series stand in for the authors' data."
    short = len(ours.indices) - len(on_long_samples(results, ours.ratios))
    if short == 1:
        said += " One index has a much shorter sample than the paper's."
    elif short:
        said += (
            f" {capitalised(spelled(short))} indices have much shorter samples than the paper's."
        )
    return said


def _models(settings: Settings) -> str:
    thick = settings.thick
    linear = "The linear model uses past inflation and changes in unemployment."
    if thick.networks == 1:
        networks = "One small network gets the same inputs."
    else:
        trimmed = ", dropping the extremes" if thick.trim * thick.networks >= 1 else ""
        networks = (
            f"We average {spelled(thick.networks)} small networks on the same inputs{trimmed}."
        )
    sample = "all earlier months" if settings.window == "expanding" else "a rolling window"
    return f"{linear} {networks} Each forecast is estimated afresh on {sample}."


def _horizon(judged: Judged[Settings]) -> str:
    settings = judged.results.settings
    if settings.horizons[0] > 1:
        return "The forecasts look a full twelve months ahead."
    if settings.equation == "levels":
        return "The forecasts look one month ahead, so eleven of the twelve months are known."
    return (
        "We reach the paper's fit only by adding lags of the target, as its footnote 9 "
        f"suggests{judged.mark('equation')}. They reveal eleven of the twelve months, so our "
        "forecasts look one month ahead. We cannot tell whether the authors' did."
    )


def _scoring(settings: Settings, ours: Race) -> str:
    said = (
        "We call the networks competitive if their root mean squared error is at most "
        f"{100 * (settings.competitive - 1):.3g}% above the linear model's at the median index."
    )
    needed = wins_needed(len(ours.tested), settings.level)
    if needed <= len(ours.tested):
        said += (
            f" They are sometimes better if they win for at least {spelled(needed)} consumer or "
            f"producer {'index' if needed == 1 else 'indices'}{AFTER_RESULTS}, by a "
            f"Diebold-Mariano test at {100 * settings.level:g}%."
        )
    return said

"""From raw forecasts to comparable ones: the filter, the combination and the common origins."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from macronets.comparison.candidates import AR, COMBINATION, DIRECT_AR, Candidate
from macronets.comparison.design import Design
from macronets.errors import InputError, Message, Option
from macronets.forecasting.filters import insanity_filter
from macronets.forecasting.loop import COLUMNS

_AR_LEEWAY = 2.0  # a growing series rightly sets records, and the AR has nothing to fall back on
_LEAST_COMMON = 0.75  # the share of the origins that failures must leave
_EXPLODED = 1e30  # times the largest change: squared twice, such an error would soon overflow


def screened(raw: pd.DataFrame, models: Mapping[str, Candidate]) -> pd.DataFrame:
    """One series' forecasts, filtered and combined."""
    dated = ["vintage"] if "vintage" in raw else []
    frame = raw.reindex(columns=[*COLUMNS, "last", "largest_change", "lags", "failure", *dated])
    frame["failure"] = frame["failure"].astype(object).fillna("")
    frame.loc[frame["forecast"].isna() & (frame["failure"] == ""), "failure"] = "it gave no number"
    is_exempt = frame["model"].isin([name for name, c in models.items() if not c.is_filtered])
    exempt = _as_given(frame[is_exempt], models)
    frame = frame[~is_exempt]
    has_cap = frame["model"].isin([name for name, c in models.items() if is_capped(name, c)])
    capped = frame[has_cap]
    reach = _AR_LEEWAY * capped["largest_change"]
    bounded = capped["forecast"].clip(capped["last"] - reach, capped["last"] + reach)
    capped = capped.assign(forecast=bounded, insane=(bounded - capped["forecast"]).abs() > 0)
    ar = capped[capped["model"] == AR]
    frame = pd.concat([capped, insanity_filter(frame[~has_cap], fallback=ar), exempt])
    if COMBINATION in models:
        frame = pd.concat([frame, _combination(frame, ar, models)])
    return frame.drop(columns=["last", "largest_change"]).astype({"lags": "Int64"})


def is_capped(name: str, model: Candidate) -> bool:
    """Whether its insane forecasts are held at a bound, and not replaced by the AR's."""
    return name in (AR, DIRECT_AR) or model.is_built_for_each_series


def _as_given(frame: pd.DataFrame, models: Mapping[str, Candidate]) -> pd.DataFrame:
    """Unfiltered. A model's forecast that has exploded cannot be scored, so it is a failure."""
    has_run = frame["model"].isin([name for name, c in models.items() if not c.is_supplied])
    reach = _EXPLODED * (frame["largest_change"] + frame["last"].abs())
    exploded = has_run & (np.isinf(frame["forecast"]) | (frame["forecast"].abs() > reach))
    return frame.assign(
        forecast=frame["forecast"].mask(exploded),
        failure=frame["failure"].mask(exploded, "its forecast exploded"),
        insane=False,
    )


def within_bounds(backtest: pd.DataFrame, design: Design) -> pd.DataFrame:
    """With every past forecast inside the bounds that the user stated."""
    ends = np.array(design.series.bounds.ends)
    if design.log:
        with np.errstate(divide="ignore"):
            ends = np.log(ends.clip(0))
    return backtest.assign(forecast=backtest["forecast"].clip(*ends))


def on_unfiltered(raw: pd.DataFrame, models: Mapping[str, Candidate]) -> list[str]:
    """A note on each of the user's models that the filter would have changed."""
    rows = raw[raw["model"].isin([name for name, c in models.items() if not c.is_filtered])]
    counts = insanity_filter(rows).groupby("model", sort=False)["insane"].sum()
    return [
        Message(
            f"Forecasts of {name} that imply a larger change than any before: {count}. They stand "
            "as they are, and ",
            Option("filter_own", True),
            " replaces them by the AR's.",
        )
        for name, count in counts.items()
        if count
    ]


def _combination(
    frame: pd.DataFrame, ar: pd.DataFrame, models: Mapping[str, Candidate]
) -> pd.DataFrame:
    direct = {name: c.direct for name, c in models.items() if c.joins_combination}
    members = frame[frame["model"].isin(list(direct))]
    key = ["origin", "horizon"]
    medians = members.groupby([*key, members["model"].map(direct)])["forecast"].median()
    means = medians.groupby(key).mean().reindex(pd.MultiIndex.from_frame(ar[key])).to_numpy()
    failure = np.where(np.isnan(means), "all its members failed", "")
    return ar.assign(model=COMBINATION, forecast=means, lags=np.nan, failure=failure, insane=False)


def on_common_origins(frame: pd.DataFrame, name: str) -> tuple[pd.DataFrame, list[str]]:
    """Mark as `scored` the rows on which the models are compared, and say what failed.

    An origin at which any model failed is left out for all. A model whose failures would cost too
    many origins is left out instead.
    """
    failed = frame["forecast"].isna().groupby([frame["origin"], frame["model"]]).any().unstack()
    causes = frame[frame["failure"] != ""].groupby("model")["failure"].first()
    if failed[AR].mean() > 1 - _LEAST_COMMON:
        raise InputError(
            f"not even the AR can be fitted to {name} ({causes[AR]}): use a longer series, one "
            "with fewer gaps, or fewer ",
            Option("lags"),
        )
    kept = failed
    while kept.any(axis=1).mean() > 1 - _LEAST_COMMON:
        kept = kept.drop(columns=kept.drop(columns=AR).sum().idxmax())
    notes = [
        f"{model} failed at {count} of {len(failed)} origins ({causes.get(model, 'no AR')}). "
        + ("No model is scored there." if model in kept else "It is left out of the comparison.")
        for model, count in failed.sum().items()
        if count
    ]
    common = frame["origin"].isin(kept.index[~kept.any(axis=1)])
    scored = common & frame["model"].isin(kept.columns) & frame["actual"].notna()
    if set(frame.loc[scored, "horizon"]) != set(frame["horizon"]):
        raise InputError(
            f"the outcomes of {name} are missing at some horizon: use more ", Option("origins")
        )
    return frame.assign(scored=scored), notes

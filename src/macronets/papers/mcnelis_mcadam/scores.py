"""The statistics of section 3.4.2, and one record of all that is known about each index."""

from math import nan
from typing import Any

import numpy as np
import pandas as pd

from macronets.arrays import FloatArray
from macronets.papers.mcnelis_mcadam.indices import INDICES, group_of, name_of
from macronets.papers.mcnelis_mcadam.settings import Settings
from macronets.replication.application import OWN_FORECASTS
from macronets.replication.own_models import failures
from macronets.replication.results import Results
from macronets.statistics.accuracy import diebold_mariano, rmse
from macronets.statistics.direction import pesaran_timmermann, success_ratio

Record = dict[str, Any]
Sheet = dict[str, Record]  # by index
DM = [f"dm_{k}_p" for k in range(1, 6)]
UNDEFINED = "the statistic is undefined on this sample, or not in this run's settings"


def _over(errors: FloatArray, rival: FloatArray) -> float:
    """The ratio of two RMSEs. In a month or two, the random walk on rounded prices can be exact."""
    return rmse(errors) / (rmse(rival) or nan)


def race(run: pd.DataFrame, horizon: int, weights: str = "flat") -> Record:
    """One index's real-time statistics. Models are compared on the months that both forecast.

    DM-k is a lower-tail p-value on absolute errors with k autocovariances. At twelve months it has
    11 + k, and the correction of Harvey, Leybourne and Newbold. The success ratio is for the sign
    of the regression's target, which is mostly known at the origin. `direction` is for the sign of
    the change in twelve-month inflation.
    """
    found = Record()
    errors = {}
    for model, own in run.set_index("date").groupby("model"):
        both = own[["actual", "forecast"]].to_numpy().T
        errors[model] = own["actual"] - own["forecast"]
        changes = both - own["last"].to_numpy()
        found[f"rmsq_{model}"] = rmse(errors[model])
        found[f"success_ratio_{model}"] = success_ratio(*both - own["base"].to_numpy())
        found[f"direction_{model}"] = success_ratio(*changes)
        found[f"direction_{model}_p"] = pesaran_timmermann(*changes)
    found["first"] = run["date"].min()
    found["count"] = run["date"].nunique()
    if errors.keys() < {"thick", "linear", "random_walk"}:
        return found
    thick = errors["thick"].to_numpy()
    linear, walk = (errors[m][errors["thick"].index].to_numpy() for m in ("linear", "random_walk"))
    # DM-k has k autocovariances beyond those that overlapping errors call for.
    shared: Any = {"power": 1, "horizon": horizon, "small_sample": horizon > 1, "fall_back": True}
    shared["variance"] = weights
    for key, rival, k in [*((key, linear, k) for k, key in enumerate(DM)), ("walk_p", walk, 0)]:
        found[key] = diebold_mariano(thick, rival, lags=horizon + k, alternative="less", **shared)
    pvalues = pd.Series([found[key].pvalue for key in DM])
    ratios = {"ratio": _over(thick, linear), "walk": _over(thick, walk)}
    return found | ratios | {"raced": len(thick), "gain": pvalues.min(), "loss": 1 - pvalues.max()}


def own_race(own: pd.DataFrame, run: pd.DataFrame, horizon: int, weights: str) -> Record:
    """A user's model in the thick model's place in `race`, on the months that it forecast.

    `over_thick` and `thick_p` set it against the thick model, on the months that both forecast.
    """
    made = own[np.isfinite(own["forecast"])].assign(model="thick")
    found: Record = {"count": len(made), "origins": len(own)}
    if made.empty:
        return found
    rivals = run[run["date"].isin(made["date"])]
    is_thick = rivals["model"] == "thick"
    found |= race(pd.concat([rivals[~is_thick], made]), horizon, weights)
    if is_thick.any():
        thick = rivals[is_thick].assign(model="linear")
        shared = pd.concat([rivals[rivals["model"] == "random_walk"], made])
        shared = shared[shared["date"].isin(thick["date"])]
        against = race(pd.concat([shared, thick]), horizon, weights)
        found |= {"over_thick": against["ratio"], "thick_p": against[DM[0]]}
    return found


def _by_index(frame: pd.DataFrame | None, horizon: int) -> dict[str, pd.DataFrame]:
    if frame is None or frame.empty:
        return {}
    return {str(index): own for index, own in frame[frame["horizon"] == horizon].groupby("index")}


def measured(results: Results[Settings], horizon: int) -> Sheet:
    """For each index that a job returned: its fit, its race, and under `own` the user's models'."""
    weights = results.settings.dm_weights
    sheet: Sheet = {}
    for index, fits in _by_index(results.frames["fits"], horizon).items():
        (fit,) = fits.to_dict("records")
        span = {"data": f"{fit['start']} to {fit['end']}"} if fit["start"] else {}
        sheet[index] = fit | span
    entered = _by_index(results.frames.get(OWN_FORECASTS), horizon)
    for index, run in _by_index(results.frames["forecasts"], horizon).items():
        record = sheet.setdefault(index, {})
        record |= race(run, horizon, weights) | {"last": run["date"].max(), "own": {}}
        for model in results.application.models if index in entered else ():
            own = entered[index][entered[index]["model"] == model.key]
            failure = failures(own, [model]).get(model.key, "")
            record["own"][model.key] = own_race(own, run, horizon, weights) | {"failure": failure}
    return sheet


def records(results: Results[Settings], horizon: int) -> Sheet:
    """For each index: its fit and its race, whether its sample `moved`, and why cells are empty."""
    settings = results.settings
    sheet = measured(results, horizon)
    found = {}
    for index in INDICES:
        record = sheet.get(index, {})
        reason = UNDEFINED
        if index not in settings.indices or horizon not in settings.horizons:
            reason = "it is not in this run's settings"
        elif "rows" not in record:
            reason = "a series is unavailable"
        elif "count" not in record:
            reason = f"{name_of(index)} is too short, since a fit needs {settings.least_rows} rows"
        moved = record.get("end", "") > (settings.samples[group_of(index)].end or "9999")
        about = {"reason": reason, "moved": moved, "prices": settings.series_of(index)[0]}
        found[index] = record | about | {"label": name_of(index)}
    return found


def disagreement_of(results: Results[Settings], index: str) -> tuple[pd.Series, list[pd.Series]]:
    """The standard deviation of the forecasts by month, and its part in each time of change."""
    frame = results.frames["disagreement"].reindex(columns=["index", "date", "sd"])
    sd = frame[frame["index"] == index].set_index("date")["sd"]
    episodes: Any = results.settings.disagreement.episodes if len(sd) else {}
    return sd, [part for a, b in episodes.get(index.split("/")[0], ()) if len(part := sd.loc[a:b])]

"""The study's models as one forecaster, and its backtests as one filtered frame."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from macronets.arrays import FloatArray
from macronets.forecasting.filters import insanity_filter, largest_change
from macronets.forecasting.forecasters import MISSING_INPUT, Direct, Forecast, Past
from macronets.forecasting.loop import COLUMNS
from macronets.models.base import Details
from macronets.models.kernel_regression import NadarayaWatson
from macronets.models.lag_search import LagSearch
from macronets.models.linear import LeastSquares
from macronets.models.pool import PoolNetwork
from macronets.models.selection.autometrics import Autometrics
from macronets.models.selection.bridge import MarginalBridge
from macronets.models.selection.quicknet import QuickNet, QuickNetSG
from macronets.numerics.units import path_means
from macronets.papers.kock_terasvirta.linearity import linearity_p_value
from macronets.papers.kock_terasvirta.processes import Process
from macronets.papers.kock_terasvirta.settings import Lineup, Sample

_SELECTORS = {
    "quicknet": QuickNet,
    "marginal_bridge": MarginalBridge,
    "autometrics": Autometrics,
    "quicknet_sg": QuickNetSG,
}
_METHODS = {"dgp": "recursive", "no_change": "direct"}
# Where a contest has filtered each step, these details take the place of the usual filters'.
_BY_STEPS = {"steps_sw": "sw_filter", "steps_ar": "ar_filter", "steps_insane": "insane"}


class Contest:
    """The AR and a lineup's models, forecasting directly and recursively (section 4.1).

    They share each regression's rows, its pool and the bootstrap's draws, and one step ahead the
    two methods share a model. The details are named "<method> <model> <column>".
    """

    def __init__(self, lineup: Lineup, sample: Sample, form: str, truth: Process | None = None):
        self.lineup = lineup
        self.sample = sample
        self.levels = form == "levels"
        self.truth = truth
        self.rivals: list[str] = list(lineup.selectors)  # those that are iterated like a network
        self._design = Direct(None, sample.lags, 0, "levels" if self.levels else "h_differences")

    def specify(self, past: Past, horizons: Sequence[int], seed: int) -> None:
        lineup = self.lineup
        sample = self.sample
        order = self.sample.ar_order
        planted = self.truth.planted(sample.lags) if self.truth else None
        pool = PoolNetwork(None, sample.units, planted, seed, **lineup.pool)
        self._horizons = horizons
        self._models: dict[int, dict[str, Any]] = {}
        self._rows = {h: self._design.rows(past, h) for h in (1, *horizons)}
        for horizon, (X, y, _) in self._rows.items():
            ar = LeastSquares() if order == "fixed" else LagSearch(criterion=order)
            models = self._models[horizon] = {"ar": ar.fit(X, y)}
            if self.rivals:
                models.update(zip(self.rivals, self._fit_rivals(pool, X, y, seed), strict=True))
            if lineup.kernel is not None:
                kernel: Any = NadarayaWatson(gap=max(horizons), **lineup.kernel)
                if order != "fixed":
                    kernel = LagSearch(kernel, criterion=order, chooser=LeastSquares())
                models["kernel"] = kernel.fit(X, y)
        # The job that reports the benchmarks of a real series also reports its pre-tests.
        is_tested = lineup.kernel is not None and self.truth is None
        self._p_values = {
            h: linearity_p_value(X, y) for h, (X, y, _) in self._rows.items() if is_tested
        }
        self._details = {h: self._describe("direct", h) for h in self._rows}
        self._iterated = self._describe("recursive", 1)

    def _fit_rivals(self, pool: PoolNetwork, X: FloatArray, y: FloatArray, seed: int) -> list[Any]:
        selectors = [_SELECTORS[name](**own) for name, own in self.lineup.selectors.items()]
        return pool.fit_each(selectors, X, y)

    def refit(self, past: Past) -> None:
        for horizon, models in self._models.items():
            X, y, _ = self._rows[horizon] = self._design.rows(past, horizon)
            for model in models.values():
                model.refit(X, y)

    def forecast(self, past: Past, seed: int) -> list[Forecast]:
        first = -self.sample.lags - max(self._horizons)
        recent = Past(past.y[first:], past.exog[first:])
        latest = {h: self._design.inputs(recent, h)[-1:] for h in self._models}
        if np.isnan(latest[1]).any():
            return [MISSING_INPUT] * len(self._horizons)
        base = 0.0 if self.levels else past.y[-1]
        forecasts = []
        means = self._means(latest[1][0], seed)
        paths = {f"recursive {name} forecast": self._path(m, base) for name, m in means.items()}
        if self.lineup.filters_each_step and not self.levels:
            paths |= _filtered_by_steps(means, past.y)
        for h in self._horizons:
            if np.isnan(latest[h]).any():
                forecasts.append(MISSING_INPUT)
                continue
            details = self._details[h] | self._iterated
            for name, model in self._models[h].items():
                details[f"direct {name} forecast"] = base + model.predict(latest[h])[0]
            details |= {name: path[h - 1] for name, path in paths.items()}
            forecasts.append(Forecast(float(details["recursive ar forecast"]), details))
        return forecasts

    def _means(self, latest: FloatArray, seed: int) -> dict[str, FloatArray]:
        """Equation 6, at each step. The AR needs no errors, since it is linear."""
        X, y, _ = self._rows[1]
        models = self._models[1]
        steps = max(self._horizons)
        ar = getattr(models["ar"], "estimator_", models["ar"])
        calm = np.zeros((steps, 1))
        lags = latest[: len(ar.coef_)]
        line = np.array([ar.intercept_, *ar.coef_])
        means = {"ar": path_means(lags, calm, lags, np.empty((0, len(line))), line)}
        draws = np.random.default_rng(seed).integers(len(y), size=(steps, self.lineup.paths))
        for name in self.rivals:
            shocks = (y - models[name].predict(X))[draws] if draws.size else calm
            means[name] = models[name].iterate(latest, shocks)
        return means

    def _path(self, means: FloatArray, base: float) -> FloatArray:
        """Equation 7."""
        with np.errstate(over="ignore", invalid="ignore"):
            path = means if self.levels else base + means.cumsum()
        # A path that overflowed is an exploded forecast, and must not pass for a missing one.
        return np.where(np.isnan(path), np.inf, path)

    def _describe(self, method: str, horizon: int) -> Details:
        models = self._models[horizon]
        details = Details()
        for name in self.rivals:
            network = models[name]
            if not isinstance(network, PoolNetwork):
                continue
            lags = (models[name].inputs_ + 1).tolist()
            own: Details = {
                "linear": len(lags),
                "nonlinear": len(network.units_),
                "linear_lags": " ".join(map(str, lags)),
                "capped": int(getattr(network.selector_, "capped_", False)),
            }
            if self.truth:
                own["dgp_units"] = len({*lags} & {*self.truth.lags}) + len(network.planted_)
            details |= {f"{method} {name} {column}": value for column, value in own.items()}
        if "kernel" in models and method == "direct":
            kernel = getattr(models["kernel"], "estimator_", models["kernel"])
            details["direct kernel bandwidth"] = kernel.bandwidth_
        if horizon in self._p_values:
            details[f"{method} ar linearity_p"] = self._p_values[horizon]
        return details


def _filtered_by_steps(means: dict[str, FloatArray], y: FloatArray) -> dict[str, FloatArray]:
    """Both filters on the forecasts of each month's difference, which are then added up."""
    differences = np.diff(y)
    steps = range(1, len(means["ar"]) + 1)
    limits = np.array([largest_change(differences, step) for step in steps])
    last = differences[-1]
    paths = {}
    for name, own in means.items():
        is_sane = np.abs(own - last) <= limits
        paths[f"recursive {name} steps_sw"] = y[-1] + np.where(is_sane, own, last).cumsum()
        paths[f"recursive {name} steps_ar"] = y[-1] + np.where(is_sane, own, means["ar"]).cumsum()
        paths[f"recursive {name} steps_insane"] = np.maximum.accumulate(~is_sane).astype(float)
    return paths


def by_method(backtests: pd.DataFrame) -> pd.DataFrame:
    """A row for each method and model, with each filter's forecast (section 4.2).

    The AR filter falls back on the autoregression of the same method and form, as the AR column
    of Table 2 implies, although the text names the benchmark.
    """
    shared = backtests.filter([*COLUMNS, "last", "largest_change", "failure"])
    contest = backtests["model"] == "contest"
    columns: dict[str, dict[str, pd.Series]] = {}
    for name in (name for name in backtests.columns if " " in name):
        entry, column = name.rsplit(" ", 1)
        columns.setdefault(entry, {})[column] = backtests.loc[contest, name]
    parts = [shared[~contest].assign(method=shared["model"][~contest].map(_METHODS))]
    for entry, own in columns.items():
        method, model = entry.split()
        parts.append(shared[contest].assign(**own, method=method, model=model))
    rows = pd.concat([part for part in parts if len(part)] or parts, ignore_index=True)
    ignorant = insanity_filter(rows)
    linear = rows["forecast"].to_numpy(copy=True)
    for positions in rows.groupby("method").indices.values() if columns else ():
        some = rows.iloc[positions]
        linear[positions] = insanity_filter(some, some[some["model"] == "ar"])["forecast"]
    rows = rows.drop(columns=["last", "largest_change"]).assign(
        sw_filter=ignorant["forecast"], ar_filter=linear, insane=ignorant["insane"]
    )
    for stepwise, column in _BY_STEPS.items():
        if stepwise in rows:
            own = rows.pop(stepwise)
            rows[column] = own.fillna(rows[column].astype(float)).astype(rows[column].dtype)
    return rows

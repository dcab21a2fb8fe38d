"""`forecast` and its peers. Each gives, for each case, a row for each of NUMBERS.

A peer imports its package only when it runs. One that has no intervals gives NaN for them.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import partial
from importlib import import_module

import numpy as np

import macronets
from benchmarks.cases import Case
from macronets.arrays import FloatArray

NUMBERS = ["forecast", "lower_80", "upper_80", "lower_95", "upper_95"]
Method = Callable[[Sequence[Case]], list[FloatArray]]
_CHRONOS_BATCH = 32


def alone(cases: Sequence[Case]) -> list[FloatArray]:
    """`forecast` on each series by itself."""
    outlooks = (
        macronets.forecast(case.past, len(case.future), transform=_transform(case), cores=1)
        for case in cases
    )
    return [outlook.forecasts[NUMBERS].to_numpy().T for outlook in outlooks]


def as_panels(cases: Sequence[Case]) -> list[FloatArray]:
    """`forecast` on the series of one group and origin together."""
    made = {}
    for panel in _panels(cases):
        series, first = {case.key: case.past for case in panel}, panel[0]
        outlook = macronets.forecast(
            series, len(first.future), transform=_transform(first), cores=1
        )
        for key, rows in outlook.forecasts.groupby("series"):
            made[key] = rows[NUMBERS].to_numpy().T
    return [made[case.key] for case in cases]


def last_year(cases: Sequence[Case]) -> list[FloatArray]:
    """The last year's values, repeated."""
    paths = (np.resize(case.past.to_numpy()[-case.season :], len(case.future)) for case in cases)
    return [_without_intervals(path) for path in paths]


def statsforecast(cases: Sequence[Case], name: str) -> list[FloatArray]:
    """One of that package's models with its defaults, in logs where ours is."""
    model_class = getattr(import_module("statsforecast.models"), name)
    made = []
    for case in cases:
        model = model_class(season_length=case.season)
        found = model.forecast(_modelled(case), len(case.future), level=[80, 95])
        rows = np.array([found[key] for key in ("mean", "lo-80", "hi-80", "lo-95", "hi-95")])
        made.append(_in_units(rows, case))
    return made


def chronos(cases: Sequence[Case], logs: bool) -> list[FloatArray]:
    """Chronos-2's own quantiles for each series alone. With `logs`, in logs where ours is.

    `macronets.Chronos` gives only medians, so this calls the library with its weights and context.
    """
    from chronos import Chronos2Pipeline

    from macronets.forecasting.chronos.weights import MODEL, folder_of

    pipeline = Chronos2Pipeline.from_pretrained(str(folder_of(MODEL)))
    cases = [case._replace(log=case.log and logs) for case in cases]
    # A batch is padded to its longest series, so like lengths go together.
    ordered = sorted(cases, key=lambda case: len(case.past))
    quantiles, _ = pipeline.predict_quantiles(
        [_modelled(case)[-macronets.Chronos.context :] for case in ordered],
        prediction_length=max(len(case.future) for case in cases),
        quantile_levels=[0.5, 0.1, 0.9, 0.025, 0.975],
        batch_size=_CHRONOS_BATCH,
    )
    made = {
        case.key: _in_units(np.asarray(found[0], dtype=float)[: len(case.future)].T, case)
        for case, found in zip(ordered, quantiles, strict=True)
    }
    return [made[case.key] for case in cases]


def chronos_as_panels(cases: Sequence[Case]) -> list[FloatArray]:
    """As `macronets.Chronos` on changes, with the series of one group and origin in one batch."""
    from macronets.forecasting.chronos.context import Context, paths

    model, made = macronets.Chronos(), {}
    for panel in _panels(cases):
        contexts = [Context.of(_modelled(case), None, model.context, True) for case in panel]
        found = paths(str(model.model), contexts, len(panel[0].future))
        for case, path in zip(panel, found, strict=True):
            made[case.key] = _without_intervals(_in_units(path, case))
    return [made[case.key] for case in cases]


METHODS: dict[str, Method] = {
    "macronets": alone,
    "macronets-panel": as_panels,
    "last-year": last_year,
    "AutoARIMA": partial(statsforecast, name="AutoARIMA"),
    "AutoETS": partial(statsforecast, name="AutoETS"),
    "AutoTheta": partial(statsforecast, name="AutoTheta"),
    "chronos": partial(chronos, logs=False),
    "chronos-logs": partial(chronos, logs=True),
    "chronos-panel": chronos_as_panels,
}


def _panels(cases: Sequence[Case]) -> list[list[Case]]:
    panels = defaultdict(list)
    for case in cases:
        panels[case.group, case.past.index[-1]].append(case)
    return list(panels.values())


def _transform(case: Case) -> str:
    return "log" if case.log else "auto"


def _modelled(case: Case) -> FloatArray:
    return np.array(np.log(case.past) if case.log else case.past)


def _in_units(values: FloatArray, case: Case) -> FloatArray:
    return np.exp(values) if case.log else values


def _without_intervals(path: FloatArray) -> FloatArray:
    return np.vstack([path, np.full((len(NUMBERS) - 1, len(path)), np.nan)])

"""Checks and set-up that many test files share."""

import dataclasses
import json

import numpy as np
import pandas as pd

from macronets.forecasting.backtest import backtest
from macronets.locations import workflow_root
from macronets.pipeline.config import load_config
from macronets.pipeline.jobs import stack
from macronets.pipeline.verdicts import published_values
from macronets.replication.plan import plan_of, resolve
from macronets.replication.results import Results
from macronets.seeds import derive_seed


def assert_no_look_ahead(forecaster, y, origin, horizons=(1,), exog=None):
    """The forecast ignores all that follows the origin, and does depend on what came before."""

    def forecasts(changed):
        noise = np.random.default_rng(0).uniform(1, 2, len(y)) * changed
        others = None if exog is None else exog.add(pd.Series(noise, y.index), axis=0)
        run = backtest(y + noise * y.std(), {"m": forecaster}, [origin], horizons, exog=others)
        return run["forecast"].to_numpy()

    later = np.arange(len(y)) > y.index.get_loc(origin)
    assert later.any()
    original = forecasts(np.zeros(len(y)))
    assert np.isfinite(original).all()
    np.testing.assert_array_equal(forecasts(later), original)
    assert (forecasts(~later) != original).any()


def numerical_jacobian(f, theta, step=1e-6):
    """Central differences, with a row for each parameter."""
    moves = step * np.eye(len(theta))
    return np.array([(np.copy(f(theta + h)) - f(theta - h)) / (2 * step) for h in moves])


published = published_values


def settings_of(paper, quick=True):
    return load_config(*([workflow_root() / "config/quick.yaml"] if quick else []))[paper]


def run_paper(paper, settings, data_dir=None):
    """A paper's jobs and tables in this process, as the workflow runs them."""
    from macronets.data.sources import find_series

    plan = plan_of(paper)
    jobs = plan.jobs(settings)
    names = {name for job in jobs for name in job.series}
    found = {name: find_series(name, data_dir=data_dir, offline=True).series for name in names}
    data = {name: series for name, series in found.items() if len(series)}
    parts = {name: [] for name in plan.frames}
    for job in jobs:
        if set(job.series) <= set(data):
            own = {name: data[name] for name in job.series}
            arguments = json.loads(json.dumps(dict(job.arguments)))
            returned = resolve(job.function)(own, derive_seed(1, paper), **arguments)
            for name, frame in returned.items():
                parts[name].append(frame)
    frames = {name: stack(some) if some else pd.DataFrame() for name, some in parts.items()}
    results = Results(settings, frames, data)
    tables = resolve(f"macronets.papers.{paper}.tables:tables")(results)
    return dataclasses.replace(results, tables={table.name: table for table in tables})

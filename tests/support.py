"""Checks and set-up that many test files share."""

import numpy as np
import pandas as pd

from macronets.forecasting.backtest import backtest
from macronets.locations import workflow_root
from macronets.pipeline.config import load_config
from macronets.replication.design import design_of
from macronets.replication.plan import plan_of
from macronets.replication.published import published_values
from macronets.replication.readings import Share
from macronets.replication.running import tabulate
from macronets.replication.settings import merged
from macronets.replication.tasks import run_task
from macronets.replication.variants import Study, Variant


def assert_no_look_ahead(forecaster, y, origin, horizons=(1,), exog=None):
    """The forecast ignores all that follows the origin, and does depend on what came before."""

    def forecasts(changed):
        noise = np.random.default_rng(0).uniform(1, 2, len(y)) * changed
        others = None if exog is None else exog.add(pd.Series(noise, y.index), axis=0)
        others = others if getattr(forecaster, "reads_exog", True) else None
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


def settings_of(paper, quick=True, **changes):
    """A study's typed settings, with `changes` laid over them at every depth."""
    config = load_config(*([workflow_root() / "config/quick.yaml"] if quick else []))
    section = merged(config.get(paper, {}), changes)
    if (design := design_of(paper)) and design.papers_list is None:
        section.pop(design.listed_under)  # a key of the config that `Settings` lacks
    return plan_of(paper).settings.checked(section, paper)


def run_paper(paper, settings, data_dir=None, jobs=("*",), seed=0):
    """The jobs that match `jobs`, and their tables, in this process as the workflow runs them."""
    from macronets.data.sources import find_series

    tasks = list(Study(paper, settings, 1).tasks(Variant((), Share(jobs=tuple(jobs)), 1), seed))
    names = {name for task in tasks for name in (*task.job.series, *task.job.optional)}
    found = {name: find_series(name, data_dir=data_dir, offline=True).series for name in names}
    data = {name: series for name, series in found.items() if len(series)}
    return tabulate(paper, settings, (run_task(task.order(), data) for task in tasks), data)

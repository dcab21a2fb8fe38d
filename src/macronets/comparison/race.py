"""The backtests of a comparison, cut into tasks whose results do not depend on who runs them."""

import warnings
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import pandas as pd
from rich.console import Console
from rich.progress import BarColumn, Progress, TaskProgressColumn, TimeElapsedColumn

from macronets.comparison.candidates import COMBINATION, Candidate, Lineup, name_of, running_name
from macronets.comparison.compiling import COMPILED_FAMILIES, notice_of_compiling
from macronets.comparison.design import Design
from macronets.comparison.fitted import Keeping
from macronets.comparison.supplied.forecasts import Supplied
from macronets.errors import InputError, Option
from macronets.forecasting.ensemble.forecasters import EnsembleOptions, PooledNetwork
from macronets.forecasting.protocol import Forecaster
from macronets.forecasting.rates import Rate
from macronets.models.linear import LeastSquares
from macronets.parallel import in_workers


class Race(NamedTuple):
    """One series' design, its models, the ensemble's options for it, and the rates to report.

    `supplied` forecasts are scored beside the models. With `keeps_fitted`, the forecasts from the
    end of the series come with their models.
    """

    design: Design
    models: Mapping[str, Candidate]
    options: EnsembleOptions
    rates: tuple[Rate, ...]
    supplied: Supplied | None = None
    filter_own: bool = False
    keeps_fitted: bool = False

    @property
    def entrants(self) -> dict[str, Candidate]:
        """The models, and then each set of supplied forecasts."""
        about = "Forecasts that were supplied"
        entry = Candidate(None, about, kind="other", is_filtered=self.filter_own, is_supplied=True)
        return {
            **self.models,
            **dict.fromkeys(self.supplied.models if self.supplied else (), entry),
        }

    def against(self, benchmark: str) -> "Race":
        """With the benchmark that the user named."""
        name = running_name(benchmark, self.entrants)
        if name not in self.entrants:
            raise InputError(
                f"the benchmark {name} has no forecasts of {self.design.name}: choose another ",
                Option("benchmark"),
            )
        named = self.design.benchmark._replace(name=name, is_named=True)
        return self._replace(design=replace(self.design, benchmark=named))


class _Task(NamedTuple):
    """Models of one family, over the origins between two specifications or at the series' end."""

    design: Design
    models: Mapping[str, Forecaster]
    origins: list[Any]


def race_for(
    design: Design, lineup: Lineup, options: EnsembleOptions, rates: tuple[Rate, ...]
) -> Race:
    """The lineup, without the pooled network if the first origin could not have had it."""
    models = dict(lineup.alone if design.exog is None else lineup.with_predictors)
    first, pool = design.origins[0], options["pool"]
    can_run = pool and (lineup.asks_for_pooled or pool.is_panel_at(first)) and pool.network(first)
    notes = list(design.notes)
    if not can_run and (name := name_of(PooledNetwork, models)):
        del models[name]
        if lineup.is_named:
            notes.append(f"{name} is left out: its panel holds too little by the first origin.")
    return Race(replace(design, notes=notes), models, options, rates, filter_own=lineup.filter_own)


def run_races(
    races: Sequence[Race], seed: int, cores: int | None, progress: bool
) -> dict[str, pd.DataFrame]:
    """Each series' models at its origins and at its last period, before any filter."""
    console = Console(stderr=True, highlight=False)
    ours = {name for race in races for name, model in race.models.items() if model.family}
    if notice := notice_of_compiling(ours, cores):
        console.print(notice, soft_wrap=True)
        LeastSquares().fit([[0.0], [1.0]], [0.0, 1.0])  # every family needs this kernel

    tasks = _in_order(_tasks_by_family(races))
    frames = defaultdict(list)
    columns = ("Backtest", BarColumn(), TaskProgressColumn(), TimeElapsedColumn())
    with (
        in_workers(_run, [(task, seed) for task in tasks], cores) as results,
        Progress(*columns, console=console, disable=not progress) as bar,
    ):
        counter = bar.add_task("", total=len(tasks))
        for task, frame in zip(tasks, results, strict=True):
            frames[task.design.name].append(frame)
            bar.advance(counter)
    return {name: pd.concat(parts, ignore_index=True) for name, parts in frames.items()}


def _tasks_by_family(races: Sequence[Race]) -> dict[str, list[_Task]]:
    """A series' short task, which forecasts from its end, comes before its others."""
    tasks: dict[str, list[_Task]] = defaultdict(list)
    for race in races:
        design = race.design
        origins, every = list(design.origins), design.respecify_every
        runs = [origins[start : start + every] for start in range(0, len(origins), every)]
        for family, models in _forecasters_by_family(race).items():
            last = {n: Keeping(m) for n, m in models.items()} if race.keeps_fitted else models
            tasks[family].append(_Task(design, last, [design.y.index[-1]]))
            tasks[family] += [_Task(design, models, run) for run in runs]
    return tasks


def _forecasters_by_family(race: Race) -> dict[str, dict[str, Forecaster]]:
    families: dict[str, dict[str, Forecaster]] = defaultdict(dict)
    for label, candidate in race.models.items():
        if label != COMBINATION:  # it is made from the others' forecasts
            families[candidate.family][label] = candidate.forecaster(race.design.form, race.options)
    return families


def _in_order(tasks: Mapping[str, list[_Task]]) -> list[_Task]:
    """First one task of each family, to compile it, from the slowest family down.

    The others follow as their kernels become ready, so that no two workers compile the same one.
    """
    compiled = [family for family in COMPILED_FAMILIES if family in tasks]
    plain = [family for family in tasks if family not in COMPILED_FAMILIES]
    first = [tasks[family][0] for family in (*compiled, *plain)]
    as_ready = [*plain, *compiled[1:], *compiled[:1]]
    return first + [task for family in as_ready for task in tasks[family][1:]]


def _run(task: _Task, seed: int) -> pd.DataFrame:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # what goes wrong shows as a failed or insane forecast
        return task.design.backtest(task.models, task.origins, seed)

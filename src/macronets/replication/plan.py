"""How a paper tells the workflow what to run. The Snakefile imports this, so it stays light."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from importlib import import_module
from typing import Any

PAPERS = ("chen_racine_swanson", "kuan_liu", "kock_terasvirta", "lgnn", "mcnelis_mcadam")

# A paper's section of the config.
Settings = Mapping[str, Any]


@dataclass(frozen=True)
class Job:
    """A share of an experiment that takes 5 to 60 seconds.

    Parameters
    ----------
    name
        Letters, digits, underscores and hyphens; unique in the paper.
    function
        "module:name" of ``f(data, seed, **arguments) -> dict[str, DataFrame]``. `data` maps each of
        `series` to its values. `seed` is the same for all of a paper's jobs. The job reruns when
        that module, or any that it imports, changes.
    series
        If one is unavailable, the function is not called and the job yields nothing.
    arguments
        The settings that the function needs, as plain JSON values. The job reruns when they change.
    seconds
        A rough cost on one core. Long jobs start first.
    """

    name: str
    function: str
    series: tuple[str, ...] = ()
    arguments: Mapping[str, Any] = field(default_factory=dict)
    seconds: float = 5.0


@dataclass(frozen=True)
class Plan:
    """A paper's jobs and outputs: the `PLAN` of its plan.py.

    The package also holds these, each a function of `macronets.replication.results.Results`:
    ``tables.tables``, ``figures.figures``, ``claims.claims``, ``grading.basis`` and
    ``robustness.findings``.

    Parameters
    ----------
    jobs, robustness_jobs
        The jobs for given settings. They raise ConfigError for settings that contradict each other.
    frames
        Names of the frames that the jobs return. Each is stacked into <paper>/<name>.parquet.
    tables, figures
        Table names, and figure names with their captions.
    headline_figure
        The one that results/reference keeps. It must show no series that we may not pass on.
    warm_up
        "module:name" of a function without arguments that calls each kernel once on a tiny input.
    departures
        Where this reproduction leaves the paper's text and why, a sentence or two each.
    """

    authors: str
    citation: str
    question: str
    jobs: Callable[[Settings], list[Job]]
    robustness_jobs: Callable[[Settings], list[Job]]
    frames: tuple[str, ...]
    tables: tuple[str, ...]
    figures: Mapping[str, str]
    headline_figure: str
    warm_up: str
    departures: tuple[str, ...]


def plan_of(paper: str) -> Plan:
    """The plan of one of `PAPERS`."""
    plan: Plan = resolve(f"macronets.papers.{paper}.plan:PLAN")
    return plan


def resolve(reference: str) -> Any:
    """The object that "module:name" stands for."""
    module, name = reference.split(":")
    return getattr(import_module(module), name)

"""How a study tells the workflow what to run. The Snakefile imports this, so it stays light."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from importlib import import_module
from importlib.util import find_spec
from typing import Any

from macronets.replication.settings import Section

PAPERS = ("chen_racine_swanson", "kuan_liu", "kock_terasvirta", "lgnn", "mcnelis_mcadam")
FURTHER_STUDIES = ("today",)  # our own, which only robustness runs


@dataclass(frozen=True)
class Job:
    """A share of an experiment that takes up to a minute.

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
        The settings that the function needs and no more, since a reading reruns the job when they
        change. Each arrives as the type that the function declares: a `Section` or plain values.
    seconds
        A rough cost on one core. Long jobs start first.
    random
        False if the function ignores its seed, so that one result serves every seed.
    optional
        Further series, which `data` holds where they are available.
    experiment
        The experiment that it is a share of, if that has several. They share a process for about
        a minute, which the workflow names after the experiment.
    """

    name: str
    function: str
    series: tuple[str, ...] = ()
    arguments: Mapping[str, Any] = field(default_factory=dict)
    seconds: float = 5.0
    random: bool = True
    optional: tuple[str, ...] = ()
    experiment: str = ""


@dataclass(frozen=True)
class Plan:
    """A study's jobs and outputs: the `PLAN` of its plan.py.

    Parameters
    ----------
    settings, jobs
        The type of the study's section of the config, and the jobs for given settings.
    frames
        Names of the frames that the jobs return. Each is stacked into <paper>/<name>.parquet.
    tables, figures
        Table names, and figure names with their captions.
    headline_figure
        The one that results/reference keeps. It must show no series that we may not pass on.
    warm_up
        "module:name" of a function without arguments that calls each kernel once on a tiny input.
        A study without kernels needs none.
    departures
        Where this reproduction leaves the paper's text and why, a sentence or two each.
    """

    authors: str
    citation: str
    question: str
    settings: type[Section]
    jobs: Callable[[Any], list[Job]]
    frames: tuple[str, ...]
    tables: tuple[str, ...]
    figures: Mapping[str, str]
    headline_figure: str
    departures: tuple[str, ...]
    warm_up: str = ""


def package_of(study: str) -> str:
    """The study's folder: one of ours, or else an importable package of that name."""
    ours = f"macronets.papers.{study}"
    return ours if find_spec(ours) else study


def is_study(name: str) -> bool:
    """Whether there is such a folder, with a plan in it."""
    spec = find_spec(package_of(name)) if name.isidentifier() else None
    return bool(spec and spec.submodule_search_locations and find_spec(f"{spec.name}.plan"))


def part_of(study: str, reference: str) -> Any:
    """The object that "file:name" stands for in a study's folder."""
    return resolve(f"{package_of(study)}.{reference}")


def plan_of(study: str) -> Plan:
    """The plan of a study."""
    plan: Plan = part_of(study, "plan:PLAN")
    return plan


def resolve(reference: str) -> Any:
    """The object that "module:name" stands for."""
    module, name = reference.split(":")
    return getattr(import_module(module), name)

"""From declared readings to the jobs that each one needs. This too stays light."""

import json
import math
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from fnmatch import fnmatchcase
from functools import cached_property
from itertools import product
from typing import Any, NamedTuple

from pydantic_core import to_jsonable_python

from macronets.errors import ConfigError
from macronets.replication.application import AS_PUBLISHED, Application
from macronets.replication.design import plan_for
from macronets.replication.plan import Job, part_of, plan_of
from macronets.replication.readings import Control, OpenPoint, Reading, Readings, Share
from macronets.replication.settings import Section, differences, merged
from macronets.seeds import derive_seed, digest

AFTER_RESULTS = "†"
WHOLE = Share()
_BUNDLE_SECONDS = 45.0
_EXPERIMENT_SECONDS = 60.0


def marked(reading: Reading | Control) -> str:
    """Its name, with the mark if it was found after seeing results."""
    return reading.name + AFTER_RESULTS if reading.after_results else reading.name


def titled(reading: Reading) -> str:
    """The same with its title, if it has one."""
    return (reading.title or reading.name) + (AFTER_RESULTS if reading.after_results else "")


@dataclass(frozen=True)
class Variant:
    """One choice of readings on one share. `choices` holds those that are not the main ones.

    With a `control` it is the main reading on a placebo or a planted effect. A seed is then a run.
    """

    choices: tuple[tuple[OpenPoint, Reading], ...]
    share: Share
    seeds: int
    control: Control | None = None

    @property
    def is_main(self) -> bool:
        """Whether it is the main reading on the real data, in full or on a share."""
        return not self.choices and self.control is None

    @property
    def label(self) -> str:
        """By the names of its points and readings, as robustness.csv has it."""
        if self.control:
            return f"{self.control.kind}: {marked(self.control)}"
        named = (f"{point.name}: {marked(reading)}" for point, reading in self.choices)
        return "; ".join(named).replace("_", " ") or "main reading"

    @property
    def title(self) -> str:
        """The same by their titles, for pages and figures."""
        if not self.choices:
            return self.label
        return "; ".join(f"{point.in_words}: {titled(reading)}" for point, reading in self.choices)

    @cached_property
    def name(self) -> str:
        """Unique in the study, and fit for a file."""
        chosen = [(point.name, reading.name) for point, reading in self.choices]
        if self.control:
            chosen.append((self.control.kind, self.control.name))
        words = re.sub(r"[^a-z0-9]+", "_", self.label.lower())[:40].strip("_")
        return f"{words}-{digest([chosen, repr(self.share)])[:6]}"

    @property
    def probe(self) -> bool:
        """Whether it only shows what a result rests on."""
        return self.changes("sample") or any(r.ground == "probe" for _, r in self.choices)

    @property
    def after_results(self) -> bool:
        """Whether its control or any of its readings was chosen after seeing results."""
        chosen = [self.control] if self.control else [reading for _, reading in self.choices]
        return any(choice.after_results for choice in chosen)

    def changes(self, what: str) -> bool:
        """Whether any of its readings changes the "method", the "data" or the "sample"."""
        return any(point.changes == what for point, _ in self.choices)


class Task(NamedTuple):
    """A job under one seed. Two with the same `key` give the same result."""

    job: Job
    seed: int
    key: str

    def order(self) -> dict[str, Any]:
        """What `run_task` needs, as plain values."""
        return {**_call(self.job), "seed": self.seed}


def _plain(value: Any) -> Any:
    # Before 2.14, pydantic's function fails on a section whose class it has not yet had to build.
    is_section = isinstance(value, Section)
    return value.model_dump(mode="json") if is_section else to_jsonable_python(value)


def _call(job: Job) -> dict[str, Any]:
    return {
        "function": job.function,
        "arguments": json.loads(json.dumps(dict(job.arguments), default=_plain)),
        "series": list(job.series),
        "optional": list(job.optional),
    }


def _bundled(tasks: Iterable[Task]) -> list[list[Task]]:
    """Runs of tasks that are worth a process, which takes two seconds to start."""
    bundles: list[list[Task]] = []
    for task in tasks:
        if not bundles or sum(t.job.seconds for t in (*bundles[-1], task)) > _BUNDLE_SECONDS:
            bundles.append([])
        bundles[-1].append(task)
    return bundles


def _shared_out(experiment: str, tasks: list[Task]) -> dict[str, list[Task]]:
    """The experiment as one job, or as numbered jobs of like size if it takes over a minute."""
    seconds = sum(task.job.seconds for task in tasks)
    count = min(math.ceil(seconds / _EXPERIMENT_SECONDS), len(tasks))
    if count <= 1:
        return {experiment: tasks}
    return {f"{experiment}_{number + 1}": tasks[number::count] for number in range(count)}


class Study:
    """A study under given settings and master seed: its jobs, its variants and their reruns."""

    def __init__(
        self, name: str, settings: Section, seed: int, application: Application = AS_PUBLISHED
    ) -> None:
        self.name = name
        self.settings = settings
        self.application = application
        self.plan = plan_for(name, settings, application)
        self._master_seed = seed
        self._seed = derive_seed(seed, name)
        self._jobs: dict[tuple[str, bool], list[tuple[Job, str]]] = {}

    def dumps(self) -> str:
        """The study as text, for a step in another process."""
        settings = self.settings.model_dump(mode="json")
        application = self.application.model_dump(mode="json", exclude_defaults=True)
        return json.dumps([self.name, settings, self._master_seed, application])

    @classmethod
    def loads(cls, text: str) -> "Study":
        """The study of `dumps`."""
        name, settings, seed, application = json.loads(text)
        typed = plan_of(name).settings.checked(settings, name)
        return cls(name, typed, seed, Application.checked(application))

    @property
    def is_graded(self) -> bool:
        """Whether it is set beside the paper. If not, it has no claims and no other readings."""
        return self.application.is_graded

    @cached_property
    def readings(self) -> Readings:
        """As declared, but for a main reading that the config overrules."""
        declared: Readings = part_of(self.name, "readings:readings")(self.settings)
        configured = self.settings.model_dump(mode="json")

        def in_force(point: OpenPoint) -> OpenPoint:
            def taken(reading: Reading) -> bool:
                return merged(configured, to_jsonable_python(reading.settings)) == configured

            if taken(point.main):
                return point
            own = Reading("as configured", "ours", "This run's config sets it.")
            main = next(filter(taken, point.others), own)
            others = [reading for reading in (point.main, *point.others) if reading is not main]
            return replace(point, main=main, others=others, overruled=True)

        return replace(declared, points=[in_force(point) for point in declared.points])

    @cached_property
    def main(self) -> Variant:
        """The run that the tables show."""
        return Variant((), WHOLE, 1)

    @cached_property
    def variants(self) -> list[Variant]:
        """The main reading in full and on each share, the other readings, and the controls."""
        if not self.is_graded:
            return [self.main]
        readings = self.readings
        others = []
        for group in readings.groups:
            options = ([None, *((p, reading) for reading in p.others)] for p in group)
            for combination in list(product(*options))[1:]:
                choices = tuple(filter(None, combination))
                seeds = min((r.seeds for _, r in choices if r.seeds), default=readings.other_seeds)
                others.append(Variant(choices, group[0].share, seeds))
        mains = [self.main, Variant((), readings.share, readings.seeds)]
        for other in others:
            # A later sample is not set beside the main reading.
            seeds = 1 if other.share == WHOLE or other.changes("sample") else readings.other_seeds
            mains.append(Variant((), other.share, min(seeds, other.seeds)))
        most = {main.name: max(m.seeds for m in mains if m.name == main.name) for main in mains}
        distinct = {main.name: replace(main, seeds=most[main.name]) for main in mains}
        controls = [Variant((), c.share, c.runs, c) for c in readings.controls if c.runs]
        return [*distinct.values(), *others, *controls]

    def settings_of(self, variant: Variant) -> Section:
        """The settings with the changes of the share and the readings."""
        changes = variant.share.settings
        for _, reading in variant.choices:
            changes = merged(changes, reading.settings)
        if variant.control:
            changes = merged(changes, variant.control.settings)
        try:
            return self.settings.changed(changes, self.name)
        except ConfigError as error:
            raise ConfigError(f"{error}, under {variant.label}") from None

    def differences(self, variant: Variant) -> list[str]:
        """Every setting in which a variant differs from the main reading on the same share."""
        main = self.settings_of(Variant((), variant.share, 1))
        own = self.settings_of(variant)
        return differences(main.model_dump(mode="json"), own.model_dump(mode="json"))

    def tasks(self, variant: Variant, number: int = 0) -> Iterator[Task]:
        """The variant's jobs under its seed of this number. Zero is the run's own."""
        if (variant.name, variant is self.main) not in self._jobs:
            # A user's models run beside the tables alone, and under no other reading or seed.
            plan = self.plan if variant is self.main else plan_of(self.name)
            jobs = plan.jobs(self.settings_of(variant))
            names = [job.name for job in jobs]
            if repeated := [name for name in names if names.count(name) > 1]:
                raise ConfigError(f"job {repeated[0]} is named twice: is a setting repeated?")
            kept = (j for j in jobs if any(fnmatchcase(j.name, p) for p in variant.share.jobs))
            self._jobs[variant.name, variant is self.main] = [
                (job, digest(_call(job))) for job in kept
            ]
        if variant.control and not variant.control.settings:
            number = 0  # each of its runs alters the run's own forecasts
        seed = derive_seed(self._seed, "replicate", number) if number else self._seed
        for job, call in self._jobs[variant.name, variant is self.main]:
            own = seed if job.random else self._seed
            yield Task(job, own, f"{call}-{own}")

    def seed_of(self, control: Control, number: int) -> int:
        """The seed with which one run of a control alters the frames."""
        return derive_seed(self._seed, control.kind, control.name, number)

    @cached_property
    def jobs(self) -> Mapping[str, list[Task]]:
        """The tasks of the main run, by the workflow's job. Each job holds one experiment."""
        experiments: dict[str, list[Task]] = defaultdict(list)
        for task in self.tasks(self.main):
            experiments[task.job.experiment or task.job.name].append(task)
        jobs: dict[str, list[Task]] = {}
        for experiment, tasks in experiments.items():
            for name, own in _shared_out(experiment, tasks).items():
                if name in jobs:
                    raise ConfigError(f"two experiments of {self.name} have a job named {name}")
                jobs[name] = own
        return jobs

    @cached_property
    def reruns(self) -> Mapping[str, list[Task]]:
        """Each task that only robustness needs, once, in bundles."""
        done = {task.key for task in self.tasks(self.main)}
        bundles = {}
        for variant in self.variants:
            tasks = (t for n in range(variant.seeds) for t in self.tasks(variant, n))
            new = {task.key: task for task in tasks if task.key not in done}
            done.update(new)
            for own in _bundled(new.values()):
                bundles[f"{variant.name[:-7]}-{digest([t.key for t in own])[:8]}"] = own
        return bundles

    def series(self, robustness: bool = False) -> list[str]:
        """The series of the main run, or of all variants."""
        variants = [self.main, *self.variants] if robustness else [self.main]
        jobs = (task.job for variant in variants for task in self.tasks(variant))
        return sorted({name for job in jobs for name in (*job.series, *job.optional)})

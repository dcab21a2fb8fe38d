"""What the rules ask as Snakemake builds its graph. The Snakefile imports this: keep it light."""

import os
from collections.abc import Collection, Mapping
from functools import cached_property
from pathlib import Path
from typing import Any

from platformdirs import user_cache_path

from macronets.files import can_write
from macronets.pipeline.fetch import DataPlan
from macronets.pipeline.freshness import marker, why_outdated
from macronets.pipeline.invocation import Invocation, deletes_outputs, forces_data
from macronets.pipeline.lock import lock
from macronets.pipeline.ownership import Owner
from macronets.pipeline.records import Records
from macronets.pipeline.schedule import Schedule, Step
from macronets.pipeline.usable import require_usable
from macronets.replication.plan import FURTHER_STUDIES, PAPERS


class Planner:
    """One start of Snakemake: its config, its targets, and the results that are already there.

    Snakemake tells its targets only after it has read the rules. So all but `studies` and
    `series_to_write` are for input functions, params functions and hooks.
    """

    def __init__(self, config: Mapping[str, Any], workflow: Any) -> None:
        self.schedule = Schedule(config)
        if self.schedule.options.offline:  # for the jobs, which might download a model's weights
            os.environ["MACRONETS_OFFLINE"] = "1"
        # Each has its rules whatever the config, so that a rule's name always means the same.
        self.studies = list(dict.fromkeys([*PAPERS, *FURTHER_STUDIES, *self.schedule.studies]))
        self._workflow = workflow
        # A cluster's node starts Snakemake again for its one job, and has nothing to decide.
        self._decides = bool(workflow.is_main_process)
        self._records = Records(self.schedule.files.folder)
        self._judged: dict[str, bool] = {}
        self._planned: dict[str, Step] = {}
        if self._decides:
            require_usable(self.schedule)
        if deletes_outputs():  # which runs no hook, and so never comes to `start`
            paths = [*self.schedule.all_files(robustness=True), *self.schedule.article_files()]
            Owner(self.schedule.files.folder).check(paths)

    @cached_property
    def invocation(self) -> Invocation:
        return Invocation(self._workflow)

    @cached_property
    def wants_robustness(self) -> bool:
        return self._decides and self.invocation.asks_for_robustness(self.schedule.files.robustness)

    @cached_property
    def _data(self) -> DataPlan:
        return DataPlan(self.schedule.data_request, self._records, forces_data())

    def series_to_write(self) -> list[str]:
        """The outputs of the rule `data`: every series, or those that have changed since."""
        is_due = self._decides and self._data.reason
        names = self._data.due if is_due else self.schedule.data_request.names
        return self.schedule.files.series(names)

    @cached_property
    def _has_results(self) -> bool:
        return self._records.folder.exists() or (self._records.results / "data").exists()

    def _markers(self, reason: str) -> list[str]:
        return [marker(reason)] if reason and self._has_results else []

    def _why_outdated(self, step: Step) -> str:
        order = step.order if self.invocation.compares_settings else None
        return why_outdated(self._records, self._records.read(step.name), order)

    def outdated(self, step: Step) -> list[str]:
        """An input that makes Snakemake rerun the step, if its record shows that it must."""
        if not self._decides:
            return []
        self._planned[step.name] = step
        return self._markers(self._why_outdated(step))

    def data_outdated(self) -> list[str]:
        """The same for the data step."""
        return self._markers(self._data.reason) if self._decides else []

    def is_current(self, step: Step) -> bool:
        """Whether the step's result stands."""
        return not self._why_outdated(step)

    def _has_standings(self, study: str) -> bool:
        """Whether an earlier run of robustness still holds for the study."""
        schedule = self.schedule
        if not Path(schedule.files.standings(study)).exists():
            return False
        steps = [schedule.standings(study)]
        if study not in schedule.papers:  # no rule of this run would bring these up to date
            steps += [schedule.tables(study), schedule.figures(study)]
        due = self._data.due if self._decides else []
        series = schedule.study(study).series(robustness=True)
        return set(series).isdisjoint(due) and all(map(self.is_current, steps))

    def _judged_among(self, studies: Collection[str]) -> list[str]:
        """Those whose standings this run can show. The answer holds for the whole run."""
        for name in studies:
            if name not in self._judged:
                is_graded = name in self.schedule.graded
                self._judged[name] = is_graded and (
                    self.wants_robustness or self._has_standings(name)
                )
        return [name for name in studies if self._judged[name]]

    def paper(self, study: str) -> Step:
        """The last step of a study. It and the next three show standings where there are any."""
        return self.schedule.paper(study, self._judged_among([study]))

    def verdicts(self) -> Step:
        return self.schedule.verdicts(self._judged_among(self.schedule.studies))

    def page(self) -> Step:
        return self.schedule.page(self._judged_among(self.schedule.studies))

    def article(self) -> Step:
        return self.schedule.article(self._judged_among(self.schedule.studies))

    def warnings(self) -> list[str]:
        """What the user should know before the first job."""
        warnings = list(self.schedule.warnings)
        ungraded = [name for name in self.schedule.studies if name not in self.schedule.graded]
        if ungraded and self.wants_robustness:
            warnings.append(
                "robustness judges a paper's claims on its own sample, so it passes over "
                + ", ".join(ungraded)
            )
        return warnings

    def start(self) -> None:
        """Take the results folder, unless that would cost another run or a user's file."""
        schedule = self.schedule
        invocation = self.invocation
        named = invocation.studies_named(schedule.studies)
        paths = schedule.files_of(named, robustness=False)
        if not invocation.stays_within(named):
            paths += schedule.all_files(self.wants_robustness or invocation.asks_for_files())
        if invocation.asks_for("article") or invocation.asks_for_path(schedule.files.article):
            paths += schedule.article_files()
        owner = Owner(schedule.files.folder)
        owner.check(paths)
        lock(schedule.files.folder)
        owner.take_over()
        _keep_caches_here()
        if invocation.touches:
            for step in self._planned.values():
                self._records.accept(step.name, step.order)


def _keep_caches_here() -> None:
    """Without a cache folder to write to, every job would compile the kernels for itself."""
    if can_write(user_cache_path("macronets")):
        return
    here = Path(".snakemake/cache").absolute()
    os.environ.setdefault("NUMBA_CACHE_DIR", str(here / "kernels"))
    os.environ.setdefault("MPLCONFIGDIR", str(here / "matplotlib"))

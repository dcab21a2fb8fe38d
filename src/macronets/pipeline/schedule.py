"""The steps of a run under one config. The Snakefile imports this, so it stays light."""

import json
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from importlib.util import find_spec
from pathlib import Path
from typing import Any, NamedTuple

from macronets.data.places import is_offline, require_apart
from macronets.errors import ConfigError
from macronets.exhibits.writers import QUICK_NOTE
from macronets.fingerprint import fingerprint, syntax
from macronets.locations import workflow_root
from macronets.pipeline.applying import own_models
from macronets.pipeline.config import configured
from macronets.pipeline.fetch import Request
from macronets.pipeline.layout import Layout
from macronets.pipeline.records import checksum
from macronets.replication.application import AS_PUBLISHED
from macronets.replication.design import exhibits_module
from macronets.replication.plan import Plan, package_of, plan_of
from macronets.replication.published import published_files
from macronets.replication.settings import merged
from macronets.replication.variants import Study, Task
from macronets.reporting.typesetting import missing_programs
from macronets.reporting.wording import settled_afterwards
from macronets.seeds import digest

# The files of a study that turn its frames into verdicts.
_JUDGING = ("readings", "tables", "claims", "grading")
# What a page takes from the reference run.
_OF_THE_REFERENCE = ("claims.csv", "findings.csv", "settings.json")


class Step(NamedTuple):
    """One job of the workflow.

    Attributes
    ----------
    name
        That of its log and its record, such as "lgnn/tables".
    order
        All that its result depends on but its input files, as JSON: the settings that its script
        reads, and a hash of the code that it runs.
    """

    name: str
    order: str


def _step(name: str, script: str, modules: Iterable[str], **settings: Any) -> Step:
    text = (workflow_root() / f"scripts/{script}.py").read_text(encoding="utf-8")
    code = digest([syntax(text), fingerprint(*sorted(modules))])
    return Step(name, json.dumps({**settings, "code": code}))


def _modules(study: str, *names: str) -> list[str]:
    return [f"{package_of(study)}.{name}" for name in ("plan", *names)]


def _finding_modules(study: str) -> list[str]:
    """The study's findings.py, which it need not have."""
    module = f"{package_of(study)}.findings"
    return [module] if find_spec(module) else []


def _job_modules(tasks: Iterable[Task]) -> set[str]:
    return {"macronets.pipeline.jobs", *(task.job.function.split(":")[0] for task in tasks)}


class Schedule:
    """The studies of one run, the order of each of its steps, and the files that it may write."""

    def __init__(self, config: Mapping[str, Any]) -> None:
        self.options, self._resolved, self._own_files = configured(config)
        self.files = Layout(self.options.results_dir, self.plan)
        self.papers = self.options.papers
        self.studies = {
            name: Study(name, resolved.settings, self.options.seed, resolved.application)
            for name, resolved in self._resolved.items()
        }
        # Those that are set beside their papers, which alone have claims for robustness to judge.
        self.graded = [name for name, study in self.studies.items() if study.is_graded]
        self.warnings = [text for study in self._resolved.values() for text in study.warnings]
        self.data_dir, self.cache_dir = (
            str(Path(folder).expanduser().absolute()) if folder else None
            for folder in (self.options.data_dir, self.options.cache_dir)
        )
        if self.data_dir:
            require_apart(self.data_dir, Path(self.files.provenance).parent)

    def study(self, name: str) -> Study:
        """A study of this run."""
        if name not in self.studies:
            raise ConfigError(f"config key papers leaves out {name}")
        return self.studies[name]

    def plan(self, name: str) -> Plan:
        """The plan of any study, in this run or not."""
        return self.studies[name].plan if name in self.studies else plan_of(name)

    @property
    def anchored(self) -> dict[str, Any]:
        """The parts of the config that may name files, with their full paths."""
        config: dict[str, Any] = {"data_dir": self.data_dir, "cache_dir": self.cache_dir}
        for key in ("models", "selectors"):
            own = own_models(key, getattr(self.options, key))
            config[key] = {model.name: model.reference for model in own}
        return config | {n: study.as_given for n, study in self._resolved.items() if study.as_given}

    def resolved_config(self, only: str | None = None) -> dict[str, Any]:
        """Every setting of the run, or those of a run of one study."""
        config = self.options.model_dump(mode="json")
        config |= {key: value for key, value in self.anchored.items() if key in config}
        config["offline"] = self.data_request.offline  # which the environment can set, too
        if only:
            config |= {"papers": [only], "further_studies": []}
            if not self.study(only).application.selectors:
                config["selectors"] = {}
        for name in [only] if only else self.studies:
            settings = self.study(name).settings.model_dump(mode="json")
            config[name] = merged(settings, self._resolved[name].as_given)
        return config

    @cached_property
    def data_request(self) -> Request:
        """What the data step is asked for."""
        names = sorted({n for study in self.studies.values() for n in study.series(True)})
        jobs = (t.job for study in map(self.study, self.papers) for t in study.tasks(study.main))
        # A job without series of its own leaves out each one that it lacks.
        needed = {name for job in jobs for name in job.series or job.optional}
        return Request(
            names=names,
            optional=[name for name in names if name not in needed],
            data_dir=self.data_dir,
            cache_dir=self.cache_dir,
            offline=self.options.offline or is_offline(),
            require_all=self.options.require_all_data,
            files={name: file for name, file in self._own_files.items() if name in names},
            strangers={
                name: label
                for study in self.studies.values()
                for name, label in study.application.strangers.items()
            },
        )

    def tasks(self, study: str, job: str) -> list[Task]:
        """What a job of the main run or of robustness computes."""
        found = self.study(study).jobs.get(job) or self.study(study).reruns.get(job)
        if not found:
            known = ", ".join(self.study(study).jobs)
            raise ConfigError(f"{study} has no job {job} under these settings: it has {known}")
        return found

    def job_series(self, study: str, job: str) -> list[str]:
        """The files of the series that a job reads."""
        shares = [task.job for task in self.tasks(study, job)]
        names = {name for share in shares for name in (*share.series, *share.optional)}
        return self.files.series(sorted(names))

    def job_seconds(self, study: str, job: str) -> int:
        return round(sum(task.job.seconds for task in self.tasks(study, job)))

    def compile(self, study: str) -> Step:
        function = self.study(study).plan.warm_up
        modules = function.split(":")[:-1]
        return _step(f"{study}/compile", "compile", modules, function=function)

    def job(self, study: str, job: str) -> Step:
        tasks = self.tasks(study, job)
        folder = "jobs" if job in self.study(study).jobs else "robustness"
        orders = {task.key: task.order() for task in tasks}
        return _step(f"{study}/{folder}/{job}", "job", _job_modules(tasks), tasks=orders)

    def tables(self, study: str) -> Step:
        modules = ["macronets.pipeline.tables", *self._exhibit_modules(study, "tables")]
        settings = {"study": self.study(study).dumps(), "notes": self._notes(study)}
        return _step(
            f"{study}/tables", "tables", modules, **settings, made_from=_published([study])
        )

    def _exhibit_modules(self, study: str, *names: str) -> list[str]:
        application = self.study(study).application
        modules = _modules(study, *(exhibits_module(name, application) for name in names))
        return modules if application == AS_PUBLISHED else modules + _modules(study, "applied.plan")

    def _notes(self, study: str) -> list[str]:
        """What each of a study's tables must say."""
        notes = [QUICK_NOTE] if self.options.quick else []
        if study in self.graded and (hindsight := settled_afterwards(self.study(study).readings)):
            notes.append(hindsight)
        return notes

    def figures(self, study: str) -> Step:
        modules = ["macronets.pipeline.figures", *self._exhibit_modules(study, "figures")]
        settings = {"study": self.study(study).dumps(), "quick": self.options.quick}
        return _step(
            f"{study}/figures", "figures", modules, **settings, made_from=_published([study])
        )

    def _judging(self, study: str, step: str, /, *further: str, **settings: Any) -> Step:
        """A step that is outdated whenever any job behind it is, under any reading."""
        made = self.study(study)
        tasks = (task for variant in made.variants for task in made.tasks(variant))
        modules = [f"macronets.pipeline.{step}", *_modules(study, *_JUDGING), *_job_modules(tasks)]
        modules += further
        return _step(f"{study}/{step}", step, modules, published=_published([study]), **settings)

    def outcomes(self, study: str) -> Step:
        return self._judging(study, "outcomes", study=self.study(study).dumps())

    def standings(self, study: str) -> Step:
        setup = self._setup([study], [])
        return self._judging(study, "standings", *_finding_modules(study), setup=setup)

    def _setup(self, studies: Sequence[str], judged: Sequence[str]) -> dict[str, Any]:
        """The fields of a `Setup`."""
        setup = self.options.model_dump(include={"seed", "quick", "scorecard", "standing"})
        setup["studies"] = [self.study(name).dumps() for name in studies]
        setup["judged"] = [name for name in studies if name in judged]
        return setup

    def paper(self, study: str, judged: Sequence[str]) -> Step:
        """`judged` are the studies whose standings the run can show."""
        modules = [
            "macronets.pipeline.paper",
            *_modules(study, *_JUDGING),
            *_finding_modules(study),
        ]
        if self.study(study).application != AS_PUBLISHED:
            modules += _modules(study, "applied.findings")
        settings = {"setup": self._setup([study], judged), "config": self.resolved_config(study)}
        made_from = [_templates(), _published([study]), self._code(study)]
        return _step(f"{study}/page", "paper", modules, **settings, made_from=made_from)

    def shown(self, judged: Sequence[str]) -> list[str]:
        """The studies of the report: the papers, and those further ones that have standings."""
        return [name for name in self.studies if name in self.papers or name in judged]

    def _closing(self, step: str, module: str, judged: Sequence[str], **settings: Any) -> Step:
        setup = self._setup(self.shown(judged), judged)
        standings = digest([self.standings(name).order for name in setup["judged"]])
        return _step(step, step, [module], setup=setup, standings=standings, **settings)

    def verdicts(self, judged: Sequence[str]) -> Step:
        return self._closing("verdicts", "macronets.pipeline.verdicts", judged)

    def page(self, judged: Sequence[str]) -> Step:
        return self._closing("page", "macronets.reporting.report", judged, made_from=_templates())

    def article(self, judged: Sequence[str]) -> Step:
        """It is outdated once LaTeX is installed, since it can then write the PDF."""
        settings = {"made_from": _templates(), "has_latex": not missing_programs()}
        return self._closing("article", "macronets.reporting.article", judged, **settings)

    def robustness(self) -> Step:
        return self._closing("robustness", "macronets.pipeline.standings", self.graded)

    def reference(self) -> Step:
        return self._closing("reference", "macronets.reporting.reference", self.graded)

    def _code(self, study: str) -> str:
        """A hash of the code behind a study's tables and figures, whose commit run.yaml names."""
        jobs = _job_modules(self.study(study).tasks(self.study(study).main))
        exhibits = self._exhibit_modules(study, "tables", "figures")
        return fingerprint(*sorted(jobs), *exhibits, *_modules(study, *_JUDGING))

    def run_yaml(self) -> Step:
        code = [self._code(study) for study in self.studies]
        modules = ["macronets.pipeline.run_yaml"]
        return _step("run_yaml", "run_yaml", modules, config=self.resolved_config(), made_from=code)

    def files_of(self, studies: Iterable[str], robustness: bool) -> list[str]:
        """All that a run of these studies may write, but for the files that span them all."""
        files = self.files
        paths = [files.provenance, files.run_yaml, *files.series(self.data_request.names)]
        steps = ["data", "run_yaml"]
        for name in studies:
            study = self.study(name)
            paths += [files.compiled(name), *files.jobs(study)]
            paths += [*files.tables(name), *files.figures(name), *files.page(name)]
            own = ["compile", "tables", "figures", "page", *(f"jobs/{job}" for job in study.jobs)]
            if robustness and study.is_graded:
                paths += [*files.reruns(study), files.outcomes(name)]
                paths += [files.standings(name), files.readings(name)]
                own += ["outcomes", "standings", *(f"robustness/{job}" for job in study.reruns)]
            steps += [f"{name}/{step}" for step in own]
        return [*paths, *files.traces(steps)]

    def all_files(self, robustness: bool) -> list[str]:
        """All that the rule `all`, or the rule `robustness`, may write."""
        files = self.files
        paths = self.files_of(self.studies if robustness else self.papers, robustness)
        paths += [*files.verdicts, files.report, *files.traces(["verdicts", "page"])]
        if robustness:
            paths += [*files.robustness, *files.traces(["robustness", "reference"])]
        return paths

    def article_files(self) -> list[str]:
        """What the rule `article` writes beyond those."""
        return [self.files.article, *self.files.traces(["article"])]


def _published(studies: Iterable[str]) -> list[str]:
    return [checksum(path) for study in studies for path in published_files(study)]


def _templates() -> str:
    """A hash of what the pages take from files other than code."""
    package = Path(__file__).parents[1]
    paths = [*package.glob("reporting/templates/*"), *package.glob("exhibits/templates/*")]
    paths += [workflow_root() / "results/reference" / name for name in _OF_THE_REFERENCE]
    return digest([checksum(path) for path in sorted(paths)])

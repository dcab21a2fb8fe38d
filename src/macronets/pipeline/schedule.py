"""What the Snakefile needs to lay out the jobs. It is read at every start, so it stays light."""

import json
from collections.abc import Iterable, Mapping
from functools import cached_property
from pathlib import Path
from typing import Any

from macronets.errors import ConfigError
from macronets.exhibits.writers import QUICK_NOTE
from macronets.fingerprint import fingerprint
from macronets.pipeline.config import checked
from macronets.pipeline.freshness import change_token
from macronets.replication.plan import package_of
from macronets.replication.published import published_files
from macronets.replication.variants import Study, Task
from macronets.seeds import digest

# The files of a study that turn its frames into verdicts.
JUDGING = ("readings", "tables", "claims", "grading")
_FORMATS = {"tables": ("csv", "md", "tex"), "figures": ("png", "pdf")}


class Schedule:
    """The jobs and files of one run. Settings go to the scripts as JSON, which Snakemake tracks."""

    def __init__(self, config: Mapping[str, Any]) -> None:
        self.options, sections = checked(config)
        self.results = str(Path(self.options.results_dir).expanduser())
        self.papers = self.options.papers
        self.studies = {n: Study(n, section, self.options.seed) for n, section in sections.items()}
        self.data_dir, self.cache_dir = (
            str(Path(folder).expanduser()) if folder else None
            for folder in (self.options.data_dir, self.options.cache_dir)
        )
        if self.data_dir and not Path(self.data_dir).is_dir():
            raise ConfigError(f"config key data_dir: there is no folder {self.data_dir}")

    def study(self, name: str) -> Study:
        """A study of this run."""
        if name not in self.studies:
            raise ConfigError(f"config key papers leaves out {name}")
        return self.studies[name]

    def series_of(self, studies: Iterable[str], robustness: bool = False) -> list[str]:
        return sorted({name for study in studies for name in self.study(study).series(robustness)})

    def series_files(self, names: Iterable[str]) -> list[str]:
        return [f"{self.results}/data/{name}.csv" for name in names]

    def job_files(self, study: str) -> list[str]:
        return [f"{self.results}/{study}/jobs/{name}.zip" for name in self.study(study).jobs]

    def rerun_files(self, study: str) -> list[str]:
        folder = f"{self.results}/{study}/robustness"
        return [f"{folder}/{name}.zip" for name in self.study(study).reruns]

    def _tasks(self, study: str, name: str) -> list[Task]:
        return self.study(study).jobs.get(name) or self.study(study).reruns[name]

    def job_series(self, study: str, name: str) -> list[str]:
        jobs = [task.job for task in self._tasks(study, name)]
        return self.series_files(sorted({n for job in jobs for n in (*job.series, *job.optional)}))

    def job_seconds(self, study: str, name: str) -> int:
        return round(sum(task.job.seconds for task in self._tasks(study, name)))

    def frame_files(self, study: str) -> list[str]:
        return [f"{self.results}/{study}/{name}.parquet" for name in self.study(study).plan.frames]

    def exhibit_files(self, study: str, kind: str) -> list[str]:
        """A study's "tables" or "figures" in every format."""
        plan = self.study(study).plan
        stems = [f"table_{name}" for name in plan.tables] if kind == "tables" else plan.figures
        folder = f"{self.results}/{study}/{kind}"
        return [f"{folder}/{stem}.{suffix}" for stem in stems for suffix in _FORMATS[kind]]

    def shown_files(self, study: str) -> list[str]:
        exhibits = (file for kind in _FORMATS for file in self.exhibit_files(study, kind))
        return [*exhibits, f"{self.results}/{study}/values.csv"]

    def published_files(self, studies: Iterable[str]) -> list[Path]:
        return [path for study in studies for path in published_files(study)]

    def order(self, study: str, name: str) -> str:
        """All but the data that a job's result depends on."""
        tasks = self._tasks(study, name)
        modules = sorted({task.job.function.split(":")[0] for task in tasks})
        orders = {task.key: task.order() for task in tasks}
        return json.dumps(
            {"tasks": orders, "code": fingerprint(*modules, "macronets.pipeline.jobs")}
        )

    def notes(self, study: str) -> list[str]:
        """What each of a study's tables must say."""
        points = (p for p in self.study(study).readings.points if p.main.after_results)
        after = [f"{point.name.replace('_', ' ')}: {point.main.name}" for point in points]
        mark = f"The main reading was in part found after seeing results ({'; '.join(after)})."
        return [QUICK_NOTE] * self.options.quick + [mark] * bool(after)

    def code(self, step: str, studies: Iterable[str], *modules: str) -> str:
        """A hash of a step's code and of the named modules of each study."""
        own = [f"{package_of(s)}.{module}" for s in studies for module in ("plan", *modules)]
        return fingerprint(f"macronets.{step}", *own)

    def warm_up_code(self, study: str) -> str:
        return fingerprint(*self.study(study).plan.warm_up.split(":")[:-1])

    @cached_property
    def run(self) -> str:
        """The `Setup` of the closing steps."""
        jobs = [t.job for s in self.studies.values() for v in s.variants for t in s.tasks(v)]
        code = [
            fingerprint(*sorted({job.function.split(":")[0] for job in jobs})),
            self.code("pipeline.robustness", self.studies, *JUDGING),
        ]
        shown = self.options.model_dump(include={"seed", "quick", "scorecard", "standing"})
        for key, names in (("papers", self.papers), ("further", self.options.further)):
            shown[key] = [self.study(name).dumps() for name in names]
        return json.dumps(shown | {"stamp": digest([shown, code])})

    def page_code(self) -> str:
        """A hash of the report's code and templates."""
        templates = sorted(Path(__file__).parents[1].glob("*/templates/*"))
        texts = [template.read_text(encoding="utf-8") for template in templates]
        return digest([self.code("reporting.report", self.papers), texts])

    @cached_property
    def data_order(self) -> str:
        """What the data step is asked for, with a token that changes when a source does."""
        names = self.series_of(self.studies, robustness=True)
        jobs = (t.job for study in map(self.study, self.papers) for t in study.tasks(study.main))
        # A job without series of its own leaves out each one that it lacks.
        needed = {name for job in jobs for name in job.series or job.optional}
        request = {
            "names": names,
            "optional": [name for name in names if name not in needed],
            "data_dir": self.data_dir,
            "cache_dir": self.cache_dir,
            "offline": self.options.offline,
            "require_all": self.options.require_all_data,
        }
        token = change_token(request, Path(self.results) / "data")
        code = fingerprint("macronets.pipeline.fetch")
        return json.dumps({"request": request, "token": token, "code": code})

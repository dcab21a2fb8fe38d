"""What the Snakefile needs to lay out the jobs. It is read at every start, so it stays light."""

import json
from collections import Counter
from collections.abc import Iterable, Mapping
from functools import cached_property
from pathlib import Path
from typing import Any

from macronets.errors import ConfigError
from macronets.fingerprint import fingerprint
from macronets.pipeline.config import checked
from macronets.pipeline.freshness import change_token, digest
from macronets.replication.plan import Job, Plan, plan_of
from macronets.seeds import derive_seed

_FORMATS = {"tables": ("csv", "md", "tex"), "figures": ("png", "pdf")}


def _by_name(jobs: list[Job]) -> dict[str, Job]:
    repeated = [name for name, count in Counter(job.name for job in jobs).items() if count > 1]
    if repeated:
        raise ConfigError(f"the settings name job {repeated[0]} twice: is an entry repeated?")
    return {job.name: job for job in jobs}


def _series_of(jobs: Iterable[Job]) -> list[str]:
    return sorted({name for job in jobs for name in job.series})


class Schedule:
    """The jobs and files of one run. Settings go to the scripts as JSON, which Snakemake tracks."""

    def __init__(self, config: Mapping[str, Any]) -> None:
        self.config = checked(config)
        self.results = str(Path(self.config["results_dir"]).expanduser())
        self.papers: list[str] = self.config["papers"]
        self.plans: dict[str, Plan] = {paper: plan_of(paper) for paper in self.papers}
        self.jobs: dict[tuple[str, str], dict[str, Job]] = {}
        for paper, plan in self.plans.items():
            self.jobs[paper, "jobs"] = _by_name(plan.jobs(self.config[paper]))
            self.jobs[paper, "robustness"] = _by_name(plan.robustness_jobs(self.config[paper]))
        self.series = _series_of(job for jobs in self.jobs.values() for job in jobs.values())
        main = {name for paper in self.papers for name in self.paper_series(paper)}
        self.robustness_series = [name for name in self.series if name not in main]
        self.data_dir, self.cache_dir = (
            str(Path(self.config[key]).expanduser()) if self.config[key] else None
            for key in ("data_dir", "cache_dir")
        )
        if self.data_dir and not Path(self.data_dir).is_dir():
            raise ConfigError(f"config key data_dir: there is no folder {self.data_dir}")

    def plan(self, paper: str) -> Plan:
        """The plan of a paper in this run."""
        if paper not in self.plans:
            raise ConfigError(f"config key papers leaves out {paper}")
        return self.plans[paper]

    def series_files(self, names: Iterable[str]) -> list[str]:
        return [f"{self.results}/data/{name}.csv" for name in names]

    def paper_series(self, paper: str, stage: str = "jobs") -> list[str]:
        return _series_of(self.jobs[paper, stage].values())

    def job_files(self, paper: str, stage: str = "jobs") -> list[str]:
        return [f"{self.results}/{paper}/{stage}/{name}.zip" for name in self.jobs[paper, stage]]

    def frame_files(self, paper: str) -> list[str]:
        return [f"{self.results}/{paper}/{name}.parquet" for name in self.plan(paper).frames]

    def exhibit_files(self, paper: str, kind: str) -> list[str]:
        """A paper's "tables" or "figures" in every format."""
        plan = self.plan(paper)
        stems = [f"table_{name}" for name in plan.tables] if kind == "tables" else plan.figures
        folder = f"{self.results}/{paper}/{kind}"
        return [f"{folder}/{stem}.{suffix}" for stem in stems for suffix in _FORMATS[kind]]

    def order(self, paper: str, stage: str, name: str) -> str:
        """All but the data that a job's result depends on."""
        job = self.jobs[paper, stage][name]
        code = fingerprint(job.function.split(":")[0], "macronets.pipeline.jobs")
        seed = derive_seed(self.config["seed"], paper)
        return json.dumps(
            {"function": job.function, "arguments": dict(job.arguments), "seed": seed, "code": code}
        )

    def settings(self, paper: str) -> str:
        """A paper's settings but for robustness, which its tables and figures do not depend on."""
        return json.dumps({k: v for k, v in self.config[paper].items() if k != "robustness"})

    def code(self, step: str, papers: Iterable[str], *modules: str) -> str:
        """A hash of a step's code and of the named modules of each paper."""
        own = [f"macronets.papers.{p}.{module}" for p in papers for module in ("plan", *modules)]
        return fingerprint(f"macronets.{step}", *own)

    def warm_up_code(self, paper: str) -> str:
        return fingerprint(self.plans[paper].warm_up.split(":")[0])

    @cached_property
    def grading(self) -> str:
        """The settings of the scorecard."""
        return json.dumps({key: self.config[key] for key in ("quick", "papers", "scorecard")})

    @cached_property
    def run(self) -> str:
        """The settings that the report shows, and what its robustness results must come from."""
        orders = [
            self.order(paper, "robustness", name)
            for paper in self.papers
            for name in self.jobs[paper, "robustness"]
        ]
        more = {
            "seed": self.config["seed"],
            "robustness": digest(orders),
            "series": {paper: self.paper_series(paper) for paper in self.papers},
        }
        return json.dumps(json.loads(self.grading) | more)

    def page_code(self) -> str:
        """A hash of the report's code and templates."""
        templates = sorted(Path(__file__).parents[1].glob("*/templates/*"))
        texts = [template.read_text(encoding="utf-8") for template in templates]
        return digest([self.code("reporting.report", self.papers), texts])

    @cached_property
    def data_order(self) -> str:
        """What the data step is asked for, with a token that changes when a source does."""
        request = {
            "names": self.series,
            "optional": self.robustness_series,
            "data_dir": self.data_dir,
            "cache_dir": self.cache_dir,
            "offline": self.config["offline"],
            "require_all": self.config["require_all_data"],
        }
        token = change_token(request, Path(self.results) / "data")
        code = fingerprint("macronets.pipeline.fetch")
        return json.dumps({"request": request, "token": token, "code": code})

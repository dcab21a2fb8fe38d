"""Where each file of a results folder lies. The Snakefile imports this, so it stays light."""

from collections.abc import Callable, Iterable
from pathlib import Path

from macronets.replication.plan import Plan, plan_of
from macronets.replication.variants import Study

_TABLE_FORMATS = ("csv", "md", "tex")
_FIGURE_FORMATS = ("png", "pdf")
_VERDICTS = ("scorecard.csv", "claims.csv", "agreement.csv", "findings.csv")


class Layout:
    """The paths in one results folder, as text, which is how Snakemake takes them.

    `plan` gives a study's plan, which depends on the config where it is applied to other series.
    """

    def __init__(self, folder: str, plan: Callable[[str], Plan] = plan_of) -> None:
        self._plan = plan
        self.folder = str(Path(folder).expanduser())
        self.provenance = f"{self.folder}/data/provenance.csv"
        self.run_yaml = f"{self.folder}/run.yaml"
        self.report = f"{self.folder}/report.html"
        self.article = f"{self.folder}/article"  # a folder, since it has a PDF only with LaTeX
        self.verdicts = [f"{self.folder}/{name}" for name in _VERDICTS]
        joined = ("robustness.csv", "readings.csv", "causes.csv", "robustness.json")
        self.robustness = [f"{self.folder}/{name}" for name in joined]

    def _under(self, subfolder: str, names: Iterable[str]) -> list[str]:
        return [f"{self.folder}/{subfolder}/{name}" for name in names]

    def log(self, step: str) -> str:
        return f"{self.folder}/logs/{step}.log"

    def benchmark(self, step: str) -> str:
        return f"{self.folder}/benchmarks/{step}.tsv"

    def traces(self, steps: Iterable[str]) -> list[str]:
        """What these steps leave besides their outputs."""
        return [path for step in steps for path in (self.log(step), self.benchmark(step))]

    def series(self, names: Iterable[str]) -> list[str]:
        return self._under("data", (f"{name}.csv" for name in names))

    def compiled(self, study: str) -> str:
        return f"{self.folder}/{study}/.compiled"

    def job(self, study: str, name: str) -> str:
        return f"{self.folder}/{study}/jobs/{name}.zip"

    def jobs(self, study: Study) -> list[str]:
        return [self.job(study.name, name) for name in study.jobs]

    def rerun(self, study: str, name: str) -> str:
        return f"{self.folder}/{study}/robustness/{name}.zip"

    def reruns(self, study: Study) -> list[str]:
        return [self.rerun(study.name, name) for name in study.reruns]

    def results(self, study: str) -> list[str]:
        """What the figures and the claims are made from: the frames, and the tables as JSON."""
        frames = [f"{name}.parquet" for name in self._plan(study).frames]
        return self._under(study, [*frames, "tables.json"])

    def tables(self, study: str) -> list[str]:
        """All that the rule <study>_tables writes."""
        names = self._plan(study).tables
        tables = [f"tables/table_{name}.{suffix}" for name in names for suffix in _TABLE_FORMATS]
        written = self._under(study, [*tables, "values.csv"])
        return [*written, self.costs(study), *self.results(study)]

    def costs(self, study: str) -> str:
        return f"{self.folder}/{study}/costs.csv"

    def figures(self, study: str) -> list[str]:
        names = self._plan(study).figures
        files = (f"{name}.{suffix}" for name in names for suffix in _FIGURE_FORMATS)
        return [*self._under(f"{study}/figures", files), self.undrawn(study)]

    def undrawn(self, study: str) -> str:
        return f"{self.folder}/{study}/undrawn.json"

    def page(self, study: str) -> list[str]:
        """All that the study's own rule writes."""
        return self._under(study, ["report.html", *_VERDICTS, "finding.json", "run.yaml"])

    def outcomes(self, study: str) -> str:
        return f"{self.folder}/{study}/outcomes.json"

    def standings(self, study: str) -> str:
        return f"{self.folder}/{study}/standings.json"

    def readings(self, study: str) -> str:
        """A folder, since which tables it holds depends on the outcomes."""
        return f"{self.folder}/{study}/readings"

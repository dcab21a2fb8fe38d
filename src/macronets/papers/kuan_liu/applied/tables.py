"""The paper's tables, with a user's series in the place of its currencies."""

from collections.abc import Sequence

from macronets.exhibits.table import Table
from macronets.papers.kuan_liu.applied.sample import windows
from macronets.papers.kuan_liu.applied.sampling import numbered
from macronets.papers.kuan_liu.names import KINDS, SINGLED_OUT, model_name
from macronets.papers.kuan_liu.settings import Settings
from macronets.papers.kuan_liu.tables import Tables
from macronets.replication.results import Results


def tables(results: Results[Settings]) -> list[Table]:
    """The tables of the plan."""
    make = _TablesOfSubjects(results)
    ranked = [make.ranked(name, key) for name, key in make.numbered.items()]
    ours = [make.summary(), make.drift(), make.selected(), make.arma_search()]
    return [*ranked, make.arma(), make.direction(), *ours, *make.own_models()]


class _TablesOfSubjects(Tables):
    """A subject's key stands for a currency's code, and each has test periods of its own."""

    on_singled_out = "The networks are those that rank first in their kind, after least squares."

    def __init__(self, results: Results[Settings]) -> None:
        super().__init__(results)
        subjects = results.application.subjects
        self.windows = windows(results)
        self.titles = {subject.key: subject.label for subject in subjects}
        self.currencies = list(self.titles)
        self.numbered = numbered(subjects)
        self.labels |= self.titles
        if any(window.code in SINGLED_OUT for window in self.windows.values()):
            self.on_singled_out += " A copy of a series of the paper's Table VII has its models."

    def _papers_code(self, key: str) -> str:
        return self.windows[key].code if key in self.windows else ""

    def title_of(self, code: str) -> str:
        return self.titles[code]

    def periods(self, code: str) -> Sequence[int]:
        return self.windows[code].test_days if code in self.windows else self.settings.test_days

    def named_at(self, code: str, kind: str, days: int, rank: int) -> str:
        return self.settings.name(self._papers_code(code), kind, days, rank)

    def has_named(self, code: str) -> bool:
        return any(self.named_at(code, *row) for row in self._ranks(code))

    def singled_out_models(self) -> list[tuple[str, int, str]]:
        linear = [model_name("arma", *orders) for orders in self.settings.arma.benchmarks]
        rows = []
        for key, days in self._each_period(self.windows):
            firsts = [self.ranking[key, kind, days, 1] for kind in KINDS]
            models = SINGLED_OUT.get(self._papers_code(key), [*firsts, *linear])
            rows += [(key, days, model) for model in models]
        return rows

    def coverage(self, name: str) -> list[str]:
        shown = [w for key, w in self.windows.items() if self.numbered.get(name, key) == key]
        if not shown:
            return ["No series is covered, as it is unavailable."]
        spans = "; ".join(
            f"{window.subject.label}, {'inverted' if window.inverted else 'as quoted'}, "
            f"{window.span}"
            for window in shown
        )
        return [f"Daily changes of 100 times the log price: {spans}. {self.conventions()}"]

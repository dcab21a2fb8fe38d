"""A run as its user sees it: a bar for each paper, warnings, causes of failure and the findings.

The display knows only the events of Snakemake's logger plugins, and what `announce` adds to them.
"""

import logging
import os
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from snakemake_interface_logger_plugins.common import LogEvent

from macronets.pipeline.invocation import rules_of
from macronets.pipeline.step import ERROR, WARNING, WATCHED
from macronets.replication.plan import plan_of
from macronets.replication.variants import AFTER_RESULTS
from macronets.reporting.claims import Row, read_csv
from macronets.reporting.wording import MARK, without_standings

_FACTS = "macronets"  # the field of a log record that holds what `announce` says
_REPORT = "Report"
# The bars of the rules that belong to no one study.
_BARS = {
    "data": "Data",
    "run_yaml": "Data",
    "compile": "Compiling",
    "forecast": "Forecasts",
    "robustness_job": "Other readings and seeds",
    "outcomes": "Other readings and seeds",
    "standings": "Other readings and seeds",
}


def announce(logger: logging.Logger, **facts: Sequence[str]) -> None:
    """Tell the display, if there is one, the run's `studies`, `results` folder or `logs`."""
    if os.environ.get(WATCHED):
        said = "; ".join(f"{name}: {', '.join(values)}" for name, values in facts.items())
        logger.info(said, extra={_FACTS: facts})


class Display:
    """Bars on a terminal, and elsewhere a line as each quarter of a bar's jobs is done."""

    def __init__(self, dry_run: bool) -> None:
        from rich import progress as rich
        from rich.console import Console

        os.environ[WATCHED] = "1"
        self._dry_run = dry_run
        self._console = Console(markup=False, highlight=False, emoji=False)
        columns = rich.BarColumn(), rich.MofNCompleteColumn(), rich.TimeElapsedColumn()
        self._bars = rich.Progress(
            "{task.description}",
            *columns,
            console=self._console,
            refresh_per_second=1,
            disable=not self._console.is_interactive,
        )
        self._facts: dict[str, Sequence[str]] = {}
        self._bar_of_rule = dict(_BARS)
        self._tasks: dict[str, rich.TaskID] = {}
        self._jobs: dict[int, Mapping[str, Any]] = {}
        self._total = Counter[str]()
        self._done = Counter[str]()
        self._said = set[str]()
        self._rules = set[str]()
        self._errors: list[str] = []
        self._started = False
        self._job_failed = False
        self._cause_shown = False
        self._closed = False

    def _say(self, text: str, style: str = "") -> None:
        if text not in self._said:
            self._said.add(text)
            self._console.print(text, style=style, soft_wrap=True)

    def show(self, record: logging.LogRecord) -> None:
        """Take in one of Snakemake's records."""
        fields = vars(record)
        self._facts |= fields.get(_FACTS, {})
        match fields.get("event"):
            case LogEvent.WORKFLOW_STARTED:
                self._started = True
            case LogEvent.RULEGRAPH:
                self._rules = {node["rule"] for node in fields["rulegraph"]["nodes"]}
            case LogEvent.RUN_INFO if self._dry_run:
                self._total.update(fields.get("stats", {}))
                self._say(record.getMessage())
            case LogEvent.RUN_INFO:
                self._add_bars(fields.get("stats", {}))
            case LogEvent.JOB_INFO:
                self._jobs[fields["jobid"]] = fields
            case LogEvent.JOB_FINISHED if fields["job_id"] in self._jobs:
                self._finish(self._jobs[fields["job_id"]])
            case LogEvent.JOB_ERROR:
                self._fail(fields.get("log") or [])
            case LogEvent.GROUP_ERROR:
                self._job_failed = True  # An event follows for each of its jobs.
            case _:
                self._note_problem(record)

    def _note_problem(self, record: logging.LogRecord) -> None:
        """Show a warning at once, and keep an error for the end."""
        if record.levelno >= logging.ERROR:
            self._errors.append(record.getMessage())
        elif record.levelno >= logging.WARNING:
            self._say(record.getMessage(), "yellow")

    def _add_bars(self, jobs_by_rule: Mapping[str, int]) -> None:
        for study in self._facts.get("studies", ()):
            self._bar_of_rule |= dict.fromkeys(rules_of(study), plan_of(study).authors)
        for rule, count in jobs_by_rule.items():
            if rule != "total":
                self._total[self._bar_of_rule.get(rule, _REPORT)] += count
        studies = [plan_of(study).authors for study in self._facts.get("studies", ())]
        for bar in dict.fromkeys(["Data", "Compiling", *studies, *_BARS.values(), _REPORT]):
            if self._total[bar]:
                self._tasks[bar] = self._bars.add_task(bar, total=self._total[bar])
        self._bars.start()

    def _finish(self, job: Mapping[str, Any]) -> None:
        bar = self._bar_of_rule.get(job["rule_name"], _REPORT)
        if bar not in self._tasks:
            return
        for log in job["log"]:
            for warning in warnings_in(_text(log)):
                self._say(warning, "yellow")
        self._done[bar] += 1
        self._bars.advance(self._tasks[bar])
        done = self._done[bar]
        total = self._total[bar]
        if self._bars.disable and 4 * done // total > 4 * (done - 1) // total:
            self._say(f"{bar}: {done} of {total} jobs done")

    def _fail(self, logs: Sequence[str]) -> None:
        self._job_failed = True
        for log in logs:
            _, found, cause = f"\n{_text(log)}".rpartition(f"\n{ERROR}")
            self._cause_shown |= bool(found)
            cause = cause.strip() if found else "a job ended without a word, as when it is killed"
            self._say(f"{ERROR}{cause}\n  Its log is {Path(log).resolve()}", "red")

    def close(self) -> None:
        """End the bars, and say what was found and where the rest is."""
        if self._closed:
            return
        self._closed = True
        if self._bars.live.is_started:
            self._bars.stop()
        # Once a job has given its cause, Snakemake's own errors only repeat that it failed.
        for error in [] if self._cause_shown else self._errors:
            self._say(error, "red")
        if self._started and not self._errors and not self._job_failed:
            self._conclude()
        for log in self._facts.get("logs", ()):
            self._say(f"Log: {log}")

    def _conclude(self) -> None:
        if not self._total:
            self._say("Everything is up to date.")
        if self._dry_run or self._done != self._total:
            return
        for folder in self._folders_with_pages():
            found = f"\n{_findings(folder)}\n"
            self._console.print(found, soft_wrap=not self._console.is_terminal)
            self._say(f"Report: {folder.resolve() / 'report.html'}")
        if "article" in self._rules:
            self._say(f"Article: {Path(*self._facts.get('results', ()), 'article').resolve()}")

    def _folders_with_pages(self) -> list[Path]:
        """That of the whole run, or else those of the studies whose pages the run led to."""
        results = Path(*self._facts.get("results", ()))
        if "page" in self._rules:
            folders = [results]
        else:
            folders = [results / s for s in self._facts.get("studies", ()) if s in self._rules]
        return [folder for folder in folders if (folder / "findings.csv").exists()]


def warnings_in(log: str) -> list[str]:
    """Our warnings in a step's log, each with the indented lines that continue it."""
    return re.findall(rf"(?m)^{WARNING}.*(?:\n .*)*", log)


def _text(log: str) -> str:
    return Path(log).read_text(encoding="utf-8", errors="replace") if Path(log).exists() else ""


def _findings(folder: Path) -> str:
    """One study's whole finding, or the row of each of several."""
    rows = read_csv(folder / "findings.csv")
    paragraphs = []
    for row in rows:
        said = row["finding"] if len(rows) == 1 else _in_brief(row)
        paragraphs.append(f"{plan_of(row['paper']).authors}. {said} {row['caveats']}".strip())
        if row["own_models"]:
            paragraphs.append(row["own_models"])
    unjudged = {row["paper"] for row in read_csv(folder / "claims.csv") if not row["standing"]}
    authors = [plan_of(row["paper"]).authors for row in rows if row["paper"] in unjudged]
    if one_draw := without_standings(authors, is_every=len(authors) == len(rows)):
        paragraphs.append(f"{one_draw} The rule `robustness` tries them.")
    if any(AFTER_RESULTS in paragraph for paragraph in paragraphs):
        paragraphs.append(MARK)
    return "\n\n".join(paragraphs)


def _in_brief(row: Row) -> str:
    numbers = {"The paper": row["published"], "This run": row["ours"]}
    lines = (f"{whose}: {number}" for whose, number in numbers.items() if number)
    return "\n  ".join([row["question"], *lines, row["line"]])

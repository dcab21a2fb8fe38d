"""A run as its user sees it: a bar for each paper, warnings, causes of failure and the findings."""

import logging
import os
import re
from collections import Counter
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any

from macronets.exhibits.writers import QUICK_NOTE
from macronets.pipeline.log import ERROR, WARNING, WATCHED
from macronets.pipeline.schedule import Schedule
from macronets.replication.plan import plan_of
from macronets.replication.variants import AFTER_RESULTS
from macronets.reporting import findings

# What Snakemake adds to the failure of a job whose cause we show.
_ECHOES = ("exit status 1.", "Exiting because a job", "At least one job did not")


def _part(log: str, schedule: Schedule) -> str:
    """The bar that a job belongs to, by where its log is."""
    folder, *rest = Path(log).relative_to(Path(schedule.results, "logs")).parts
    return plan_of(folder).authors if rest else "Data" if folder == "data.log" else "Report"


def follow(workflow: Any, logger: logging.Logger, schedule: Schedule) -> None:
    """Add to Snakemake's records what the display needs and they lack: the jobs still to run.

    A filter runs in the thread that changes the job graph, and a logger plugin does not.
    """

    part = cache(lambda log: _part(log, schedule))

    def annotate(record: logging.LogRecord) -> bool:
        event, dag = getattr(record, "event", None), workflow.dag
        if event == "job_info" and record.__dict__["log"]:
            waiting = (job.log[0] for job in dag.needrun_jobs() if job.log)
            record.parts = {log: part(log) for log in waiting}
        elif event is None and dag and any(job.rule.name == "page" for job in list(dag.jobs)):
            record.report = Path(schedule.results, "report.html").resolve()
        return True

    if os.environ.get(WATCHED):
        logger.addFilter(annotate)


class Display:
    """Bars on a terminal, and elsewhere a line as each quarter of a paper's jobs is done."""

    def __init__(self) -> None:
        from rich import progress as rich
        from rich.console import Console

        os.environ[WATCHED] = "1"
        self._console = Console(markup=False, highlight=False, emoji=False)
        columns = rich.BarColumn(), rich.MofNCompleteColumn(), rich.TimeElapsedColumn()
        self._bars = rich.Progress(
            "{task.description}",
            *columns,
            console=self._console,
            refresh_per_second=1,
            disable=not self._console.is_interactive,
        )
        self._tasks: dict[str, rich.TaskID] = {}
        self._parts: dict[str, str] = {}
        self._logs: dict[int, str] = {}
        self._done, self._said = Counter[str](), set[str]()
        self._report: Path | None = None
        self._closing: list[str] = []
        self._failed = self._closed = False

    def _say(self, text: str, style: str = "") -> None:
        if text not in self._said:
            self._said.add(text)
            self._console.print(text, style=style, soft_wrap=True)

    def show(self, record: logging.LogRecord) -> None:
        """Take in one of Snakemake's records."""
        fields, message = record.__dict__, record.getMessage()
        event, self._report = fields.get("event"), fields.get("report", self._report)
        if "parts" in fields:
            self._logs[fields["jobid"]] = fields["log"][0]
            self._parts |= fields["parts"]
            self._add_bars(self._parts[fields["log"][0]])
        elif event == "job_finished" and fields["job_id"] in self._logs:
            self._finish(self._logs[fields["job_id"]])
        elif event in ("job_error", "group_error"):
            self._fail(fields.get("log") or fields.get("aux_logs") or [])
        elif message.startswith("Complete log"):
            self._closing.append(f"Log: {message.split(': ', 1)[1]}")
        elif record.levelno >= logging.WARNING:
            self._failed |= record.levelno >= logging.ERROR
            if not any(echo in message for echo in _ECHOES):
                self._say(message, "red" if record.levelno >= logging.ERROR else "yellow")

    def _add_bars(self, started: str) -> None:
        self._bars.start()
        for part, total in sorted(Counter(self._parts.values()).items()):
            if part in self._tasks:
                self._bars.update(self._tasks[part], total=total)
            elif part != "Report" or started == part:  # so that its bar is the last
                self._tasks[part] = self._bars.add_task(part, total=total)

    def _finish(self, log: str) -> None:
        for warning in warnings_in(_text(log)):
            self._say(warning, "yellow")
        part = self._parts[log]
        self._done[part] += 1
        self._bars.advance(self._tasks[part])
        done, total = self._done[part], Counter(self._parts.values())[part]
        if self._bars.disable and 4 * done // total > 4 * (done - 1) // total:
            self._say(f"{part}: {done} of {total} jobs done")

    def _fail(self, logs: Sequence[str]) -> None:
        self._failed = True
        for log in logs:
            _, found, cause = f"\n{_text(log)}".rpartition(f"\n{ERROR}")
            cause = cause.strip() if found else "a job ended without a word, as when it is killed"
            self._say(f"{ERROR}{cause}\n  Its log is {Path(log).resolve()}", "red")

    def close(self) -> None:
        """End the bars, and say what was found and where the rest is."""
        if self._closed:
            return
        self._closed = True
        if self._bars.live.is_started:
            self._bars.stop()
        if self._report and not self._failed and self._report.exists():
            found = f"\n{_findings(self._report.parent)}\n"
            self._console.print(found, soft_wrap=not self._console.is_terminal)
            self._closing.insert(0, f"Report: {self._report}")
        for line in self._closing:
            self._say(line)


def warnings_in(log: str) -> list[str]:
    """Our warnings in a step's log, each with the indented lines that continue it."""
    return re.findall(rf"(?m)^{WARNING}.*(?:\n .*)*", log)


def _text(log: str) -> str:
    return Path(log).read_text(encoding="utf-8", errors="replace") if Path(log).exists() else ""


def _findings(folder: Path) -> str:
    claims = findings.headlines(findings.read_claims(folder))
    lines = [QUICK_NOTE] * any(QUICK_NOTE in claim["evidence"] for claim in claims.values())
    reference = {(c["paper"], c["claim"]): c for c in findings.reference_claims()}
    for name, claim in claims.items():
        lines.append(f"{plan_of(name).authors}. {findings.finding(claim)}")
        if (theirs := reference.get((name, claim["claim"]))) and not claim["standing"]:
            lines[-1] += f" Its standing in the reference run: {findings.standing(theirs)}."
    if not all(claim["standing"] for claim in claims.values()):
        lines.append(f"{findings.ONE_DRAW} The rule `robustness` tries the others.")
    return "\n\n".join(lines + [findings.MARK] * any(AFTER_RESULTS in line for line in lines))

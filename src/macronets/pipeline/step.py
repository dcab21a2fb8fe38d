"""What surrounds every step in its own process: its log and its record."""

import json
import logging
import os
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from macronets.errors import InputError
from macronets.pipeline.layout import Layout
from macronets.pipeline.records import Records
from macronets.startup import collect_seldom

# Set while a progress display owns the terminal. It then finds these marks in each step's log.
WATCHED = "MACRONETS_WATCHED"
WARNING = "warning: "
ERROR = "error: "


@contextmanager
def step(snakemake: Any, order: str | None = None) -> Iterator[tuple[Any, Path]]:
    """Run the body of one of `scripts/`, and give it its order and the results folder.

    The order is that of a `Step`. By default it is the rule's param of that name.
    """
    order = order or snakemake.params.order
    files = Layout(snakemake.config["results_dir"])
    results = Path(files.folder)
    log = snakemake.log[0]
    name = Path(log).relative_to(results / "logs").with_suffix("").as_posix()
    records = Records(results)
    records.begin(name, snakemake.input, snakemake.output, files.traces([name]))
    with _logged(log):
        try:
            yield json.loads(order), results
        except BaseException:
            records.end(name, None)
            raise
        records.end(name, order)


@contextmanager
def _logged(path: str) -> Iterator[None]:
    """Show our warnings and errors, and keep them in the log with those of other libraries."""
    log = Path(path).open("w", encoding="utf-8", buffering=1)  # noqa: SIM115 (open until exit)
    streams = [log] if os.environ.get(WATCHED) else [log, sys.stderr]
    logging.basicConfig(stream=log, format="%(message)s", force=True)
    logging.captureWarnings(True)
    ours = logging.getLogger("macronets")
    ours.propagate = False
    for handler in map(logging.StreamHandler, streams):
        handler.setFormatter(logging.Formatter(f"{WARNING}%(message)s"))
        ours.addHandler(handler)
    collect_seldom()
    try:
        yield
    except Exception as error:
        expected = isinstance(error, InputError)
        cause = str(error) if expected else f"{type(error).__name__}: {error}"
        for stream in streams:
            if stream is log or not expected:
                traceback.print_exc(file=stream)
            print(ERROR + cause, *getattr(error, "__notes__", ()), file=stream)
        sys.exit(1)

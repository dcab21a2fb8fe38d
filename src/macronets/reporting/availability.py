"""For the article: where the data came from, and which rule makes each exhibit."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from macronets.data.copies import known_copies
from macronets.replication.prose import counted, listing
from macronets.reporting.claims import Row
from macronets.reporting.run import Paper, Run


class Source(NamedTuple):
    """The series that came from one publisher in one way.

    `addresses` are those of the copies that we read, where they are not the publisher's own.
    """

    publisher: str
    origin: str
    series: list[str]
    addresses: list[str]


class Exhibits(NamedTuple):
    """Some of a study's exhibits, the rule that makes them, and the folder that it writes."""

    which: str
    rule: str
    folder: str


def sources(run: Run) -> list[Source]:
    """The run's series by origin and publisher, with the unavailable ones last."""
    groups: dict[tuple[str, str], list[Row]] = defaultdict(list)
    for row in run.provenance:
        groups[row["origin"], row["publisher"]].append(row)
    found = []
    for (origin, publisher), rows in groups.items():
        copies = (row["address"] for row in rows if origin == "local")
        addresses = sorted({address for address in copies if address.startswith("http")})
        found.append(Source(publisher, origin, [row["series"] for row in rows], addresses))
    return sorted(found, key=lambda source: (source.origin == "unavailable", source.origin, source))


def peculiarities(run: Run) -> list[str]:
    """Each copy that is known to differ from the series that it stands for, and how."""
    copies = (known_copies().get(row["checksum"]) for row in run.provenance)
    return [f"{copy.series}: {copy.note}" for copy in copies if copy and copy.note]


def exhibit_rules(run: Run) -> dict[str, list[Exhibits]]:
    """By each study's authors: a row for its tables, and one for its figures."""
    return {paper.plan.authors: list(_of_a_study(paper)) for paper in run.papers}


def _of_a_study(paper: Paper) -> Iterator[Exhibits]:
    plan = paper.plan
    figures = [name.removeprefix("figure_") for name in plan.figures]
    for kind, names in (("table", plan.tables), ("figure", figures)):
        rule = f"{paper.name}_{kind}s"
        yield Exhibits(_described(kind, names), rule, f"{paper.name}/{kind}s")


def _described(kind: str, names: Sequence[str]) -> str:
    """Such as "Tables 1 to 7 of the paper, and six other tables"."""
    numbers = sorted(int(name) for name in names if name.isdigit())
    others = len(names) - len(numbers)
    if not numbers:
        return counted(others, kind).capitalize()
    is_run = len(numbers) > 2 and numbers[-1] - numbers[0] == len(numbers) - 1
    which = f"{numbers[0]} to {numbers[-1]}" if is_run else listing(map(str, numbers))
    text = f"{kind.capitalize()}{'s' if len(numbers) > 1 else ''} {which} of the paper"
    return f"{text}, and {counted(others, f'other {kind}')}" if others else text

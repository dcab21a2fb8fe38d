"""The series of a call, of which one that cannot be used is left out while another remains."""

from collections.abc import Callable, Iterable
from typing import NamedTuple, TypeVar

from macronets.errors import InputError, Message
from macronets.inputs.target import Target

Item = TypeVar("Item")
Result = TypeVar("Result")


class Refusals:
    """The notes on those of `count` series that were left out. With `strict` none may be."""

    def __init__(self, count: int, strict: bool = False) -> None:
        self.count = count
        self.strict = strict
        self.notes: list[str] = []

    def add(self, error: InputError) -> None:
        """Note the cause, or raise it if no series would remain."""
        if self.strict or self.count == 1:
            raise error
        self.notes.append(Message("Left out: ", error, "."))
        if len(self.notes) == self.count:
            others = f" (nor can the other {self.count - 1} series be used)"
            raise InputError(error, others) from None

    def each(self, step: Callable[[Item], Result], series: Iterable[Item]) -> list[Result]:
        """What a step makes of each series that it does not refuse."""
        results = []
        for one in series:
            try:
                results.append(step(one))
            except InputError as error:
                self.add(error)
        return results


class Panel(NamedTuple):
    """What `prepare` returns. Later steps add their own refusals."""

    targets: list[Target]
    refusals: Refusals

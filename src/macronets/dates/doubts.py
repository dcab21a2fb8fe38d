"""What the parser says where it has assumed something, or will not."""

from typing import NamedTuple

from macronets.errors import InputError, Message, Option


class Note(NamedTuple):
    """An assumption, and the reader's option that overrules it."""

    text: str
    option: str = ""


class UnclearDate(InputError):
    """A label that has two readings, or none that fits its column.

    The message advises writing the labels in another way, which anyone can do. The reader has
    options as well, and words its own refusal from `label`, `cause` and `for_files`.
    """

    def __init__(
        self, cause: str, advice: str = "", *, label: str = "", for_files: str = ""
    ) -> None:
        super().__init__(f"{cause}: {advice}" if advice else cause)
        self.label = label
        self.cause = cause
        self.for_files = for_files or advice


def pass_either(keyword: str, first: str, second: str) -> Message:
    """The advice to choose between two values of one of the reader's options."""
    return Message("pass ", Option(keyword, first), " or ", Option(keyword, second))

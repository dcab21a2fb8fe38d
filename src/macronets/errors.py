"""The errors that a user can put right, and the options that their advice names."""

import shlex
from dataclasses import dataclass
from typing import Self


@dataclass(frozen=True)
class Option:
    """An option named in a message: `date_order='dmy'` in Python, `--date-order dmy` in a shell."""

    keyword: str
    value: object = None
    flag: str = ""  # where the command line does not call it by its keyword

    def in_python(self) -> str:
        return f"{self.keyword}=" if self.value is None else f"{self.keyword}={self.value!r}"

    def in_shell(self) -> str:
        flag = self.flag or "--" + self.keyword.replace("_", "-")
        if self.value is None or self.value is True:
            return flag
        values = self.value if isinstance(self.value, list) else [self.value]
        return " ".join(f"{flag} {shlex.quote(str(value))}" for value in values)


class Message(str):
    """Text that names options. It reads as Python spells them, and `in_shell` gives the flags.

    Its parts are text, options, and other messages or errors. Pass these as parts and not through
    an f-string, which would keep Python's spelling alone.
    """

    parts: tuple[object, ...]

    def __new__(cls, *parts: object) -> Self:
        spelt = (part.in_python() if isinstance(part, Option) else str(part) for part in parts)
        message = super().__new__(cls, "".join(spelt))
        message.parts = parts
        return message


class InputError(ValueError):
    """Data or an argument that cannot be used. The message names the cause.

    It takes the parts of a `Message`.
    """

    def __init__(self, *parts: object) -> None:
        self.message = Message(*parts)
        super().__init__(str(self.message))


class ConfigError(InputError):
    """A setting of the workflow that is unknown or out of range. The message names the key."""


def in_shell(text: object) -> str:
    """An error, a message or plain text, with its options as the command line spells them."""
    if isinstance(text, InputError):
        return in_shell(text.message)
    if isinstance(text, Message):
        return "".join(in_shell(part) for part in text.parts)
    return text.in_shell() if isinstance(text, Option) else str(text)

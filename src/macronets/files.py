"""Writing that leaves either the old file or the whole new one."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

StrPath = str | os.PathLike[str]
_PARTIAL = re.compile(r"\.(?P<stem>.+)\.\d+\.partial(?P<suffix>\.[^.]+)?")


@contextmanager
def atomic(path: StrPath) -> Iterator[Path]:
    """Yield a temporary path beside `path`, which replaces `path` if the block succeeds."""
    target = Path(path)
    target.parent.mkdir(parents=True, exist_ok=True)
    # The suffix is kept because writers infer the format from it.
    partial = target.with_name(f".{target.stem}.{os.getpid()}.partial{target.suffix}")
    try:
        yield partial
        partial.replace(target)
    finally:
        partial.unlink(missing_ok=True)


def partial_of(path: Path) -> Path | None:
    """The file that `atomic` would have been writing under this name, if any."""
    match = _PARTIAL.fullmatch(path.name)
    return path.with_name(match["stem"] + (match["suffix"] or "")) if match else None


def can_write(folder: Path) -> bool:
    """Whether files can be made in the folder, once it is made itself."""
    nearest = next(path for path in (folder, *folder.absolute().parents) if os.path.lexists(path))
    return nearest.is_dir() and os.access(nearest, os.W_OK | os.X_OK)


def write_text(path: StrPath, text: str) -> None:
    """Write UTF-8 with Unix line ends, atomically."""
    with atomic(path) as partial:
        partial.write_text(text, encoding="utf-8", newline="\n")

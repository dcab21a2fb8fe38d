"""The commit that this copy of the package was made from. hatch_build.py uses it too."""

import subprocess
from pathlib import Path

NOTE = "COMMIT"  # the file in which a built package keeps it


def commit_of(root: Path) -> str | None:
    """A checkout's commit, followed by "-dirty" if a tracked file differs from it."""
    if not (root / ".git").exists():
        return None
    command = ["git", "describe", "--always", "--dirty", "--abbrev=40", "--exclude=*"]
    try:
        done = subprocess.run(command, cwd=root, capture_output=True, text=True, check=True)
    except (OSError, subprocess.CalledProcessError):
        return None
    return done.stdout.strip()


def commit() -> str | None:
    """The commit, or None for a copy that was not made from a git checkout."""
    package = Path(__file__).resolve().parent
    if (package / NOTE).exists():
        return (package / NOTE).read_text(encoding="utf-8").strip()
    return commit_of(package.parents[1])

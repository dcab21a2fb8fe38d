"""Put the commit into the built package, so that an installed copy can name it in run.yaml."""

import runpy
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class CommitHook(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        module = runpy.run_path(str(Path(self.root, "src/macronets/commit.py")))
        commit = module["commit_of"](Path(self.root))
        # An editable install asks git at each run. A source archive already holds the file.
        if version == "editable" or commit is None:
            return
        self._scratch = TemporaryDirectory()
        note = Path(self._scratch.name, module["NOTE"])
        note.write_text(f"{commit}\n", encoding="utf-8")
        package = "src/macronets" if self.target_name == "sdist" else "macronets"
        build_data["force_include"][str(note)] = f"{package}/{note.name}"

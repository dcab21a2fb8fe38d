"""One finished run of the toy study, for the tests of the xdist group "toy_copies"."""

import os

import pytest
from platformdirs import user_cache_path
from workflows import USERS_FILES, put, toy


@pytest.fixture(scope="session")
def finished_toy(tmp_path_factory):
    """The folder of a user who has no home folder, and keeps some files among the results."""
    folder = tmp_path_factory.mktemp("finished")
    for name in USERS_FILES:
        put(folder / "out" / name)
    home = put(folder / "file") / "home"  # Nothing can be made below a file, even by root.
    env = {key: "" for key in os.environ if key.startswith("XDG_")} | {"HOME": str(home)}

    # Such a run keeps its kernels in its own folder. A link spares it compiling them again.
    usual_kernels = user_cache_path("macronets") / "kernels"
    usual_kernels.mkdir(parents=True, exist_ok=True)
    link = folder / ".snakemake/cache/kernels"
    link.parent.mkdir(parents=True)
    link.symlink_to(usual_kernels)
    put(folder / "printed", toy(folder, env=env))
    link.unlink()
    return folder

"""The Makefile's set-up names what a platform lacks, before pip fails on it."""

import os
import shutil
import subprocess
import sys

import pytest

from macronets.locations import workflow_root

pytestmark = pytest.mark.skipif(not shutil.which("make"), reason="needs make")

# Runs the Makefile's checks as another platform would, and stops where it would start to install.
PRETENDER = """
import platform, shutil, sys, sysconfig

if sys.argv[1] != "-c":
    sys.exit("reached the installation")
sysconfig.get_config_vars()  # loaded under the real platform's name
sys.version_info = {version}
sys.platform = {system!r}
platform.machine = lambda: {machine!r}
exec(sys.argv[2])
"""


@pytest.mark.parametrize(
    ("version", "system", "machine", "compiler", "message"),
    [
        ((3, 14), "linux", "x86_64", "no-such-cc", "needs a C compiler and no-such-cc is missing"),
        ((3, 14), "linux", "x86_64", "make -s", "reached the installation"),  # any program will do
        ((3, 13), "linux", "x86_64", "no-such-cc", "reached the installation"),
        ((3, 13), "darwin", "x86_64", "no-such-cc", "no wheels for Intel Macs"),
        ((3, 13), "darwin", "arm64", "no-such-cc", "reached the installation"),
    ],
)
def test_a_need_is_named_only_where_it_is_unmet(
    tmp_path, version, system, machine, compiler, message
):
    pretender = tmp_path / "pretender.py"
    pretender.write_text(PRETENDER.format(version=version, system=system, machine=machine))
    variables = [f"PYTHON='{sys.executable}' '{pretender}'", f"VENV={tmp_path / 'venv'}"]
    done = subprocess.run(
        ["make", "setup", *variables],
        cwd=workflow_root(),
        env=os.environ | {"CC": compiler},
        capture_output=True,
        text=True,
    )
    assert message in done.stderr

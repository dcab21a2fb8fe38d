"""The quick workflow through a real Slurm. Set MACRONETS_TEST_SLURM=1; see slurm_node.sh."""

import os
import subprocess

import pytest
from workflows import ROOT, command, snakemake

from macronets.replication.plan import PAPERS


@pytest.mark.skipif(not os.environ.get("MACRONETS_TEST_SLURM"), reason="needs root and Slurm")
def test_slurm_gives_the_same_values_as_a_local_run(tmp_path):
    snakemake(tmp_path, config=["results_dir=local"])
    node = ["unshare", "-n", "-u", "-m", "bash", ROOT / "tests/slurm_node.sh"]
    options = ["--profile", str(ROOT / "workflow/profiles/slurm")]
    # This node keeps no accounts, so sacct knows nothing.
    options += [
        "--slurm-status-command",
        "squeue",
        "--slurm-init-seconds-before-status-checks",
        "5",
    ]
    done = subprocess.run(
        [*node, *command(*options, cores=8, config=["results_dir=queued"])],
        cwd=tmp_path,
        text=True,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        timeout=3000,
    )
    assert done.returncode == 0, done.stdout[-5000:]
    assert "group job forecasts" in done.stdout.lower()
    assert "submitted with SLURM jobid" in done.stdout
    for paper in PAPERS:
        local, queued = (tmp_path / run / paper / "values.csv" for run in ("local", "queued"))
        assert queued.read_bytes() == local.read_bytes()

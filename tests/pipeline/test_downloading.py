"""The workflow's data step against a local server that stands in for the providers."""

import subprocess
import sys

import pandas as pd
from provider_server import serving
from workflows import snakemake

from macronets.data.catalogue import entry_of

TARGET = "results/quick/data/provenance.csv"
CONFIG = ["papers=[kock_terasvirta]", "kock_terasvirta={countries: {names: [can, swe]}}"]


def test_downloads_happen_once_and_a_refresh_brings_in_what_was_missing(tmp_path, monkeypatch):
    def origins():
        return pd.read_csv(tmp_path / TARGET, index_col="series")["origin"]

    with serving(monkeypatch, tmp_path / "cache") as server:
        for source in entry_of("swe_cpi").sources:
            server.faults[source.id].append(404)
        assert "swe_cpi" in snakemake(tmp_path, TARGET, config=CONFIG)
        assert (origins()["can_cpi"], origins()["swe_cpi"]) == ("downloaded", "unavailable")
        assert "Nothing to be done" in snakemake(tmp_path, TARGET, config=CONFIG)

        untouched = tmp_path / "results/quick/data/can_cpi.csv"
        written = untouched.stat().st_mtime_ns
        refresh = [sys.executable, "-m", "macronets", "refresh", "can_cpi", "swe_cpi"]
        subprocess.run(refresh, check=True, capture_output=True)
        snakemake(tmp_path, TARGET, config=[*CONFIG, "require_all_data=true"])
        assert set(origins()) == {"downloaded"}
        assert untouched.stat().st_mtime_ns == written


def test_require_all_data_stops_the_run_and_names_the_series(tmp_path):
    output = snakemake(tmp_path, config=[*CONFIG, "require_all_data=true"], check=False)
    assert "require_all_data is set" in output
    assert "can_cpi" in output
    assert not list(tmp_path.rglob("*.zip"))

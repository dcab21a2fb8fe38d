"""The workflow against a local server that stands in for the providers."""

import json
import os
import subprocess
import sys

import pandas as pd
import pytest
from provider_server import serving
from support import run_paper, settings_of
from workflows import snakemake

from macronets.data.catalogue import entry_of
from macronets.data.sources import find_all
from macronets.papers.mcnelis_mcadam.indices import INDICES, name_of, sources

LATE = {"france/ppi"}
# For each provider that is down, the further columns that move to another sample.
OUTAGES = {
    "none": set(),
    "alfred": set(),
    "ecb": {f"euro_area/{kind}" for kind in ("ppi", "food", "energy", "services")},
    "oecd": set(),
    "fred": set(),
    "eurostat": set(),
    "bis": {"euro_area/cpi"},
    "dbnomics": {"italy/ppi"},
    "philadelphia": set(),
}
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


def test_a_missing_download_is_tried_once_online_and_again_on_request(tmp_path, monkeypatch):
    def origin():
        return pd.read_csv(tmp_path / TARGET, index_col="series")["origin"]["swe_cpi"]

    with serving(monkeypatch, tmp_path / "cache") as server:
        snakemake(tmp_path, TARGET, config=[*CONFIG, "offline=true"])
        for source in entry_of("swe_cpi").sources:
            server.faults[source.id].append(404)
        assert "404" in snakemake(tmp_path, TARGET, config=CONFIG)
        assert origin() == "unavailable"
        untouched = tmp_path / "results/quick/data/can_cpi.csv"
        written = untouched.stat().st_mtime_ns
        snakemake(tmp_path, TARGET, "--forcerun", "data", config=CONFIG)
        assert origin() == "downloaded"
        assert untouched.stat().st_mtime_ns == written


def test_require_all_data_stops_the_run_and_names_the_series(tmp_path):
    output = snakemake(tmp_path, config=[*CONFIG, "require_all_data=true"], check=False)
    assert "require_all_data is set" in output
    assert "can_cpi" in output
    assert not list(tmp_path.rglob("*.zip"))


def test_every_euro_area_column_is_filled_while_fred_is_down(tmp_path, monkeypatch):
    indices = [index for index in INDICES if index.startswith("euro_area")]
    with serving(monkeypatch, tmp_path) as server:
        server.real_spans, server.down = True, {"fred": 403}
        find_all({name for index in indices for name in sources(index, "")})
    settings = settings_of("mcnelis_mcadam", indices=indices, horizons=[1], every=36, white_noise=0)
    tables = run_paper("mcnelis_mcadam", settings).tables
    for index in indices:
        table = tables[INDICES[index]]
        assert all(table.cells[row, index].value > 0 for row in ("r2_thick", "rmsq_thick"))
        assert ("another sample" in table.labels[index]) == (index in LATE)


@pytest.mark.skipif(not os.environ.get("MACRONETS_TEST_OUTAGES"), reason="takes minutes")
def test_the_quick_workflow_fills_every_column_under_each_outage(tmp_path, monkeypatch):
    wider = {
        "mcnelis_mcadam": {"indices": list(INDICES), "horizons": [1], "every": 12},
        "kock_terasvirta": {"countries": {"names": ["usa", "gbr", "jpn"]}},
    }
    config = [f"{paper}={json.dumps(changes)}" for paper, changes in wider.items()]
    results = tmp_path / "results/quick"
    with serving(monkeypatch, tmp_path / "cache") as server:
        server.real_spans, usual = True, {}
        for provider, moved in OUTAGES.items():
            # The other providers' downloads would only be the same again.
            for path, text in usual.items():
                path.write_text(text)
                _, source = server.sources[json.loads(text)["address"].removeprefix(server.url)]
                if source.provider == provider:
                    path.unlink()
            server.down = {provider: 503}
            snakemake(tmp_path, config=config, cores=2)
            usual = usual or {path: path.read_text() for path in tmp_path.glob("cache/*/*.json")}

            origins = pd.read_csv(tmp_path / TARGET, index_col="series")["origin"]
            lost = [n for n in origins.index[origins == "unavailable"] if entry_of(n).sources]
            assert all(provider == "philadelphia" and entry_of(n).vintages for n in lost), provider
            labels = ""
            for name in set(INDICES.values()):
                stem = results / f"mcnelis_mcadam/tables/table_{name}"
                table = pd.read_csv(stem.with_suffix(".csv"), index_col="row")
                errors = table.loc[["rmsq_linear", "rmsq_thick"]].drop(columns="note")
                assert errors.notna().all(axis=None), provider
                labels += stem.with_suffix(".md").read_text()
            marked = {index for index in INDICES if f"{name_of(index)} (another sample)" in labels}
            assert marked == LATE | moved, provider

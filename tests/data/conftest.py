from dataclasses import replace

import pytest
from provider_server import serving

from macronets.data.catalogue import catalogue


@pytest.fixture
def server(monkeypatch, tmp_path):
    with serving(monkeypatch, tmp_path / "cache") as providers:
        yield providers


@pytest.fixture(autouse=True)
def _own_cache(monkeypatch, tmp_path):
    monkeypatch.setenv("MACRONETS_CACHE_DIR", str(tmp_path / "cache"))


@pytest.fixture
def sole_sources(monkeypatch):
    """Leave ea_ppi with FRED alone and ea_cpi_food with the ECB, so that a fault shows."""
    for name, kept in (("ea_ppi", slice(-1, None)), ("ea_cpi_food", slice(1))):
        entry = catalogue()[name]
        monkeypatch.setitem(catalogue(), name, replace(entry, sources=entry.sources[kept]))

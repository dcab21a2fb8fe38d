"""A file in data_dir is credited to its publisher only if it has a known copy's very values."""

import pandas as pd
import pytest
from provider_server import made_up

from macronets.data.cache import checksum
from macronets.data.copies import KnownCopy, known_copies
from macronets.data.sources import find_all, find_series
from macronets.data.store import series_text
from macronets.locations import workflow_root

NAME = "can_cpi"


@pytest.fixture
def known(monkeypatch):
    """A made-up series that is listed as a known copy."""
    series = made_up(NAME)[:"2020-12"]
    digest = checksum(series_text(series))
    copy = KnownCopy(NAME, "An office", "https://example.org/copy", "rounded", digest)
    monkeypatch.setitem(known_copies(), digest, copy)
    return series


def test_a_known_copy_is_credited_in_any_layout(known, tmp_path):
    known.to_timestamp()[::-1].to_csv(tmp_path / f"{NAME}.tsv", sep="\t", index_label="month")
    found = find_series(NAME, tmp_path)
    record = found.provenance
    assert (record.publisher, record.address) == ("An office", "https://example.org/copy")
    assert record.origin == "local"
    assert record.note == "ends early, in 2020-12 (expected to 2024-12); rounded"
    assert found.series.equals(known)


def test_one_other_value_makes_it_the_users_own(known, tmp_path):
    changed = known.copy()
    changed["1999-05"] += 1e-9
    (tmp_path / f"{NAME}.csv").write_text(series_text(changed))
    record = find_series(NAME, tmp_path).provenance
    assert (record.publisher, record.address) == ("supplied by the user", f"data_dir/{NAME}.csv")


def test_every_local_series_of_the_reference_run_can_be_traced():
    record = pd.read_csv(workflow_root() / "results/reference/provenance.csv")
    local = record.query("origin == 'local'")
    assert len(local) > 0
    for row in local.itertuples():
        copy = known_copies()[row.checksum]
        assert row.series == copy.series
        assert (row.publisher, row.address) == (copy.publisher, copy.address)


def test_the_real_copies_are_recognised(data_dir):
    addresses = {copy.series: copy.address for copy in known_copies().values()}
    found = find_all(addresses, data_dir)
    assert {name: one.provenance.address for name, one in found.items()} == addresses

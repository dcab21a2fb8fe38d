"""The rules that keep the package in layers."""

import re
from pathlib import Path

import pytest

import macronets
from macronets.fingerprint import dependencies
from macronets.pipeline.config import load_config
from macronets.pipeline.schedule import Schedule
from macronets.replication.plan import PAPERS

PACKAGE = Path(macronets.__file__).parent


def used_by(folder):
    files = [f for f in (PACKAGE / folder).rglob("*.py") if f.stem != "__init__"]
    assert files
    names = (".".join(f.relative_to(PACKAGE.parent).with_suffix("").parts) for f in files)
    return " ".join(dependencies(*names))


@pytest.mark.parametrize(
    ("layer", "barred"),
    [
        ("numerics", "models|forecasting|statistics|data|papers|reporting|pipeline"),
        ("models", "forecasting|data|papers|reporting|pipeline|periods|files"),
        ("forecasting", "data|papers|reporting|pipeline|files"),
        ("data", "models|forecasting|papers|reporting|pipeline"),
    ],
)
def test_layers_import_downwards(layer, barred):
    assert not re.findall(rf"macronets\.(?:{barred})\b\S*", used_by(layer))


@pytest.mark.parametrize("paper", PAPERS)
def test_no_paper_uses_another_or_the_published_values(paper):
    used = used_by(f"papers/{paper}")
    assert {other for other in PAPERS if f"papers.{other}." in used} == {paper}
    assert "macronets.pipeline" not in used
    assert "macronets.locations" not in used


def test_no_job_depends_on_tables_or_figures():
    jobs = Schedule(load_config()).jobs.values()
    modules = {job.function.split(":")[0] for some in jobs for job in some.values()}
    assert not [m for m in dependencies(*modules) if re.search("reporting|figures|tables", m)]

"""What import-linter's layers leave unchecked."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

import macronets
from macronets.fingerprint import dependencies
from macronets.pipeline.config import load_config
from macronets.pipeline.schedule import Schedule
from macronets.replication.plan import FURTHER_STUDIES, PAPERS

STUDIES = (*PAPERS, *FURTHER_STUDIES)
CORE = "settings plan experiment scores tables figures claims grading readings"


@pytest.mark.parametrize("study", STUDIES)
def test_every_study_has_the_core_files(study):
    folder = Path(macronets.__file__).parent / "papers" / study
    assert set(CORE.split()) <= {path.stem for path in folder.glob("*.py")}


@pytest.mark.parametrize("study", STUDIES)
def test_no_job_depends_on_published_values_exhibits_or_verdicts(study):
    made = Schedule(load_config()).study(study)
    jobs = (task.job for variant in made.variants for task in made.tasks(variant))
    used = dependencies(*{job.function.split(":")[0] for job in jobs})
    assert [m for m in used if re.search(r"published|exhibits|figures|tables|claims", m)] == []


def test_the_snakefile_imports_nothing_heavy():
    program = (
        "import sys; from macronets.pipeline import config, planner, progress;"
        "schedule = planner.Schedule(config.load_config()); schedule.data_request.order;"
        "schedule.page(list(schedule.studies)); schedule.all_files(True);"
        "print(*{'numpy', 'pandas', 'numba', 'matplotlib', 'sklearn'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True).split() == []

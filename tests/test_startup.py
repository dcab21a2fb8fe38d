import subprocess
import sys

import pytest

from macronets.startup import on_one_stack


def test_scipy_stats_waits_until_it_is_used():
    program = """
import sys
from macronets.startup import import_sklearn
import_sklearn()
import macronets.comparison.run
print("scipy.stats" in sys.modules)
from sklearn.impute import SimpleImputer
from scipy.stats import norm
mode = SimpleImputer(strategy="most_frequent").fit([[1], [2], [2]]).statistics_[0]
print(int(mode), norm.cdf(0))
"""
    printed = subprocess.check_output([sys.executable, "-c", program], text=True)
    assert printed.split() == ["False", "2", "0.5"]


def test_deep_calls_on_one_stack_ask_for_no_new_pages():
    resource = pytest.importorskip("resource")
    faults = []

    def descend(depth):
        return depth and descend(depth - 1)

    def work():
        for _ in range(2000):
            descend(500)
            faults.append(resource.getrusage(resource.RUSAGE_SELF).ru_minflt)

    on_one_stack(work)
    assert faults[-1] - faults[0] < 1000  # without it, each descent takes several

import subprocess
import sys


def test_scipy_stats_waits_until_it_is_used():
    program = """
import sys
from macronets.startup import import_sklearn
import_sklearn()
import macronets.comparison.run
print("scipy.stats" in sys.modules)
from sklearn.utils.fixes import _mode
from scipy.stats import norm
print(_mode([1, 2, 2]).mode[0], norm.cdf(0))
"""
    printed = subprocess.check_output([sys.executable, "-c", program], text=True)
    assert printed.split() == ["False", "2", "0.5"]

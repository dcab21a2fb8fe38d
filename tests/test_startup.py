import subprocess
import sys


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

import math

import pytest

from macronets.exhibits.table import Cell
from macronets.pipeline.config import load_config
from macronets.replication.results import Basis
from macronets.replication.scorecard import Scorecard, grade
from macronets.replication.tolerances import Tolerances

LIMITS = Tolerances(**load_config()["scorecard"])


@pytest.mark.parametrize(
    ("kind", "published", "cell", "expected"),
    [
        ("exact", "1 2 7", Cell("1 2 7"), "match"),
        ("exact", "1 2 7", Cell("1 2"), "differs"),
        ("exact", "3", Cell(2.0), "differs"),
        ("order", "2", Cell(2.0), "match"),
        ("order", "2", Cell(3.0), "close"),
        ("order", "2", Cell(4.0), "differs"),
        ("level", "1.000", Cell(1.04), "match"),
        ("level", "1.000", Cell(0.9), "close"),
        ("level", "1.000", Cell(1.2), "differs"),
        ("level", "0.002", Cell(0.0024), "match"),
        ("ratio", "1.000", Cell(1.04), "close"),
        ("ratio", "1.000", Cell(math.inf), "differs"),
        ("ratio", "1.000", Cell(1e6), "differs"),
        ("ratio", "3e5", Cell(2e6), "match"),
        ("ratio", "3e5", Cell(2e7), "match"),
        ("ratio", "3e5", Cell(math.inf), "match"),
        ("ratio", "1e6", Cell(1.1), "differs"),
        ("p_value", "0.300", Cell(0.31), "match"),
        ("p_value", "0.045", Cell(0.055), "close"),
        ("p_value", "0.020", Cell(0.09), "differs"),
        ("monte_carlo", "1.000", Cell(1.02, standard_error=0.01), "match"),
        ("monte_carlo", "1.000", Cell(1.05, standard_error=0.01), "close"),
        ("monte_carlo", "1.000", Cell(5.0, standard_error=4.0), "differs"),
        ("definition", "1", Cell(1.0), "not comparable"),
        ("observed", "154.6", Cell(154.6), "not comparable"),
        ("level", "1.0", Cell(None, reason="no series"), "no data"),
        ("level", "1.0", None, "no data"),
    ],
)
def test_verdicts(kind, published, cell, expected):
    assert grade(published, cell, Basis(kind, "same", "exact"), LIMITS)[0] == expected


def test_an_equal_value_of_something_else_is_no_success():
    basis = Basis("ratio", "same", "exact", comparable=False, note="1 of 11 countries")
    assert grade("0.734", Cell(0.734), basis, LIMITS)[:2] == ("not comparable", "1 of 11 countries")


@pytest.mark.parametrize(("ours", "expected"), [(2e6, "match"), (2e7, "close"), (2e8, "differs")])
def test_a_config_that_compares_explosions_by_powers_of_ten_still_does(ours, expected):
    limits = LIMITS.changed({"exploded": {"match": 1, "close": 2}})
    assert grade("3e5", Cell(ours), Basis("ratio", "same", "exact"), limits).verdict == expected


@pytest.mark.parametrize(("ours", "expected"), [(1.8, "match"), (1.82, "close"), (0.9, "differs")])
def test_a_scaled_error_is_a_ratio_to_its_own_sides_benchmark(ours, expected):
    net, walk = ("1", "net", "rmse"), ("1", "walk", "rmse")
    bases = {net: Basis("scaled", "substitute", "exact", benchmark=walk)}
    card = Scorecard({net: "0.9000", walk: "1.0000"}, bases, LIMITS)
    assert card.grade(net, {net: Cell(ours), walk: Cell(2.0)}).verdict == expected

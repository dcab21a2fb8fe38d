"""Each cause, from runs that were made to have it."""

import pytest
from planted import HALF, choice, spread

from macronets.exhibits.table import Cell
from macronets.pipeline.config import load_config
from macronets.replication.causes import Explainer
from macronets.replication.evidence import Evidence, SeedOutcome
from macronets.replication.results import Basis
from macronets.replication.scorecard import Scorecard
from macronets.replication.tolerances import Tolerances

CONFIG = load_config()
NET, AR, OTHER = (("1", "rmse", column) for column in ("net", "ar", "other"))


def run(net, ar=1.0, other=1.0):
    return SeedOutcome({}, {}, {NET: Cell(net), AR: Cell(ar), OTHER: Cell(other)})


def explainer(*spreads, contradicted=None, published=("2.00", "1.00", "1.00")):
    bases = {key: Basis("level", "same", "exact") for key in (AR, OTHER)}
    bases[NET] = Basis("level", "same", "exact", benchmark=AR)
    values = dict(zip((NET, AR, OTHER), published, strict=True))
    card = Scorecard(values, bases, Tolerances(**CONFIG["scorecard"]))
    return Explainer(card, Evidence(spreads), lambda _: contradicted or {})


MAIN = spread([run(3.0), run(2.9)])


@pytest.mark.parametrize(
    ("spreads", "expected"),
    [
        ([spread([run(3.0), run(1.5)])], "seed"),
        ([MAIN, spread([run(2.1)], choice("pool"))], "reading"),
        ([MAIN, spread([run(2.1)], choice("vintage", changes="data"))], "data"),
        ([spread([run(3.0, ar=1.5)])], "data"),
        ([MAIN], "unexplained"),
        ([spread([run(3.0, ar=1.2)])], "unexplained"),  # the benchmark differs, but not alike
        ([MAIN, spread([run(2.5)], choice("pool"))], "unexplained"),  # nearer, and not close
        ([MAIN, spread([run(2.1, other=9)], choice("pool"))], "unexplained"),  # its row is worse
        ([MAIN, spread([run(2.1)], choice("drift", "probe"))], "unexplained"),
        ([MAIN, spread([run(2.1)], choice("later", changes="sample"))], "unexplained"),
    ],
)
def test_causes(spreads, expected):
    assert explainer(*spreads).causes()[NET].cause == expected


def test_a_contradiction_is_the_papers_and_only_values_that_differ_have_a_cause():
    found = explainer(MAIN, contradicted={NET: "Impossible.", AR: "So is this."}).causes()
    assert found == {NET: ("paper", "Impossible.")}


def test_the_note_names_the_reading_and_the_range_is_the_seeds():
    found = explainer(MAIN, spread([run(2.1)], choice("pool")))
    assert "pool: other" in found.causes()[NET].note
    assert found.seed_range(NET) == (2.9, 3.0)


def test_a_share_that_moves_a_value_says_nothing_of_it():
    beside, other = spread([run(2.6)], share=HALF), spread([run(2.1)], choice("pool"), share=HALF)
    assert explainer(MAIN, beside, other).causes()[NET].cause == "unexplained"


def test_the_control_exposes_seeds_so_wide_that_they_explain_anything():
    def shuffled(*runs):
        return explainer(spread(runs), published=("2.00", "1.00", "4.00")).control(1, 20, seed=1)

    exact = run(2.0, 1.0, 4.0)
    assert set(shuffled(exact, run(0.1, 0.1, 0.1), run(9, 9, 9))) == {"seed"}
    assert "seed" not in shuffled(exact, exact)
    assert shuffled(exact, exact)["unexplained"] > 20

"""Each standing and each cause, from runs that were made to have it."""

import pytest

from macronets.exhibits.table import Cell
from macronets.pipeline.config import load_config
from macronets.replication.causes import Explainer
from macronets.replication.evidence import Evidence, SeedOutcome, Spread
from macronets.replication.readings import OpenPoint, Reading, Share
from macronets.replication.results import Basis, Claim
from macronets.replication.scorecard import Scorecard
from macronets.replication.standing import owed_to_hindsight, standing
from macronets.replication.tolerances import Thresholds, Tolerances
from macronets.replication.variants import WHOLE, Variant

CONFIG = load_config()
HALF = Share("half the origins", {"origins": 5})


def choice(point, ground="ours", changes="method", after_results=False):
    reading = Reading("other", ground, after_results=after_results)
    return OpenPoint(point, "?", Reading("main", "text"), [reading], changes), reading


def spread(outcomes, *choices, share=WHOLE):
    return Spread(Variant(choices, share, len(outcomes)), outcomes)


def held(count, seeds=20):
    return [SeedOutcome({"c": number < count}, {}, {}) for number in range(seeds)]


def stands(*spreads, untestable=""):
    claim = Claim("c", "fails", "", untestable=untestable)
    return standing(claim, Evidence(spreads), Thresholds(**CONFIG["standing"]))[:2]


@pytest.mark.parametrize(
    ("main", "other", "expected"),
    [
        (11, 20, ("reproduces", ())),
        (11, 10, ("depends", ("pool",))),
        (0, 11, ("depends", ("pool",))),
        (10, 10, ("by chance", ())),
        (0, 1, ("by chance", ())),
        (0, 0, ("not reproduced", ())),
    ],
)
def test_standings(main, other, expected):
    assert stands(spread(held(main)), spread(held(other), choice("pool"))) == expected


@pytest.mark.parametrize(
    ("after", "other", "marked"), [(True, 20, True), (True, 0, False), (False, 20, False)]
)
def test_a_standing_is_marked_if_it_needs_a_reading_found_after_results(after, other, marked):
    evidence = Evidence([spread(held(0)), spread(held(other), choice("pool", after_results=after))])
    limits = Thresholds(**CONFIG["standing"])
    assert owed_to_hindsight(Claim("c", "fails", ""), evidence, limits) is marked


def test_under_five_per_cent_of_the_seeds_is_not_chance():
    assert stands(spread(held(4, 100))) == ("not reproduced", ())


def test_unlike_data_excuse_a_failure_and_do_not_undo_a_success():
    assert stands(spread(held(1)), untestable="other prices") == ("untestable", ())
    assert stands(spread(held(20)), untestable="other prices") == ("reproduces", ())
    assert stands(spread([SeedOutcome({}, {}, {})])) == ("untestable", ())


@pytest.mark.parametrize("aside", [choice("drift", "probe"), choice("later", changes="sample")])
@pytest.mark.parametrize(("main", "expected"), [(20, "reproduces"), (0, "not reproduced")])
def test_probes_and_later_samples_enter_no_standing(aside, main, expected):
    assert stands(spread(held(main)), spread(held(20 - main), aside)) == (expected, ())


def test_a_reversal_that_the_share_alone_brings_is_not_the_readings():
    other = spread(held(0, 3), choice("pool"), share=HALF)
    assert stands(spread(held(20)), spread(held(0, 3), share=HALF), other)[0] == "reproduces"
    assert stands(spread(held(20)), spread(held(3, 3), share=HALF), other)[0] == "depends"


def test_of_crossed_points_only_those_that_matter_are_named():
    slope, floor = choice("slope"), choice("floor")
    main, both = spread(held(20)), spread(held(0), slope, floor)
    harmless = spread(held(20), floor)
    assert stands(main, spread(held(0), slope), harmless, both)[1] == ("slope",)
    assert stands(main, spread(held(20), slope), harmless, both)[1] == ("floor", "slope")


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

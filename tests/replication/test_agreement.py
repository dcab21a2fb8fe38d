"""Agreement by block, against values that a separate script computed and on planted cases."""

import math
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.stats import spearmanr

from macronets.replication.agreement import Block, agreement, blocks_of
from macronets.replication.plan import PAPERS
from macronets.replication.published import published_numbers

# The graded values of release 5c1110b's reference run, in the blocks that were checked.
RELEASE = pd.read_csv(Path(__file__).with_name("values_of_5c1110b.csv"), dtype={"table": str})
ALL = Block("all", lambda key: True, "units")


def cells(values):
    return {("1", str(row), "x"): float(value) for row, value in enumerate(values)}


@pytest.mark.parametrize(
    ("paper", "number", "count", "rank", "gap", "naive"),
    [
        # The check had 255 cells. Ours leaves out each benchmark's own column.
        ("kock_terasvirta", 0, 252, 0.90, 2.0, 6.2),
        ("kock_terasvirta", 1, 230, 0.71, 2.7, 12.3),
        ("lgnn", 0, 133, 0.85, 2.6, 8.9),
        ("kuan_liu", 0, 90, 0.26, 1.35, 1.11),
        ("kuan_liu", 2, 180, 0.28, 5.0, 4.0),
        ("mcnelis_mcadam", 0, 19, -0.12, 0.67, 0.33),
        ("chen_racine_swanson", 0, 8, 0.57, 7.5, 7.9),
    ],
)
def test_the_check_values(paper, number, count, rank, gap, naive):
    own = RELEASE[RELEASE["paper"] == paper].set_index(["table", "row", "column"])["reproduced"]
    found = agreement(blocks_of(paper)[number], published_numbers(paper), own.to_dict())
    assert found.cells == count
    assert found.rank_correlation == pytest.approx(rank, abs=0.02)
    assert (found.gap, found.naive_gap) == pytest.approx((gap, naive), rel=0.05)


@pytest.mark.parametrize("paper", PAPERS)
def test_every_block_has_cells_and_no_value_is_in_two(paper):
    blocks = blocks_of(paper)
    members = [{key for key in published_numbers(paper) if block.holds(key)} for block in blocks]
    assert blocks
    assert all(members)
    assert sum(map(len, members)) == len(set().union(*members))


def test_a_constant_does_not_beat_the_naive_guess_and_has_no_rank_correlation():
    published = np.random.default_rng(0).normal(50, 4, 200)
    found = agreement(ALL, cells(published), cells([50] * 200))
    assert found.gap == pytest.approx(found.naive_gap, rel=0.1)
    assert math.isnan(found.rank_correlation)
    assert math.isnan(found.seed_gap)


def test_a_block_of_noise_has_a_seed_gap_above_the_naive_one():
    published, *seeds = np.random.default_rng(1).standard_normal((5, 400))
    found = agreement(ALL, cells(published), cells(seeds[0]), list(map(cells, seeds)))
    median = 0.6745  # of the absolute value of a standard normal
    assert found.naive_gap == pytest.approx(median, rel=0.15)
    assert found.seed_gap == pytest.approx(median * 2**0.5, rel=0.15)
    assert found.rank_correlation == pytest.approx(spearmanr(published, seeds[0]).statistic)


def test_seeds_that_lack_most_cells_give_no_seed_gap_and_too_few_cells_no_row():
    published = cells(range(10))
    assert math.isnan(agreement(ALL, published, published, [cells(range(4))] * 2).seed_gap)
    assert agreement(ALL, published, cells(range(2))) is None


def test_any_explosion_stands_for_any_other():
    ratios = Block("ratios", lambda key: True, ceiling=10)
    assert agreement(ratios, cells([1, 50, 1e4]), cells([1, math.inf, 20])).gap == 0

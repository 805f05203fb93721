import random

import pytest

from netrel import LimitError, Station, signed_sums
from netrel.symbolic.sums import expansion
from netrel.symbolic.sums.counting import counted
from tests.oracle import grid, random_network


def test_counting_gives_exactly_what_listing_does_for_every_kind_of_model():
    rng = random.Random(3)
    for _ in range(60):
        net = random_network(rng, rng.randint(3, 7), rng.randint(6, 10))
        listed = [(each.subgraphs, each.value) for each in expansion.enumerated(net)]
        assert [(each.subgraphs, each.value) for each in counted(net)] == listed


@pytest.mark.parametrize(
    ("side", "first", "count", "reliability"),
    [(5, [8512, 220751], 17, 0.975556589505), (6, [1262816, 66021336], 26, 0.975644995285)],
)
def test_large_grids_have_their_known_sums_and_no_formula(side, first, count, reliability):
    sums = signed_sums(grid(side))
    rows = sums.to_dict()["sums"]
    assert [row["subgraphs"] for row in rows[:2]] == first and len(rows) == count
    assert side != 5 or sum(row["subgraphs"] for row in rows) == 3_281_068_831
    assert sums.reliability == pytest.approx(reliability, abs=1e-12) and sums.check.agrees
    assert all(row["formula"] is None for row in rows) and "not listed" in str(sums)
    with pytest.raises(LimitError, match="factored"):
        sums[0]


def test_cables_with_no_law_are_counted_but_have_no_value():
    sums = counted(grid(3, None))
    assert [(each.subgraphs, each.value) for each in sums] == [(n, None) for n in (12, 37, 49, 30, 7)]


def test_a_station_with_a_large_end_is_counted():
    sums = signed_sums(Station({"a": 0.5, "b": 0.5}, 0.9, grid(5)))
    assert sums.reliability == pytest.approx(0.75 * 0.9 * 0.975556589505, abs=1e-12) and sums.check.agrees
    assert sums.sums[0].subgraphs == 2 * 8512

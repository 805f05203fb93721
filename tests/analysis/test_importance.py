"""Importance and cuts against state enumeration."""

import itertools
import math
import random
from fractions import Fraction

import pytest

import netrel
from netrel import InputError, LimitError, ModelWarning, Network, cuts, importance
from tests.benchmarks import shapes
from tests.benchmarks.engine import model
from tests.oracle import bridge, grid, random_network, works


def failing_states(net):
    down = frozenset(name for name, part in net.components.items() if part.out_of_service)
    names = [name for name in net.components if name not in down]
    subsets = (frozenset(c) for size in range(len(names) + 1) for c in itertools.combinations(names, size))
    return names, [failed for failed in subsets if not works(net, failed | down)]


def minimal(states):
    known = set(states)
    return {state for state in states if not any(state - {name} in known for name in state)}


def networks(seed, count):
    rng = random.Random(seed)
    for index in range(count):
        net = random_network(
            rng, rng.randint(4, 6), rng.randint(6, 8), failing=index % 3, risks=2 - index % 3
        )
        yield net.replace(failed=rng.choice(list(net.components))) if index % 4 == 0 else net


@pytest.mark.filterwarnings("ignore::netrel.ModelWarning")
def test_cuts_of_every_kind_of_model_are_the_minimal_failing_states():
    for net in networks(1, 120):
        expected, result = minimal(failing_states(net)[1]), cuts(net)
        assert set(map(frozenset, result.cuts)) == expected and len(result.cuts) == len(expected)
        assert result.max_order is None
        ranks = [(len(cut), -q) for cut, q in zip(result.cuts, result.probabilities, strict=True)]
        assert ranks == sorted(ranks)
        for order in (1, 2, 3):
            assert cuts(net, order).cuts == [cut for cut in result.cuts if len(cut) <= order]


@pytest.mark.filterwarnings("ignore::netrel.ModelWarning")
def test_every_measure_of_every_kind_of_model_matches_its_definition():
    for net in networks(2, 50):
        names, states = failing_states(net)
        q = {name: Fraction(repr(net.components[name].chances[1])) for name in names}
        weight = {
            state: math.prod(q[name] if name in state else 1 - q[name] for name in names) for state in states
        }
        total, smallest = sum(weight.values()), minimal(states)
        for part in importance(net).components if total else ():
            failed = sum(w for state, w in weight.items() if part.name in state) / q[part.name]
            perfect = sum(w for state, w in weight.items() if part.name not in state) / (1 - q[part.name])
            holding = [cut for cut in smallest if part.name in cut]
            covered = sum(w for state, w in weight.items() if any(cut <= state for cut in holding))
            expected = [failed - perfect, 1 - perfect / total, failed / total, covered / total]
            found = [part.birnbaum, part.criticality, part.raw, part.fussell_vesely]
            assert found == pytest.approx(list(map(float, expected)), rel=1e-9, abs=1e-15)
            assert part.rrw == (pytest.approx(float(total / perfect)) if perfect else math.inf)


def test_the_bridge_has_its_known_importances_and_cuts():
    found = {part.name: part.birnbaum for part in importance(bridge()).components}
    assert found == pytest.approx(dict(A=0.15015, B=0.08645, C=0.1491, D=0.2093, E=0.02905))
    assert cuts(bridge()).cuts == [["A", "C"], ["B", "D"], ["B", "C", "E"], ["A", "D", "E"]]


def test_a_dominant_cable_keeps_the_digits_of_its_reduction_worth():
    link = Network("a", "IN")
    link.add_cable("L", "a", "IN", unreliability=1e-3)
    top = importance(netrel.series(link, bridge(reliabilities=[0.999999999] * 5))).components[0]
    assert (top.name, top.rrw) == ("L", pytest.approx(1e-3 / 2.000000002e-18, rel=1e-9))


def test_an_infinite_ratio_is_shown_as_infinite_and_is_null_in_json():
    net = Network("a", "b")
    for name in "AB":
        net.add_cable(name, "a", "b", reliability=0.9)
    result = importance(net)
    assert "infinite" in str(result) and result.to_dict()["components"][0]["rrw"] is None


def test_a_network_that_cannot_fail_has_undefined_ratios():
    part = importance(bridge(reliabilities=[1] * 5)).components[0]
    assert math.isnan(part.criticality) and math.isnan(part.rrw)


def test_low_orders_of_a_large_mesh_are_exactly_its_small_cuts():
    net = model("germany50", all_targets=True)
    pairs = {
        frozenset(pair) for pair in itertools.combinations(net.components, 2) if not works(net, set(pair))
    }
    assert set(map(frozenset, cuts(net, 2).cuts)) == minimal(pairs)


def test_cuts_up_to_order_three_bound_a_rare_failure_tightly():
    net = model("north-america", unreliability=1e-6)
    result = cuts(net, 3)
    assert sum(result.probabilities) == pytest.approx(netrel.analyze(net).unreliability, rel=1e-4)
    assert all(
        not works(net, set(cut)) and all(works(net, set(cut) - {c}) for c in cut) for cut in result.cuts[-20:]
    )


def test_a_mesh_lists_its_lowest_orders_unasked_and_has_no_fussell_vesely():
    result = cuts(grid(7, None))
    assert result.orders.count(2) == 2 and result.max_order >= 3 and set(result.probabilities) == {None}
    assert f"up to order {result.max_order}" in str(result)
    ranked = importance(grid(7))
    assert ranked.components[0].fussell_vesely is None and "too many" in ranked.fussell_vesely_left_out


def test_every_cable_of_a_long_chain_is_a_single_point_of_failure():
    net = shapes.chain(5000)
    assert cuts(net).orders == [1] * 5000
    assert importance(net).components[-1].fussell_vesely == pytest.approx(1e-6 / -math.expm1(-5e-3), rel=1e-5)


def test_too_many_cuts_and_bad_orders_are_refused():
    with pytest.raises(LimitError, match="lower max_order"):
        cuts(shapes.ring(2000).replace(target=1000), 2)
    with pytest.raises(InputError, match="max_order"):
        cuts(bridge(), 0)


def test_a_network_that_is_down_already_has_the_empty_cut():
    with pytest.warns(ModelWarning):
        assert cuts(bridge().replace(failed=["A", "C"])).cuts == [[]]

from itertools import combinations

import pytest

from netrel import Network, importance, renew
from netrel.network.internals import rebuilt
from tests.analysis.fibre import downtime, fibre_network


@pytest.mark.parametrize("seed", range(4))
def test_each_gain_is_the_fall_if_that_component_never_failed(seed):
    net = fibre_network(seed, 5, awkward=True)
    result, value = importance(net, objective="downtime"), downtime(net)
    assert result.value == pytest.approx(value, rel=1e-11)
    for part in result.components:
        assert part.gain == pytest.approx(value - downtime(net, part.name), abs=1e-11 * value)


@pytest.mark.parametrize("seed", range(4))
def test_renewal_finds_the_best_plan_of_a_small_network(seed):
    net = fibre_network(seed, 5)
    net.add_type("buried", failures_per_100km_year=3)

    def after(names):
        new = {"failures_per_100km_year": 3}
        return downtime(
            rebuilt(net, given=lambda part: part.given | new if part.name in names else part.given)
        )

    costs = {name: cable.properties["cost"] for name, cable in net.cables.items()}
    budget = sum(costs.values()) / 3
    plans = [
        plan for size in range(7) for plan in combinations(costs, size) if sum(map(costs.get, plan)) <= budget
    ]
    result = renew(net, budget, new_type="buried", objective="downtime")
    assert result.after == pytest.approx(after(result.replace), rel=1e-10)
    assert result.after == pytest.approx(min(map(after, plans)), rel=1e-10)


@pytest.mark.parametrize(
    ("customers", "device", "named"),
    [(None, None, ["downtime"]), (5, None, ["downtime", "saidi"]), (5, "breaker", ["saidi"])],
)
def test_a_saturated_unreliability_names_the_objective_that_suits(customers, device, named):
    net = Network("a", "b")
    net.add_cable("A", "a", "b", failures_per_year=9, repair_hours=12, from_device=device)
    net.add_node("b", customers=customers)
    advice = importance(net).advice
    assert [name for name in ("downtime", "saidi") if f"objective='{name}'" in advice] == named

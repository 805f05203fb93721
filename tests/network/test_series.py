import math
import random

import pytest

from netrel import InputError, ModelWarning, Network, series
from tests.oracle import bridge, enumerated, random_network


def relabelled(net, rng, mark):
    """The same network, with its nodes drawn from a small pool so that neighbours share some by chance."""
    pool = rng.sample([*range(3 * mark, 3 * mark + 4), *"abc"], len(net.graph))
    node = dict(zip(net.graph, pool, strict=True))
    other = Network([node[v] for v in net.sources], [node[v] for v in net.targets])
    for name in net.graph:
        other.add_node(node[name], reliability=net.graph.nodes[name].get("reliability"))
    for name, part in net.components.items():
        if part.kind == "cable":
            given = part.given | {"risks": [f"{risk}{mark}" for risk in part.risks]}
            other.add_cable(f"{name}{mark}", *map(node.get, part.ends), **given)
        elif part.kind == "risk":
            other.add_risk(f"{name}{mark}", **part.given)
    return other


def link(start, end, cable, **properties):
    net = Network(start, end)
    net.add_cable(cable, start, end, **(properties or {"reliability": 0.5}))
    return net


@pytest.mark.filterwarnings("ignore::netrel.ModelWarning")
@pytest.mark.parametrize("seed", range(150))
def test_a_chain_of_networks_of_any_kind_has_the_product_of_their_reliabilities(seed):
    rng = random.Random(seed)
    sizes = rng.choice([[3, 2], [2, 3], [2, 2, 2]])
    parts = [random_network(rng, nodes=n, cables=n - 1, failing=1, risks=int(n > 2)) for n in sizes]
    if seed % 3:
        parts = [relabelled(part, rng, mark) for mark, part in enumerate(parts)]
    assert enumerated(series(*parts)) == math.prod(map(enumerated, parts))


def test_names_are_kept_when_no_two_parts_share_one():
    net = series(link("a", "b", "A"), link("b", "c", "B"))
    assert (list(net.components), list(net.graph)) == (["A", "B"], ["a", "b", "c"])


def test_a_chain_of_chains_is_a_chain():
    one = link("a", "b", "A")
    assert enumerated(series(series(one, one), one, series(one))) == 1 / 16


def test_a_junction_that_fails_in_both_parts_counts_twice():
    first, second = link("a", "b", "A"), link("b", "c", "B")
    first.add_node("b", reliability=0.5)
    second.add_node("b", reliability=0.25)
    assert enumerated(series(first, second)) == 1 / 32


@pytest.mark.parametrize(
    "law",
    [{"type": "T"}, {"reliability": [{"type": "T"}]}, {"modes": {"m": {"reliability": [{"type": "T"}]}}}],
)
def test_types_with_one_name_keep_their_own_meanings(law):
    parts = [Network("a", "b"), Network("a", "b")]
    for part, p in zip(parts, (0.5, 0.25), strict=True):
        part.add_type("T", reliability=p)
        part.add_cable("A", "a", "b", **law)
    assert enumerated(series(*parts).replace(time_years=2)) == 1 / 8


def test_risks_with_one_name_stay_separate_with_a_warning():
    part = link("a", "b", "A", reliability=1, risks=["trench"])
    part.add_risk("trench", reliability=0.5)
    with pytest.warns(ModelWarning, match="'trench'"):
        assert enumerated(series(part, part)) == 0.25


def test_parts_must_be_whole_networks_with_one_horizon():
    with pytest.raises(InputError, match="time_years"):
        series(bridge(), bridge().replace(time_years=2))
    with pytest.raises(InputError, match="network 2: the network has no source"):
        series(bridge(), Network())
    with pytest.raises(InputError, match="one or more networks"):
        series([bridge()])

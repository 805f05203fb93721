import copy
import math
import pickle
import re

import numpy as np
import pytest

from netrel import InputError, ModelWarning, Network
from netrel.network.to_problem import chances_of, problem_of, warn_if_disconnected
from tests.oracle import bridge, enumerated


def test_a_two_way_cable_is_two_arcs_with_one_key():
    graph = bridge(one_way=True).graph
    assert graph.edges["IN", "X", "A"]["reliability"] == graph.edges["X", "IN", "A"]["reliability"] == 0.9
    assert graph.has_edge("X", "Y", "E")
    assert not graph.has_edge("Y", "X")


def test_the_bridge_has_its_published_reliability():
    assert float(enumerated(bridge())) == 0.966435


def test_an_edit_of_the_graph_is_refused_rather_than_lost():
    net = bridge()
    with pytest.raises(TypeError, match="read-only"):
        net.graph.edges["IN", "X", "A"]["reliability"] = 0.1
    editable = net.graph.copy()
    editable.edges["IN", "X", "A"]["reliability"] = 0.1
    assert net.components["A"].chances == (0.9, 0.1)


@pytest.mark.parametrize("clone", [copy.deepcopy, lambda net: pickle.loads(pickle.dumps(net))])
def test_a_network_can_be_copied_and_pickled(clone):
    assert clone(bridge()).components == bridge().components


def test_numpy_values_and_whole_numbers_are_probabilities_too():
    net = Network(np.array(["a"]), "b")
    net.add_cable("A", "a", "b", reliability=np.array([0.5, 0.25]), one_way=np.True_)
    net.add_cable("B", "a", "b", reliability=0)
    net.add_cable("C", "a", "a", reliability=1)
    assert chances_of(net) == ([0.375, 0, 1], [0.625, 1, 0])
    assert enumerated(net) == 0.375


@pytest.mark.parametrize(
    ("properties", "message"),
    [
        ({"reliability": 1.01}, "reliability must be between 0 and 1, not 1.01"),
        ({"unreliability": -0.1}, "unreliability must be between 0 and 1"),
        ({"reliability": math.nan}, "not nan"),
        ({"reliability": "0.9"}, "must be a number"),
        ({"reliability": True}, "must be a number"),
        ({"reliability": []}, "empty list"),
        ({"reliability": [0.9, 2]}, "item 2"),
        ({"reliability": [0.9, {"length_km": 1}]}, "no failure law"),
        ({"reliability": [0.9, 0.8], "combine": 3}, "the bundle has 2"),
        ({"reliability": [0.9], "combine": "most"}, "combine must be"),
        ({"reliability": 0.9, "failures_per_year": 1}, "give one failure law"),
        ({"failures_per_year": math.inf}, "finite"),
        ({"reliabilty": 0.9}, "did you mean 'reliability'?"),
        ({"weibull": {"shape": 2}}, "weibull: scale_years is missing"),
        ({"weibull": {"shape": 0, "scale_years": 1}}, "shape must be a finite number above 0"),
        ({"weibull": {"shape": 2, "scale": 1}}, "unknown key 'scale'"),
        ({"modes": {"short": {}}}, "mode 'short': no failure law"),
        ({"one_way": "no"}, "one_way must be true or false"),
        ({"type": "PVC"}, "unknown type 'PVC'"),
        ({"age_years": -1}, "age_years must be"),
    ],
)
def test_a_bad_property_names_the_cable_and_leaves_the_network_as_it_was(properties, message):
    net = Network()
    with pytest.raises(InputError, match=f"^cable 'A': .*{re.escape(message)}"):
        net.add_cable("A", "a", "b", **properties)
    assert not net.components
    assert not net.graph


def test_cables_risks_and_failing_nodes_share_one_set_of_names():
    net = bridge()
    with pytest.raises(InputError, match="duplicate name"):
        net.add_cable("A", "X", "Y")
    with pytest.raises(InputError, match="already a cable"):
        net.add_risk("A", reliability=0.9)
    with pytest.raises(InputError, match="already a cable"):
        net.add_node("A", reliability=0.9)


def test_a_type_gives_defaults_and_an_own_law_replaces_its_law_whole():
    net = Network()
    net.add_type("pair", reliability=[0.9, 0.8], combine="all", cost=5)
    net.add_cable("A", "a", "b", type="pair")
    net.add_cable("B", "a", "b", type="pair", unreliability=[0.1, 0.3])
    assert chances_of(net)[0] == pytest.approx([0.72, 0.8])
    assert net.graph.edges["a", "b", "B"]["cost"] == 5


@pytest.mark.parametrize("routing", [{"risks": ["trench"]}, {"one_way": True}])
def test_risks_and_direction_from_a_type_are_never_dropped(routing):
    net = Network()
    net.add_type("T", reliability=0.9, **routing)
    with pytest.raises(InputError, match="which a node cannot have"):
        net.add_node("a", type="T")
    with pytest.raises(InputError, match="within a bundle cannot have"):
        net.add_cable("A", "a", "b", reliability=[{"type": "T"}])


def test_bundles_of_types_nest_only_so_deep():
    net = Network()
    net.add_type("0", reliability=0.9)
    with pytest.raises(InputError, match="nested more than"):
        for depth in range(2000):
            net.add_type(str(depth + 1), reliability=[{"type": str(depth)}])


def test_replace_changes_the_question_and_leaves_the_original():
    net = Network("a", "b")
    net.add_cable("A", "a", "b", failures_per_year=1)
    net.add_cable("B", "b", "c")
    other = net.replace(all_targets=True, time_years=2, reliability=0.5)
    assert float(enumerated(other)) == pytest.approx(math.exp(-2) / 2)
    assert other.replace(target="c").targets == ("c",)
    assert (net.targets, net.components["B"].law) == (("b",), None)


def test_a_cable_without_a_law_is_never_taken_as_a_number():
    with pytest.raises(InputError, match="cable 'E': no failure law"):
        chances_of(bridge(reliabilities=[0.9, 0.9, 0.9, 0.9, None]))


def test_names_that_refer_to_nothing_are_refused():
    with pytest.raises(InputError, match="unknown target 'out'; did you mean 'OUT'"):
        problem_of(bridge().replace(target="out"))
    net = bridge()
    net.add_cable("F", "X", "Y", risks="trench")
    with pytest.raises(InputError, match="cable 'F': unknown risk 'trench'"):
        problem_of(net)
    with pytest.raises(InputError, match="no source"):
        problem_of(Network())


def test_a_target_that_only_a_cable_in_reverse_could_reach_gives_a_warning():
    net = Network("b", "a")
    net.add_cable("A", "a", "b", one_way=True)
    with pytest.warns(ModelWarning, match="target 'a'"):
        warn_if_disconnected(net)

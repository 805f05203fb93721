"""Whatever a graph file holds, loading it gives a network or one of netrel's own errors."""

import json
from contextlib import suppress
from xml.sax.saxutils import escape

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from netrel import InputError, LimitError, Network, load
from netrel.errors import warnings_heard
from netrel.network.properties.resolving import CABLE_KEYS
from netrel.storage.text import read_by

QUICK = settings(
    max_examples=60, derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)

KEYS = st.sampled_from(
    [
        *CABLE_KEYS,
        *("name", "source", "target", "all_targets", "time_years", "types", "position", "pos", "x", "y"),
        *("weibull_shape", "weibull_scale_years", "length_m", "MTTR", "laid", "twoway", "directed"),
        *("id", "key", "dir", "graphics", "weight", "stats"),
    ]
)
WORDS = st.sampled_from(
    ["", "a", "b", "yes", "NaN", "1e999", "0.5|x", "1,2!", "[", "2020-13-01", "²", "٣", "\\"]
)
SCALARS = st.one_of(
    WORDS, st.none(), st.booleans(), st.floats(), st.sampled_from([-1, 0, 1, 2, 2001, 10**400])
)
VALUES = st.recursive(
    SCALARS,
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(KEYS | WORDS, inner, max_size=2),
    max_leaves=4,
)
ATTRIBUTES = st.dictionaries(KEYS, VALUES, max_size=2)


def as_text(value):
    return value if isinstance(value, str) else json.dumps(value)


def dot(own, node, edge):
    def listed(attributes):
        return " ".join(f"{key}={json.dumps(as_text(value))}" for key, value in attributes.items())

    return f"digraph {{ {listed(own)} a [{listed(node)}] subgraph s {{ a -> b:p [{listed(edge)}] }} }}"


def gml(own, node, edge):
    def pair(key, value):
        if isinstance(value, dict):
            return f"{key} [ {listed(value)} ]"
        if isinstance(value, list):
            return " ".join(pair(key, item) for item in value)
        return f"{key} {json.dumps(value)}"

    def listed(attributes):
        return " ".join(pair(key, value) for key, value in attributes.items())

    nodes = f"node [ id 0 {listed(node)} ] node [ id 1 ]"
    return f'Creator "yFiles" graph [ {listed(own)} {nodes} edge [ source 0 target 1 {listed(edge)} ] ]'


def graphml(own, node, edge):
    def listed(attributes):
        return "".join(
            f'<data key="{key}">{escape(as_text(value))}</data>' for key, value in attributes.items()
        )

    return (
        f'<graphml><key id="k" for="edge"><default>1</default></key>'
        f'<graph edgedefault="directed">{listed(own)}'
        f'<node id="a">{listed(node)}</node><node id="b"><graph></graph></node>'
        f'<edge source="a" target="b">{listed(edge)}</edge></graph></graphml>'
    )


def node_link(own, node, edge):
    nodes, edges = [{"id": "a"} | node, {"id": "b"}], [{"source": "a", "target": "b"} | edge]
    return json.dumps({"directed": True, "graph": own, "nodes": nodes, "edges": edges})


WRITERS = {"dot": dot, "gml": gml, "graphml": graphml, "json": node_link}


def loaded(suffix, text):
    with read_by(lambda path, most: text.encode()), warnings_heard(only=True):
        return load(f"graph.{suffix}")


def check(suffix, text):
    with suppress(InputError, LimitError):
        assert isinstance(loaded(suffix, text), Network)


@pytest.mark.parametrize("suffix", WRITERS)
def test_the_files_that_are_varied_below_are_sound(suffix):
    (cable,) = loaded(suffix, WRITERS[suffix]({}, {}, {"reliability": 0.5})).cables.values()
    assert cable.chances == (0.5, 0.5)


@pytest.mark.parametrize("suffix", WRITERS)
@QUICK
@given(place=st.integers(0, 2), attributes=ATTRIBUTES)
def test_any_attributes(suffix, place, attributes):
    check(suffix, WRITERS[suffix](*(attributes if index == place else {} for index in range(3))))


@pytest.mark.parametrize("suffix", WRITERS)
@QUICK
@given(data=st.data())
def test_any_damage(suffix, data):
    """A stretch of a sound file is replaced by another stretch of it, or by any text."""
    text = WRITERS[suffix]({"name": "n"}, {"pos": [1, 2]}, {"reliability": 0.5})
    stretches = st.builds(
        lambda start, size: slice(start, start + size), st.integers(0, len(text)), st.integers(0, 40)
    )
    cut = data.draw(stretches)
    patch = data.draw(stretches.map(text.__getitem__) | st.text(max_size=4))
    check(suffix, text[: cut.start] + patch + text[cut.stop :])

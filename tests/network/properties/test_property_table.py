import json
import subprocess
import sys
from pathlib import Path

import pytest

import netrel
from netrel import InputError, Network
from netrel.network.properties.table import PROPERTIES, columns_of, keys_of

# The keys and layouts are derived on import, so the entries are added in a fresh process before that.
WITH_NEW_ENTRIES = """
import json, sys, warnings
from pathlib import Path

from netrel.checks import number
from netrel.network.properties.table import PROPERTIES, Property, report_titles
from netrel.tables.layouts import Column
from netrel.tables.units import LENGTH

PROPERTIES["guests"] = Property(number, on=("node",), column=Column("number"), title="Guests")
PROPERTIES["depth_m"] = Property(
    number, on=("cable", "type"), column=Column("number", "depth", units=LENGTH, unit="m")
)
import netrel

folder, seen = Path(sys.argv[1]), {"title": report_titles()["guests"]}
net = netrel.Network("a", "b")
net.add_cable("A", "a", "b", reliability=0.9, depth_m=2)
net.add_node("b", guests=40, reliability=0.99)
copies = {"networkx": netrel.Network.from_networkx(net.graph)}
with warnings.catch_warnings(record=True) as heard:
    warnings.simplefilter("always")
    for suffix in ("toml", "graphml", "gml", "json", "dot", "csv"):
        netrel.save(net, folder / f"net.{suffix}")
        copies[suffix] = netrel.load(folder / f"net.{suffix}")
seen["warnings"] = [str(warning.message) for warning in heard]
for way, other in copies.items():
    seen[way] = [other.cables["A"].given.get("depth_m"), other.nodes["b"].given.get("guests")]
seen["feet"] = netrel.load([{"from": "a", "to": "b", "Depth (ft)": 10}]).cables["a-b"].given["depth_m"]
seen["errors"] = []
for wrong in (lambda: net.add_node("a", guests=-1), lambda: net.add_cable("B", "a", "b", guests=1)):
    try:
        wrong()
    except netrel.InputError as error:
        seen["errors"].append(str(error))
print(json.dumps(seen))
"""


def test_one_entry_is_all_that_a_new_property_needs(tmp_path):
    command = [sys.executable, "-c", WITH_NEW_ENTRIES, str(tmp_path)]
    done = subprocess.run(command, capture_output=True, text=True, cwd=Path(netrel.__file__).parents[1])
    assert done.returncode == 0, done.stderr
    seen = json.loads(done.stdout)
    for way in ("networkx", "toml", "graphml", "gml", "json", "dot"):
        assert seen[way] == [2, 40], way
    assert seen["csv"] == [2, None]
    (warning,) = seen["warnings"]
    assert "the guests of node 'b'" in warning
    assert seen["feet"] == pytest.approx(3.048)
    assert seen["title"] == "Guests"
    negative, misplaced = seen["errors"]
    assert "node 'a': guests must be a finite number, 0 or more" in negative
    assert "cable 'B': unknown key 'guests'" in misplaced


ADD = {
    "cable": lambda net, given: net.add_cable("A", "a", "b", **given),
    "node": lambda net, given: net.add_node("a", **given),
    "risk": lambda net, given: net.add_risk("R", **given),
    "type": lambda net, given: net.add_type("T", **given),
    "member": lambda net, given: net.add_cable("A", "a", "b", reliability=[given]),
    "mode": lambda net, given: net.add_cable("A", "a", "b", modes={"m": given}),
}


@pytest.mark.parametrize("holder", ADD)
def test_a_key_is_checked_where_it_belongs_and_unknown_elsewhere(holder):
    for key in PROPERTIES:
        with pytest.raises(InputError) as caught:
            ADD[holder](Network(), {key: object()})
        assert (f"unknown key {key!r}" in str(caught.value)) == (key not in keys_of(holder))
        assert key in str(caught.value)


def test_each_kind_has_only_its_own_columns():
    assert {"one_way", "risks", "lognormal_sigma"} <= columns_of("cable").keys()
    assert columns_of("node").keys().isdisjoint({"one_way", "risks"})
    assert "type" not in columns_of("type")

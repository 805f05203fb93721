"""Ranks, feeders and their sheets, read back from the SVG."""

import random
import re
from itertools import combinations, pairwise
from pathlib import Path
from xml.etree import ElementTree

import pytest

from netrel import Network, Station, draw, insulation, load, renew
from netrel.views.diagram.draw import drawn
from netrel.views.diagram.paper import room_on
from netrel.views.diagram.rendering import size_of
from netrel.views.diagram.schematic.schematic import Schematic
from netrel.views.diagram.shading import shading_of
from tests.oracle import AWKWARD_NAMES, bridge, grid
from tests.views.diagram.test_draw import GROUPS, SVG, elements, lines, words

MODELS = Path(__file__).parents[3] / "models"


def station(seed, boxes=6, devices=24, ties=1):
    rng = random.Random(seed)
    net = Network("Relay room", [f"Signal {i}" for i in range(devices)])
    for i in range(boxes):
        feed = "Relay room" if i < 4 else f"KV{rng.randrange(4)}"
        net.add_cable(f"S{100 + i}", feed, f"KV{i}", reliability=0.999)
    for i in range(devices):
        net.add_cable(
            f"S{300 + i}", f"KV{i % boxes}", f"Signal {i}", reliability=round(rng.uniform(0.9, 1), 3)
        )
    for i in range(ties):
        net.add_cable(f"T{i}", *rng.sample([f"KV{i}" for i in range(boxes)], 2), reliability=0.99)
    return net


def feeders(seed, count=8, longest=25):
    """Feeders with spurs from two busbars, and open ties between any two nodes."""
    rng = random.Random(seed)
    net = Network(["P0", "P1"])
    law = {"failures_per_year": 0.02, "repair_hours": 5, "cost": 1}
    nodes = []
    for f in range(count):
        own = [f"P{f % 2}"]
        for j in range(rng.randint(2, longest)):
            feed = own[-1] if j < 2 or rng.random() < 0.7 else rng.choice(own[1:])
            own.append(f"N{f}.{j}")
            net.add_cable(f"C{f}.{j}", feed, own[-1], from_device="switch" if j else "breaker", **law)
            net.add_node(own[-1], customers=rng.randint(1, 99))
        nodes += own[1:]
    for f in range(count // 2):
        net.add_cable(f"T{f}", *rng.sample(nodes, 2), open=rng.choice(["from", "to"]), **law)
    return net


def canvas_of(net, page=None):
    return Schematic(net, None, None, "network", page, None).canvas


def centres(net):
    shapes = {shape.id: shape for shape in canvas_of(net).shapes}
    return {node: shapes[f"node-{i}"].centre for i, node in enumerate(net.nodes)}


def cable_ids(net):
    return {f"cable-{i}": part for i, part in enumerate(net.components.values()) if part.kind == "cable"}


def routes(picture):
    """Each cable's path, as seen from the start of the first."""
    paths = {
        id: [
            complex(*map(float, pair))
            for pair in re.findall(r"(-?[\d.]+),(-?[\d.]+)", group.find(f"{SVG}path").get("d"))
        ]
        for id, group in elements(picture).items()
        if re.fullmatch(r"cable-\d+", id)
    }
    origin = paths[min(paths)][0]
    return [point - origin for id in sorted(paths) for point in paths[id]]


def test_a_station_has_its_source_in_the_middle_and_its_devices_outermost():
    net = station(0, ties=0)
    at = centres(net)
    left = [node for node in net.targets if at[node].real < at["Relay room"].real]
    assert 8 <= len(left) <= 16
    boxes = [abs(at[f"KV{i}"].real) for i in range(6)]
    assert min(abs(at[node].real) for node in net.targets if node in left) > max(
        abs(at[f"KV{i}"].real) for i in range(6) if at[f"KV{i}"].real < 0
    )
    assert min(boxes) > 0


def test_the_ends_of_a_station_fan_out_from_the_command_point():
    net = Station(station(0), 0.999, station(1))
    at = centres(net)
    for end, way in (("X", -1), ("Y", 1)):
        hub = way * at[f"{end}.Relay room"].real
        assert 0 < hub < min(way * at[f"{end}.Signal {i}"].real for i in range(24))
    assert "F_CP = 0.999" in words(draw(net))


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize("make", [lambda seed: station(seed, ties=seed % 4), feeders])
def test_no_text_hides_other_text_and_each_cable_joins_its_own_nodes(make, seed):
    net = make(seed)
    canvas = canvas_of(net)
    labels = [shape for shape in canvas.shapes if shape.lines and shape.id]
    for a, b in combinations(labels, 2):
        gap, room = a.centre - b.centre, (a.size + b.size) / 2 - 1 - 1j
        assert abs(gap.real) >= room.real or abs(gap.imag) >= room.imag, (a.lines, b.lines)

    shapes = {shape.id: shape for shape in canvas.shapes}
    wires = {wire.id: wire for wire in canvas.wires}
    repeated = [shape for shape in canvas.shapes if shape.lines[:1] == ["from"]]

    def touches(point, node):
        id = f"node-{list(net.nodes).index(node)}"
        gap, half = point - shapes[id].centre, shapes[id].size / 2 + 0.1 + 0.1j
        bars = [wire.points for name, wire in wires.items() if name.startswith(f"{id}-busbar")]
        return (
            (abs(gap.real) <= half.real and abs(gap.imag) <= half.imag)
            or any(abs(point - a) + abs(point - b) < abs(a - b) + 0.01 for a, b in bars)
            or any(each.lines[1] == node and abs(each.centre - point) < 15 for each in repeated)
        )

    for id, cable in cable_ids(net).items():
        start = wires[id].points[0]
        end = wires[f"{id}-end"].points[0] if f"{id}-end" in wires else wires[id].points[-1]
        assert any(touches(start, a) and touches(end, b) for a, b in (cable.ends, cable.ends[::-1])), (
            cable.name
        )


@pytest.mark.parametrize(
    ("net", "colours"),
    [
        (bridge(), ["unreliability"]),
        (Station(**GROUPS), ["unreliability"]),
        (station(0), ["unreliability"]),
        (feeders(0).replace(all_targets=True), ["saidi", "outage"]),
    ],
)
def test_colouring_never_changes_the_layout(net, colours):
    plain = routes(draw(net))
    for colour in [*colours, insulation(net, dict.fromkeys(list(net.cables)[:2], 3.0))]:
        assert routes(draw(net, colour=colour)) == pytest.approx(plain, abs=0.3)


def test_what_a_colouring_has_no_room_for_is_a_footnote():
    net = station(0)
    picture = draw(net, colour=insulation(net, {"S300": 0.5, "S301": 900.0}))
    assert "*S300: " in words(picture)
    assert "weakest for Signal 0" in words(picture)


def test_a_plan_is_marked_and_moves_nothing():
    net = load(MODELS / "large-station.toml")
    plan = renew(net, budget=60_000)
    picture = draw(net, plan=plan)
    tips = [elements(picture)[id].find(f"{SVG}title").text for id in cable_ids(net)]
    assert (
        {tip.split(";")[0] for tip in tips if "; renew" in tip}
        == {cable["name"] for cable in plan.cables}
        != set()
    )
    assert routes(picture) == pytest.approx(routes(draw(net)), abs=0.3)


@pytest.mark.parametrize("page", ["A4", "A3", "letter"])
@pytest.mark.parametrize(
    "net",
    [
        bridge(),
        Station(**GROUPS),
        grid(9),
        station(0),
        station(1, 12, 150),
        feeders(0, 30),
        feeders(1, 2, 300),
    ],
)
def test_every_page_fits_the_paper_with_legible_text_and_no_cable_is_lost(net, page):
    picture = draw(net, page=page)
    for svg in (picture.svg, *picture.sheets):
        assert size_of(svg).real <= room_on(page).real
        assert size_of(svg).imag <= room_on(page).imag
        assert (
            min(float(text.get("font-size")) for text in ElementTree.fromstring(svg).iter(f"{SVG}text")) >= 6
        )
    labelled = re.findall(r'id="(cable-\d+)-label"', "".join(picture.sheets or [picture.svg]))
    assert sorted(labelled) == sorted(cable_ids(net))
    assert set(re.findall(r'id="(cable-\d+)"', picture.svg)) == set(cable_ids(net))


def test_the_subgraphs_fit_a_page_too():
    picture = draw(bridge(), view="subgraphs", page="A4")
    assert size_of(picture.svg).real <= room_on("A4").real
    assert "".join(picture.sheets or [picture.svg]).count('-term"') == 11


@pytest.mark.parametrize("net", [grid(9), station(1, 12, 150), feeders(0, 30), feeders(2, 30)])
def test_a_cable_that_leaves_a_sheet_points_to_the_next(net):
    sheets = draw(net, page="A4").sheets
    assert len(sheets) > 1
    ids = [set(re.findall(r'id="(cable-\d+|node-\d+(?:-busbar\d*)?)"', sheet)) for sheet in sheets]
    for number, (sheet, following) in enumerate(pairwise(sheets), 1):
        assert re.search(f"heet {number} of {len(sheets)}<", sheet)
        if ids[number - 1] & ids[number]:
            assert f"sheet {number + 1}<" in sheet
            assert f"sheet {number}<" in following


@pytest.mark.parametrize("seed", range(5))
def test_feeders_are_never_cut_lengthwise(seed):
    body = Schematic(feeders(seed, 40), None, None, "network", "A4", None)
    assert not any(">sheet " in sheet for sheet in body.sheets)


def test_a_station_of_two_dozen_devices_takes_half_a_page():
    net = station(0)
    picture = drawn(net, shading_of(net, "unreliability"), None, "A4", height=room_on("A4").imag / 2)
    assert not picture.sheets
    assert size_of(picture.svg).imag <= room_on("A4").imag / 2


def test_switchgear_is_in_the_key_and_a_large_grid_is_drawn():
    text = words(draw(feeders(0, 130)))
    assert all(symbol in text for symbol in ("breaker", "switch", "open point"))
    assert "fuse" not in text


@pytest.mark.parametrize("name", [*AWKWARD_NAMES, "<b>&amp;", "漢字"])
def test_names_stay_text(name):
    net = station(0)
    net.add_cable(name, "KV0", name, reliability=0.9)
    found = elements(draw(net))
    assert lines(found[f"node-{list(net.nodes).index(name)}"]) == [name]

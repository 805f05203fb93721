"""Maps and GeoJSON, read back from what is written."""

import itertools
import json
import math
import random
import re
from xml.etree import ElementTree

import pytest

from netrel import InputError, Network, availability, draw, importance, load, reinforce, renew, save, supply
from netrel.cli import main
from netrel.network.places import great_circle_km
from netrel.views.diagram import style
from netrel.views.diagram.paper import LEAST_TEXT_SIZE, room_on
from netrel.views.diagram.rendering import size_of
from netrel.views.diagram.scale import Scale
from tests.oracle import AWKWARD_NAMES, bridge
from tests.views.diagram.test_draw import SVG, elements, lines, words


def rings(count=3, size=8, west=10.0):
    """Open rings of ageing cables, each from a source of its own."""
    rng, net = random.Random(0), Network([f"PS{ring}" for ring in range(count)], name="Rings")
    net.add_type("old", weibull={"shape": 3, "scale_years": 40}, repair_hours=10, cost=100)
    for ring in range(count):
        nodes = [f"PS{ring}", *(f"S{ring}.{i}" for i in range(1, size))]
        for i, node in enumerate(nodes):
            turn = 2 * math.pi * i / size
            east = (west + 0.1 * ring + 0.04 * math.cos(turn) + 180) % 360 - 180
            load = {"customers": rng.randint(1, 500)} if i else {}
            net.add_node(node, longitude=east, latitude=60 + 0.02 * math.sin(turn), **load)
        for i, ends in enumerate(itertools.pairwise([*nodes, nodes[0]])):
            state = {"open": "to"} if i == size // 2 else {}
            net.add_cable(f"C{ring}.{i}", *ends, type="old", age_years=rng.uniform(5, 60), **state)
    return net


def centres(svg):
    """Where each node is that is drawn as a dot, by its index."""
    groups = (g for g in ElementTree.fromstring(svg).iter(f"{SVG}g") if g.get("class") == "node")
    dots = {int(g.get("id")[5:]): g.find(f"{SVG}circle") for g in groups}
    return {i: complex(float(d.get("cx")), float(d.get("cy"))) for i, d in dots.items() if d is not None}


def route(element):
    pairs = element.find(f"{SVG}path").get("d")[1:].split("L")
    return [complex(*map(float, pair.split())) for pair in pairs]


@pytest.mark.parametrize("west", [10.0, 179.9])
def test_distances_on_the_map_are_those_on_the_earth_by_its_scale_bar(west):
    net = rings(west=west)
    svg = draw(net).svg
    bar = next(g for g in ElementTree.fromstring(svg).iter(f"{SVG}g") if g.get("class") == "scale-bar")
    points_per_km = abs(route(bar)[2] - route(bar)[1]) / float(lines(bar)[0].removesuffix(" km"))
    places, points = [node.properties["position"] for node in net.nodes.values()], centres(svg)
    for a, b in itertools.combinations(points, 2):
        km = abs(points[a] - points[b]) / points_per_km
        assert km == pytest.approx(great_circle_km(places[a], places[b]), rel=0.01)
    assert points[2].imag < points[6].imag  # north is up
    assert points[1].real < points[9].real


@pytest.mark.parametrize("length_km", [0.7, None])
def test_a_plan_follows_its_routes_and_has_a_scale_only_if_lengths_give_its_unit(length_km):
    net = Network()
    net.add_node("a", x=0, y=0)
    net.add_node("b", x=400, y=300)
    length = {"length_km": length_km} if length_km else {}
    net.add_cable("A", "a", "b", geometry=[[400, 300], [400, 0], [0, 0]], **length)
    picture = draw(net)
    start, corner, end = route(elements(picture)["cable-0"])
    assert start == centres(picture.svg)[0]
    assert (end - corner) / (corner - start) == pytest.approx(-0.75j, abs=0.001)
    assert ("scale-bar" in picture.svg) == ("read as metres" in words(picture)) == bool(length_km)


def test_a_small_sketch_stays_a_diagram():
    net = Network("a", "b")
    net.add_node("a", position=[0, 0])
    net.add_node("b", position=[1, 0])
    net.add_cable("A", "a", "b", reliability=0.9)
    assert 'class="map"' not in draw(net).svg


@pytest.mark.parametrize("page", [None, "A4"])
@pytest.mark.parametrize("count", [1, 3])
def test_colours_and_a_plan_move_nothing(page, count):
    net = rings(count)
    plan = renew(net, 300, objective="saidi")
    pictures = [draw(net, page=page, colour=colour, plan=plan) for colour in ("saidi", "outage")]
    assert all(centres(picture.svg) == centres(draw(net, page=page).svg) for picture in pictures)


def test_the_worst_cable_is_the_thickest_and_is_labelled_with_its_share():
    net = rings(6, 60)
    worst = importance(net, objective="saidi").components[0]
    found = elements(draw(net, colour="saidi", page="A4"))
    id = f"cable-{list(net.components).index(worst.name)}"
    widths = {
        i: float(g.find(f"{SVG}path").get("stroke-width"))
        for i, g in found.items()
        if g.get("class") == "edge"
    }
    assert widths[id] == max(widths.values()) > 3 * min(widths.values())
    assert lines(found[f"{id}-label"]) == [worst.name, f"{100 * worst.share:.2g} %"]
    assert all(lines(found[f"node-{60 * ring}"]) == [f"PS{ring}"] for ring in range(6))


def test_a_scale_spreads_skewed_values_over_its_colours():
    rng = random.Random(1)
    for spread in (0.1, 1, 2):
        values = [rng.lognormvariate(-7, spread) for _ in range(400)]
        heats = sorted(map(Scale(values, high_is_bad=True).heat, values))
        assert heats[100] < 0.2
        assert heats[200] < 0.4
        assert heats[-1] > 0.8


@pytest.mark.parametrize("page", ["A4", "A3", "letter"])
def test_sheets_fit_the_paper_and_show_every_node(page, tmp_path):
    net = rings(6, 60)
    picture = draw(net, tmp_path / "map.pdf", page=page, colour="saidi")
    for svg in (picture.svg, *picture.sheets):
        spare = room_on(page) - size_of(svg)
        assert min(spare.real, spare.imag) >= 0
        assert min(map(float, re.findall(r'font-size="([^"]*)"', svg))) >= LEAST_TEXT_SIZE
    assert {i for svg in picture.sheets for i in centres(svg)} == set(centres(picture.svg))
    named = {line for svg in picture.sheets for line in lines(ElementTree.fromstring(svg))}
    assert len(named & set(net.nodes)) > 0.9 * len(net.nodes)
    pages = re.findall(rb"/Type\s*/Page\b", (tmp_path / "map.pdf").read_bytes())
    assert len(pages) == 1 + len(picture.sheets)
    assert draw(rings(), page=page).sheets == ()


def test_a_plan_is_marked_on_its_cables():
    net = rings()
    plan = renew(net, 300, objective="saidi")
    picture = draw(net, plan=plan)
    paths = ElementTree.fromstring(picture.svg).find(".//*[@class='plan']")
    found, names = elements(picture), list(net.components)
    planned = {found[f"cable-{names.index(name)}"].find(f"{SVG}path").get("d") for name in plan.replace}
    assert {path.get("d") for path in paths} == planned
    assert "renew 3 cables, for 300" in words(picture)
    with pytest.raises(InputError, match="another network"):
        draw(bridge(), plan=plan)


def test_new_devices_and_links_are_marked_before_they_are_built_and_after():
    net = rings(1)
    switches = reinforce(net, 2, objective="saidi", remote_switch_cost=1)
    assert draw(net, plan=switches).svg.count(style.PLAN_FILL) == 3  # one is in the key
    option = {"name": "N", "from": "PS0", "to": "S0.4", "type": "old", "age_years": 1, "cost": 1}
    net = net.replace(target="S0.4")
    link = reinforce(net, 1, objective="downtime", options=[option])
    assert "planned-0" in elements(draw(net, plan=link))
    assert "planned-0" not in elements(after := draw(link.network, plan=link))
    assert "lay 1 new cable" in words(after)


def test_names_stay_text(tmp_path):
    net = Network(name="<b>#import")
    for i, name in enumerate(AWKWARD_NAMES):
        net.add_node(name, x=i % 5, y=i // 5)
    for i, ends in enumerate(itertools.pairwise(AWKWARD_NAMES)):
        net.add_cable(f"{ends[0]}{i}", *ends)
    for suffix in ("png", "dot", "svg"):
        picture = draw(net, tmp_path / f"map.{suffix}")
    tags = {element.tag.removeprefix(SVG) for element in ElementTree.fromstring(picture.svg).iter()}
    assert tags <= {"svg", "g", "title", "text", "path", "line", "circle", "rect", "clipPath"}
    for i, name in enumerate(AWKWARD_NAMES):
        if name.isprintable():
            assert elements(picture)[f"node-{i}"].find(f"{SVG}title").text == name


def test_a_shared_risk_is_named_at_its_cable_and_valued_in_the_key():
    net = rings(1)
    net.add_risk("trench", reliability=0.95)
    net.add_cable("T", "S0.1", "S0.5", reliability=0.9, risks=["trench"])
    assert "T 0.9 [trench]" in words(draw(net))
    assert "Shared risks: [trench] 0.95." in words(draw(net))


def test_a_node_with_no_coordinates_is_drawn_and_declared():
    net = rings(1)
    net.add_cable("spur", "S0.3", "new", type="old")
    assert "beside a neighbour: 1 node" in words(draw(net))


def exported(net, path, **keywords):
    draw(net, path, **keywords)
    return {feature["properties"]["name"]: feature for feature in json.loads(path.read_text())["features"]}


def test_geojson_holds_a_grids_results(tmp_path):
    net = rings()
    result, plan = supply(net), renew(net, 300, objective="saidi")
    features = exported(net, tmp_path / "grid.geojson", plan=plan)
    for point in result.load_points:
        feature = features[point.name]
        assert feature["properties"]["outage_hours_per_year"] == point.outage_hours_per_year
        assert feature["geometry"]["coordinates"] == list(net.nodes[point.name].properties["position"])
    for cable in result.components:
        own = features[cable.name]["properties"]
        assert own["share"] == pytest.approx(cable.saidi_hours / result.saidi_hours)
        assert (own["plan"] == "renew") == (cable.name in plan.replace)
        ends = [list(net.nodes[end].properties["position"]) for end in cable.ends]
        assert features[cable.name]["geometry"] == {"type": "LineString", "coordinates": ends}


def test_with_no_switchgear_outage_hours_are_those_of_availability(tmp_path):
    net = Network("a", ["b", "c"])
    for i, node in enumerate("abc"):
        net.add_node(node, longitude=i, latitude=i % 2)
    for ends in ("ab", "bc"):
        net.add_cable(ends, *ends, failures_per_year=2, repair_hours=12)
    features = exported(net, tmp_path / "links.geojson", colour="outage")
    for target in availability(net).targets:
        hours = features[target.name]["properties"]["outage_hours_per_year"]
        assert hours == pytest.approx(target.outage_hours_per_year)


def test_geojson_needs_coordinates_and_a_page_a_known_size(tmp_path):
    with pytest.raises(InputError, match="needs coordinates"):
        draw(bridge(), tmp_path / "a.geojson")
    with pytest.raises(InputError, match="unknown page"):
        draw(bridge(), tmp_path / "a.pdf", page="A9")
    assert not list(tmp_path.iterdir())


def test_the_command_marks_the_plan_for_the_objective_of_its_colour(tmp_path):
    net, model, path = rings(), tmp_path / "rings.toml", tmp_path / "map.svg"
    save(net, model)
    assert (
        main(["draw", str(model), "-o", str(path), "--colour", "saifi", "--budget", "300", "--page", "a3"])
        == 0
    )
    expected = draw(load(model), colour="saifi", plan=renew(net, 300, objective="saifi"), page="A3")
    assert path.read_text(encoding="utf-8") == expected.svg
    assert main(["draw", str(model), "-o", str(path), "--link-km", "3"]) != 0

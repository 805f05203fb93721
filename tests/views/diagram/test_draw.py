"""What a diagram says, read back from the files that Graphviz writes."""

import math
import os
import random
import re
import struct
import subprocess
import sys
from collections import Counter
from fractions import Fraction
from xml.etree import ElementTree

import networkx as nx
import pydot
import pytest

from netrel import InputError, LimitError, Network, Station, draw
from netrel.views.diagram import draw as diagram
from netrel.wording import probability
from tests.oracle import AWKWARD_NAMES, bridge, enumerated, grid, random_network

SVG = "{http://www.w3.org/2000/svg}"
GROUPS = {
    "x": {"switch": [0.98, 0.96], "track": [0.95], "signal": [0.94, 0.92]},
    "cp": 0.999,
    "y": {"switch": [0.96], "track": [0.95, 0.93], "signal": [0.92]},
}


def elements(picture):
    groups = [g for g in ElementTree.fromstring(picture.svg).iter(f"{SVG}g") if g.get("id")]
    assert len({g.get("id") for g in groups}) == len(groups)
    return {g.get("id"): g for g in groups}


def lines(element):
    return [text.text.replace("\xa0", " ") for text in element.iter(f"{SVG}text")]


def words(picture):
    return " ".join(lines(ElementTree.fromstring(picture.svg)))


def centre(element):
    """Of the first polygon, else of the text."""
    if (polygon := element.find(f"{SVG}polygon")) is None:
        text = element.find(f"{SVG}text")
        return complex(float(text.get("x")), float(text.get("y")))
    points = [complex(*map(float, pair.split(","))) for pair in polygon.get("points").split()[:-1]]
    return sum(points) / len(points)


def run(code, *arguments, **environment):
    command = [sys.executable, "-c", code, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, env=os.environ | environment)


def test_each_cable_shows_its_name_and_reliability_under_a_stable_id():
    found = elements(draw(bridge()))
    shown = [lines(found[f"cable-{i}-label"]) for i in range(5)]
    assert shown == [["A", "0.9"], ["B", "0.8"], ["C", "0.85"], ["D", "0.95"], ["E", "0.7"]]
    assert found["cable-4"].find(f"{SVG}title").text == "E; 0.7"


def test_terminals_differ_in_shape_and_run_from_left_to_right():
    found = elements(draw(bridge()))
    source, plain, target = (found[f"node-{i}"] for i in range(3))
    assert [lines(node) for node in (source, plain, target)] == [["IN"], ["X"], ["OUT"]]
    assert len(source.find(f"{SVG}polygon").get("points").split()) == 7
    assert (len(plain.findall(f"{SVG}polygon")), len(target.findall(f"{SVG}polygon"))) == (0, 2)
    assert centre(source).real < centre(plain).real < centre(target).real


@pytest.mark.parametrize("seed", range(25))
def test_one_way_cables_and_no_others_have_an_arrow_at_their_head(seed):
    net = random_network(random.Random(seed))
    found = elements(draw(net))
    node = {name: centre(found[f"node-{i}"]) for i, name in enumerate(net.graph)}
    for i, part in enumerate(net.components.values()):
        if part.kind == "cable":
            head = found[f"cable-{i}"].find(f"{SVG}polygon")
            assert (head is not None) == part.one_way
            assert lines(found[f"cable-{i}-label"])[:2] == [part.name, repr(part.chances[0])]
            if part.one_way:
                tip = centre(found[f"cable-{i}"])
                assert abs(tip - node[part.ends[1]]) <= abs(tip - node[part.ends[0]])


@pytest.mark.parametrize(
    "name", [*AWKWARD_NAMES, r"\N\G\E\l\n", "&amp;&#65;&lt;", "<b>x</b>", "a--b-->", '"', "漢字"]
)
def test_a_name_reads_the_same_in_every_place_and_view(name):
    net = Network(name, "far", name=name)
    net.add_node("far", label=name)
    net.add_cable(name, name, "far", reliability=0.9, label=name, risks=[name + "!"])
    net.add_risk(name + "!", reliability=0.99)
    picture = draw(net)
    found = elements(picture)
    assert lines(found["node-0"]) == ["far", name]
    assert lines(found["node-1"]) == [name]
    assert lines(found["cable-0-label"]) == [name, name, "0.9", "[R1]"]
    assert found["node-1"].find(f"{SVG}title").text == name
    assert f"[R1] shared risk {name}!: 0.99" in words(picture)
    assert name in lines(elements(draw(net, view="subgraphs"))["s0-0-term"])[0]
    assert f"X.{name} 0.5" in words(draw(Station({name: 0.5}, 1, net)))


def test_control_characters_are_spelled_out_and_long_names_keep_both_ends():
    net = Network()
    net.add_cable("a\x00\n\ud800\u202eb", 1, 2)
    net.add_cable("start" + "x" * 50_000 + " end", 1, 2)
    found = elements(draw(net))
    assert lines(found["cable-0-label"])[0] == r"a\x00\n\ud800\u202eb"
    assert re.fullmatch("startx+…x* ?end", "".join(lines(found["cable-1-label"])[:-1]))


def test_risks_bundles_failing_nodes_missing_laws_and_the_horizon_are_all_stated():
    net = Network("a", "c", time_years=5)
    net.add_risk("trench", unreliability=2e-18)
    net.add_node("b", reliability=0.9999999)
    net.add_cable("A", "a", "b", reliability=[0.9, 0.9, 0.8], combine=2, risks="trench")
    net.add_cable("B", "b", "c")
    assert "years" not in words(draw(net))
    net.add_cable("C", "b", "c", reliability=[{"failures_per_year": 0.1}])
    picture = draw(net)
    for text in (
        "trench: 1 − 2e-18",
        "b 0.9999999",
        "at least 2 of 0.9, 0.9, 0.8 [R1]",
        "B no law",
        "over 5 years",
    ):
        assert text in words(picture)
    assert f"C ≈{math.exp(-0.5):.4f}" in words(picture)
    assert elements(picture)["cable-3"].find(f"{SVG}path").get("stroke-dasharray")


def test_a_shown_reliability_keeps_three_digits_of_the_unreliability():
    rng = random.Random(0)
    for _ in range(2000):
        q = float(f"{10 ** rng.uniform(-20, 0):.{rng.randint(1, 15)}g}")
        text = probability((float(1 - Fraction(repr(q))), q))
        bare = text.removeprefix("≈")
        shown = Fraction(bare[4:]) if "−" in bare else 1 - Fraction(bare)
        assert abs(shown / Fraction(repr(q)) - 1) <= (0.005 if "≈" in text else 1e-9)


@pytest.mark.parametrize(("needs", "total"), [("any", "0.998703"), ("all", "0.710773")])
def test_a_station_states_its_rule_and_its_reliability(needs, total):
    text = words(draw(Station(**GROUPS, needs=needs)))
    assert f"≈ {total}, with needs = {needs}" in text
    assert ("F_X = 0.999895" if needs == "any" else "F_X = 0.856995") in text
    assert "X.switch 0.97 mean of 0.98, 0.96" in text


@pytest.mark.filterwarnings("ignore::netrel.ModelWarning")
@pytest.mark.parametrize("seed", range(12))
def test_each_part_of_a_station_lies_in_its_own_frame(seed):
    rng = random.Random(seed)
    station = Station(random_network(rng), 0.9, random_network(rng))
    found = elements(draw(station))
    for i, part in enumerate(station.components.values()):
        if part.kind == "cable":
            owner = "Y" if part.name.startswith("joint") else part.name.split(".")[0]
            outline = found[f"subsystem-{owner}"].find(f"{SVG}path").get("d")
            xs = [float(x) for x in re.findall(r"(-?[\d.]+),", outline)]
            assert min(xs) < centre(found[f"cable-{i}-label"]).real < max(xs)


def test_a_station_with_a_missing_law_shows_no_total():
    text = words(draw(Station({"a": {}}, 0.9, bridge())))
    assert "F_X: a law is missing" in text
    assert "F_Y = 0.966435" in text
    assert not re.search("F_CP · F_Y [=≈]", text)


def test_the_bridge_sheet_has_the_published_terms_and_both_directions_of_the_crossing():
    found = elements(draw(bridge(), view="subgraphs"))
    terms = {key: "".join(lines(g)).replace(" · ", "") for key, g in found.items() if key.endswith("term")}
    assert Counter(key[:2] for key in terms) == {"s0": 4, "s1": 5, "s2": 2}
    assert {term for key, term in terms.items() if key[:2] == "s0"} == {"AB", "CD", "ADE", "BCE"}
    for key, term in terms.items():
        panel = key.removesuffix("term")
        arrows = [found[f"{panel}cable-{i}"].find(f"{SVG}polygon") is not None for i in range(5)]
        assert arrows == [name in term for name in "ABCDE"]
        if term in ("ADE", "BCE"):
            tip, x, y = (centre(found[panel + id]) for id in ("cable-4", "node-1", "node-3"))
            assert (abs(tip - y) < abs(tip - x)) == (term == "ADE")


@pytest.mark.filterwarnings("ignore::netrel.ModelWarning")
@pytest.mark.parametrize("seed", range(12))
def test_the_terms_on_a_sheet_add_up_to_the_reliability(seed):
    net = random_network(random.Random(seed), nodes=4, cables=5)
    total = 0
    for key, element in elements(draw(net, view="subgraphs")).items():
        if key.endswith("term") and (text := " ".join(lines(element))):
            names = [] if text == "1" else [name.strip("() ") for name in text.split("·")]
            sign = (-1) ** int(key[1:].split("-")[0])
            total += sign * math.prod(net.components[name].chances[0] for name in names)
    assert total == pytest.approx(float(enumerated(net)))


@pytest.mark.filterwarnings("ignore:.setParseAction")  # within pydot's parser
def test_the_suffix_picks_the_format_and_nothing_reaches_standard_error(tmp_path, capfd):
    net = bridge(AWKWARD_NAMES[11:16])
    for name, start in (("a.svg", b"<svg"), ("a.PNG", b"\x89PNG"), ("a.pdf", b"%PDF"), ("a.dot", b"digraph")):
        draw(net, tmp_path / name)
        assert (tmp_path / name).read_bytes().startswith(start)
    (graph,) = pydot.graph_from_dot_data((tmp_path / "a.dot").read_text(encoding="utf-8"))
    assert len(graph.get_edges()) == 5
    assert capfd.readouterr() == ("", "")


@pytest.mark.skipif(sys.platform != "linux", reason="Fontconfig finds the fonts on Linux")
def test_with_no_fonts_svg_is_written_in_silence_and_png_is_refused(tmp_path):
    (tmp_path / "fonts.conf").write_text("<fontconfig/>")
    code = """import sys, netrel
net = netrel.Network(); net.add_cable("A", 1, 2)
print(">A<" in netrel.draw(net).svg, "netrel.analysis.reliability" in sys.modules)
try: netrel.draw(net, sys.argv[1])
except netrel.InputError as error: print(error)"""
    done = run(code, tmp_path / "a.png", FONTCONFIG_FILE=str(tmp_path / "fonts.conf"))
    assert (done.stderr, done.stdout.splitlines()[0]) == ("", "True False")
    assert "no font" in done.stdout
    assert not (tmp_path / "a.png").exists()


def test_another_process_draws_the_same_picture_and_survives_an_empty_line():
    code = """import netrel, networkx as nx
from netrel.views.diagram import canvas, draw as diagram
blank = canvas.Canvas(); blank.box(0j, 9 + 9j, ["", "text"], {}); diagram.Diagram(blank).svg
graph = nx.relabel_nodes(nx.petersen_graph(), str)
print(ascii(netrel.draw(netrel.Network.from_networkx(graph, "0", "7")).dot))"""
    poison = {"MALLOC_PERTURB_": "165", "GLIBC_TUNABLES": "glibc.malloc.tcache_count=0"}
    here = draw(Network.from_networkx(nx.relabel_nodes(nx.petersen_graph(), str), "0", "7")).dot
    assert run(code, PYTHONHASHSEED="7", **poison).stdout.strip() == ascii(here)


def test_a_png_stays_within_its_pixel_limit(tmp_path, monkeypatch):
    monkeypatch.setattr(diagram, "MAX_PNG_SIDE", 200)
    draw(bridge(), tmp_path / "a.png")
    assert 190 < max(struct.unpack(">II", (tmp_path / "a.png").read_bytes()[16:24])) <= 200


def test_bad_requests_are_refused_and_write_nothing(tmp_path):
    with pytest.raises(InputError, match=r"a\.jpg: .*\.svg"):
        draw(bridge(), tmp_path / "a.jpg")
    with pytest.raises(InputError, match="did you mean 'subgraphs'"):
        draw(bridge(), view="subgraph")
    with pytest.raises(InputError, match="no source"):
        draw(Network(), view="subgraphs")
    with pytest.raises(InputError, match="expected a Network"):
        draw(nx.Graph())
    with pytest.raises(LimitError, match=r"at most \d+ subgraphs.*netrel\.signed_sums"):
        draw(grid(6), tmp_path / "a.svg", view="subgraphs")
    with pytest.raises(LimitError, match="at most 1,500 cables"):
        draw(grid(29), tmp_path / "a.svg")
    assert not list(tmp_path.iterdir())


def test_a_network_shows_itself_in_jupyter_unless_large_or_unfinished():
    assert bridge()._repr_svg_() == draw(bridge())._repr_svg_()
    assert "No source or target is set" in Network()._repr_svg_()
    assert Network("a", "b")._repr_svg_() is None
    assert grid(10)._repr_svg_() is None

"""Coloured diagrams, read back from their SVG."""

import random

import pytest

from netrel import InputError, Network, Station, draw, importance, insulation
from netrel.views.diagram import style
from netrel.views.diagram.scale import Scale
from netrel.views.diagram.shading import shading_of
from tests.oracle import AWKWARD_NAMES, bridge, enumerated, grid
from tests.views.diagram.test_draw import GROUPS, SVG, elements, lines, words

READINGS = {"A": 0, "B": 3, "C": 70, "D": 4000}


def stroke(picture, place):
    return elements(picture)[f"cable-{place}"].find(f"{SVG}path").attrib


def luminance(colour):
    linear = [(value / 255) ** 2.2 for value in bytes.fromhex(colour[1:])]
    return 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2]


def test_the_scale_darkens_steadily():
    shades = [luminance(style.heat_colour(step / 40)) for step in range(41)]
    assert shades == sorted(shades, reverse=True)


def test_a_scale_keeps_the_order_and_holds_the_worst_value():
    rng = random.Random(0)
    for _ in range(300):
        reach, high_is_bad = rng.choice([0, 0.5, 3, 20]), rng.random() < 0.5
        values = sorted((10 ** rng.uniform(-reach, reach) for _ in range(5)), reverse=not high_is_bad)
        scale = Scale([*values, 0], high_is_bad=high_is_bad)
        heats = [0, *map(scale.heat, values), 1]
        assert heats == sorted(heats)
        assert scale.ticks[0] <= values[-1] <= scale.ticks[-1]
        assert len(scale.ticks) <= 7
        assert scale.logarithmic == (max(values) >= 20 * min(values))


def test_labels_hold_the_criticalities_of_state_enumeration():
    net = bridge()
    picture = draw(net, colour=importance(net))
    for place, name in enumerate("ABCDE"):
        perfect = bridge(reliabilities=[1 if n == name else p.chances[0] for n, p in net.components.items()])
        share = 1 - (1 - enumerated(perfect)) / (1 - enumerated(net))
        assert lines(elements(picture)[f"cable-{place}-label"]) == [name, f"{float(share):.3g}"]


def test_lower_insulation_is_darker_and_thicker():
    picture = draw(bridge(), colour=insulation(bridge(), READINGS, limit_megohms=5))
    strokes = [stroke(picture, place) for place in range(4)]
    assert sorted(strokes, key=lambda each: luminance(each["stroke"])) == strokes
    assert sorted(strokes, key=lambda each: float(each["stroke-width"])) == strokes[::-1]
    for text in (
        "dead short",
        "3 MΩ below the limit",
        "≤ 68.8 MΩ",
        "E no reading",
        "weakest for OUT",
        "logar",
    ):
        assert text in words(picture)


def test_the_key_lists_risks_with_their_criticality_and_an_outage_takes_their_cables():
    net = Network("a", "b")
    net.add_risk("trench", reliability=0.9)
    net.add_cable("A", "a", "b", reliability=1, risks=["trench"])
    net.add_cable("B", "a", "b", reliability=0.5)
    assert "shared risk trench: 1 " in words(draw(net, colour=importance(net)))
    net = net.replace(failed="trench")
    for picture in (
        draw(net),
        draw(net, colour=importance(net)),
        draw(net, colour=insulation(net, {"B": 5})),
    ):
        assert "out of service" in lines(elements(picture)["cable-1-label"])
        assert "stroke-dasharray" in stroke(picture, 1)
        assert "stroke-dasharray" not in stroke(picture, 2)


def test_a_station_keeps_its_frames():
    station = Station(**GROUPS)
    for result in (importance(station), insulation(station, {"CP": 12})):
        picture = draw(station, colour=result)
        assert "subsystem-X" in elements(picture)
        shading = shading_of(station, result)
        look = style.hot_line(shading.scale().heat(shading.values["cable", "CP"]))
        assert stroke(picture, 3)["stroke"] == look["color"]
        assert float(stroke(picture, 3)["stroke-width"]) == look["penwidth"]


def test_a_network_that_cannot_fail_has_no_criticalities():
    net = bridge(reliabilities=[1] * 5)
    assert "A undefined" in words(draw(net, colour=importance(net)))


def test_a_targets_name_stays_text():
    for name in AWKWARD_NAMES[10:]:
        net = Network("s", name)
        net.add_cable("A", "s", name)
        assert lines(elements(draw(net, colour=insulation(net, {"A": 1})))["cable-0-label"])[-1] == name


def test_a_result_that_does_not_fit_is_refused():
    for result in (importance(bridge()), insulation(bridge(), READINGS)):
        with pytest.raises(InputError, match="another network"):
            draw(grid(2), colour=result)
        with pytest.raises(InputError, match="'E' is in service"):
            draw(bridge().replace(failed="E"), colour=result)
        with pytest.raises(InputError, match="only the view 'network'"):
            draw(bridge(), view="subgraphs", colour=result)
    with pytest.raises(InputError, match=r"result of netrel\.importance"):
        draw(bridge(), colour=3)
    with pytest.raises(InputError, match="did you mean 'saidi'"):
        draw(bridge(), colour="saidy")

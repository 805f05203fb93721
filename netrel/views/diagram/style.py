"""How diagrams look: every colour, shape and font size. Lengths are in points."""

from functools import cache

from netrel.network.components import Component

Look = dict[str, str | float]
"""Graphviz attributes."""

FONT = "Helvetica"
PAPER = "#ffffff"  # opaque, so that a diagram reads the same on a dark page
INK = "#1f2933"
MUTED = "#52606d"
FAINT = "#c3cad2"
ACCENT = "#0b5cad"
RISK_COLOURS = ("#d55e00", "#0072b2", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#7b3294", "#8c510a")

TITLE_SIZE, HEADING_SIZE, NODE_SIZE, TEXT_SIZE, SMALL_SIZE = 16.0, 13.0, 11.0, 10.0, 9.0
ARROW_LENGTH = 10.0

TEXT: Look = {"fontsize": TEXT_SIZE}
NOTE: Look = {"fontsize": TEXT_SIZE, "fontcolor": MUTED}
TITLE: Look = {"fontsize": TITLE_SIZE, "fontname": f"{FONT}-Bold"}
HEADING: Look = {"fontsize": HEADING_SIZE, "fontname": f"{FONT}-Bold"}
LABEL: Look = {"fontsize": TEXT_SIZE, "style": "filled,rounded", "fillcolor": PAPER, "penwidth": 0}
TALL_LABEL: Look = {"style": "filled", "color": FAINT, "penwidth": 0.6}  # ties the cut line together
FRAME: Look = {"style": "rounded", "color": FAINT}

NODE: Look = {"style": "filled,rounded", "fillcolor": "#eef1f4", "penwidth": 1, "fontsize": NODE_SIZE}
SOURCE: Look = {"shape": "hexagon", "style": "filled", "fillcolor": "#d3f0dc", "penwidth": 1.4}
TARGET: Look = {"style": "filled", "fillcolor": "#d6e8fb", "peripheries": 2}
FAILING: Look = {"fillcolor": "#ffe9b3"}

CABLE: Look = {"color": MUTED, "penwidth": 1.4}
BUNDLE: Look = {"penwidth": 3.2}
NO_LAW: Look = {"style": "dashed"}
OUT_OF_SERVICE: Look = {"color": "#9aa5b1", "style": "dotted", "penwidth": 1.6}
OUT_OF_SERVICE_TEXT: Look = {"fontcolor": "#7b8794"}
OUT_OF_SERVICE_NODE: Look = (
    OUT_OF_SERVICE | OUT_OF_SERVICE_TEXT | {"style": "filled,dotted", "fillcolor": PAPER}
)

HEAT_COLOURS = ("#dfc68e", "#eea63f", "#e47426", "#cb361e", "#8c0e24", "#3d0017")
"""From pale sand to dark red. It darkens steadily, so it survives colour blindness and grey print."""
PLAN_EDGE, PLAN_FILL = "#0059a8", "#bfe3fb"
"""What a plan changes lies in a band of this fill, whose edges show in grey print too."""
NO_VALUE: Look = {"color": "#9aa5b1", "penwidth": 0.8}
NO_VALUE_NODE: Look = {"fillcolor": PAPER}

USED_CABLE: Look = {"color": ACCENT, "penwidth": 2.2}
USED_TEXT: Look = {"fontcolor": INK}
UNUSED: Look = {"color": FAINT, "fontcolor": "#8a96a3", "fillcolor": PAPER, "penwidth": 0.8}


def node_look(*, source: bool = False, target: bool = False, failing: bool = False) -> Look:
    return NODE | (TARGET if target else {}) | (SOURCE if source else {}) | (FAILING if failing else {})


def heat_colour(heat: float) -> str:
    return _blended(round(heat * (len(HEAT_COLOURS) - 1), 2))


@cache
def _blended(place: float) -> str:
    index = min(int(place), len(HEAT_COLOURS) - 2)
    pairs = zip(*(bytes.fromhex(colour[1:]) for colour in HEAT_COLOURS[index : index + 2]), strict=True)
    return "#" + bytes(round(a + (b - a) * (place - index)) for a, b in pairs).hex()


def heat_width(heat: float) -> float:
    return round(1.1 + 4.9 * heat**1.5, 2)


def hot_line(heat: float) -> Look:
    return {"color": heat_colour(heat), "penwidth": heat_width(heat)}


def hot_node(heat: float) -> Look:
    return {"fillcolor": heat_colour(heat), "fontcolor": PAPER if heat > 0.52 else "#000000"}


def risk_look(numbers: list[int]) -> Look:
    """One coloured strand for each of the first three risks; the label names them all."""
    colours = [RISK_COLOURS[(number - 1) % len(RISK_COLOURS)] for number in numbers[:3]]
    return {"color": ":".join(colours), "penwidth": 1.8} if colours else {}


def cable_look(cable: Component, risk_numbers: list[int], *, bundle: bool) -> Look:
    return CABLE | risk_look(risk_numbers) | (BUNDLE if bundle else {}) | ({} if cable.law else NO_LAW)

"""Choose how to draw a network that is not a map: in ranks, as feeders, or as a mesh."""

from functools import partial

from netrel.network.network import Network
from netrel.views.diagram.canvas import Canvas
from netrel.views.diagram.figure import Figure, positions_of
from netrel.views.diagram.legend import Explain, annotate
from netrel.views.diagram.schematic.feeders import Feeders
from netrel.views.diagram.schematic.forest import Forest, forest_of
from netrel.views.diagram.schematic.pen import Pen
from netrel.views.diagram.schematic.ranks import draw_ranks

MIN_CABLES = 8
"""A smaller network is clear in any form."""
MAX_RANKS, MAX_RANKED_CABLES = 6, 300
MAX_TIE_SHARE = 0.4
"""A network in which more of the cables close a loop is a mesh."""
USUAL_WIDTH = 1000.0
"""The width of feeders that need not fit a page."""


def draw_network(canvas: Canvas, figure: Figure, width: float | None = None) -> Explain:
    """Draw the figure in the form that suits it. Feeders are no wider than `width`."""
    forest = forest_of(figure.net, figure.net.sources)
    if not is_branching(figure.net, forest):
        layout = figure.arranged()
        figure.paint(canvas, layout)
        return partial(annotate, figure=figure, layout=layout)
    pen = Pen(canvas, figure)
    if fits_ranks(forest) and not _is_grid(figure.net):
        draw_ranks(pen, forest.roots[0])
    else:
        Feeders(pen, forest, width or USUAL_WIDTH).draw()

    def explain(page: Canvas) -> None:
        pen.explain(page)
        annotate(page, figure, None)

    return explain


def is_branching(net: Network, forest: Forest) -> bool:
    """Whether the forest shows the network well: it is a grid, or leads to several devices, with few ties."""
    twigs = forest.twigs.values()
    cables = len(twigs) - len(forest.roots) + len(forest.ties)
    if not net.sources or cables < MIN_CABLES or len(forest.ties) > MAX_TIE_SHARE * cables:
        return False
    places = positions_of(net)
    if len(set(places.values())) > 1 and len(net.cables) <= MAX_RANKED_CABLES:
        return False  # a sketch, which the drawing follows
    tips = sum(not twig.children for twig in twigs)
    has_devices = 3 <= len(net.targets) <= len(net.nodes) / 2 and fits_ranks(forest)
    return _is_grid(net) or has_devices or tips >= max(3, len(forest.ties))


def fits_ranks(forest: Forest) -> bool:
    root, *others = forest.roots
    return not others and root.height <= MAX_RANKS and len(forest.twigs) <= MAX_RANKED_CABLES


def _is_grid(net: Network) -> bool:
    keys = ("open", "from_device", "to_device")
    has_switchgear = any(cable.properties.get(key) for cable in net.cables.values() for key in keys)
    return has_switchgear or any(node.properties.get("customers") for node in net.nodes.values())

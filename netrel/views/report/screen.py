"""The diagram for a screen, where the reader zooms in and needs no sheets."""

import math

from netrel.network.network import Network
from netrel.runtime.gc_pause import in_bulk
from netrel.views.diagram.draw import Diagram, SvgDiagram, drawn
from netrel.views.diagram.maps.ground import has_map
from netrel.views.diagram.plan import PlanMarks
from netrel.views.diagram.shading import Shading

_ROOM = 480 + 420j
"""A map of this many points is legible both beside the summary and on the first printed page."""
_CABLES_IN_ROOM = 600
"""A map with more cables grows, so that they stay apart when the reader zooms in."""


def on_screen(net: Network, shading: Shading | None, marks: PlanMarks | None) -> Diagram:
    if not has_map(net):
        return drawn(net, shading, marks, None)
    from netrel.views.diagram.maps.atlas import Atlas

    room = _ROOM * max(math.sqrt(len(net.cables) / _CABLES_IN_ROOM), 1)
    with in_bulk():
        return SvgDiagram(Atlas(net, shading, marks, None, room), None)

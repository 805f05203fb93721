"""A drawing that is not a map, with its sheets."""

from functools import cached_property

from netrel.network.network import Network
from netrel.network.station import Station
from netrel.views.diagram.canvas import Canvas
from netrel.views.diagram.figure import Figure
from netrel.views.diagram.legend import Explain
from netrel.views.diagram.plan import PlanMarks
from netrel.views.diagram.schematic.choosing import draw_network
from netrel.views.diagram.schematic.paging import paged, widest_on
from netrel.views.diagram.schematic.plan_marks import explain_plan, mark_plan
from netrel.views.diagram.schematic.to_svg import svg_of
from netrel.views.diagram.shading import Shading


class Schematic:
    """A view of a network. With a `height`, it is part of a `page`: no taller than that, and untitled."""

    def __init__(
        self,
        net: Network,
        shading: Shading | None,
        plan: PlanMarks | None,
        view: str,
        page: str | None,
        height: float | None,
    ) -> None:
        self.canvas = Canvas()
        self._sheets: list[Canvas] = []
        width = widest_on(page) if page else None
        if view == "subgraphs":
            from netrel.views.diagram.sheet import draw_sheet

            explain = draw_sheet(self.canvas, net, width)
        else:
            figure = Figure(net, shading=shading)
            if height is not None:
                figure.title = ""
            explain = _draw(self.canvas, figure, plan, width)
        if page is None:
            explain(self.canvas)
        else:
            self.canvas, self._sheets = paged(self.canvas, explain, net.name, page, height)

    @property
    def is_mesh(self) -> bool:
        """Whether its cables are curves from box to box."""
        return any(wire.ends for wire in self.canvas.wires)

    @cached_property
    def overview(self) -> str:
        return svg_of(self.canvas)

    @cached_property
    def sheets(self) -> tuple[str, ...]:
        return tuple(map(svg_of, self._sheets))

    def dot(self) -> str:
        return self.canvas.finish()[0]


def _draw(canvas: Canvas, figure: Figure, plan: PlanMarks | None, width: float | None) -> Explain:
    if isinstance(figure.net, Station):
        from netrel.views.diagram.station import draw_station

        explain = draw_station(canvas, figure.net, figure)
    else:
        explain = draw_network(canvas, figure, width)
    if plan is None:
        return explain
    mark_plan(canvas, figure, plan)

    def explain_with_plan(page: Canvas) -> None:
        explain_plan(page, plan)
        explain(page)

    return explain_with_plan

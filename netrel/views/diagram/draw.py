"""Draw a network as a map or a diagram, a station, or the subgraphs behind the signed sums."""

import html
import math
import os
import re
from functools import cached_property
from pathlib import Path
from typing import Literal, Protocol

from netrel.errors import InputError, LimitError, at, unknown, warn
from netrel.network.internals import check_names
from netrel.network.network import Network
from netrel.network.places import positions
from netrel.network.station import Station
from netrel.network.to_problem import require_network
from netrel.results import Result
from netrel.runtime.gc_pause import in_bulk
from netrel.storage.atomic import check_writable, write_file
from netrel.views.diagram import graphviz
from netrel.views.diagram.canvas import Canvas
from netrel.views.diagram.maps.geojson import geojson_of
from netrel.views.diagram.maps.ground import has_map
from netrel.views.diagram.paper import Page, page_named, room_on
from netrel.views.diagram.plan import PlanMarks, marks_of
from netrel.views.diagram.rendering import pdf_of, png_of, size_of
from netrel.views.diagram.schematic.choosing import is_branching
from netrel.views.diagram.schematic.forest import forest_of
from netrel.views.diagram.schematic.schematic import Schematic
from netrel.views.diagram.shading import Shading, shading_of
from netrel.views.diagram.text import visible

MAX_SIZE = 1500
"""The most cables, and the most nodes and risks, that a diagram holds."""
MAX_FEEDERS_SIZE = 20_000
"""The same for a network that is drawn as feeders."""
MAX_MAP_SIZE = 100_000
"""The same for a map."""
MAX_PREVIEW_SIZE = 60
"""The same for a network that shows itself in a notebook, unasked."""
MAX_PNG_SIDE, MAX_PNG_PIXELS = 10_000, 40_000_000
MAX_PDF_INCHES = 199  # PDF readers stop at 200

_SUFFIXES = (".svg", ".png", ".pdf", ".dot", ".geojson")
_VIEWS = ("network", "subgraphs")


class Diagram:
    """What `draw` returns. It shows itself in Jupyter.

    Attributes
    ----------
    svg : str
        The picture as SVG, with a tooltip on each node and cable.
    dot : str
        The picture in Graphviz's DOT language, with every position fixed.
    sheets : tuple of str
        With a `page`, the numbered sheets as SVG, of which `svg` is the overview. It is empty if the
        overview is legible by itself.
    """

    def __init__(self, canvas: Canvas, sheets: tuple[str, ...] = ()) -> None:
        self._dot, self._size = canvas.finish()
        self._tips, self._sheets = canvas.tips, sheets

    @property
    def sheets(self) -> tuple[str, ...]:
        return self._sheets

    @property
    def dot(self) -> str:
        return self._dot

    @cached_property
    def svg(self) -> str:
        def titled(match: re.Match[str]) -> str:
            tip = self._tips.get(html.unescape(match[2]))
            return match[1] + (f"<title>{html.escape(visible(tip))}</title>\n" if tip else "")

        text = graphviz.render(self._dot, "svg").decode()
        text = re.sub(r"<!--.*?-->\n", "", text[text.index("<svg") :])
        return re.sub(r'(<g id="([^"]*)"[^>]*>\n)<title>[^<]*</title>\n', titled, text)

    def _content(self, suffix: str) -> str | bytes:
        if suffix in (".svg", ".dot"):
            return self.svg if suffix == ".svg" else self.dot
        if not graphviz.has_fonts():
            raise InputError(
                f"this machine has no font for the text of a {suffix} file; "
                "install one, such as DejaVu Sans, or write .svg"
            )
        if suffix == ".pdf":
            return graphviz.render(self._dot, "pdf", size=str(MAX_PDF_INCHES), margin="0")
        return graphviz.render(self._dot, "png", dpi=f"{72 * _png_zoom(self._size):.3f}")

    def _repr_svg_(self) -> str:
        return self.svg

    def __repr__(self) -> str:
        return f"<Diagram: {self._size.real:.0f} × {self._size.imag:.0f} pt>"


class Picture(Protocol):
    """A drawing that writes its own SVG."""

    @property
    def overview(self) -> str: ...

    @property
    def sheets(self) -> tuple[str, ...]: ...

    def dot(self) -> str: ...


class SvgDiagram(Diagram):
    """A diagram whose PNG and PDF are made from the SVG of its `picture`, on the paper `page` if any."""

    def __init__(self, picture: Picture, page: str | None) -> None:
        self._picture, self._page = picture, page
        self._size = size_of(picture.overview)

    @property
    def sheets(self) -> tuple[str, ...]:
        return self._picture.sheets

    @property
    def dot(self) -> str:
        return self._picture.dot()

    @cached_property
    def svg(self) -> str:
        return self._picture.overview

    def _content(self, suffix: str) -> str | bytes:
        if suffix == ".pdf":
            return pdf_of([self.svg, *self.sheets], self._page)
        if suffix != ".dot" and self.sheets:
            warn(f"a {suffix} file holds the overview alone; a .pdf has its {len(self.sheets)} sheets too")
        return png_of(self.svg, _png_zoom(self._size)) if suffix == ".png" else super()._content(suffix)


def _png_zoom(size: complex) -> float:
    width, height = size.real + 2, size.imag + 2
    return min(2, MAX_PNG_SIDE / max(width, height), math.sqrt(MAX_PNG_PIXELS / (width * height)))


def draw(
    net: Network,
    path: str | os.PathLike[str] | None = None,
    *,
    view: Literal["network", "subgraphs"] = "network",
    colour: Result | str | None = None,
    page: Page | None = None,
    plan: Result | None = None,
) -> Diagram:
    """Draw a network as a map or a diagram, which Jupyter shows and which can be written to a file.

    A network whose nodes have coordinates is drawn as a map, in true proportions.

    Parameters
    ----------
    net : Network
        The network or station. It may still lack failure laws and terminals.
    path : str or path, optional
        The file to write, whose name ends in ``.svg``, ``.png``, ``.pdf`` or ``.dot``. A name that ends in
        ``.geojson`` exports the cables and nodes for a GIS, with their results as properties.
    view : {"network", "subgraphs"}
        The view "network" shows terminals, directions, reliabilities, bundles and risks, and a station shows
        X, CP and Y with their reliabilities. The view "subgraphs" is a sheet of the direct paths and k-loop
        subgraphs, each with its term of `signed_sums`.
    colour : str, Importance or Insulation, optional
        An objective's name, such as "saidi", colours each part by its share of that objective, and "outage"
        each node by its outage hours a year. This network's result of `importance` or `insulation` colours
        by that. The darker and thicker a part is, the worse it is.
    page : {"A4", "A3", "letter"}, optional
        The paper to fit the drawing to, with text of at least 6 pt. A large network becomes an overview and
        numbered sheets, which a PDF holds as its pages. Without it, the drawing has a size of its own.
    plan : Renewal or Reinforcement, optional
        This network's result of `renew` or `reinforce`, whose cables and devices are marked in blue.

    Returns
    -------
    Diagram
        The picture, with its text as `svg`, `sheets` and `dot`.

    Raises
    ------
    InputError
        For an unknown view, colour, page, file ending, terminal or risk, or for another network's result.
    LimitError
        Past 1,500 cables, nodes or risks, 20,000 as feeders or 100,000 on a map, or past 300 subgraphs.

    Examples
    --------
    >>> net = Network(source="IN", target="OUT")
    >>> net.add_cable("A", "IN", "OUT", reliability=0.9999999)
    >>> "0.9999999" in draw(net).svg
    True
    """
    require_network(net)
    if view not in _VIEWS:
        raise unknown("view", view, _VIEWS)
    suffix = "" if path is None else Path(path).suffix.lower()
    if path is not None and suffix not in _SUFFIXES:
        raise InputError(f"{path}: a diagram's file name must end in one of {', '.join(_SUFFIXES)}")
    check_writable(path)
    paper = None if page is None else page_named(page)
    if view != "network" and (colour is not None or plan is not None or suffix == ".geojson"):
        raise InputError(f"only the view 'network' can be coloured, marked or exported, not {view!r}")
    if suffix == ".geojson" and not positions(net):
        raise InputError(f"{path}: GeoJSON needs coordinates; give each node a longitude and a latitude")
    check_size(net, view)
    check_names(net)
    shading = None if colour is None else shading_of(net, colour)
    marks = None if plan is None else marks_of(net, plan)
    diagram = drawn(net, shading, marks, paper, view=view)
    if path is not None:
        with at(str(path)):
            content = geojson_of(net, shading, marks) if suffix == ".geojson" else diagram._content(suffix)
        write_file(path, content)
    return diagram


def check_size(net: Network, view: str = "network") -> None:
    """Refuse a network that is too large to draw."""
    is_map = view == "network" and has_map(net)
    kind, most = ("map", MAX_MAP_SIZE) if is_map else ("diagram", MAX_SIZE)
    may_branch = not is_map and view == "network" and not isinstance(net, Station)
    if may_branch and max(_counts(net).values()) > most and is_branching(net, forest_of(net, net.sources)):
        most = MAX_FEEDERS_SIZE
    for noun, count in _counts(net).items():
        if count > most:
            way = "draw a part of it" if is_map else "give its nodes coordinates, or draw a part of it"
            raise LimitError(
                f"a {kind} holds at most {most:,} {noun}, and the network has {count:,}; "
                f"{way}, or take net.graph to a tool for large graphs"
            )


def drawn(
    net: Network,
    shading: Shading | None,
    marks: PlanMarks | None,
    page: str | None,
    *,
    view: str = "network",
    height: float | None = None,
) -> Diagram:
    """The diagram of a checked network. On a `page`, a map's overview is no taller than `height`."""
    if view == "network" and has_map(net):
        from netrel.views.diagram.maps.atlas import Atlas

        room = None if page is None else room_on(page)
        overview_room = complex(room.real, height) if room and height else None
        with in_bulk():
            return SvgDiagram(Atlas(net, shading, marks, room, overview_room), page)
    with in_bulk():
        schematic = Schematic(net, shading, marks, view, page, height)
        if page is None and schematic.is_mesh:
            return Diagram(schematic.canvas)
        return SvgDiagram(schematic, page)


def preview(net: Network) -> str | None:
    """SVG for a notebook, or None if the network is large or names something that it does not have yet."""
    if max(_counts(net).values()) > MAX_PREVIEW_SIZE:
        return None
    try:
        return draw(net).svg
    except InputError:
        return None


def _counts(net: Network) -> dict[str, int]:
    return {"cables": len(net.cables), "nodes": len(net.nodes), "risks": len(net.risks)}

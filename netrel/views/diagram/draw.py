"""Draw a network, a station, or the subgraphs behind the signed sums."""

import html
import math
import os
import re
from functools import cached_property
from pathlib import Path
from typing import Literal

from netrel.errors import InputError, LimitError, at, unknown
from netrel.network.internals import check_names
from netrel.network.network import Network
from netrel.network.station import Station
from netrel.network.to_problem import require_network
from netrel.results import Result
from netrel.storage.atomic import check_writable, write_file
from netrel.views.diagram import graphviz
from netrel.views.diagram.canvas import Canvas
from netrel.views.diagram.figure import Figure
from netrel.views.diagram.legend import annotate
from netrel.views.diagram.paper import Page, page_named
from netrel.views.diagram.shading import shading_of
from netrel.views.diagram.text import visible

MAX_SIZE = 1500
"""The most cables, and the most nodes and risks, that a diagram holds."""
MAX_PREVIEW_SIZE = 60
"""The same for a network that shows itself in a notebook, unasked."""
MAX_PNG_SIDE, MAX_PNG_PIXELS = 10_000, 40_000_000
MAX_PDF_INCHES = 199  # PDF readers stop at 200

_SUFFIXES = (".svg", ".png", ".pdf", ".dot")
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
        self.sheets = sheets
        self._dot, self._size = canvas.finish()
        self._tips = canvas.tips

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
        width, height = self._size.real + 2, self._size.imag + 2
        zoom = min(2, MAX_PNG_SIDE / max(width, height), math.sqrt(MAX_PNG_PIXELS / (width * height)))
        return graphviz.render(self._dot, "png", dpi=f"{72 * zoom:.3f}")

    def _repr_svg_(self) -> str:
        return self.svg

    def __repr__(self) -> str:
        return f"<Diagram: {self._size.real:.0f} × {self._size.imag:.0f} pt>"


def draw(
    net: Network,
    path: str | os.PathLike[str] | None = None,
    *,
    view: Literal["network", "subgraphs"] = "network",
    colour: Result | str | None = None,
    page: Page | None = None,
    plan: Result | None = None,
) -> Diagram:
    """Draw a network as a diagram, which Jupyter shows and which can be written to a file.

    Parameters
    ----------
    net : Network
        The network or station. It may still lack failure laws and terminals.
    path : str or path, optional
        The file to write, whose name ends in ``.svg``, ``.png``, ``.pdf`` or ``.dot``.
    view : {"network", "subgraphs"}
        The view "network" shows terminals, directions, reliabilities, bundles and risks. Nodes follow their
        positions where they have them, and a station shows X, CP and Y with their reliabilities. The view
        "subgraphs" is a sheet of the direct paths and k-loop subgraphs, each with its term of `signed_sums`.
    colour : Importance or Insulation, optional
        This network's result of `importance` or `insulation`. Its criticalities or resistances take the
        place of the reliabilities, as colours, line widths and numbers.
    page : {"A4", "A3", "letter"}, optional
        The paper to fit the drawing to.
    plan : Renewal or Reinforcement, optional
        This network's result of `renew` or `reinforce`, to mark.

    Returns
    -------
    Diagram
        The picture, with its text as `svg` and `dot`.

    Raises
    ------
    InputError
        For an unknown view, file ending, terminal or risk, or for another network's result.
    LimitError
        Past 1,500 cables, nodes or risks, or past 300 subgraphs.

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
    if page is not None:
        page_named(page)
    if isinstance(colour, str):
        from netrel.analysis.importance import importance

        colour = None if colour == "outage" else importance(net, objective=colour, fussell_vesely=False)
    for noun, count in _counts(net).items():
        if count > MAX_SIZE:
            raise LimitError(
                f"a diagram holds at most {MAX_SIZE:,} {noun}, and the network has {count:,}; "
                "draw a part of it, or take net.graph to a tool for large graphs"
            )
    check_names(net)
    if colour is not None and view != "network":
        raise InputError(f"only the view 'network' can be coloured, not {view!r}")
    shading = None if colour is None else shading_of(net, colour)
    canvas = Canvas()
    if view == "subgraphs":
        from netrel.views.diagram.sheet import draw_sheet

        draw_sheet(canvas, net)
    elif isinstance(net, Station):
        from netrel.views.diagram.station import draw_station

        draw_station(canvas, net, shading)
    else:
        figure = Figure(net, shading=shading)
        layout = figure.arranged()
        figure.paint(canvas, layout)
        annotate(canvas, figure, layout)
    diagram = Diagram(canvas)
    if path is not None:
        with at(str(path)):
            content = diagram._content(suffix)
        write_file(path, content)
    return diagram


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

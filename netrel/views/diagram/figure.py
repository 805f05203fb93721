"""A network as the boxes, lines and labels that every view is made of."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from netrel.laws.scalar import Bundle
from netrel.network.components import Component
from netrel.network.network import Network
from netrel.network.places import in_degrees
from netrel.views.diagram import style
from netrel.views.diagram.canvas import Canvas
from netrel.views.diagram.placing import Box, Link
from netrel.views.diagram.routing import Layout, arrange, arrow
from netrel.views.diagram.shading import Key, Shading, idle, key_of
from netrel.views.diagram.style import Look
from netrel.views.diagram.text import bundle_text, extent, wrapped
from netrel.wording import probability


@dataclass(frozen=True)
class Mark:
    """How one node or cable is shown."""

    id: str
    lines: list[str]
    look: Look
    tip: str


class Figure:
    """The marks of a network and the room that they need.

    A `brief` figure has names and no numbers. A `shading` puts its values in place of the reliabilities.
    """

    def __init__(self, net: Network, *, brief: bool = False, shading: Shading | None = None) -> None:
        self.shading, self.scale = shading, shading.scale() if shading else None
        self.idle = idle(net)
        self.net, self.brief = net, brief
        self.title = net.name
        self.slack = 40.0 if brief else 64.0
        self.index = {node: i for i, node in enumerate(net.nodes)}
        self.cables = net.cables.values()
        risks = [part for part in net.components.values() if part.kind == "risk"]
        self.risks = {risk.name: number for number, risk in enumerate(risks, 1)}
        if shading and not shading.shows_risks:
            self.risks = {}
        self._sources, self._targets = set(net.sources), set(net.targets)
        self._font: Look = {"fontsize": style.SMALL_SIZE} if brief else {}
        places = {name: i for i, name in enumerate(net.components)}
        self.node_marks = [self._node_mark(node) for node in self.index]
        self.cable_marks = [self._cable_mark(cable, places[cable.name]) for cable in self.cables]

    @cached_property
    def plain(self) -> "Figure":
        """The figure with no shading. It decides the layout, so that a colouring never moves anything."""
        return self if self.shading is None else Figure(self.net, brief=self.brief)

    @cached_property
    def boxes(self) -> list[Box]:
        positions, degrees = positions_of(self.net), in_degrees(self.net)
        return [self._box(self.node_marks[i], positions.get(node), degrees) for node, i in self.index.items()]

    @cached_property
    def links(self) -> list[Link]:
        return [self._link(*pair) for pair in zip(self.cables, self.cable_marks, strict=True)]

    def show_as_target(self, node: Hashable) -> None:
        self._targets.add(node)
        self.node_marks[self.index[node]] = self._node_mark(node)

    def arranged(self) -> Layout:
        starts, ends = (
            [self.index[node] for node in nodes] for nodes in (self.net.sources, self.net.targets)
        )
        return arrange(self.plain.boxes, self.plain.links, starts, ends, self.slack)

    def paint(
        self,
        canvas: Canvas,
        layout: Layout,
        shift: complex = 0j,
        prefix: str = "",
        used: Mapping[str, tuple[Hashable, Hashable]] | None = None,
    ) -> None:
        """Draw the network. With `used`, only those cables stand out, each running from tail to head."""
        canvas.include(layout.low + shift, layout.high + shift)
        reached = {self.index[node] for ends in (used or {}).values() for node in ends}
        tall = any(len(mark.lines) > 3 for mark in self.cable_marks)
        label = style.LABEL | self._font | (style.TALL_LABEL if tall else {})
        names = []
        for i, (mark, box) in enumerate(zip(self.node_marks, self.boxes, strict=True)):
            look = mark.look if used is None or i in reached else mark.look | style.UNUSED
            names.append(canvas.box(layout.points[i] + shift, box.size, mark.lines, look, prefix + mark.id))
            canvas.tips[prefix + mark.id] = mark.tip
        for i, (cable, mark, link) in enumerate(zip(self.cables, self.cable_marks, self.links, strict=True)):
            tail, head, curve = link.tail, link.head, layout.curves[i] + shift
            look, text, directed = mark.look, dict(label), cable.one_way
            if ("cable", cable.name) in self.idle:
                text |= style.OUT_OF_SERVICE_TEXT
            if used is not None:
                directed = cable.name in used
                look = style.USED_CABLE if directed else style.UNUSED
                text |= style.USED_TEXT if directed else {"fontcolor": style.UNUSED["fontcolor"]}
                if directed and used[cable.name] != cable.ends:
                    tail, head, curve = head, tail, np.flip(curve)
            tip = None
            if directed:
                curve, tip = arrow(curve, layout.points[head] + shift, self.boxes[head])
            id = prefix + mark.id
            canvas.line((names[tail], names[head]), curve, look, id, tip)
            canvas.box(layout.labels[i] + shift, link.label, mark.lines, text, f"{id}-label")
            canvas.tips[id] = canvas.tips[f"{id}-label"] = mark.tip

    def describe(self, part: Component) -> list[str]:
        """The lines that follow a component's name: its label, reliability and bundle."""
        lines = wrapped(part.properties["label"]) if "label" in part.properties else []
        key = key_of(part)
        if key in self.idle:
            return [*lines, "out of service"]
        if self.shading:
            absent = [self.shading.absent] if part.kind == "cable" and self.shading.absent else []
            return lines + self.shading.lines.get(key, absent)
        if part.chances is not None:
            lines.append(probability(part.chances))
        elif part.kind != "node":
            lines.append("no law")
        if isinstance(part.law, Bundle) and is_bundle(part):
            lines.append(bundle_text(part.law, self.net.time_years))
        return lines

    def heat(self, key: Key) -> float | None:
        """A part's place on the colour scale, if it has one."""
        if self.shading and self.scale and key in self.shading.values:
            return self.scale.heat(self.shading.values[key])
        return None

    def line_look(self, key: Key, usual: Look) -> Look:
        """How a cable or risk is drawn. An outage or a shading overrides its `usual` look."""
        if key in self.idle:
            return style.OUT_OF_SERVICE
        if (heat := self.heat(key)) is not None:
            return style.hot_line(heat)
        return style.NO_VALUE if self.shading else usual

    def _node_mark(self, node: Hashable) -> Mark:
        part = self.net.nodes[node]
        key = ("node", node)
        details = []
        if part.given:
            details = self.describe(part)
        elif self.shading:
            details = self.shading.lines.get(key, [])
        failing = part.law is not None
        look = style.node_look(source=node in self._sources, target=node in self._targets, failing=failing)
        if key in self.idle:
            look |= style.OUT_OF_SERVICE_NODE
        elif self.shading:
            heat = self.heat(key)
            look |= style.NO_VALUE_NODE if heat is None else style.hot_node(heat)
        lines = wrapped(node) + ([] if self.brief else details)
        return Mark(f"node-{self.index[node]}", lines, look | self._font, "; ".join([str(node), *details]))

    def _cable_mark(self, cable: Component, place: int) -> Mark:
        numbers = [self.risks[risk] for risk in cable.risks if risk in self.risks]
        details = self.describe(cable)
        if numbers:
            details += wrapped(" ".join(f"[R{number}]" for number in numbers), most=len(numbers))
        if self.brief:
            lines = wrapped(cable.name)
        else:
            lines = details if named_by_ends(cable) else wrapped(cable.name) + details
        look = self.line_look(
            ("cable", cable.name), style.cable_look(cable, numbers, bundle=is_bundle(cable))
        )
        return Mark(f"cable-{place}", lines, look, "; ".join([cable.name, *details]))

    def _box(self, mark: Mark, position: complex | None, degrees: bool) -> Box:
        size = extent(mark.lines, float(mark.look["fontsize"])) + (7 + 5j if self.brief else 12 + 9j)
        size = complex(max(size.real, size.imag), size.imag)
        pointed = mark.look.get("shape") == "hexagon"
        if pointed:
            size += size.real * (0.25 if len(mark.lines) == 1 else 0.45) + 6 + 3j
        return Box(size + (6 + 6j if "peripheries" in mark.look else 0), position, pointed, degrees)

    def _link(self, cable: Component, mark: Mark) -> Link:
        size = extent(mark.lines, float((style.LABEL | self._font)["fontsize"])) + 4 + 2j
        tail, head = (self.index[node] for node in cable.ends)
        return Link(tail, head, size, (self.brief and not cable.one_way, self.brief or cable.one_way))


def positions_of(net: Network) -> dict[Hashable, complex]:
    given = {node: part.properties.get("position") for node, part in net.nodes.items()}
    return {node: complex(*position) for node, position in given.items() if position}


def is_bundle(part: Component) -> bool:
    return isinstance(part.law, Bundle) and len(part.law.members) > 1


def named_by_ends(cable: Component) -> bool:
    return cable.name == "{}-{}".format(*cable.ends)

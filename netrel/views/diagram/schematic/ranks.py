"""A station's cable plan: boxes as upright bars in ranks, and the devices in the outermost one."""

from collections import defaultdict
from itertools import accumulate

from netrel.views.diagram.schematic.forest import Twig, lanes, tied_together
from netrel.views.diagram.schematic.pen import CLEARANCE, LINE, Pen

LEFT, RIGHT = -1, 1

_BAR_WIDTH, _STEM, _LANE = 7.0, 8.0, 8.0


def draw_ranks(pen: Pen, root: Twig) -> None:
    """Draw the root in the middle, and its branches to both sides in equal shares, tied ones together."""
    groups = tied_together(root)
    rows = list(
        accumulate(sum(not twig.children for each in group for twig in each.walk()) for group in groups)
    )
    count = min(range(len(groups)), key=lambda i: abs(2 * rows[i] - rows[-1])) + 1 if len(groups) > 1 else 0
    pen.node(root.node, 0j)
    for way, share in ((LEFT, groups[:count]), (RIGHT, groups[count:])):
        if share:
            Side(pen, root.node, [branch for group in share for branch in group], way).draw(0j)


class Side:
    """The branches on one side of a root. An x counts outwards from the root, and a y downwards."""

    def __init__(self, pen: Pen, root: int, branches: list[Twig], way: int) -> None:
        self._pen, self._way = pen, way
        self._root = Twig(root, children=branches)
        _turn_ports_to_partners(self._root)
        self._twigs = list(self._root.walk())[1:]
        self._rank = dict.fromkeys(branches, 0)
        for twig in self._twigs:
            self._rank |= dict.fromkeys(twig.children, self._rank[twig] + 1)
        labelled = (twig for twig in self._twigs if twig.labelled)
        self._last_rank = max((self._rank[twig] + _is_bar(twig) for twig in labelled), default=0)
        self._x = self._rank_places()
        self._y: dict[Twig, float] = {}
        self._row: dict[Twig, int] = {}
        self._reach: list[float] = []
        self._bars: dict[Twig, tuple[float, float]] = {}
        self._stack(self._root, 0)
        ties = [twig for twig in self._twigs if twig.partner and twig.labelled]
        spans = {port: (self._row[port], self._row[port.partner or port]) for port in ties}
        self._lanes = lanes(
            {port: (min(span), max(span)) for port, span in spans.items()}, self._reach, _LANE
        )

    @property
    def width(self) -> float:
        """How far the side reaches from the middle of its root."""
        return max(self._reach)

    def draw(self, centre: complex) -> None:
        pen, way, y = self._pen, self._way, self._y

        def at(x: float, down: float) -> complex:
            return centre + complex(way * x, y[self._root] - down)

        heights = [y[twig] for twig in (self._root, *self._root.children)]
        pen.busbar(self._root.node, [centre, at(self._x[0], y[self._root])], f"-stem{way + 1}")
        pen.busbar(
            self._root.node,
            [at(self._x[0], min(heights) - 1.5), at(self._x[0], max(heights) + 1.5)],
            f"{way + 1}",
        )
        for twig in self._twigs:
            start = at(self._start(twig), y[twig])
            pen.cable_end(twig.cable, twig.feeding_node, start, way)
            if twig.labelled:
                self._label(twig, at(sum(self._x[self._label_rank(twig) :][:2]) / 2, y[twig]))
            if twig.partner:
                if twig.labelled:
                    lane, other = self._lanes[twig], y[twig.partner]
                    end = at(self._start(twig.partner), other)
                    pen.cable(twig.cable, [start, at(lane, y[twig]), at(lane, other), end])
                continue
            if _is_bar(twig):
                x, (top, bottom) = self._x[self._rank[twig] + 1], self._bars[twig]
                pen.node(twig.node, at(x, (top + bottom) / 2), complex(_BAR_WIDTH, bottom - top))
                pen.node_label(twig.node, at(x, top - 1), pen.node_captions[twig.node].run_on())
                end = at(x - _BAR_WIDTH / 2, y[twig])
            else:
                end = at(self._x[-1], y[twig])
                pen.node(twig.node, end + way * pen.box_size(twig.node, slim=True).real / 2, slim=True)
            pen.cable(twig.cable, [start, end])
            pen.cable_end(twig.cable, twig.node, end, -way)

    def _label_rank(self, twig: Twig) -> int:
        """The rank in which a cable's label stands. A device's is next to the device."""
        return self._rank[twig] if twig.partner or _is_bar(twig) else self._last_rank

    def _label(self, twig: Twig, middle: complex) -> None:
        """Write a cable's label. A device's takes one line, and has the device's value if it has none."""
        caption, node = self._pen.cable_captions[twig.cable], self._pen.node_captions[twig.node]
        if twig.partner or _is_bar(twig):
            self._pen.cable_label(twig.cable, middle, caption.names, caption.details)
        else:
            spare = [] if node.has_own_details else node.details
            self._pen.cable_label(twig.cable, middle, caption.run_on(spare), [])

    def _start(self, twig: Twig) -> float:
        """Where a twig's cable leaves its parent."""
        if not self._rank[twig]:
            return self._x[0]
        if twig.parent and not _is_bar(twig.parent):
            return self._x[-1] + self._pen.box_size(twig.parent.node, slim=True).real
        return self._x[self._rank[twig]] + _BAR_WIDTH / 2

    def _rank_places(self) -> list[float]:
        """The x of the root's bar, of each rank of boxes, and of the devices' inner edge."""
        pen = self._pen
        widths: dict[int, float] = defaultdict(float)
        for twig in self._twigs:
            rank, label = self._label_rank(twig), pen.cable_captions[twig.cable]
            if twig.labelled:
                width = label.width if twig.partner or _is_bar(twig) else label.run_on_size.real
                widths[rank] = max(widths[rank], width + _BAR_WIDTH + 4)
            if _is_bar(twig):
                half = pen.node_captions[twig.node].run_on_size.real / 2 + _BAR_WIDTH
                for beside in (rank, rank + 1):
                    widths[beside] = max(widths[beside], half)
        first = pen.box_size(self._root.node).real / 2 + _STEM
        return list(accumulate((widths[rank] for rank in range(self._last_rank + 1)), initial=first))

    def _stack(self, twig: Twig, top: float) -> float:
        """Give rows to a twig and all beyond it, from `top` down, and return where they end."""
        pen = self._pen
        above = below = 1.5 * CLEARANCE
        if twig.labelled and twig is not self._root:
            label = pen.cable_captions[twig.cable]
            if twig.partner or _is_bar(twig):
                above, below = (CLEARANCE + LINE * count for count in (len(label.names), label.detail_lines))
            else:
                above = CLEARANCE + label.run_on_size.imag - 4  # it may stand beside the device above
        if twig is self._root or _is_bar(twig):
            if twig is not self._root:
                caption = pen.node_captions[twig.node]
                top += caption.run_on_size.imag + 3
                self._reach.append(self._x[self._rank[twig] + 2])
            bottom = top + CLEARANCE
            for child in twig.children:
                bottom = self._stack(child, bottom)
            first, last = self._y[twig.children[0]], self._y[twig.children[-1]]
            self._y[twig] = max((first + last) / 2, top + above)
            self._bars[twig] = top + 1, max(last, self._y[twig]) + 1.5 * CLEARANCE
            return max(bottom, self._y[twig] + below) + 2
        if twig.partner:
            below += CLEARANCE
            self._reach.append(self._x[self._rank[twig] + 1] - _LANE if twig.labelled else self._start(twig))
        else:
            size = pen.box_size(twig.node, slim=True)
            above, below = max(above, size.imag / 2), max(below, size.imag / 2 + 0.5)
            self._reach.append(self._x[-1] + size.real)
        for each in (twig, *twig.children):
            self._y[each], self._row[each] = top + above, len(self._reach) - 1
        return top + above + below


def _is_bar(twig: Twig) -> bool:
    """Whether a node feeds others. A device at which a single tie arrives stays a device."""
    return len(twig.children) > 1 or any(child.labelled for child in twig.children)


def _turn_ports_to_partners(root: Twig) -> None:
    """Put each port first or last among its siblings, whichever is nearer to the other end of its tie."""
    order = {twig: place for place, twig in enumerate(root.walk())}
    for twig in order:
        twig.children.sort(
            key=lambda child: (1 if order[child.partner] > order[twig] else -1) if child.partner else 0
        )

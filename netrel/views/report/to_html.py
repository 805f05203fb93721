"""Render a document as one HTML page that needs no other file. Whatever is not `Markup` is escaped."""

import base64
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import assert_never

import jinja2
from markupsafe import Markup, escape

from netrel.network.network import Network
from netrel.views.diagram.draw import Diagram
from netrel.views.diagram.paper import MARGIN, room_on
from netrel.views.diagram.text import visible
from netrel.views.report import blocks
from netrel.views.report.document import Chapter, Document
from netrel.views.report.outages import Outages
from netrel.views.report.web_math import breakable

_LONG_NAME = 30
"""Once a name has more characters, a table may break its lines within words."""
_ROWS_IN_VIEW = 15
"""A long table with more rows scrolls by itself, and says so. The ranking can then be searched."""
_ROWS_ON_PAPER = 60  # page.css hides the rest of the ranking
_WIDE_RATIO = 1.9
"""A diagram that is this much wider than high stands above its tables, and not beside them."""
_LARGE_POINTS = 2000
"""Past this width plus height, a diagram's lines keep their thickness however far it is zoomed out."""

_SPAN_TAGS = {"emphasis": "em", "strong": "strong", "code": "code"}
_TEMPLATES = jinja2.Environment(
    loader=jinja2.PackageLoader("netrel.views.report", "templates"),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_TEMPLATES.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "default": vars}


def to_html(document: Document, page: str = "A4") -> str:
    """The whole page, which prints on paper of the size `page`."""
    net, renderer = document.net, _Renderer(document.net)
    drawing = _drawing_in(document.chapters)
    diagram = [own for own in document.chapters if _drawing_in([own])]
    others = [own for own in document.chapters if not _drawing_in([own])]
    leading = [own for own in others if own.section.place == "first page"]
    later = [own for own in others if own.section.place != "first page"]
    # The diagram stays in view up to the last section that wants it.
    beside = max((count for count, own in enumerate(later, 1) if own.section.place != "body"), default=0)
    return _TEMPLATES.get_template("page.html").render(
        title=visible(document.title),
        date=document.date,
        headline=visible(document.headline).replace(" %", "\u00a0%"),
        introduction=renderer.block(document.introduction),
        summary=[(visible(finding.text), section.name) for finding, section in document.summary],
        notices=[(_text(notice.text), notice.tone) for notice in document.notices],
        leading=renderer.chapters(leading),
        diagram=renderer.chapters(diagram),
        beside=renderer.chapters(later[:beside]),
        rest=renderer.chapters(later[beside:]),
        shape=_shape(drawing),
        marks=_marks(net, drawing.outages) if drawing else None,
        page=page,
        margin=MARGIN,
        page_height=int(room_on(page).imag) - 2,
        long_names=any(len(str(name)) > _LONG_NAME for name in (*net.components, *net.nodes, *net.types)),
    )


class _Renderer:
    """The page's script knows a component by its place in the network."""

    def __init__(self, net: Network) -> None:
        self._places = {name: place for place, name in enumerate(net.components)}

    def chapters(self, chapters: Iterable[Chapter]) -> Markup:
        return _lines(map(self._chapter, chapters))

    def _chapter(self, chapter: Chapter) -> Markup:
        parts = [_tag("h2", chapter.section.title), *map(self.block, chapter.content.blocks)]
        return _tag("section", _lines(parts), {"id": chapter.section.name})

    def block(self, block: blocks.Block) -> Markup:
        match block:
            case blocks.Heading():
                return _tag("h3", block.text, {"id": block.name})
            case blocks.Paragraph():
                return _tag("p", _text(block.text), _toned(block.tone))
            case blocks.Bullets():
                items = (_tag("li", _text(item)) for item in block.items)
                return _tag("ul", _lines(items), _toned(block.tone))
            case blocks.Facts():
                return _facts(block)
            case blocks.Table():
                return self._table(block)
            case blocks.Ranking():
                return self._ranking(block)
            case blocks.Picture():
                data = base64.b64encode(block.svg).decode()
                return Markup('<img src="data:image/svg+xml;base64,{}" alt="{}">').format(
                    data, visible(block.description)
                )
            case blocks.Drawing():
                return _drawing(block)
            case blocks.Equations():
                return _equations(block)
            case blocks.Illustrated():
                picture = self.block(block.picture) if block.picture else Markup()
                rest = _tag("div", _lines(map(self.block, block.blocks)))
                return _tag("div", picture + rest, {"class": "beside"})
        assert_never(block)

    def _table(self, table: blocks.Table) -> Markup:
        headers = (_tag("th", column.title, {"class": _alignment(column)}) for column in table.columns)
        rows = (self._row(row, table.columns) for row in table.rows)
        whole = _tag("table", _caption(table.caption) + _head(headers) + _tag("tbody", _lines(rows)))
        return _scrolled(whole, len(table.rows)) if table.long else whole

    def _ranking(self, ranking: blocks.Ranking) -> Markup:
        headers = []
        for column in ranking.columns:
            order = "descending" if column == ranking.ranked_by else None
            attributes = {"class": _alignment(column), "aria-sort": order, "tabindex": "0"}
            headers.append(_tag("th", column.title, attributes))
        rows = (self._row(row, ranking.columns, bars=ranking.ranked_by) for row in ranking.rows)
        table = _tag("table", _head(headers) + _tag("tbody", _lines(rows)), {"id": "ranking"})
        parts = [_scrolled(table, len(ranking.rows))]
        if len(ranking.rows) > _ROWS_IN_VIEW:
            search = '<input id="filter" type="search" placeholder="Find a name" aria-label="Find a name">'
            parts.insert(0, Markup(search))
        if len(ranking.rows) > _ROWS_ON_PAPER:
            note = f"On paper, the first {_ROWS_ON_PAPER} of {len(ranking.rows):,} rows are shown."
            parts.append(_tag("p", note, {"class": "paper"}))
        return _lines(parts)

    def _row(
        self, row: blocks.Row, columns: Sequence[blocks.Column], bars: blocks.Column | None = None
    ) -> Markup:
        cells: list[Markup] = []
        for value, column in zip(row.cells, columns, strict=True):
            attributes = {"class": _alignment(column)}
            if isinstance(value, blocks.Number):
                attributes["data-value"] = str(value.value)
                if column == bars and value.value > 0:
                    attributes |= {"class": "n bar", "style": f"--share: {value.value:.3f}"}
            text = value.text if isinstance(value, blocks.Number) else value
            clickable = row.components and not cells
            cells.append(_tag("td", _tag("button", text) if clickable else text, attributes))
        places = " ".join(str(self._places[name]) for name in row.components)
        return _tag("tr", Markup().join(cells), {"data-parts": places})


def _tag(name: str, content: str, attributes: Mapping[str, str | None] | None = None) -> Markup:
    """An element, without those of its attributes that are empty."""
    written = "".join(f' {key}="{escape(value)}"' for key, value in (attributes or {}).items() if value)
    inner = content if isinstance(content, Markup) else escape(visible(content))
    return Markup(f"<{name}{written}>{inner}</{name}>")


def _lines(parts: Iterable[Markup]) -> Markup:
    return Markup("\n").join(parts)


def _text(text: blocks.Text | blocks.Inline) -> Markup:
    match text:
        case str():
            return escape(visible(text))
        case blocks.Span():
            return _tag(_SPAN_TAGS[text.style], text.text)
        case blocks.Link():
            return _tag("a", text.text, {"href": f"#{text.target}"})
        case blocks.LineBreak():
            return Markup("<br>")
        case list():
            return Markup().join(map(_text, text))
    assert_never(text)


def _toned(tone: blocks.Tone) -> dict[str, str]:
    return {} if tone == "plain" else {"class": tone}


def _alignment(column: blocks.Column) -> str | None:
    return "n" if column.numeric else None


def _caption(text: str) -> Markup:
    return _tag("caption", text) if text else Markup()


def _head(headers: Iterable[Markup]) -> Markup:
    return _tag("thead", _tag("tr", Markup().join(headers)))


def _scrolled(table: Markup, rows: int) -> Markup:
    if rows <= _ROWS_IN_VIEW:
        return table
    note = f"The table has {rows:,} rows. Scroll within it to see them all."
    return _tag("div", table, {"class": "scroll"}) + _tag("p", note, {"class": "rows"})


def _facts(facts: blocks.Facts) -> Markup:
    rows = (_tag("tr", _tag("th", label) + _tag("td", _text(value))) for label, value in facts.rows)
    return _tag("table", _caption(facts.caption) + _lines(rows), {"class": "facts"})


def _equations(equations: blocks.Equations) -> Markup:
    lines = []
    for name, value in equations.lines:
        left, right = (Markup(breakable(side)) for side in (name, value))
        lines.append(_tag("div", left) + _tag("div", "=") + _tag("div", right))
    typeset = _tag("div", _lines(lines), {"class": "formula"})
    if not equations.long:
        return typeset
    on_paper = _tag("span", " are in the page, but not printed unless opened", {"class": "paper"})
    return _tag("details", _tag("summary", f"All {len(lines):,} lines" + on_paper) + typeset)


def _drawing_in(chapters: Iterable[Chapter]) -> blocks.Drawing | None:
    every_block = (block for chapter in chapters for block in chapter.content.blocks)
    return next((block for block in every_block if isinstance(block, blocks.Drawing)), None)


def _size(diagram: Diagram) -> complex:
    view_box = diagram.svg.partition('viewBox="')[2].partition('"')[0]
    return complex(*map(float, view_box.split()[2:]))


def _shape(drawing: blocks.Drawing | None) -> str:
    if drawing is None:
        return "plain"
    size = _size(drawing.screen or drawing.diagram)
    return "wide" if size.real > _WIDE_RATIO * size.imag else "tall"


def _inline(diagram: Diagram) -> Markup:
    svg = diagram.svg[diagram.svg.index("<svg") :]
    return Markup(re.sub(r'\s+xmlns(:\w+)?="[^"]*"', "", svg, count=2))


def _drawing(drawing: blocks.Drawing) -> Markup:
    size = _size(drawing.screen or drawing.diagram)
    page = _TEMPLATES.get_template("drawing.html").render(
        svg=_inline(drawing.screen or drawing.diagram),
        after=_inline(drawing.after) if drawing.after else None,
        clickable=drawing.outages is not None,
        large=size.real + size.imag > _LARGE_POINTS,
        width=round(size.real),
        height=round(size.imag),
        caption=visible(drawing.caption),
    )
    return Markup(page)


def _marks(net: Network, outages: Outages | None) -> dict[str, object]:
    """What the page's script needs: the nodes' names, the outages, and each component's marks and ends."""
    number = {node: place for place, node in enumerate(net.nodes)}
    own: dict[str, list[str]] = {name: [] for name in net.components}
    for place, part in enumerate(net.components.values()):
        if part.kind == "node":
            own[part.name].append(f"node-{number[part.ends[0]]}")
        elif part.kind == "cable":
            for name in (part.name, *part.risks):
                own[name].append(f"cable-{place}")
    ends = {name: [number[end] for end in cable.ends] for name, cable in net.cables.items()}
    return {
        "parts": [{"name": visible(name), "own": own[name], "ends": ends.get(name)} for name in own],
        "nodes": [visible(str(node)) for node in number],
        "outages": outages,
    }

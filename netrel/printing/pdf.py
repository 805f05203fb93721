"""Set a printout as PDF. The Typst source is all code, with each text as a string, and imports nothing."""

from collections.abc import Iterable
from typing import assert_never

from netrel.printing import pieces
from netrel.printing.measures import BOLD, PADDING, columns_of, ems
from netrel.printing.pieces import ACCENT, HEADING_SIZES, INK, MUTED, RULE, SHADE, SIZES, Printout
from netrel.printing.typesetter import FONT, literal, typesetter

_STYLES = {"plain": "text(%s)", "emphasis": "emph(%s)", "strong": "strong(%s)", "code": "raw(%s)"}
_ROLES = {
    "body": "par(%s)",
    "title": "block(above: 8pt, below: 11pt, strong(%s))",
    "headline": "block(below: 10pt, strong(%s))",
    "note": "par(%s)",
    "bullet": "block(spacing: 7pt, list(%s))",
    "caption": "block(sticky: true, above: 12pt, below: 6pt, strong(%s))",
}
_LOOK = f"""
set text(font: "{FONT}", size: {SIZES["body"]}pt, fill: rgb("{INK}"), ligatures: false)
set par(leading: 0.6em, spacing: 1em)
show link: set text(fill: rgb("{ACCENT}"))
show heading: set block(above: 15pt, below: 8pt)
show heading.where(level: 1): set text(size: {HEADING_SIZES[1]}pt, fill: rgb("{ACCENT}"))
show heading.where(level: 2): set text(size: {HEADING_SIZES[2]}pt)
show math.equation: set text(size: 10pt, font: ("New Computer Modern Math", "Libertinus Serif", "{FONT}"))
set table(inset: (x: {PADDING}pt, y: 0.36em), stroke: (_, _) => (bottom: 0.4pt + rgb("{RULE}")))
"""


def pdf(printout: Printout) -> bytes:
    source = _Source(printout)
    code = "\n".join(["#{", _LOOK, _page(printout), *map(source.piece, printout.pieces), "}"])
    with typesetter() as typst:
        return typst.pdf(code, source.pictures)


def _page(printout: Printout) -> str:
    number = '"Page " + counter(page).display("1 of 1", both: true)'
    footer = f'context text(7.5pt, rgb("{MUTED}"), {literal(printout.footer)} + h(1fr) + {number})'
    size = f"width: {printout.paper.real}pt, height: {printout.paper.imag}pt, margin: {printout.margin}pt"
    return f"set document(title: {literal(printout.title)})\nset page({size}, footer: {footer})"


class _Source:
    """Writes pieces as Typst code, and gathers the files of their pictures."""

    def __init__(self, printout: Printout) -> None:
        self._printout = printout
        self._anchors = printout.anchors()
        self.pictures: dict[str, str] = {}

    def piece(self, piece: pieces.Piece) -> str:
        match piece:
            case pieces.Prose():
                return self._prose(piece)
            case pieces.Heading():
                text = _fitted(piece.text, self._printout.width / HEADING_SIZES[piece.level] / BOLD)
                label = f"<{self._anchors[piece.anchor]}>" if piece.anchor else ""
                return f"[#heading(level: {piece.level}, {text}){label}]"
            case pieces.Grid():
                return self._table(piece)
            case pieces.Image():
                return self._image(piece)
            case pieces.Plate():
                return f"page(flipped: {_flag(self._printout.turns(piece))}, {self._image(piece.image)})"
            case pieces.Equation():
                return f"par(hanging-indent: 2em, [${piece.typst}$])"
            case pieces.PageBreak():
                return "pagebreak(weak: true)"
        assert_never(piece)

    def _prose(self, prose: pieces.Prose) -> str:
        size, runs = SIZES[prose.role], ["[]"]
        for run in prose.runs:
            code = _STYLES[run.style] % _fitted(run.text, self._printout.width / size / BOLD - 2)
            runs.append(f"link(<{self._anchors[run.link]}>, {code})" if run.link in self._anchors else code)
        return f'text({size}pt, rgb("{prose.colour or INK}"), {_ROLES[prose.role] % " + ".join(runs)})'

    def _table(self, grid: pieces.Grid) -> str:
        columns = columns_of(grid, self._printout.width)
        rooms = [(width - 2 * PADDING) / columns.text_size + 0.01 for width in columns.widths]
        parts = [
            "columns: " + _array(f"{width:.2f}pt" for width in columns.widths),
            "align: " + _array("right" if numeric else "left" for numeric in grid.numeric),
        ]
        if grid.header:
            titles = (_fitted(title, room / BOLD) for title, room in zip(grid.header, rooms, strict=True))
            parts.append(f'fill: (_, row) => if row == 0 {{ rgb("{SHADE}") }}')
            parts.append("table.header" + _array(f"strong({title})" for title in titles))
        parts += [", ".join(map(_fitted, row, rooms)) for row in grid.rows]
        table = "table(" + ",\n".join(parts) + ")"
        rules = f"set text({columns.text_size}pt); set table.cell(breakable: {_flag(grid.has_tall_rows())})"
        return f"block(breakable: {_flag(not grid.is_small())}, {{ {rules}; {table} }})"

    def _image(self, image: pieces.Image) -> str:
        name = f"picture{len(self.pictures)}.svg"
        self.pictures[name] = image.svg
        size = f'width: {image.size.real:.2f}pt, height: {image.size.imag:.2f}pt, fit: "contain"'
        return f'align(center, image("{name}", {size}, alt: {literal(image.description)}))'


def _fitted(text: str, room: float) -> str:
    """The text as a string, in which a word that is wider than `room` ems may break anywhere."""
    if ems(text) <= room:
        return literal(text)
    return literal(" ".join(word if ems(word) <= room else _breakable(word) for word in text.split(" ")))


def _breakable(word: str) -> str:
    """With spaces of no width in it, but not where they would part a letter from its accent."""
    return "".join("\u200b" + char if char.isalnum() or char.isascii() else char for char in word)


def _array(items: Iterable[str]) -> str:
    return "(" + "".join(f"{item}, " for item in items) + ")"


def _flag(value: bool) -> str:
    return str(value).lower()

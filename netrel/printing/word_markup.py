"""Word's own XML, for what python-docx lacks or does slowly. Every text is escaped here."""

import re
from collections.abc import Sequence
from html import escape
from typing import Any

from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls

from netrel.printing.measures import PADDING, Columns
from netrel.printing.pieces import RIGHT_TO_LEFT, RULE, SHADE, Grid

NO_OPERAND = '<m:r><m:rPr><m:nor/></m:rPr><m:t xml:space="preserve"> </m:t></m:r>'
"""Opens a continued equation, since LibreOffice wants something before the sign."""

_TWIPS = 20  # in a point
_SCRIPTS = re.compile(f"({RIGHT_TO_LEFT})")


def elements(markup: str) -> list[Any]:
    return list(parse_xml(f"<w:body {nsdecls('w', 'm')}>{markup}</w:body>"))


def paragraph(style: str, content: str, properties: str = "") -> str:
    return f'<w:p><w:pPr><w:pStyle w:val="{style}"/>{properties}</w:pPr>{content}</w:p>'


def run(text: str, style: str | None = None) -> str:
    """Words in a character style. Word must be told which of them read from right to left."""
    styled = f'<w:rStyle w:val="{style}"/>' if style else ""
    runs = []
    for place, part in enumerate(_SCRIPTS.split(text)):
        if part:
            direction = "<w:rtl/>" if place % 2 else ""
            lines = (f'<w:t xml:space="preserve">{escape(line)}</w:t>' for line in part.split("\n"))
            runs.append(f"<w:r><w:rPr>{styled}{direction}</w:rPr>{'<w:br/>'.join(lines)}</w:r>")
    return "".join(runs)


def bookmark(name: str, content: str) -> str:
    """The `name` ends in a number that no other has."""
    number = re.sub(r"\D", "", name)
    return f'<w:bookmarkStart w:id="{number}" w:name="{name}"/>{content}<w:bookmarkEnd w:id="{number}"/>'


def link(name: str, text: str) -> str:
    return f'<w:hyperlink w:anchor="{name}">{run(text, "Hyperlink")}</w:hyperlink>'


def equation(content: str) -> str:
    """In the line of its paragraph. Without the space beside it, Word would centre it."""
    return f"<m:oMath>{content}</m:oMath>{run(' ')}"


def footer(title: str) -> str:
    return run(f"{title} · Page ") + _field("PAGE") + run(" of ") + _field("NUMPAGES")


def _field(name: str) -> str:
    start, middle, end = (
        f'<w:r><w:fldChar w:fldCharType="{at}"/></w:r>' for at in ("begin", "separate", "end")
    )
    return f"{start}<w:r><w:instrText>{name}</w:instrText></w:r>{middle}{run('1')}{end}"


def table_style(text_size: float) -> str:
    """The name of the paragraph style for cells with text of this size."""
    return f"TableText{round(10 * text_size)}"


def table(grid: Grid, columns: Columns) -> str:
    widths = [int(_TWIPS * width) for width in columns.widths]
    style = table_style(columns.text_size)
    unsplit = "" if grid.has_tall_rows() else "<w:cantSplit/>"

    def row(cells: Sequence[str], is_header: bool, keeps_next: bool) -> str:
        shade = f'<w:shd w:val="clear" w:color="auto" w:fill="{SHADE}"/>' if is_header else ""
        keep = "<w:keepNext/>" if keeps_next else ""
        written = ["<w:trPr>", unsplit, "<w:tblHeader/>" if is_header else "", "</w:trPr>"]
        for text, width, numeric in zip(cells, widths, grid.numeric, strict=True):
            alignment = '<w:jc w:val="right"/>' if numeric else ""
            content = paragraph(style, run(text, "Strong" if is_header else None), keep + alignment)
            written.append(
                f'<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/>{shade}</w:tcPr>{content}</w:tc>'
            )
        return f"<w:tr>{''.join(written)}</w:tr>"

    kept = len(grid.rows) - 1 if grid.is_small() else 1
    rows = [row(grid.header, True, bool(grid.rows))] if grid.header else []
    rows += [row(cells, False, place < kept) for place, cells in enumerate(grid.rows)]
    rules = "".join(f'<w:{at} w:val="single" w:sz="4" w:color="{RULE}"/>' for at in ("bottom", "insideH"))
    padding = "".join(f'<w:{at} w:w="{int(_TWIPS * PADDING)}" w:type="dxa"/>' for at in ("left", "right"))
    properties = (
        f'<w:tblW w:w="{sum(widths)}" w:type="dxa"/><w:tblBorders>{rules}</w:tblBorders>'
        f'<w:tblLayout w:type="fixed"/><w:tblCellMar>{padding}</w:tblCellMar>'
    )
    lines = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
    return f"<w:tbl><w:tblPr>{properties}</w:tblPr><w:tblGrid>{lines}</w:tblGrid>{''.join(rows)}</w:tbl>"

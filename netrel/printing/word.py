"""Set a printout as a Word document, with real styles, tables and equations that its reader can edit."""

import io
import re
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime
from itertools import pairwise
from typing import assert_never

import docx
from docx.enum.section import WD_ORIENT
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.shared import Pt, RGBColor
from docx.text.paragraph import Paragraph

from netrel.printing import pieces, word_markup
from netrel.printing.measures import columns_of, ems
from netrel.printing.pieces import Printout
from netrel.printing.typesetter import Typesetter, typesetter
from netrel.printing.word_styles import CHARACTER_STYLES, PARAGRAPH_STYLES, set_styles

_LIBREOFFICE_EQUATION_SIZE = 12
"""It sets every equation at this size, whatever the style says."""
_LINE_SLACK = 6
"""The points that the line of a picture needs beyond its height."""


def word(printout: Printout) -> bytes:
    with typesetter() as typst:
        writer = _Writer(printout, typst)
        opening: pieces.Piece = pieces.PageBreak()
        for before, piece in pairwise([opening, *printout.pieces]):
            writer.add(piece, before)
    file = io.BytesIO()
    writer.document.save(file)
    return file.getvalue()


class _Writer:
    def __init__(self, printout: Printout, typst: Typesetter) -> None:
        self._printout, self._typst = printout, typst
        self._anchors = printout.anchors()
        self._starts_page = self._turned = False
        self.document = docx.Document()
        self._end = self.document.element.body.sectPr
        set_styles(self.document)
        properties = self.document.core_properties
        properties.title, properties.author, properties.comments = printout.footer, "", ""
        properties.created = properties.modified = datetime.now(UTC)
        self._set_paper()
        footer = self.document.sections[0].footer.paragraphs[0]
        footer._p.extend(word_markup.elements(word_markup.footer(printout.footer)))

    def add(self, piece: pieces.Piece, before: pieces.Piece) -> None:
        self._starts_page |= isinstance(before, pieces.Plate) or isinstance(piece, pieces.Plate)
        self._turn(isinstance(piece, pieces.Plate) and self._printout.turns(piece))
        match piece:
            case pieces.Prose():
                self._prose(piece, after_table=isinstance(before, pieces.Grid))
            case pieces.Heading():
                content = word_markup.run(piece.text)
                if piece.anchor:
                    content = word_markup.bookmark(self._anchors[piece.anchor], content)
                self._paragraph(f"Heading{piece.level}", content)
            case pieces.Grid():
                if self._starts_page or isinstance(before, pieces.Grid):  # Word joins tables that touch
                    self._paragraph("TableText")
                columns = columns_of(piece, self._printout.width)
                self._end.addprevious(*word_markup.elements(word_markup.table(piece, columns)))
            case pieces.Image():
                self._image(piece)
            case pieces.Plate():
                self._image(piece.image)
            case pieces.Equation():
                room = self._printout.width / _LIBREOFFICE_EQUATION_SIZE - 2
                for place, line in enumerate(_lines(piece.omml, room)):
                    self._paragraph("EquationContinued" if place else "Equation", word_markup.equation(line))
            case pieces.PageBreak():
                self._starts_page = True
            case _:
                assert_never(piece)

    def _paragraph(self, style: str, content: str = "") -> Paragraph:
        (element,) = word_markup.elements(word_markup.paragraph(style, content))
        self._end.addprevious(element)
        paragraph = Paragraph(element, self.document)
        if self._starts_page:
            paragraph.paragraph_format.page_break_before = True
        self._starts_page = False
        return paragraph

    def _prose(self, prose: pieces.Prose, after_table: bool) -> None:
        parts = []
        for run in prose.runs:
            if run.link in self._anchors:
                parts.append(word_markup.link(self._anchors[run.link], run.text))
            else:
                parts.append(word_markup.run(run.text, CHARACTER_STYLES[run.style]))
        paragraph = self._paragraph(PARAGRAPH_STYLES[prose.role], "".join(parts))
        if prose.colour:
            for own in paragraph.runs:
                own.font.color.rgb = RGBColor.from_string(prose.colour)
        if after_table:
            paragraph.paragraph_format.space_before = Pt(8)

    def _image(self, image: pieces.Image) -> None:
        paper = self._printout.paper
        room = (paper.real if self._turned else paper.imag) - 2 * self._printout.margin - _LINE_SLACK
        size = image.size * min(1, room / image.size.imag)
        paragraph = self._paragraph("Normal")
        paragraph.alignment = WD_ALIGN_PARAGRAPH.CENTER
        png = io.BytesIO(self._typst.png(image.svg, size))
        picture = paragraph.add_run().add_picture(png, Pt(size.real), Pt(size.imag))
        picture._inline.docPr.set("descr", image.description)
        for side in "TBLR":  # else LibreOffice leaves a gap, which pushes a wide picture into the margin
            picture._inline.set(f"dist{side}", "0")

    def _turn(self, turned: bool) -> None:
        """Start a section if the page is to lie the other way. The last paragraph ends the one before."""
        if turned != self._turned:
            self.document.add_section()
            *_, last, holder, self._end = self.document.element.body
            if last.tag == holder.tag:  # else the empty paragraph might spill onto a page of its own
                last.set_sectPr(holder.pPr.sectPr)
                holder.getparent().remove(holder)
            self._turned, self._starts_page = turned, False
            self._set_paper()

    def _set_paper(self) -> None:
        section, paper = self.document.sections[-1], self._printout.paper
        width, height = (paper.imag, paper.real) if self._turned else (paper.real, paper.imag)
        section.orientation = WD_ORIENT.LANDSCAPE if self._turned else WD_ORIENT.PORTRAIT
        section.page_width, section.page_height = Pt(width), Pt(height)
        margin = Pt(self._printout.margin)
        section.left_margin = section.right_margin = section.top_margin = section.bottom_margin = margin
        section.footer_distance = section.header_distance = Pt(self._printout.margin / 2)


def _lines(parts: Sequence[str], room: float) -> Iterator[str]:
    """An equation in lines of at most `room` ems: Word would break it, but LibreOffice does not."""
    line, used = "", 0.0
    for part in parts:
        brackets_and_spaces = 0.8 * part.count("<m:d>") + 0.2 * part.count("<m:r>")
        width = 0.95 * ems(re.sub("<[^>]*>", "", part)) + brackets_and_spaces
        if line and used + width > room:
            yield line
            line, used = word_markup.NO_OPERAND, 0.0
        line, used = line + part, used + width
    yield line

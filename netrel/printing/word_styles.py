"""The styles of a Word document, which its reader can change to a house style in one place."""

from docx.document import Document
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Pt, RGBColor
from docx.styles.style import ParagraphStyle

from netrel.printing.measures import TABLE_SIZES
from netrel.printing.pieces import ACCENT, HEADING_SIZES, INK, MUTED, SIZES, Role, Style
from netrel.printing.word_markup import table_style

PARAGRAPH_STYLES: dict[Role, str] = {
    "body": "Normal",
    "title": "Title",
    "headline": "Headline",
    "note": "Note",
    "bullet": "ListBullet",
    "caption": "Caption",
}
CHARACTER_STYLES: dict[Style, str | None] = {
    "plain": None,
    "emphasis": "Emphasis",
    "strong": "Strong",
    "code": "Code",
}
_EQUATION_SIZE = 10.0
_FONT = "Arial"


def set_styles(document: Document) -> None:
    def style(name: str, size: float, before: float, after: float, colour: str = INK) -> ParagraphStyle:
        if name not in document.styles:
            document.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH).base_style = document.styles["Normal"]
        own = document.styles[name]
        for unwanted in own.element.xpath(".//w:rFonts | .//w:pBdr | .//w:contextualSpacing | .//w:szCs"):
            unwanted.getparent().remove(unwanted)
        own.font.name, own.font.size, own.font.color.rgb = _FONT, Pt(size), RGBColor.from_string(colour)
        own.element.rPr.find(qn("w:sz")).addnext(OxmlElement("w:szCs", {qn("w:val"): str(round(2 * size))}))
        spacing = own.paragraph_format
        spacing.space_before, spacing.space_after, spacing.line_spacing = Pt(before), Pt(after), 1.0
        return own

    style("Normal", SIZES["body"], 0, 5)
    style("Title", SIZES["title"], 0, 5).font.bold = True
    style("Headline", SIZES["headline"], 0, 5).font.bold = True
    style("Note", SIZES["note"], 0, 4)
    style("List Bullet", SIZES["bullet"], 0, 3)
    style("Caption", SIZES["caption"], 8, 3).paragraph_format.keep_with_next = True
    style("Heading 1", HEADING_SIZES[1], 11, 4, ACCENT)
    style("Heading 2", HEADING_SIZES[2], 9, 3)
    style("Footer", 7.5, 0, 0, MUTED).paragraph_format.alignment = WD_ALIGN_PARAGRAPH.RIGHT
    style("Equation", _EQUATION_SIZE, 3, 1)
    style("Equation Continued", _EQUATION_SIZE, 0, 1).paragraph_format.left_indent = Pt(2 * _EQUATION_SIZE)
    style("Table Text", SIZES["note"], 0, 0)
    for size in TABLE_SIZES:
        style(f"Table Text {size:g} pt", size, size / 6, size / 6).style_id = table_style(size)
    document.styles.add_style("Code", WD_STYLE_TYPE.CHARACTER).font.name = "Courier New"
    link = document.styles.add_style("Hyperlink", WD_STYLE_TYPE.CHARACTER, builtin=True)
    link.font.color.rgb = RGBColor.from_string(ACCENT)
    for mode in document.settings.element.xpath(".//w:compatSetting[@w:name='compatibilityMode']"):
        mode.set(qn("w:val"), "15")  # else Word opens it as a file of 2010, and sets tables into the margin

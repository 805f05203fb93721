"""Render a document as a PDF file."""

from netrel.printing.pdf import pdf
from netrel.views.diagram.paper import Page
from netrel.views.report.document import Document
from netrel.views.report.printout import printout_of


def to_pdf(document: Document, page: Page) -> bytes:
    return pdf(printout_of(document, page))

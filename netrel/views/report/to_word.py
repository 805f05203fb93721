"""Render a document as a Word file."""

from netrel.printing.word import word
from netrel.views.diagram.paper import Page
from netrel.views.report.document import Document
from netrel.views.report.printout import printout_of


def to_word(document: Document, page: Page) -> bytes:
    return word(printout_of(document, page))

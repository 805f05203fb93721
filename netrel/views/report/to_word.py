"""Render a document as a Word file."""

from netrel.errors import InputError
from netrel.views.diagram.paper import Page
from netrel.views.report.document import Document


def to_word(document: Document, page: Page) -> bytes:
    raise InputError("a report cannot be written as Word yet")

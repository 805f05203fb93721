"""The sizes of paper, and the room on them for a drawing. Lengths are in points."""

from typing import Literal

from netrel.errors import unknown

Page = Literal["A4", "A3", "letter"]

PAPERS = {"A4": 595.28 + 841.89j, "A3": 841.89 + 1190.55j, "letter": 612 + 792j}
"""The width and height of each paper, upright."""
MARGIN = 56.7
"""The blank edge of a page: 2 cm."""
LEAST_TEXT_SIZE = 6.0


def page_named(name: str) -> str:
    """The key of `PAPERS` that `name` means, in capitals or not."""
    for page in PAPERS:
        if page.lower() == str(name).lower():
            return page
    raise unknown("page", name, PAPERS)


def room_on(page: str) -> complex:
    """The most width and height that a drawing may have on the upright page."""
    return PAPERS[page] - 2 * MARGIN * (1 + 1j)

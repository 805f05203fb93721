"""What a printout is made of. Lengths are in points, and text holds printable characters only."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

Style = Literal["plain", "emphasis", "strong", "code"]
Role = Literal["body", "title", "headline", "note", "bullet", "caption"]

INK, MUTED, RULE, SHADE, ACCENT = "1F2933", "52606D", "C9D0D7", "EEF1F4", "0B5CAD"
SIZES: dict[Role, float] = {"body": 9, "title": 18, "headline": 12, "note": 8, "bullet": 9, "caption": 9}
HEADING_SIZES = {1: 12.0, 2: 10.0}
_SMALL_ROWS, _SMALL_CHARACTERS, _TALL_CHARACTERS = 12, 1500, 500
_FOOTER = 55

_LETTER = "[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]"
RIGHT_TO_LEFT = f"{_LETTER}+(?:[ \u200c\u200d]+{_LETTER}+)*"
"""The pattern of words in a script such as Arabic or Hebrew."""


@dataclass(frozen=True)
class Run:
    """Words of one style, in which a newline starts a line. `link` is the `anchor` of a heading."""

    text: str
    style: Style = "plain"
    link: str | None = None


@dataclass(frozen=True)
class Prose:
    """A paragraph. Its `colour` is six hexadecimal digits."""

    runs: Sequence[Run]
    role: Role = "body"
    colour: str | None = None


@dataclass(frozen=True)
class Heading:
    text: str
    level: Literal[1, 2] = 1
    anchor: str | None = None


@dataclass(frozen=True)
class Grid:
    """A table, whose `header` is repeated on each page. Without one, the first column holds labels."""

    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    numeric: Sequence[bool]

    def is_small(self) -> bool:
        """Whether it is kept on one page."""
        characters = sum(len(cell) for row in self.rows for cell in row)
        return len(self.rows) <= _SMALL_ROWS and characters <= _SMALL_CHARACTERS

    def has_tall_rows(self) -> bool:
        """Whether a row might not fit a page, so that rows must be allowed to break."""
        return any(len(cell) > _TALL_CHARACTERS for row in self.rows for cell in row)


@dataclass(frozen=True)
class Image:
    """An SVG picture, with the width and height at which it is printed."""

    svg: str
    size: complex
    description: str


@dataclass(frozen=True)
class Plate:
    """A picture on a page of its own, which is turned if the picture is wider than the text."""

    image: Image


@dataclass(frozen=True)
class Equation:
    """One equation, in the markup of each format."""

    typst: str
    omml: Sequence[str]
    """Its parts in Word's markup. A new line may start with any of them."""


@dataclass(frozen=True)
class PageBreak:
    """What follows starts on a new page."""


Piece = Prose | Heading | Grid | Image | Plate | Equation | PageBreak


@dataclass(frozen=True)
class Printout:
    """The `title` stands at the foot of each page, beside its number. `paper` is the upright page's size."""

    title: str
    pieces: Sequence[Piece]
    paper: complex = 595.28 + 841.89j  # A4
    margin: float = 56.7

    @property
    def width(self) -> float:
        """That of the text."""
        return self.paper.real - 2 * self.margin

    @property
    def footer(self) -> str:
        """The title, cut to leave room for the page's number."""
        return self.title if len(self.title) <= _FOOTER else self.title[: _FOOTER - 1] + "…"

    def anchors(self) -> dict[str | None, str]:
        """For each heading's anchor, a name that both formats accept."""
        named = [own.anchor for own in self.pieces if isinstance(own, Heading) and own.anchor]
        return {anchor: f"part{place}" for place, anchor in enumerate(named)}

    def turns(self, plate: Plate) -> bool:
        return plate.image.size.real > self.width + 1

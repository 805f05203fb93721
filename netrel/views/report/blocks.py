"""What a section is made of. A block holds plain text and numbers, and no markup of any file format."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from netrel.results import TextTable, cell
from netrel.symbolic.formula.lines import Line
from netrel.views.diagram.draw import Diagram
from netrel.views.report.outages import Outages

MAX_ROWS = 2000
"""The most rows that a section puts into one table."""

Tone = Literal["plain", "missing", "passed", "caution", "alarm"]
"""How a paragraph strikes the reader: as usual, as a gap, as good news, as a warning or as a fault."""


@dataclass(frozen=True)
class Span:
    """Words that are set apart from those around them."""

    text: str
    style: Literal["emphasis", "strong", "code"]


@dataclass(frozen=True)
class Link:
    """Words that lead to the section or heading with the name `target`."""

    text: str
    target: str


@dataclass(frozen=True)
class LineBreak:
    """The start of a new line within a text."""


Inline = str | Span | Link | LineBreak
Text = str | list[Inline]


@dataclass(frozen=True)
class Heading:
    """A heading within a section. A `Link` can lead to its `name`."""

    text: str
    name: str | None = None


@dataclass(frozen=True)
class Paragraph:
    text: Text
    tone: Tone = "plain"


@dataclass(frozen=True)
class Bullets:
    items: Sequence[Text]
    tone: Tone = "plain"


@dataclass(frozen=True)
class Facts:
    """A table with no header, in which each row is a label and its value."""

    rows: Sequence[tuple[str, Text]]
    caption: str = ""


@dataclass(frozen=True)
class Column:
    title: str
    numeric: bool = False


@dataclass(frozen=True)
class Number:
    """A cell that can be sorted: its `value`, and how that is written."""

    value: float
    text: str


@dataclass(frozen=True)
class Row:
    """The `components` are those that the row is about, so that they can be found in the diagram."""

    cells: Sequence[str | Number]
    components: Sequence[str] = ()


@dataclass(frozen=True)
class Table:
    """A `long` table grows with the network, so on a screen it scrolls by itself."""

    columns: Sequence[Column]
    rows: Sequence[Row]
    caption: str = ""
    long: bool = False


@dataclass(frozen=True)
class Ranking:
    """The document's one table of components by merit, in descending order of the shares in `ranked_by`."""

    columns: Sequence[Column]
    rows: Sequence[Row]
    ranked_by: Column


@dataclass(frozen=True)
class Picture:
    """A plot, with a `description` for those who cannot see it."""

    svg: bytes
    description: str


@dataclass(frozen=True)
class Drawing:
    """The document's one diagram of the network, to which the rows of its tables refer."""

    diagram: Diagram
    caption: str = ""
    after: Diagram | None = None
    """The same layout, coloured as after the plan, with the plan marked."""
    outages: Outages | None = None
    """Who loses supply when each cable fails, for a format in which cables can be clicked."""
    screen: Diagram | None = None
    """What a screen shows in place of a `diagram` that is fitted to paper. `after` has its layout."""


@dataclass(frozen=True)
class Equations:
    """Each line is a name and its expression. If they are `long`, a format may fold them away."""

    lines: Sequence[Line]
    long: bool = False


@dataclass(frozen=True)
class Illustrated:
    """Blocks with a picture beside them, or above them where there is no room."""

    picture: Picture | None
    blocks: Sequence["Block"]


Block = Heading | Paragraph | Bullets | Facts | Table | Ranking | Picture | Drawing | Equations | Illustrated


def table_of(table: TextTable, *, captioned: bool = True) -> Facts | Table:
    """One of the tables that a result prints, as a block."""
    # A printed title may say how to get all the rows, which is of no use to the reader of a report.
    caption = re.sub(r" \([^;]+ has all\)$", "", table.title) if captioned else ""
    if not table.headers:
        return Facts([(cell(label), cell(value)) for label, value in table.rows], caption)
    rows = [Row([cell(value) for value in row]) for row in table.rows]
    return Table([Column(header) for header in table.headers], rows, caption)

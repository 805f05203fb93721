"""How wide text is, and how the columns of a table share the page. Lengths are in points."""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from netrel.printing.pieces import Grid

PADDING = 3.0
"""The blank space at each side of a cell."""
BOLD = 1.14
"""How much wider bold text is."""
TABLE_SIZES = (8.0, 7.5, 7.0, 6.5, 6.0)
_LONG_ROWS, _LONG_SIZE = 100, 7.0
"""A table of more rows is one to look things up in, and is set smaller."""
_COMFORTABLE = 9.0
"""In ems. The text of a table shrinks before a column of longer cells gets narrower than this."""
_LONGEST_WORD = 14.0
"""In ems. A column need not make room for a longer word, which is then broken."""


@dataclass(frozen=True)
class Columns:
    """The size of a table's text, and the width of each column with its padding."""

    text_size: float
    widths: Sequence[float]


@lru_cache(maxsize=8192)
def ems(text: str) -> float:
    """A generous estimate of the width in DejaVu Sans, which is among the widest of common fonts."""
    return sum(map(_ems_of, text))


def _ems_of(char: str) -> float:
    if char in " \u00a0.,:;'|!ijlIftr()[]-/\\·":
        return 0.38
    if char.isascii() and char not in "mwMW%@":
        return 0.64 if char.islower() or char.isdigit() else 0.76
    return 1.0 if char in "mwMW%@…жшщюЖШЩЮ" or unicodedata.east_asian_width(char) in "WF" else 0.76


def columns_of(grid: Grid, room: float) -> Columns:
    """Columns no wider than `room` in all. Text wraps first, then shrinks, and only then do words break."""
    needs = [_needs(grid, place) for place in range(len(grid.numeric))]
    for_text = max(room - 2 * PADDING * len(needs), room / 4)
    comfortable = sum(max(need.words, min(need.most_cells, _COMFORTABLE)) for need in needs)
    size = next((own for own in TABLE_SIZES if own * comfortable <= for_text), TABLE_SIZES[-1])
    if len(grid.rows) > _LONG_ROWS:
        size = min(size, _LONG_SIZE)
    shares = [0.0] * len(needs)
    for wanted in zip(*needs, strict=True):
        shares = _widened(shares, wanted, for_text / size)
    widths = [size * share + 2 * PADDING for share in shares]
    squeeze = min(1, room / sum(widths))
    return Columns(size, [squeeze * width for width in widths])


class _Needs(NamedTuple):
    """The ems that a column needs to leave each of these unbroken, from the most urgent to the least."""

    words: float
    most_cells: float
    everything: float


def _needs(grid: Grid, place: int) -> _Needs:
    cells = [row[place] for row in grid.rows] or [""]
    title = grid.header[place] if grid.header else ""
    widths = sorted(max(map(ems, cell.split("\n"))) for cell in cells)
    word = widths[-1] if grid.numeric[place] else max(map(_longest_word, set(cells)))
    return _Needs(
        words=min(max(word, BOLD * _longest_word(title), 1), _LONGEST_WORD),
        most_cells=widths[int(0.8 * len(widths))],
        everything=max(widths[-1], BOLD * ems(title)),
    )


def _longest_word(text: str) -> float:
    return max(map(ems, text.replace("\n", " ").split(" ")))


def _widened(widths: Sequence[float], wanted: Sequence[float], room: float) -> list[float]:
    """What is left of `room` goes to the columns that want more, and first to those that want little."""
    widths, spare = list(widths), room - sum(widths)
    by_need = sorted(range(len(widths)), key=lambda place: wanted[place] - widths[place])
    for done, place in enumerate(by_need):
        extra = max(0, min(wanted[place] - widths[place], spare / (len(widths) - done)))
        widths[place] += extra
        spare -= extra
    return widths

"""The sheet in which a converted workbook keeps its origin: a row for each warning, column and so on."""

import json

from netrel.errors import at
from netrel.files.sheets.workbook import Workbook
from netrel.network.graphs.data import from_json
from netrel.network.internals import recall_origin, stored_origin
from netrel.network.network import Network
from netrel.network.origin import LISTS, TEXTS
from netrel.tables.sources.grids import Grid, filled
from netrel.tables.values.escapes import decoded, encoded, fits_a_cell
from netrel.tables.writing import MAX_CELL

ORIGIN = "Origin"
_HEADER = ["origin", "value"]


def origin_rows(net: Network) -> list[dict[str, object]]:
    """Text stands as it is, and any other item as JSON."""
    rows = []
    for key, value in stored_origin(net).items():
        for item in value if key in LISTS else [value]:
            text = item[: MAX_CELL // 12] if key in TEXTS else json.dumps(item, ensure_ascii=False)
            rows.append(dict(zip(_HEADER, (key, text if fits_a_cell(text) else encoded(text)), strict=True)))
    return rows


def recall_from(book: Workbook, net: Network) -> None:
    """Give `net` the origin that the workbook keeps. A user's own sheet of that name has another header."""
    sheet = book.sheet_called(ORIGIN)
    if sheet and sheet.grid.head and sheet.grid.head[0][:2] == _HEADER:
        book.take([sheet])
        with at(str(book.file)):
            recall_origin(net, _origin_in(sheet.grid))


def _origin_in(grid: Grid) -> dict[str, object]:
    """The stored origin that `origin_rows` made the sheet of."""
    rows, lines = grid.whole(0)
    table: dict[str, object] = {}
    lists: dict[str, list[object]] = {}
    for line, row in zip(lines[1:], rows[1:], strict=True):
        if not filled(row):
            continue
        key, text = str(row[0]), decoded(str(row[1]))
        with at(f"sheet {grid.sheet!r}: row {line}"):
            item = text if key in TEXTS else from_json(text)
        if key in LISTS:
            lists.setdefault(key, []).append(item)
        else:
            table[key] = item
    return table | lists

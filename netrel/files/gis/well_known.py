"""Shapes in the two "well-known" forms of the Simple Features standard: text (WKT) and binary (WKB)."""

import io
import math
import re

import numpy as np

from netrel.errors import InputError
from netrel.files.gis.layers import OTHER_SHAPE, Points, Shape, collection_of, shape_of

_POINT, _LINE, _POLYGON = 1, 2, 3
_COLLECTIONS = (4, 5, 6, 7)

_WKT_LINE = re.compile(
    r"(?:SRID=\d+;)? ?(?P<multi>MULTI)?LINESTRING ?(?:ZM|Z|M)? ?(?:EMPTY|\((?P<body>.*)\))", re.IGNORECASE
)
_WKT_PARTS = re.compile(r"\([^()]*\)(?: ?, ?\([^()]*\))*")


def lines_in_wkt(text: str) -> list[list[list[float]]]:
    """The parts of a LINESTRING or a MULTILINESTRING, each a list of [x, y]. Heights are left out.

    >>> lines_in_wkt("LINESTRING Z (14.4 50.1 230, 14.5 50.2 231)")
    [[[14.4, 50.1], [14.5, 50.2]]]
    """
    if found := _WKT_LINE.fullmatch(" ".join(text.split())):
        if found["body"] is None:
            return []
        body = found["body"].strip() if found["multi"] else f"({found['body']})"
        if _WKT_PARTS.fullmatch(body):
            parts = [list(map(_pair, part.split(","))) for part in re.findall(r"\(([^()]*)\)", body)]
            if all(len(part) > 1 and all(part) for part in parts):
                return parts
    raise InputError(f"expected a line such as 'LINESTRING (14.4 50.1, 14.5 50.2)', not {text!r:.60}")


def _pair(text: str) -> list[float]:
    """The x and y of a point, or nothing if the text is not a point."""
    try:
        numbers = [float(word) for word in text.split()]
    except ValueError:
        return []
    return numbers[:2] if 2 <= len(numbers) <= 4 and all(map(math.isfinite, numbers[:2])) else []


def wkt_of(line: Points) -> str:
    """A line as text, with every digit."""
    return f"LINESTRING ({', '.join(f'{x!r} {y!r}' for x, y in line.tolist())})"


def shape_in_wkb(data: bytes) -> Shape:
    """A shape in two dimensions, as GDAL writes it."""
    return _next_shape(io.BytesIO(data))


def _next_shape(stream: io.BytesIO) -> Shape:
    order = "<" if stream.read(1) == b"\1" else ">"

    def whole() -> int:
        return int.from_bytes(stream.read(4), "little" if order == "<" else "big")

    def points(count: int) -> Points:
        return np.frombuffer(stream.read(16 * count), f"{order}f8").reshape(-1, 2)

    code = whole()
    if code == _POINT:
        point = points(1)
        return shape_of("point", [] if np.isnan(point).all() else [point])
    if code == _LINE:
        return shape_of("line", [points(whole())])
    if code in _COLLECTIONS:
        return collection_of([_next_shape(stream) for _ in range(whole())])
    if code == _POLYGON:
        for _ in range(whole()):
            points(whole())
    return OTHER_SHAPE

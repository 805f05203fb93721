"""Read GeoJSON (RFC 7946), with the `crs` member of its earlier definition."""

import json
import re
from pathlib import Path
from typing import Any

import numpy as np

from netrel.errors import InputError, at, by_row
from netrel.files.gis.coordinates import BY_DEFAULT_DEGREES
from netrel.files.gis.layers import NO_SHAPE, OTHER_SHAPE, Layer, Points, Shape, collection_of, shape_of
from netrel.storage.text import read_text
from netrel.tables.sources.grids import check_size

FEATURE_ID = "feature id"
"""The header under which the features' own `id` members stand among their attributes."""

_CODE = re.compile(r"\b(EPSG|ESRI)\b.*?(\d+)$", re.IGNORECASE)


def read_layers(file: Path, encoding: str | None) -> list[Layer]:
    """The file's one layer. Its features are numbered from 1."""
    text = read_text(file, encoding=encoding)
    with at(str(file)):
        try:
            return [_layer(json.loads(text, parse_int=_whole), str(file))]
        except json.JSONDecodeError as error:
            raise InputError(f"line {error.lineno}: not valid JSON: {error.msg}") from None
        except RecursionError:
            raise InputError("nested too deeply to be GeoJSON") from None


def _whole(digits: str) -> int | str:
    """Python refuses an integer of thousands of digits."""
    return int(digits) if len(digits) < 100 else digits


def _layer(document: Any, file: str) -> Layer:
    kind = document.get("type") if isinstance(document, dict) else None
    if kind not in ("Feature", "FeatureCollection"):
        raise InputError("expected GeoJSON, whose type is 'FeatureCollection'")
    features = [document] if kind == "Feature" else document.get("features")
    if not isinstance(features, list):
        raise InputError("features must be a list")
    rows, shapes, problems = [], [], {}
    for number, feature in enumerate(features, 1):
        try:
            rows.append(_attributes(feature))
            shapes.append(_shape(feature.get("geometry")))
        except InputError as error:
            problems[number] = str(error)
    if problems:
        raise InputError(re.sub("(?m)^row", "feature", by_row(problems)))
    headers = {header: None for row in rows for header in row}
    check_size(len(rows), len(rows) * len(headers))
    columns = {header: [row.get(header) for row in rows] for header in headers}
    return Layer(file, "", range(1, len(rows) + 1), columns, shapes, _crs(document.get("crs")))


def _attributes(feature: Any) -> dict[str, object]:
    if not isinstance(feature, dict) or not ("geometry" in feature or feature.get("type") == "Feature"):
        raise InputError("expected an object with a geometry and properties")
    attributes = feature.get("properties") or {}
    if not isinstance(attributes, dict):
        raise InputError("properties must be an object")
    return attributes | {FEATURE_ID: feature["id"]} if "id" in feature else attributes


def _shape(geometry: Any) -> Shape:
    match geometry:
        case None | {"coordinates": None | []}:
            return NO_SHAPE
        case {"type": "LineString", "coordinates": line}:
            return shape_of("line", [_points(line)])
        case {"type": "MultiLineString", "coordinates": list(lines)}:
            return shape_of("line", [_points(line) for line in lines])
        case {"type": "Point", "coordinates": point}:
            return shape_of("point", [_points([point])])
        case {"type": "MultiPoint", "coordinates": list(points)}:
            return shape_of("point", [_points([point]) for point in points])
        case {"type": "GeometryCollection", "geometries": list(members)}:
            return collection_of([_shape(member) for member in members])
        case {"type": "Polygon" | "MultiPolygon"}:
            return OTHER_SHAPE
    raise InputError(f"the geometry is not one of GeoJSON's: {geometry!r:.60}")


def _points(given: Any) -> Points:
    try:
        pairs = [(x, y) for x, y, *_ in given]
        if all(type(value) in (float, int) for pair in pairs for value in pair):
            return np.array(pairs, float)
    except (TypeError, ValueError, OverflowError):
        pass
    raise InputError(f"coordinates must be pairs of numbers, not {given!r:.60}")


def _crs(member: Any) -> str:
    """Only a code is taken from the file, so that no link in it is ever followed."""
    match member:
        case None:
            return BY_DEFAULT_DEGREES
        case {"properties": {"name": str(name)}} | str(name):
            if re.search(r"CRS:?8[34]h?$", name, re.IGNORECASE):
                return "EPSG:4326"
            if code := _CODE.search(name[:200].strip()):
                return f"{code[1].upper()}:{code[2]}"
        case {"type": "EPSG", "properties": {"code": int(number) | str(number)}} if str(number).isdecimal():
            return f"EPSG:{number}"
    raise InputError(f"crs must name a code such as 'EPSG:25832', not {member!r:.100}")

"""Which layer of a file holds the cables, and which the nodes."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from netrel.errors import InputError, listing, warn
from netrel.files.gis import datasets, geojson
from netrel.files.gis.layers import Kind, Layer
from netrel.tables.table import Hints, hint

READERS: dict[str, Callable[[Path, str | None], list[Layer]]] = {
    ".geojson": geojson.read_layers,
    ".json": geojson.read_layers,
    ".gpkg": datasets.read_geopackage,
    ".shp": datasets.read_shapefile,
    ".zip": datasets.read_archive,
}


def layers_in(file: Path, hints: Hints) -> list[Layer]:
    return READERS[file.suffix.lower()](file, hints.encoding)


def candidates(layers: list[Layer], kind: Kind, hints: Hints) -> list[Layer]:
    """The layers that have shapes of this kind: those that the user named, if any, or else all."""
    fitting = [layer for layer in layers if layer.places_of(kind)]
    named = []
    for layer in fitting:
        if sheets := {sheet for sheet in hints.sheets if sheet.strip().casefold() == layer.name.casefold()}:
            hints.used.update(sheets)
            named.append(layer)
    return [replace(layer, name="") if len(layers) == 1 else layer for layer in named or fitting]


def the_one(layers: list[Layer], kind: Kind, file: Path) -> Layer:
    if not layers:
        wanted = "cables" if kind == "line" else "nodes"
        raise InputError(f"{file}: there are no {kind}s in it, so it holds no {wanted}")
    if len(layers) > 1:
        several = listing((layer.name for layer in layers), most=20)
        raise InputError(f"{file}: layers {several} all hold {kind}s; choose one with {hint('sheet')}")
    return layers[0]


def features_of(layer: Layer, kind: Kind) -> Layer:
    """The layer's lines or points. A feature with no shape goes with the lines, if the layer has any."""
    if others := layer.places_of("other"):
        warn(f"{layer.features(others)}: left out, being neither a line nor a single point")
    takes_shapeless = kind == "line" or not layer.places_of("line")
    return layer.only(layer.places_of(kind, "none") if takes_shapeless else layer.places_of(kind))

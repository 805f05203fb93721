"""Features as a file gives them, whatever its format."""

import importlib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from types import ModuleType
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from netrel.errors import InputError, listing

Points = NDArray[np.float64]
"""A row for each point, with its x and y."""

Kind = Literal["line", "point", "other", "none"]


class Shape(NamedTuple):
    """A feature's geometry. Heights are left out."""

    kind: Kind
    parts: Sequence[Points] = ()


NO_SHAPE, OTHER_SHAPE = Shape("none"), Shape("other")


@dataclass(frozen=True)
class Layer:
    """Features that share their attributes and their coordinate system.

    Attributes
    ----------
    file, name
        Where it is. The name is empty if the file has no other layer.
    numbers
        What a message calls each feature.
    columns
        The attributes, each with a value for every feature.
    shapes
        One for each feature.
    crs
        The coordinate reference system, as a code such as "EPSG:4326" or as WKT. None if it is not stated.
    cuts_headers
        Whether the format keeps only the first ten characters of an attribute's name.
    """

    file: str
    name: str
    numbers: Sequence[int]
    columns: dict[str, list[object]]
    shapes: Sequence[Shape]
    crs: str | None
    cuts_headers: bool = False

    @property
    def title(self) -> str:
        return f"{self.file}: layer {self.name!r}" if self.name else self.file

    def places_of(self, *kinds: Kind) -> list[int]:
        """The positions, among the features, of those with such shapes."""
        return [place for place, shape in enumerate(self.shapes) if shape.kind in kinds]

    def only(self, places: Sequence[int]) -> "Layer":
        """These features, with the attributes that any of them has."""
        columns = {header: [values[place] for place in places] for header, values in self.columns.items()}
        return replace(
            self,
            numbers=[self.numbers[place] for place in places],
            columns={header: values for header, values in columns.items() if any(map(is_given, values))},
            shapes=[self.shapes[place] for place in places],
        )

    def features(self, places: Sequence[int]) -> str:
        """Where these features are, for the start of a message."""
        return f"{self.title}: feature {listing(self.numbers[place] for place in places)}"


def is_given(value: object) -> bool:
    """Whether an attribute has a value. A missing number is NaN, which differs from itself."""
    return bool(value.strip()) if isinstance(value, str) else value is not None and value == value


def shape_of(kind: Kind, parts: Sequence[Points]) -> Shape:
    """The shape with these parts, less the empty ones."""
    parts = [part for part in parts if len(part)]
    if not parts:
        return NO_SHAPE
    if kind == "point" and len(parts) > 1:
        return OTHER_SHAPE
    if kind == "line" and min(map(len, parts)) < 2:
        raise InputError("a line needs at least two points")
    return Shape(kind, parts)


def collection_of(members: Sequence[Shape]) -> Shape:
    """Several shapes as one: their lines if they have any, or else their one point."""
    for kind in ("line", "point"):
        if parts := [part for member in members if member.kind == kind for part in member.parts]:
            return shape_of(kind, parts)
    return OTHER_SHAPE if any(member.kind == "other" for member in members) else NO_SHAPE


def from_extra(module: str, purpose: str) -> ModuleType:
    """A module of the extra `gis`, or an error that says how to get it."""
    try:
        return importlib.import_module(module)
    except ImportError:
        raise InputError(
            f"{purpose} needs the extra 'gis'; install it with: pip install 'netrel[gis]', "
            "or export the layer as GeoJSON in longitude and latitude (EPSG:4326)"
        ) from None

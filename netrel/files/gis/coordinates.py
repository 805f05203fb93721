"""What a layer's coordinates mean: places on the Earth, or on a flat plan.

Whatever has a known projection is turned into longitude and latitude and measured on the ellipsoid. So the
projection's unit and its distortion do not reach the lengths.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from netrel.errors import InputError, at, warn
from netrel.files.gis.layers import Layer, Points, Shape, from_extra
from netrel.network.places import EQUATOR_RADIUS_KM, FLATTENING, geodesic_km, may_be_degrees

BY_DEFAULT_DEGREES = "not stated, in a format whose default is degrees"
"""Stands for the coordinate system of GeoJSON that names none."""

_DEGREES = ("EPSG:4326", "EPSG:4979", "EPSG:4258", "EPSG:4269")
"""WGS 84, and the European and North American systems that PROJ takes to be the same."""
_LARGEST = 1e12
_SMALLEST_PLAN = 10
"""Coordinates that span less than this are degrees: no network is so few metres or feet across."""
_SET_IT = "set the layer's coordinate system in the GIS, and export it again"


@dataclass(frozen=True)
class Surface:
    """The Earth, where points are longitudes and latitudes, or a plan with so many metres to its unit."""

    unit_metres: float | None = None

    @property
    def is_earth(self) -> bool:
        return self.unit_metres is None

    @property
    def keys(self) -> tuple[str, str]:
        """The properties of a node that hold its place."""
        return ("longitude", "latitude") if self.is_earth else ("x", "y")

    def in_space(self, points: Points) -> NDArray[np.float64]:
        """Cartesian coordinates in metres, in which near points have their true distance."""
        if self.unit_metres is not None:
            return points * self.unit_metres
        longitude, latitude = np.radians(points).T
        squashed = (1 - FLATTENING) ** 2
        radius = 1000 * EQUATOR_RADIUS_KM / np.sqrt(1 - (1 - squashed) * np.sin(latitude) ** 2)
        ring, height = radius * np.cos(latitude), radius * squashed * np.sin(latitude)
        return np.column_stack([ring * np.cos(longitude), ring * np.sin(longitude), height])

    def metres(self, starts: Points, ends: Points) -> NDArray[np.float64]:
        """The distance from each start to its end."""
        if self.unit_metres is None:
            return 1000 * geodesic_km(starts, ends)
        return self.unit_metres * np.linalg.norm(ends - starts, axis=-1)

    def lengths(self, lines: Sequence[Points]) -> NDArray[np.float64]:
        """The length of each line, in metres."""
        if not lines:
            return np.zeros(0)
        starts, ends, owners = segments_of(lines)
        return np.bincount(owners, self.metres(starts, ends), len(lines)).astype(float)

    def halfway(self, starts: Points, ends: Points) -> Points:
        steps = ends - starts
        if self.is_earth:
            steps[:, 0] = (steps[:, 0] + 180) % 360 - 180  # the short way, even over the date line
        return starts + steps / 2

    def place(self, point: Points) -> str:
        """A place to about a metre, in a form that a map's search box takes.

        >>> Surface().place(np.array([-3.7038, 40.4168])), Surface(1.0).place(np.array([120.2, 45.0]))
        ('40.41680N 3.70380W', 'x120 y45')
        """
        x, y = point.tolist()
        if self.is_earth:
            return f"{abs(y):.5f}{'S' if y < 0 else 'N'} {abs(x):.5f}{'W' if x < 0 else 'E'}"
        return f"x{round(x)} y{round(y)}"


def segments_of(lines: Sequence[Points]) -> tuple[Points, Points, NDArray[np.intp]]:
    """The starts and ends of all the straight pieces, and the line that each belongs to."""
    points = np.concatenate(lines)
    owners = np.repeat(np.arange(len(lines)), list(map(len, lines)))
    within = owners[:-1] == owners[1:]
    return points[:-1][within], points[1:][within], owners[1:][within]


def on_surface(layer: Layer) -> tuple[Layer, Surface]:
    """The layer in longitude and latitude if its place on the Earth is known, or else as it is."""
    parts = [part for shape in layer.shapes for part in shape.parts]
    if not parts:
        return layer, Surface()
    points = np.concatenate(parts)
    owners = np.array([place for place, shape in enumerate(layer.shapes) for _ in shape.parts])
    sizes = list(map(len, parts))

    def refuse(wrong: NDArray[np.bool_], problem: str) -> None:
        if wrong.any():
            features = np.unique(np.repeat(owners, sizes)[wrong]).tolist()
            raise InputError(f"{layer.features(features)}: {problem}")

    refuse(~(np.abs(points).max(axis=1) < _LARGEST), "a coordinate is not a number, or is far too large")
    if layer.crs is None or layer.crs == BY_DEFAULT_DEGREES or _is_undefined(layer.crs):
        return layer, _assumed(layer, points)
    with at(layer.title):
        moved, surface = (points, Surface()) if layer.crs in _DEGREES else _converted(points, layer.crs)
    if surface.is_earth:
        is_on_earth = (np.abs(moved[:, 0]) <= 360) & (np.abs(moved[:, 1]) <= 90)
        refuse(~is_on_earth, f"the coordinates are impossible in the system that is stated; {_SET_IT}")
    if moved is points:
        return layer, surface
    pieces = iter(np.split(moved, np.cumsum(sizes)[:-1]))
    shapes = [Shape(shape.kind, [next(pieces) for _ in shape.parts]) for shape in layer.shapes]
    return replace(layer, shapes=shapes), surface


def _is_undefined(crs: str) -> bool:
    """A GeoPackage has placeholders for a system that is not known."""
    return crs.partition('["')[2].lower().startswith("undefined")


def _assumed(layer: Layer, points: Points) -> Surface:
    """The surface of a layer that states no coordinate system."""
    unstated = f"{layer.title}: no coordinate system is stated"
    if may_be_degrees(points):
        is_sketch = not (points % 1).any()
        if layer.crs != BY_DEFAULT_DEGREES or is_sketch:
            warn(f"{unstated}, so the coordinates are taken as longitude and latitude; if not, {_SET_IT}")
        return Surface()
    if may_be_degrees(points[:, ::-1]) and np.ptp(points, axis=0).max() < _SMALLEST_PLAN:
        raise InputError(f"{layer.title}: the latitude seems to come first; x must be the longitude")
    plausible = [place for place, shape in enumerate(layer.shapes) if all(map(may_be_degrees, shape.parts))]
    lower, upper = np.percentile(points, [25, 75], axis=0)
    if 2 * len(plausible) > len(layer.shapes) and (upper - lower).max() < _SMALLEST_PLAN:
        strays = sorted(set(range(len(layer.shapes))) - set(plausible))
        raise InputError(f"{layer.features(strays)}: the coordinates are not degrees, as the others' are")
    warn(
        f"{unstated}, and the coordinates cannot be degrees, so they are taken as metres on a flat plan; "
        f"lengths are wrong if they are feet or Web Mercator, so then {_SET_IT}"
    )
    return Surface(1.0)


def _converted(points: Points, name: str) -> tuple[Points, Surface]:
    pyproj = from_extra("pyproj", f"the coordinate system {name:.40}")
    try:
        crs = pyproj.CRS(name)
        if crs.is_engineering:
            return points, Surface(crs.axis_info[0].unit_conversion_factor)
        if crs.is_projected and may_be_degrees(points) and np.ptp(points, axis=0).max() < _SMALLEST_PLAN:
            raise InputError(f"the coordinates look like degrees, which {crs.name} is not in; {_SET_IT}")
        if not (crs.is_projected or crs.is_geographic):
            raise InputError(f"{crs.name} is not the coordinate system of a map; {_SET_IT}")
        x, y = pyproj.Transformer.from_crs(crs, "EPSG:4326", always_xy=True).transform(*points.T.tolist())
    except pyproj.exceptions.ProjError:
        raise InputError(f"unknown coordinate system {name!r:.60}; {_SET_IT}") from None
    return np.column_stack([x, y]).round(9), Surface()

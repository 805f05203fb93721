"""Lengths are those on the ground, whatever the coordinate system. pyproj's Geod is the reference."""

import struct
import sys

import numpy as np
import pyproj
import pytest
from pyogrio import raw

import netrel
from netrel.network.places import is_geographic
from tests.files.gis.maps import at, dataset, feature, geojson, lengths, line, loaded, true_km

BENDS = [(0, 0), (700, 300), (900, 2500)]


def crs_member(name):
    return {"type": "name", "properties": {"name": name}}


@pytest.mark.parametrize("suffix", [".gpkg", ".shp"])
@pytest.mark.parametrize(
    ("crs", "origin"),
    [
        ("EPSG:4326", (14.4, 50.1)),
        ("EPSG:3857", (18.0, 69.0)),  # Web Mercator stretches lengths nearly threefold here
        ("EPSG:2263", (-73.9, 40.7)),  # in feet
        ("EPSG:5514", (14.4, 50.1)),  # negative coordinates
        ("EPSG:2180", (21.0, 52.2)),  # the northing comes first
        ("EPSG:27700", (-1.5, 53.0)),
    ],
)
def test_lengths_and_places(tmp_path, suffix, crs, origin):
    cable = feature("LineString", [at(*place, origin) for place in BENDS], name="A")
    net, said = loaded(dataset(tmp_path / f"map{suffix}", [cable], crs))
    assert lengths(net)["A"] == pytest.approx(true_km(cable), rel=1e-5)
    assert net.nodes[net.cables["A"].ends[0]].properties["position"] == pytest.approx(origin, abs=1e-4)
    assert is_geographic(net)
    assert not said


@pytest.mark.parametrize("name", ["urn:ogc:def:crs:EPSG::3857", "http://www.opengis.net/def/crs/EPSG/0/3857"])
def test_the_crs_member_of_older_geojson(tmp_path, name):
    cable = line(*BENDS)
    project = pyproj.Transformer.from_crs(4326, 3857, always_xy=True).transform
    moved = feature("LineString", [project(*place) for place in cable["geometry"]["coordinates"]], name="A")
    net, _ = loaded(geojson(tmp_path / "map.json", [moved], crs=crs_member(name)))
    assert lengths(net)["A"] == pytest.approx(true_km(cable), rel=1e-5)


def test_coordinates_that_cannot_be_degrees_are_metres_with_a_warning(tmp_path):
    cable = feature("LineString", [[500_000, 5_000_000], [500_300, 5_000_400]], name="A")
    net, said = loaded(geojson(tmp_path / "map.geojson", [cable]))
    assert lengths(net) == {"A": 0.5}
    assert net.nodes["x500000 y5000000"].properties["x"] == 500_000
    assert not is_geographic(net)
    assert "taken as metres" in said


@pytest.mark.parametrize("name", ["map.shp", "map.gpkg"])
def test_degrees_are_not_assumed_silently(tmp_path, name):
    _, said = loaded(dataset(tmp_path / name, [line(*BENDS)], crs=None))
    assert "taken as longitude and latitude" in said


@pytest.mark.parametrize(
    ("points", "crs", "message"),
    [
        ([[35.6, 139.7], [35.7, 139.8]], None, "latitude seems to come first"),
        ([[5e5, 5e6], [5e5, 6e6]], crs_member("urn:ogc:def:crs:OGC:1.3:CRS84"), "feature 1: .* impossible"),
        ([[14.4, 50.1], [14.5, 50.1]], crs_member("EPSG:25833"), "look like degrees"),
        ([[14.4, 50.1], [14.5, 50.1]], crs_member("EPSG:1"), "unknown coordinate system"),
        (
            [[14.4, 50.1], [14.5, 50.1]],
            {"type": "link", "properties": {"href": "map.crs"}},
            "must name a code",
        ),
        ([[14.4, 50.1], [float("nan"), 50.1]], None, "feature 1: a coordinate is not a number"),
        ([[14.4, 50.1], ["14.5", 50.1]], None, "feature 1: coordinates must be pairs"),
        ([[14.4, 50.1]], None, "feature 1: a line needs at least two points"),
    ],
)
def test_bad_coordinates(tmp_path, points, crs, message):
    with pytest.raises(netrel.InputError, match=message):
        netrel.load(geojson(tmp_path / "map.geojson", [feature("LineString", points)], crs=crs))


def test_a_local_plan_in_feet_with_heights(tmp_path):
    shape = struct.pack("<BIIBII6d", 1, 1005, 1, 1, 1002, 2, 0, 0, 5, 300, 400, 900)
    options = {"geometry_type": "MultiLineString Z", "crs": 'LOCAL_CS["site",UNIT["foot",0.3048]]'}
    raw.write(tmp_path / "map.gpkg", np.array([shape], object), [], [], **options)
    net, said = loaded(tmp_path / "map.gpkg")
    assert (lengths(net), said) == ({"x0 y0-x300 y400": 0.1524}, "")


def test_one_stray_feature_does_not_turn_degrees_into_metres(tmp_path):
    features = [line((step, 0), (step, 500)) for step in range(0, 500, 100)]
    features.append(feature("LineString", [[5e5, 5e6], [5e5, 6e6]]))
    with pytest.raises(netrel.InputError, match="feature 6: the coordinates are not degrees"):
        netrel.load(geojson(tmp_path / "map.geojson", features))


def test_stated_lengths_count_and_gaps_are_filled(tmp_path):
    cables = [
        line((0, 0), (1000, 0), name="A", length_m=1050),
        line((1000, 0), (2000, 0), name="B", length_m=None),
        line((2000, 0), (3000, 0), name="C", length_m=9000),
    ]
    net, said = loaded(geojson(tmp_path / "map.geojson", cables))
    assert lengths(net) == pytest.approx({"A": 1.05, "B": 1, "C": 9}, rel=1e-5)
    assert "feature 3: the stated length is used, but is far" in said


@pytest.mark.parametrize(
    ("stated", "unit", "km"), [(62, "m", 0.062), (0.062, "km", 0.062), (200, "ft", 0.06096)]
)
def test_the_lines_show_the_unit_of_a_bare_length(tmp_path, stated, unit, km):
    cable = line((0, 0), (60, 0), name="A", Length=stated, Shape_Length=93.4)
    net, said = loaded(geojson(tmp_path / "map.geojson", [cable]))
    assert lengths(net)["A"] == pytest.approx(km)
    assert f"read as {unit}," in said


def test_only_geojson_in_degrees_is_read_without_the_extra(tmp_path, monkeypatch):
    package = dataset(tmp_path / "map.gpkg", [line(*BENDS)])
    projected = geojson(tmp_path / "utm.geojson", [line(*BENDS)], crs=crs_member("EPSG:25833"))
    for module in ("pyogrio", "pyproj"):
        monkeypatch.setitem(sys.modules, module, None)
    assert len(netrel.load(geojson(tmp_path / "map.geojson", [line(*BENDS)])).cables) == 1
    for file in (package, projected):
        with pytest.raises(netrel.InputError, match=r"pip install 'netrel\[gis\]'"):
            netrel.load(file)

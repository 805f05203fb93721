"""Synthetic maps for the tests. Places are given in metres east and north of an origin."""

import json
import struct
import warnings

import numpy as np
import pyproj
from pyogrio import raw

import netrel

GEOD = pyproj.Geod(ellps="WGS84")
ORIGIN = (14.4, 50.1)


def at(east, north, origin=ORIGIN):
    bearing, distance = np.degrees(np.arctan2(east, north)), np.hypot(east, north)
    return list(GEOD.fwd(*origin, bearing, distance)[:2])


def feature(kind, coordinates, **attributes):
    geometry = {"type": kind, "coordinates": coordinates} if kind else None
    return {"type": "Feature", "properties": attributes, "geometry": geometry}


def line(*places, **attributes):
    return feature("LineString", [at(*place) for place in places], **attributes)


def point(east, north, **attributes):
    return feature("Point", at(east, north), **attributes)


def geojson(file, features, **members):
    file.write_text(json.dumps({"type": "FeatureCollection", "features": features, **members}))
    return file


def dataset(file, features, crs="EPSG:4326", **options):
    """Write a layer of lines or of points through GDAL, projected to `crs`."""
    project = pyproj.Transformer.from_crs("EPSG:4326", crs or "EPSG:4326", always_xy=True).transform
    kind, shapes = features[0]["geometry"]["type"], []
    for own in features:
        points = np.array(own["geometry"]["coordinates"]).reshape(-1, 2)
        start = struct.pack("<BI", 1, 1) if kind == "Point" else struct.pack("<BII", 1, 2, len(points))
        shapes.append(start + np.array([project(*place) for place in points], "<f8").tobytes())
    headers = list(features[0]["properties"])
    fields = [np.array([own["properties"][header] for own in features]) for header in headers]
    fields = [field.astype(object) if field.dtype.kind == "U" else field for field in fields]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        raw.write(file, np.array(shapes, object), fields, headers, geometry_type=kind, crs=crs, **options)
    return file


def loaded(file, **options):
    """The network, and all its warnings as one text."""
    with warnings.catch_warnings(record=True) as heard:
        warnings.simplefilter("always")
        net = netrel.load(file, **options)
    return net, "\n".join(str(warning.message) for warning in heard)


def lengths(net):
    return {name: cable.properties["length_km"] for name, cable in net.cables.items()}


def true_km(own):
    return GEOD.line_length(*zip(*own["geometry"]["coordinates"], strict=True)) / 1000

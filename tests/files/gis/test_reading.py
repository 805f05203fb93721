"""The formats, their layers, and attributes that are read as any table is."""

import json
import math
import zipfile

import pytest

import netrel
from netrel.files.gis.well_known import lines_in_wkt
from tests.files.gis.maps import at, dataset, geojson, line, loaded, point, true_km

CABLES = [
    line((0, 0), (1000, 0), name="A", reliability=0.9),
    line((1000, 0), (500, 400), (0, 0), name="B", reliability=0.8),
    line((1000, 0), (2000, 0), name="C", reliability=0.7),
]
POINTS = [point(0, 0, name="In", customers=0), point(2000, 0, name="Out", customers=40)]


def check(file, **options):
    net, _ = loaded(file, source="In", target="Out", **options)
    assert netrel.analyze(net).reliability == pytest.approx((1 - 0.1 * 0.2) * 0.7)
    assert net.nodes["Out"].properties["customers"] == 40
    assert net.nodes["Out"].properties["position"] == pytest.approx(at(2000, 0), abs=1e-7)
    return net


@pytest.mark.parametrize("suffix", [".geojson", ".json"])
def test_geojson_survives_a_model_file(tmp_path, suffix):
    net = check(geojson(tmp_path / f"map{suffix}", POINTS + CABLES))
    netrel.save(net, tmp_path / "model.toml")
    again = check(tmp_path / "model.toml")
    assert again.cables["B"].properties["geometry"] == CABLES[1]["geometry"]["coordinates"]


def test_a_graph_that_holds_a_feature_is_still_a_graph(tmp_path):
    graph = {"graph": {"area": CABLES[0]}, "nodes": [{"id": "a"}, {"id": "b"}]}
    (tmp_path / "graph.json").write_text(json.dumps(graph | {"links": [{"source": "a", "target": "b"}]}))
    assert set(loaded(tmp_path / "graph.json")[0].nodes) == {"a", "b"}


def test_layers_of_a_geopackage(tmp_path):
    file = dataset(tmp_path / "map.gpkg", CABLES, "EPSG:25833", layer="Cables")
    dataset(file, [point(70, 70, name="Pole")], layer="Poles")
    dataset(file, POINTS, "EPSG:3857", layer="Boxes")
    check(file)
    dataset(file, [line((5, 5), (9, 900))], layer="Roads")
    with pytest.raises(netrel.InputError, match="layers 'Cables', 'Roads' all hold lines; choose one"):
        netrel.load(file)
    check(netrel.Table(file, sheet="cables"))


def test_shapefiles_apart_and_zipped(tmp_path):
    cables, boxes = dataset(tmp_path / "cables.shp", CABLES), dataset(tmp_path / "boxes.shp", POINTS)
    check(cables, nodes=boxes)
    files = list(tmp_path.iterdir())
    with zipfile.ZipFile(tmp_path / "map.zip", "w") as archive:
        for file in files:
            archive.write(file, f"export/{file.name}")
    check(tmp_path / "map.zip")


def test_a_table_of_nodes_names_the_ends(tmp_path):
    rows = [
        own["properties"] | dict(zip(("longitude", "latitude"), own["geometry"]["coordinates"], strict=True))
        for own in POINTS
    ]
    check(geojson(tmp_path / "map.geojson", CABLES), nodes=rows)


def test_attributes_are_read_as_a_register(tmp_path):
    cable = line((0, 0), (3000, 0), **{"Kabel": 7, "Anno": 2000, "MTTR (days)": "2", "OBJECTID": 1})
    table = netrel.Table(geojson(tmp_path / "map.geojson", [cable]), columns={"year_laid": "Anno"})
    net, said = loaded(table, as_of=2020, failures_per_100km_year=5, time_years=1)
    assert (net.cables["7"].properties["age_years"], net.cables["7"].properties["repair_hours"]) == (20, 48)
    assert net.cables["7"].chances[0] == pytest.approx(math.exp(-0.05 * true_km(cable)))
    assert not said


def test_errors_name_the_feature(tmp_path):
    file = geojson(tmp_path / "map.geojson", [*POINTS, *CABLES, line((0, 0), (0, 9), reliability="high")])
    with pytest.raises(netrel.InputError, match=r"map.geojson: feature 6: column 'reliability'"):
        netrel.load(file)
    file = geojson(tmp_path / "map.geojson", [*CABLES, *POINTS, point(1000, 0, name="X", customers="many")])
    with pytest.raises(netrel.InputError, match=r"map.geojson: feature 6: column 'customers'"):
        netrel.load(file)


def test_a_header_that_was_cut_short_is_not_guessed(tmp_path):
    file = dataset(tmp_path / "map.shp", [line((0, 0), (900, 0), name="A", failures_per_year=0.1)])
    with pytest.raises(netrel.InputError, match="'failures_p' is cut short"):
        netrel.load(file)
    net, _ = loaded(netrel.Table(file, columns={"failures_per_year": "failures_p"}))
    assert net.cables["A"].properties["failures_per_year"] == 0.1


@pytest.mark.parametrize("encoding", ["UTF-8", "cp1250"])
def test_the_code_page_of_a_shapefile(tmp_path, encoding):
    name = "Příbram, křižovatka u Dobříše"
    file = dataset(tmp_path / "map.shp", [line((0, 0), (900, 0), name=name)], encoding=encoding)
    assert list(netrel.load(file).cables) == [name]
    file.with_suffix(".cpg").unlink()
    assert list(netrel.load(netrel.Table(file, encoding=encoding)).cables) == [name]
    net, said = loaded(file)
    assert list(net.cables) == [name]
    assert ("not UTF-8" in said) == (encoding != "UTF-8")


@pytest.mark.parametrize("suffix", [".gpkg", ".shp", ".zip", ".geojson"])
def test_a_file_of_another_kind_is_refused(tmp_path, suffix):
    other = geojson(tmp_path / "other.geojson", CABLES)
    file = tmp_path / f"map{suffix}"
    file.write_text(f"<OGRVRTDataSource><SrcDataSource>{other}</SrcDataSource></OGRVRTDataSource>")
    with pytest.raises(netrel.InputError, match=r"is not a|cannot unpack|not valid JSON"):
        netrel.load(file)


def test_damaged_datasets_are_refused(tmp_path):
    package, shapefile = dataset(tmp_path / "map.gpkg", CABLES), dataset(tmp_path / "map.shp", CABLES)
    package.write_bytes(package.read_bytes()[:3000])
    shapefile.with_suffix(".dbf").unlink()
    for file, message in ((package, "cannot be read as a GeoPackage"), (shapefile, "its .dbf is missing")):
        with pytest.raises(netrel.InputError, match=message):
            loaded(file)


@pytest.mark.parametrize("suffix", [".shp", ".shx", ".dbf"])
def test_a_shapefile_that_is_cut_short_is_refused(tmp_path, suffix):
    file = dataset(tmp_path / "map.shp", CABLES)
    part = file.with_suffix(suffix)
    part.write_bytes(part.read_bytes()[:-8])
    with pytest.raises(netrel.InputError, match=r"cut short|damaged"):
        netrel.load(file)


def test_denied_columns_give_way_to_the_map(tmp_path):
    cable = line((0, 0), (500, 0), name="A", start="a", end="b", length_km=7)
    file = geojson(tmp_path / "map.geojson", [cable])
    net, said = loaded(netrel.Table(file, columns={"from": "", "to": "", "length_km": ""}))
    assert net.cables["A"].properties["length_km"] == pytest.approx(0.5, rel=1e-5)
    assert "a" not in net.nodes
    assert not said


def test_well_known_text():
    assert lines_in_wkt("SRID=4326;linestring(1 2,3e1 -4)") == [[[1, 2], [30, -4]]]
    assert lines_in_wkt("MultiLineString ZM ((1 2 0 0, 3 4 0 0),\n(5 6 0 0, 7 8 0 0))")[1] == [[5, 6], [7, 8]]
    assert lines_in_wkt("LINESTRING EMPTY") == []
    for text in ("POINT (1 2)", "LINESTRING (1 2)", "LINESTRING (1 2, 3 nan)", "LINESTRING (1 2, 3 4", ""):
        with pytest.raises(netrel.InputError, match="expected a line"):
            lines_in_wkt(text)


def test_each_circuit_and_each_renewed_cable_has_its_own_line(tmp_path):
    cables = [
        line((0, 0), (500, 0), name="A", year_removed=None, parallel=2),
        line((0, 0), (90, 90), (500, 0), name="A", year_removed=2010, parallel=1),
    ]
    net, _ = loaded(geojson(tmp_path / "map.geojson", cables), as_of=2020)
    assert [cable.properties["geometry"] for cable in net.cables.values()] == [[at(0, 0), at(500, 0)]] * 2


def test_the_cables_show_which_column_names_the_points(tmp_path):
    features = [line((0, 0), (500, 0), start="A", end="B")]
    features += [point(0, 0, Tag="A", customers=1), point(500, 0, Tag="B", customers=2)]
    net, said = loaded(geojson(tmp_path / "map.geojson", features))
    assert {name: node.properties["customers"] for name, node in net.nodes.items()} == {"A": 1, "B": 2}
    assert not said


def test_a_point_with_customers_stays_though_no_cable_reaches_it(tmp_path):
    features = [*CABLES, *POINTS, point(900, 900, name="Farm", customers=3)]
    net, said = loaded(geojson(tmp_path / "map.geojson", features), source="In", target="Farm")
    with pytest.warns(netrel.ModelWarning):
        assert netrel.analyze(net).reliability == 0
    assert "no cable ends at 'Farm'" in said

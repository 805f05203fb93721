"""A station from a table of cables with an end and a group column."""

import math

import pytest

from netrel import InputError, Station, analyze, load, save
from netrel.files.shipped import shipped_models

HEADER = "cable,end,group,reliability,combine\n"
OTHERS = "C,CP,,0.5,\nD,Y,track,1,\n"


def loaded(folder, text, **options):
    (folder / "station.csv").write_text(text, "utf-8")
    return load(folder / "station.csv", **options)


@pytest.mark.parametrize("name", ["station", "station-cables-synthetic"])
@pytest.mark.parametrize(("needs", "expected"), [(None, 0.998703317140), ("all", 0.710772620855)])
def test_the_table_and_the_model_file_are_one_station(name, needs, expected, tmp_path):
    station = load(shipped_models()[name], needs=needs)
    assert isinstance(station, Station)
    save(station, tmp_path / "copy.toml")
    for net in (station, load(tmp_path / "copy.toml")):
        assert analyze(net).reliability == pytest.approx(expected, abs=1e-12)


@pytest.mark.parametrize(("combine", "expected"), [("", 0.85), ("all", 0.72), ("any", 0.98)])
def test_the_rows_of_a_group_are_its_bundle(combine, expected, tmp_path):
    station = loaded(tmp_path, f"{HEADER}A,X,signal,0.9,{combine}\n{OTHERS}B,x,signal,0.8,\n")
    assert analyze(station).reliability == pytest.approx(0.5 * expected)


def test_each_cable_has_its_own_length_and_takes_the_default_law():
    cables = [("X", 1), ("X", 3), ("CP", 2), ("Y", 4)]
    rows = [{"end": end, "group": "signal", "length_km": km} for end, km in cables]
    station = load(rows, failures_per_100km_year=5, time_years=2)
    assert analyze(station).reliability == pytest.approx(
        (math.exp(-0.1) + math.exp(-0.3)) / 2 * math.exp(-0.6)
    )


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("B,Z,signal,0.8,", "row 3: end must be X, Y or CP"),
        ("B,X,,0.8,", "row 3: group"),
        ("B,X,Signal,0.8,", "row 3: .*also spelt"),
        ("B,X,signal,,", "row 3: .*lacks a failure law"),
        ("B,X,signal,0.8,any", "row 3: combine"),
        ("A,X,signal,0.8,", "row 3: "),
        ("B,CP,other,0.8,", "one group"),
    ],
)
def test_a_bad_row_is_refused(row, message, tmp_path):
    with pytest.raises(InputError, match=message):
        loaded(tmp_path, f"{HEADER}A,X,signal,0.9,all\n{row}\n{OTHERS}")


def test_what_does_not_fit_a_station_is_refused(tmp_path):
    with pytest.raises(InputError, match="no row has the end 'X'"):
        loaded(tmp_path, HEADER + OTHERS)
    with pytest.raises(InputError, match="takes no source"):
        load(shipped_models()["station-cables-synthetic"], source="X")
    with pytest.raises(InputError, match="is for a station"):
        load(shipped_models()["bridge"], needs="all")

"""Whole tables: rival columns, units in other rows, hints, and what is said of each column."""

import math
import re

import networkx as nx
import openpyxl
import pytest

from netrel import InputError, Network, Table, analyze
from netrel.files.register.layout import NODES, REGISTER
from netrel.tables.reader import read
from netrel.tables.readings import readings_heard


def records(file, layout=REGISTER, **columns):
    found = read(Table(file, columns=columns), layout)
    assert not found.problems
    return found


@pytest.mark.parametrize(
    ("text", "key", "value"),
    [
        ("from,to,Unreliability [‰]\na,b,2", "unreliability", 0.002),
        ("Plan,,%\nfrom,to,Unreliability\na,b,2", "unreliability", 0.02),
        (",,FIT\nfrom,to,Failure rate\na,b,1000", "failures_per_year", 0.00876),
        ("from,to,Failure rate\n,,1/(km a)\na,b,0.03", "failures_per_100km_year", 3),
        ("from,to,Failure rate\n,,(per 1000 km and year)\na,b,3", "failures_per_100km_year", 0.3),
        ("from,to,Length\na,b,100 m", "length_km", 0.1),
        ("Plan,,Cable A\nfrom,to,Length (m)\na,b,100", "length_km", 0.1),
        ("Ends,,Length\nfrom,to,m\na,b,250", "length_km", 0.25),
        ("From,,To,,km\nSite,Device,Site,Device,\na,fuse,b,switch,2", "to_device", "switch"),
        ("Cable,Ends,,Repair,\n,from,to,Cost,Time (h)\nK,a,b,900,12", "repair_hours", 12),
    ],
)
def test_a_header_may_go_on_in_another_row(text, key, value, write):
    columns = records(write(text)).columns
    assert (columns["from"], columns["to"], columns[key]) == (["a"], ["b"], [pytest.approx(value)])
    assert "cost" not in columns


def test_a_unit_above_may_not_contradict_the_header(write):
    with pytest.raises(InputError, match="the row above gives another unit, 'km'"):
        records(write(",,km\nfrom,to,Length (m)\na,b,2"))


def test_merged_headers_are_read(tmp_path):
    book = openpyxl.Workbook()
    for row in (["Cable", "Runs", None, "Length (m)"], [None, "from", "to"], ["K1", "a", "b", 500]):
        book.active.append(row)
    for cells in ("A1:A2", "B1:C1", "D1:D2"):
        book.active.merge_cells(cells)
    book.save(tmp_path / "t.xlsx")
    found = records(tmp_path / "t.xlsx")
    assert found.columns == {"name": ["K1"], "from": ["a"], "to": ["b"], "length_km": [0.5]}
    assert (list(found.lines), found.doubts) == ([3], [])


def test_a_record_with_a_headers_words_stays_a_record(write):
    found = records(write("from,to,Kind,\nStation A,Station B,Line,Route\nStation B,Station C,Line,"))
    assert found.columns == {"from": ["Station A", "Station B"], "to": ["Station B", "Station C"]}


def test_each_key_that_a_refusal_offers_reads_the_unit_that_it_names(write):
    file = write("from,to,Failure rate\na,b,2")
    with pytest.raises(InputError, match="its unit is not stated") as refusal:
        records(file)
    expected = {
        "failures_per_year": ("failures_per_year", 2),
        "failures_fit": ("failures_per_year", 2 * 8760e-9),
        "failures_per_100km_year": ("failures_per_100km_year", 2),
        "failures_per_km_year": ("failures_per_100km_year", 200),
        "failures_fit_per_km": ("failures_per_100km_year", 200 * 8760e-9),
    }
    assert set(re.findall(r"'(failures_\w+)'", str(refusal.value))) == set(expected)
    for hint, (key, value) in expected.items():
        assert records(file, **{hint: "Failure rate"}).columns[key] == [pytest.approx(value)]
    assert set(records(file, failures_per_year="").columns) == {"from", "to"}


@pytest.mark.parametrize(
    ("title", "hint", "value"),
    [
        ("Q (1/1000 km/year)", "failures_per_100km_year", 0.2),
        ("q_per_km_year", "failures_per_100km_year", 200),
        ("Failure rate per km", "failures_per_km_year", 200),
        ("Failure rate per km", "failures_per_100km_year", None),
        ("Failure rate per 100 km", "failures_per_km_year", None),
        ("Q (FIT/km)", "failures_per_year", None),
        ("Q (FIT/km)", "failures_per_km_year", None),
        ("Q (EUR/m)", "cost", None),
    ],
)
def test_a_hint_never_overrides_the_headers_unit(title, hint, value, write):
    file = write(f"from,to,{title}\na,b,2")
    if value is None:
        with pytest.raises(InputError, match="the header says"):
            records(file, **{hint: title})
    else:
        assert records(file, **{hint: title}).columns["failures_per_100km_year"] == [pytest.approx(value)]


@pytest.mark.parametrize(
    ("layout", "header", "said"),
    [
        (REGISTER, "from,to,No. of cables", "a count"),
        (REGISTER, "from,to,Flow direction", "a direction"),
        (REGISTER, "from,to,Planning status", "a status"),
        (REGISTER, "from,to,Faults since 2010", "a failure rate"),
        (REGISTER, "from,to,MTBF", "a mean time between failures"),
        (REGISTER, "Source,to,From substation", "may be from, but that is read from 'Source'"),
        (NODES, "Box,Area,Peak load (kW)", "a peak"),
        (NODES, "Box,Area,Source", "not all its values are yes, no or empty"),
    ],
)
def test_an_unused_column_that_may_matter_has_its_own_message(layout, header, said, write):
    *own, quiet = records(write(f"{header},Owner,Cores\na,b,7,c,8"), layout).doubts
    assert len(own) == 1
    assert said in own[0]
    assert quiet.startswith("ignored column")
    assert header.rpartition(",")[2] not in quiet


def test_marks_are_read_where_all_values_are_yes_no_or_empty(write):
    columns = records(write("Site,Source,Target\na,yes,\nb,,x\nc,no,x"), NODES).columns
    assert (columns["source"], columns["target"]) == ([True, None, False], [None, True, True])


def test_a_line_names_a_cable_only_if_it_does_not_repeat(write):
    assert records(write("Line,from,to\nL1,a,b\nL2,b,c")).columns["name"] == ["L1", "L2"]
    assert "name" not in records(write("Line,from,to\nL1,a,b\nL1,b,c")).columns


def test_equal_rivals_are_refused(write):
    with pytest.raises(InputError, match="could each be 'from'"):
        records(write("From site,From box,To\na,b,c"))


def test_costs_in_thousands_are_not_mixed_with_costs_per_length(write):
    with pytest.raises(InputError, match="give the costs in full"):
        records(write("from,to,Cost (k€),Cost (k€/km)\na,b,1,2"))


def test_every_column_is_noted(write):
    with readings_heard() as heard:
        records(write("From box,To box,Length (m),Cost per m,Owner,Label\na,b,1,2,c,"))
    assert [reading[1:] for reading in heard] == [
        ("From box", "from", ""),
        ("To box", "to", ""),
        ("Length (m)", "length_km", "the unit is m, so the values are divided by 1,000"),
        ("Cost per m", "cost_per_km", "the unit is per m, so the values are multiplied by 1,000"),
        ("Owner", None, ""),
        ("Label", None, "it is empty"),
    ]


@pytest.mark.parametrize(
    ("attributes", "unreliability"),
    [
        ({"Unreliability [%]": 2}, 0.02),
        ({"unreliability ‰": 2}, 0.002),
        ({"Failure rate (FIT/km)": 5000, "routeLengthM": 2000}, -math.expm1(-2 * 5000e-9 * 8760)),
    ],
)
def test_a_graphs_attributes_have_the_same_units(attributes, unreliability):
    net = Network.from_networkx(nx.Graph([("a", "b", attributes)]), source="a", target="b")
    assert analyze(net).unreliability == pytest.approx(unreliability)


@pytest.mark.parametrize("header", ["Construction", "Insulation"])
@pytest.mark.parametrize(
    ("cells", "is_type"),
    [(["PILC", "XLPE"] * 2, True), (["1970", "1980"] * 2, False), (["new", "wet", "old", "dug"], False)],
)
def test_a_vague_header_names_the_types_if_its_words_repeat(header, cells, is_type, write):
    rows = "".join(f"a,b,{cell}\n" for cell in cells)
    found = records(write(f"from,to,{header}\n{rows}"), REGISTER)
    assert set(found.columns) == ({"from", "to", "type"} if is_type else {"from", "to"})
    assert found.doubts == ([] if is_type else [f"ignored column {header!r}"])

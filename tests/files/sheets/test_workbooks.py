"""A whole model from a workbook, from separate tables and from a model file that names them."""

import math
import warnings
from pathlib import Path

import networkx as nx
import openpyxl
import pytest

import netrel
from netrel import InputError, Network, Table, load
from netrel.cli.app import run

CABLES = [
    ["Cable", "From", "To", "Cable type", "Length (km)", "Route"],
    ["K1", "Feed", "Box 1", "old", 2, "North"],
    ["K2", "Feed", "Box 1", "new", 3, "North"],
    ["K3", "Box 1", "Signal A", "new", 1, None],
]
NODES = [["Box", "Failures per year", "Customers"], ["Feed"], ["Box 1", 0.01, 5], ["Signal A", None, 7]]
TYPES = [["Cable type", "Failures per 100 km and year", "Cost per km"], ["old", 10, 50], ["new", 2, 80]]
RISKS = [["Route", "Failures per year"], ["North", 0.003]]
ASKED = {"source": "Feed", "target": "Signal*"}
# K1 and K2 in parallel, in series with K3, the box and the route.
EXACT = (1 - math.expm1(-0.2) * math.expm1(-0.06)) * math.exp(-0.02 - 0.01 - 0.003)


@pytest.fixture(autouse=True)
def _in_a_folder_without_stray_warnings(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with warnings.catch_warnings():
        warnings.simplefilter("error", netrel.ModelWarning)
        yield


def book(sheets, name="book.xlsx"):
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.active)
    for title, rows in sheets.items():
        sheet = workbook.create_sheet(title)
        for row in rows:
            sheet.append(row)
    workbook.save(name)
    return name


def whole(**changed):
    return book({"Cables": CABLES, "Boxes": NODES, "Types": TYPES, "Routes": RISKS} | changed)


def csv(name, rows):
    width = len(rows[0])
    cells = [["" if cell is None else str(cell) for cell in [*row, *[None] * width][:width]] for row in rows]
    Path(name).write_text("\n".join(map(",".join, cells)))
    return name


def dicts(rows):
    return [dict(zip(rows[0], row, strict=False)) for row in rows[1:]]


def assert_exact(net):
    assert netrel.analyze(net).reliability == pytest.approx(EXACT, rel=1e-12)


def heard(*arguments, **keywords):
    with pytest.warns(netrel.ModelWarning) as said:
        net = load(*arguments, **keywords)
    return net, "\n".join(str(item.message) for item in said)


@pytest.mark.parametrize(
    "names",
    [
        ("Cables", "Boxes", "Cable types", "Routes"),
        ("Sheet1", "Sheet2", "Sheet3", "Sheet4"),
        ("Kabel", "Netzstationen", "Kabeltypen", "Trassen"),
    ],
)
def test_sheets_are_found_by_name_or_by_content_in_any_order(names):
    sheets = list(zip(names, (CABLES, NODES, TYPES, RISKS), strict=True))
    for order in (sheets, sheets[::-1]):
        net = load(book(dict(order)), **ASKED)
        assert_exact(net)
        assert net.nodes["Signal A"].properties["customers"] == 7


def test_the_tables_may_be_files_or_rows_or_named_by_a_model_file():
    tables = {"nodes": NODES, "types": TYPES, "risks": RISKS}
    files = {key: csv(f"{key}.csv", rows) for key, rows in tables.items()}
    assert_exact(load(csv("cables.csv", CABLES), **files, **ASKED))
    assert_exact(load(dicts(CABLES), **{key: dicts(rows) for key, rows in tables.items()}, **ASKED))
    for named in (files | {"cables": "cables.csv"}, dict.fromkeys([*files, "cables"], whole())):
        Path("m.toml").write_text("\n".join(f'{key} = "{value}"' for key, value in (named | ASKED).items()))
        assert_exact(load("m.toml"))


def test_the_column_of_names_is_known_by_its_cells():
    nodes = [["Xyzzy", *NODES[0][1:]], *NODES[1:]]
    assert_exact(load(whole(Boxes=nodes), **ASKED))


def test_a_hint_for_the_register_does_not_spoil_the_other_sheets():
    cables = [["Ref", "From", "To", "Make", *CABLES[0][4:]], *CABLES[1:]]
    nodes = [["Ref", *NODES[0]], *([number, *row] for number, row in enumerate(NODES[1:]))]
    file = whole(Cables=cables, Boxes=nodes, Types=[["Make", *TYPES[0][1:]], *TYPES[1:]])
    assert_exact(heard(Table(file, columns={"name": "Ref", "type": "Make"}), **ASKED)[0])


def test_routes_with_ends_and_nodes_with_marks_are_no_registers():
    nodes = [[*NODES[0], "Source", "Target"], ["Feed", None, None, "yes", "no"], *NODES[2:3]]
    nodes.append(["Signal A", None, 7, "no", "yes"])
    routes = [[*RISKS[0], "From", "To"], [*RISKS[1], "Feed", "Box 1"]]
    net, _ = heard(book({"One": nodes, "Two": CABLES, "Types": TYPES, "Routes": routes}))
    assert_exact(net)
    assert heard("book.xlsx", target="Box 1")[0].targets == ("Box 1",)
    with pytest.raises(InputError, match="a table of nodes and no register"):
        load([{"name": "A", "source": "yes", "target": "no"}, {"name": "B", "source": "no", "target": "yes"}])
    assert len(load([{"source": 0, "target": 1}]).cables) == 1


def test_several_sheets_of_nodes_add_up_and_may_not_disagree():
    net = load(whole(Loads=[["Node", "Load (MW)"], ["Box 1", 2], ["Signal A", 3]]), **ASKED)
    assert net.nodes["Box 1"].given == {"failures_per_year": 0.01, "customers": 5, "load_mw": 2}
    with pytest.raises(InputError, match=r"'Box 1' has another customers in .*'Boxes'"):
        load(whole(Sites=[["Node", "Customers"], ["Box 1", 6]]))


def test_the_bad_rows_of_all_sheets_come_in_one_error_without_echoes():
    file = whole(
        Cables=[*CABLES, ["K4", "Feed", "Box 1", "nev", 1], ["K5", "Feed", "Box 1", "new", -1]],
        Boxes=[*NODES, ["Box 1", 0.5]],
        Types=[TYPES[0], ["old", -3], TYPES[2]],
        Routes=[RISKS[0], ["North", -1]],
    )
    with pytest.raises(InputError) as error:
        load(file)
    lines = str(error.value).split("\n")
    places = sorted(tuple(line.split(": ")[1:3]) for line in lines)
    rows = [("Boxes", 5), ("Cables", 5), ("Cables", 6), ("Routes", 2), ("Types", 2)]
    assert places == [(f"sheet {sheet!r}", f"row {row}") for sheet, row in rows]
    assert "unknown type 'nev'; did you mean 'new'?" in str(error.value)


def test_nodes_that_the_sheet_and_the_cables_do_not_share_are_named():
    _, said = heard(whole(Boxes=[NODES[0], ["Bx 1", 0.01], NODES[3]]))
    assert "no cable ends at 'Bx 1'; did you mean 'Box 1'" in said
    assert "no row for 1 of the 3 nodes" in said
    net, said = heard(whole(Boxes=[NODES[0], ["Elsewhere", 1]]))
    assert "sheet 'Boxes' was not read" in said
    assert "Elsewhere" not in net.nodes
    with pytest.raises(InputError, match="no row names the end of a cable"):
        load(whole(), nodes=[{"node": "Elsewhere", "customers": 1}])


def test_a_route_without_a_law_never_fails():
    net, said = heard(whole(Routes=[["Route", "Length (km)"], ["North", 2]]), **ASKED)
    assert "'North' has no failure law, so it never fails" in said
    assert netrel.analyze(net).reliability == pytest.approx(EXACT * math.exp(0.003))


def test_a_file_of_types_outranks_the_sheet():
    Path("t.toml").write_text("[type.old]\nreliability = 0.5")
    net, said = heard(whole(), types="t.toml")
    assert (net.cables["K1"].chances[0], net.cables["K1"].properties["cost"]) == (0.5, 100)
    assert "counts instead" in said


def test_settings_state_the_question_and_flags_replace_them():
    rows = [["Setting", "Value"], ["Name", "Yard"], ["time_years", "2,5"], ["source", "Feed"]]
    net = load(whole(Settings=[*rows, ["target", "Box 1", "Sig*"]], Notes=[["a", "b"], ["c", "d"]]))
    assert (net.name, net.time_years, net.targets) == ("Yard", 2.5, ("Box 1", "Signal A"))
    assert load("book.xlsx", time_years=1, all_targets=True).time_years == 1
    with pytest.raises(InputError, match="'Settings': row 5: all_targets must be yes or no"):
        load(whole(Settings=[*rows, ["all_targets", "some"]]))


def test_a_log_in_the_same_workbook_supplies_the_types():
    cables = [["Cable", "From", "To", "Type", "Length (km)", "Year laid"], ["K1", "A", "B", "old", 100, 1990]]
    faults = [["Year of failure", "Cable"], *([year, "K1"] for year in (2020, 2021, 2023, 2024))]
    file = book({"Cables": cables, "Faults": faults})
    assert "name this file with failures" in heard(file, as_of=2025)[1]
    net, said = heard(file, failures=file, as_of=2025, first_year=2020, last_year=2024)
    assert "not read" not in said
    assert net.types["old"]["failures_per_100km_year"] == pytest.approx(4 / 5)


def test_tables_stand_beside_a_graph_and_outrank_its_attributes():
    graph = nx.MultiGraph()
    graph.add_node(1, reliability=0.5, label="box")
    graph.add_edge("Feed", 1, type="old", length_km=2, risks=["North"])
    graph.add_edge("Feed", 1, type="new", length_km=3, risks=["North"])
    graph.add_edge(1, "Signal A", type="new", length_km=1)
    nodes = dicts([*NODES[:2], ["1", 0.01], NODES[3]])
    net = load(graph, nodes=nodes, types=dicts(TYPES), risks=dicts(RISKS), **ASKED)
    assert_exact(net)
    assert net.nodes[1].given["label"] == "box"


def test_a_pattern_yields_to_a_node_of_that_very_name():
    graph = nx.path_graph(["S", "T[1]", "T[2]", "T*"])
    assert Network.from_networkx(graph, "S", "T*").targets == ("T*",)
    assert Network.from_networkx(graph, "S", "T[?]").targets == ("T[1]", "T[2]")
    with pytest.raises(InputError, match="'t\\*' matches no node; case counts"):
        load(graph, target="t*")


def test_defaults_fill_only_what_is_missing():
    rows = [
        {"name": "A", "from": "a", "to": "b", "length_km": 2, "one_way": True},
        {"name": "B", "from": "b", "to": "c", "length_km": 2, "cost": 1, "repair_hours": 3},
    ]
    net = load(rows, repair_hours=8, cost_per_km=10, two_way=True, reliability=0.9, failed="B")
    first, second = net.cables.values()
    assert [(own.properties["cost"], own.properties["repair_hours"]) for own in (first, second)] == [
        (20, 8),
        (1, 3),
    ]
    assert (first.one_way, first.chances[0], second.out_of_service) == (False, 0.9, True)


def test_a_renewal_is_priced_by_the_new_type():
    unpriced = [TYPES[0], ["old", 10], TYPES[2]]
    for types in (TYPES, unpriced):
        net = load(whole(Types=types), cost_per_km=1, **ASKED)
        assert netrel.renew(net, budget=1000, new_type="new").cost == 2 * 80


def test_columns_are_shown_even_if_the_command_fails(capsys):
    assert run(["analyze", whole(), "--source", "Nowhere", "--show-columns"]) == 2
    said = capsys.readouterr().err
    assert "sheet 'Boxes'" in said
    assert "length_km" in said


def test_a_batch_shares_the_tables_and_its_journal_sees_them_change():
    Path("all").mkdir()
    csv("all/cables.csv", CABLES)
    Path("all/bad.csv").write_text("from,to\n")  # keeps the journal
    tables = {"nodes": csv("all/n.csv", NODES), "types": csv("all/t.csv", TYPES)}
    tables["risks"] = Table(csv("all/r.csv", RISKS))

    def ranking():
        return netrel.batch("all", jobs=1, journal="journal", **tables, **ASKED)

    assert [row.reliability for row in ranking().models] == [pytest.approx(EXACT), None]
    tables["risks"] = Table("all/r.csv")
    assert ranking().resumed == 1
    csv("all/r.csv", [RISKS[0], ["North", 0]])
    assert ranking().models[0].reliability == pytest.approx(EXACT * math.exp(0.003))

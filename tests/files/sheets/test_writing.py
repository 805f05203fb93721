"""A network written as a workbook loads again with nothing lost."""

import json
import random
import warnings

import openpyxl
import pytest

import netrel
from netrel import ModelWarning, Network, Station
from netrel.cli import main
from netrel.network.properties.devices import DEVICES
from netrel.network.properties.table import PROPERTIES
from tests.oracle import AWKWARD_NAMES, bridge, enumerated

NAMES = [
    *AWKWARD_NAMES,
    *("-", "--", "—", "=", "007", "7", "7.0", "1e5", "2024.10", "2024-03-01", "1-2", "1/2", "12:30", "TRUE"),
    *("=1+1", "+A1", "@x", "'=1", "{=A1}", "http://example.org", "<r>x</r>", "_x000D_", "a|b", "[1]", "?"),
    *("#N/A", "#REF!", "Err:502", "NULL", "n/a", "none", "unknown", "NaN", "Total", "Sum 2", "Note: x"),
    *("# a", "// b", "name", "from", "yes", "Sig*", " padded ", "a  b", "a\xa0b", "a\u200b", "e\u0301", "😀"),
    *("two\nlines", "a,b\nc,d", "tab\tbed", "\x1b[2J", "percent-encoded:%41", "Printed on 1 May", "Page 1"),
    *('"', "''", "'-", "...", "Directed", "1", "0"),
]
WEIBULL = {"shape": 1.5, "scale_years": 20.0, "reference_km": 100}
FITTED = {"parameters": ["failures_per_year"], "log_covariance": [[0.04]]}
LAWS = [
    {"reliability": 0.1 + 0.2},
    {"unreliability": 1e-20},
    {"failures_per_year": 1e-5, "repair_hours": 30, "cost": 1e22},
    {"failures_per_100km_year": 3, "length_km": 1.234},
    {"weibull": WEIBULL, "age_years": 12.5, "length_km": 2 / 3},
    {"lognormal": {"median_years": 9, "sigma": 0.7}, "age_years": 1},
    {"reliability": [0.125, 0.875, 0.625], "combine": 2},
    {"reliability": [0.9]},
    {"unreliability": [0.1, {"failures_per_year": 2}], "combine": "all"},
    {"modes": {'sh"ort\n': {"failures_per_year": 0.1, "uncertainty": FITTED}, "-": {"reliability": 0.5}}},
    {"failures_per_year": 0.2, "uncertainty": FITTED},
    {"reliability": 0.9, "out_of_service": True},
    {},
]
ON_CABLES = {
    "from_device": DEVICES,
    "to_device": DEVICES,
    "open": ["from", "to"],
    "switching_hours": [0.5],
    "cost_per_km": [1e5 / 3],
    "one_way": [True, False],
    "geometry": [[[0.1, 0.2], [-1 / 3, 5]]],
    "label": NAMES,
}
ON_NODES = {"customers": [0, 120], "load_mw": [0.35], "source": [True, False], "target": [True, False]}
PLACES = [{}, {"position": [1e-7, -2]}, {"x": -0.1, "y": 1 / 7}, {"longitude": -3.25, "latitude": 51.1}]


def random_model(seed):
    rng = random.Random(seed)
    names = rng.sample(list(dict.fromkeys(NAMES)), 16)
    nodes, cables, risks, types = names[:5], names[5:11], names[11 : 11 + seed % 3], names[13 : 13 + seed % 4]

    def some(options):
        return {key: rng.choice(values) for key, values in options.items() if rng.random() < 0.3}

    def law():
        return rng.choice([*LAWS, *({"type": name} for name in types)])

    goal = rng.choice([{"all_targets": True}, {"target": rng.sample(nodes, 2)}, {}])
    net = Network(rng.choice([nodes[0], None]), **goal, name=names[-1], time_years=rng.choice([1, 2.5]))
    for name in types:
        net.add_type(name, **rng.choice(LAWS), **some({"cost_per_km": [9.5], "label": NAMES}))
    for name in risks:
        net.add_risk(name, **rng.choice(LAWS))
    for name in cables:
        shared = some({"risks": [risks, risks[:1], []]})
        net.add_cable(name, *rng.sample(nodes, 2), **law(), **some(ON_CABLES), **shared)
    for name in nodes:
        net.add_node(name, **rng.choice([{}, *LAWS[:8]]), **some(ON_NODES), **rng.choice(PLACES))
    return net


def unmarked(net):
    """The nodes' properties, less the marks that terminals become."""
    return {
        node: {key: value for key, value in part.given.items() if key not in ("source", "target")}
        for node, part in net.nodes.items()
    }


@pytest.mark.parametrize("seed", range(40))
def test_a_workbook_holds_everything(tmp_path, seed):
    net = random_model(seed)
    with warnings.catch_warnings(action="error"):
        netrel.save(net, file := tmp_path / "model.xlsx")
    with warnings.catch_warnings(action="ignore"):
        back = netrel.load(file)
    assert dict(back.components) == dict(net.components)
    assert (back.name, back.time_years, back.all_targets) == (net.name, net.time_years, net.all_targets)
    assert (set(back.sources), set(back.targets)) == (set(net.sources), set(net.targets))
    assert (unmarked(back), dict(back.types)) == (unmarked(net), dict(net.types))
    assert not any(cell.data_type == "f" for sheet in openpyxl.load_workbook(file) for cell in cells(sheet))


def cells(sheet):
    return (cell for row in sheet for cell in row)


def test_the_random_models_have_every_property():
    nets = map(random_model, range(40))
    parts = (part for net in nets for part in (*net.components.values(), *net.nodes.values()))
    assert {key for part in parts for key in part.given} == set(PROPERTIES)


@pytest.mark.filterwarnings("error::netrel.ModelWarning")
def test_terminals_are_marks_and_the_workbook_loads_without_a_warning(tmp_path):
    netrel.save(bridge(), file := tmp_path / "bridge.xlsx")
    header, *rows = openpyxl.load_workbook(file)["Nodes"].values
    assert (header, rows[:2]) == (("name", "source", "target"), [("IN", True, None), ("OUT", None, True)])
    assert enumerated(netrel.load(file)) == enumerated(bridge())


def test_a_plain_register_keeps_its_first_sheet(tmp_path):
    net = Network()
    net.add_cable("A", "a", "007", reliability=[0.9, 0.8], length_km=2)
    netrel.save(net, file := tmp_path / "plain.xlsx")
    sheet = openpyxl.load_workbook(file).worksheets[0]
    assert (sheet.title, sheet.freeze_panes) == ("cables", "A2")
    row = {"name": "A", "from": "a", "to": "007", "reliability": "0.9|0.8", "length_km": 2}
    assert dict(zip(*sheet.values, strict=True)) == row


def test_what_a_workbook_cannot_hold_is_listed(tmp_path):
    station = Station(x={"a": [0.9, 0.8]}, cp=0.9, y={"b": 0.5})
    with pytest.warns(ModelWarning, match="cannot hold the station's ends and groups"):
        netrel.save(station, file := tmp_path / "lossy.xlsx")
    assert enumerated(netrel.load(file)) == enumerated(station)

    net = Network()
    net.add_cable("A", "a", "b", reliability=0.9, geometry=[[step / 7, 0] for step in range(5000)])
    with pytest.warns(ModelWarning, match="cannot hold the geometry of cable 'A'"):
        netrel.save(net, file)
    assert netrel.load(file).cables["A"].given == {"reliability": 0.9}


def test_the_template_is_analysed_with_no_flag_and_no_warning(tmp_path, capsys):
    file = str(tmp_path / "mine.xlsx")
    assert main(["example", "template", "-o", file]) == 0
    assert main(["availability", file]) == 0
    assert capsys.readouterr().err == ""
    assert main(["analyze", file, "--json"]) == 0
    out, err = capsys.readouterr()
    net = netrel.load(file)
    assert (json.loads(out)["reliability"], err) == (pytest.approx(float(enumerated(net))), "")
    assert (net.name, net.sources, len(net.targets)) == ("Synthetic ring", ("Primary",), 3)
    assert net.cables["C2"].properties == {
        **{"type": "Paper", "length_km": 0.8, "age_years": 48, "failures_per_100km_year": 6},
        **{"repair_hours": 18, "cost_per_km": 150_000, "cost": 120_000},
        **{"from_device": "switch", "to_device": "remote switch", "open": "to"},
    }
    north = {"target": True, "customers": 240, "load_mw": 0.35, "x": 900, "y": 600}
    assert net.nodes["North"].given == north | {"failures_per_year": 0.002, "repair_hours": 6}


def test_the_template_explains_each_column_and_offers_the_devices(tmp_path):
    file = str(tmp_path / "mine.xlsx")
    assert main(["example", "template", "-o", file]) == 0
    book = openpyxl.load_workbook(file)
    explained = {(sheet, heading) for sheet, heading, note in book["Notes"].values if note}
    for sheet in book.worksheets[:4]:
        assert {(sheet.title, cell.value) for cell in sheet[1]} <= explained
    lists = [rule.formula1 for rule in book["Cables"].data_validations.dataValidation]
    assert lists == ['"breaker,fuse,switch,remote switch"'] * 2 + ['"from,to"']
    assert main(["example", "template"]) == main(["example", "template", "-o", f"{file}.csv"]) == 2

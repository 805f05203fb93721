import csv
import json
import shutil
from pathlib import Path

import openpyxl
import pytest

import netrel
from netrel.cli import main
from netrel.files.shipped import shipped_models


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for file in shipped_models().values():
        shutil.copy(file, tmp_path)


def rows(name):
    return list(csv.DictReader(Path(name).read_text("utf-8-sig").splitlines()))


@pytest.mark.parametrize(
    ("line", "column", "key"),
    [
        ("analyze station.toml", "unreliability", "unreliability"),
        ("sums bridge.toml", "value", "sums"),
        ("importance large-station.toml", "birnbaum", "components"),
        ("cuts large-station.toml", "probability", "probabilities"),
        ("curve large-station.toml", "time_years", "times_years"),
        ("availability large-station.toml", "availability", "availability"),
        ("renew large-station.toml --budget 1e9", "cost", "cables"),
        ("insulation large-station.toml insulation-synthetic.csv --limit 10", "megohms", "nodes"),
        ("life fit cable-boxes.csv", "scale", "scale"),
        ("life test cable-boxes.csv", "p_value", "tests"),
        ("life thermal motorettes.csv --at 130", "median_life_hours", "median_life_hours"),
        ("life fleet fleet-inventory-synthetic.csv fleet-failures-synthetic.csv", "failures", "types"),
        ("life indicators fault-log-synthetic.csv --years 2 --network-km 100", "mtbf_hours", "mtbf_hours"),
        ("life compare repairs-synthetic.csv --value repair_hours --by laying", "mean", "subgroups"),
    ],
)
def test_the_main_table_has_every_row_of_the_json_at_full_precision(line, column, key):
    assert main([*line.split(), "-o", "r.csv", "-o", "r.xlsx", "-o", "r.json"]) == 0
    data = json.loads(Path("r.json").read_text())[key]
    items = data.values() if isinstance(data, dict) else data if isinstance(data, list) else [data]
    expected = [item[column] if isinstance(item, dict) else item for item in items]
    assert [float(row[column]) for row in rows("r.csv")] == expected
    header, *body = openpyxl.load_workbook("r.xlsx").active.values
    assert [row[header.index(column)] for row in body] == pytest.approx(expected, rel=1e-15)


def test_names_stay_text_and_infinity_is_shown():
    net = netrel.Network("a", "b")
    net.add_cable("=1+1", "a", "b", reliability=0.9)
    net.add_cable("007", "a", "b", reliability=0.9)
    for name in ("r.csv", "r.xlsx"):
        netrel.save(netrel.importance(net), name)
    assert [(row["name"], row["rrw"]) for row in rows("r.csv")] == [("'=1+1", "inf"), ("007", "inf")]
    cells = openpyxl.load_workbook("r.xlsx")["components"]["A"][1:]
    assert [(cell.value, cell.data_type) for cell in cells] == [("=1+1", "s"), ("007", "s")]


def test_any_table_can_be_chosen_and_an_inner_one_names_its_owner(capsys):
    line = [
        "life",
        "fleet",
        "fleet-inventory-synthetic.csv",
        "fleet-failures-synthetic.csv",
        "-o",
        "r.csv",
        "--table",
    ]
    assert main([*line, "types.bins"]) == 0
    assert sum(float(row["failures"]) for row in rows("r.csv") if row["types"]) == pytest.approx(
        len(rows("fleet-failures-synthetic.csv"))
    )
    assert main([*line, "types.bin"]) == 2
    assert "did you mean 'types.bins'" in capsys.readouterr().err


def test_no_file_that_the_run_has_read_is_replaced(capsys):
    Path("r.csv").write_text(register := "from,to,reliability\na,b,0.9")
    Path("m.toml").write_text('source = "a"\ntarget = "b"\ncables = "r.csv"')
    assert main(["importance", "m.toml", "-o", "r.csv"]) == 2
    assert Path("r.csv").read_text() == register

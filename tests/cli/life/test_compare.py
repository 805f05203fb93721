import json
import shutil
from pathlib import Path

import pytest

from netrel.cli import main
from netrel.files.shipped import shipped_models

REPAIRS = "repairs-synthetic.csv --value repair_hours"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for name in ("repairs-synthetic", "subgroup-sample"):
        shutil.copy(shipped_models()[name], tmp_path)
    return lambda line, *more: (main(["life", "compare", *line.split(), *more]), *capsys.readouterr())


@pytest.fixture
def data(run):
    def parsed(line, *more):
        status, out, err = run(line, *more, "--json")
        assert (status, err) == (0, "")
        return json.loads(out, parse_constant=pytest.fail)

    return parsed


def test_the_worked_example_is_one_line(run, data):
    result = data("subgroup-sample.csv --uniform 0 1")
    assert (result["differs"], round(result["subgroups"][0]["p_value"], 4)) == (False, 0.1868)
    assert run("subgroup-sample.csv --uniform 0 1")[1].startswith("The mean of the sample is not shown to")


def test_repeated_groups_narrow_the_subgroup(data):
    (group,) = data(f"{REPAIRS} --group laying=soil --group", "voltage = 35 kV")["subgroups"]
    lines = Path("repairs-synthetic.csv").read_text().splitlines()
    hours = [float(line.split(",")[-1]) for line in lines if line.startswith("soil,35 kV")]
    assert (group["rows"], group["mean"]) == (len(hours), pytest.approx(sum(hours) / len(hours)))
    assert group["differs"]


def test_the_synthetic_repairs_split_into_the_classes_that_made_them(data):
    result = data(f"{REPAIRS} --by laying --by voltage --plot classes.png")
    assert [part["where"] for part in result["classes"]] == [
        {"laying": ["soil"], "voltage": ["35 kV"]},
        {"laying": ["soil"], "voltage": ["10 kV"]},
        {"laying": ["duct", "tray"]},
    ]
    assert Path("classes.png").read_bytes().startswith(b"\x89PNG")


def test_attribute_values_are_text_and_an_empty_cell_is_one_of_them(run):
    Path("t.csv").write_text("Code;Value\n" + "01;1,5\n1;2,5\n;4\n1.0;8\n" * 5)
    for label, mean in (("01", 1.5), ("1", 2.5), ("", 4), ("1.0", 8)):
        status, out, err = run(f"t.csv --group code={label} --json")
        assert (status, json.loads(out)["subgroups"][0]["mean"]) == (0, mean)
        assert "count as different values" in err


@pytest.mark.parametrize(
    ("line", "message"),
    [
        (REPAIRS, "give one of"),
        (f"{REPAIRS} --by laying --group laying=soil", "give one of"),
        (f"{REPAIRS} --group laying", "COLUMN=VALUE"),
        (f"{REPAIRS} --group laying=soil --group laying=duct", "two values"),
        (f"{REPAIRS} --group laying=soils", "did you mean 'soil'"),
        (f"{REPAIRS} --by maker", "no column 'maker' in the header"),
        (f"{REPAIRS} --by repair_hours", "different columns"),
        (f"{REPAIRS} --by laying --alpha nan", "alpha must be"),
        ("repairs-synthetic.csv --value laying --by voltage", "column 'laying': expected a number"),
        ("subgroup-sample.csv --uniform 0 0.9", "subgroup-sample.csv: row 5: value must be between"),
        ("gaps.csv --by a", "row 3: column 'value': the cell is empty"),
        ("gaps.csv --value b --by c", "column 'c' is empty"),
    ],
)
def test_bad_input_is_named_with_status_2(run, line, message):
    Path("gaps.csv").write_text("a,value,b,c\nx,1,1,\ny,,2,\n")
    status, out, err = run(line)
    assert (status, out) == (2, "")
    assert message in err

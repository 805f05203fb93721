import json
import shutil
from pathlib import Path

import pytest

from netrel.cli import main
from netrel.files.shipped import shipped_models


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for file in shipped_models().values():
        shutil.copy(file, tmp_path)
    return lambda line: (main(line.split()), *capsys.readouterr())


def test_the_shipped_readings_single_out_the_cable_that_falls_fastest(run):
    status, out, err = run(
        "insulation large-station.toml insulation-synthetic.csv --limit 10 --plot i.svg --json"
    )
    result = json.loads(out)
    assert (status, err, result["first_cable"]["name"], result["unread_cables"]) == (0, "", "WY6", ["WY10"])
    assert {node["name"] for node in result["nodes"] if node["bound"]} == {"switch 2", "switch 4"}
    assert "no reading" in Path("i.svg").read_text("utf-8")


@pytest.mark.parametrize(
    ("rows", "flags", "message"),
    [
        ("A,5,2020\n\nQ,5,2020", "", "error: r.csv: row 4: unknown cable 'Q'"),
        ("A,5,01/02/2020", "", "error: r.csv: row 2: column 'date': the day or the month"),
        ("A,5,2020", "--limit 0", "limit_megohms must be"),
        ("A,5,2020", "-o r.csv", "would replace a file"),
    ],
)
def test_bad_input_names_its_place(run, rows, flags, message):
    Path("r.csv").write_text(f"name,megohms,date\n{rows}")
    status, out, err = run(f"insulation bridge.toml r.csv {flags}")
    assert (status, out) == (2, "")
    assert message in err


def test_an_optional_column_that_is_wholly_empty_is_warned_of(run):
    Path("t.csv").write_text("celsius,hours,failed\n150,9000,\n170,3000,\n190,1100,\n190,900,")
    status, _, err = run("life thermal t.csv")
    assert status == 0
    assert "warning: t.csv: column 'failed' is empty" in err


@pytest.mark.parametrize("flag", ["--colour", "--color"])
def test_draw_colours_by_importance_in_either_spelling(run, flag):
    assert run(f"draw bridge.toml {flag} importance --failed E -o b.svg") == (0, "", "")
    assert "Criticality" in Path("b.svg").read_text("utf-8")

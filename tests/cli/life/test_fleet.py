import json
import math
import shutil
import tomllib
from pathlib import Path

import pytest

import netrel
from netrel.cli import main
from tests.life.fleet_rates.synthetic import MODELS, SHIPPED

AWKWARD = '_$x^$ "a"\n[b]'
REGISTER = "name,from,to,type,year_laid,length_km,cost\nK1,a,b,paper,1975,100,5\nK2,b,c,paper,1995,100,7\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("cables.csv").write_text(REGISTER)
    Path("log.csv").write_text("year,name,count\n2015,K1,8\n2015,K2,4\n")


@pytest.fixture
def run(capsys):
    return lambda flags="": (main(f"life fleet cables.csv log.csv {flags}".split()), *capsys.readouterr())


def test_a_register_and_a_log_become_the_types_of_a_model(run):
    status, out, _ = run("-o types.toml")
    assert status == 0 and "2015 to 2015, taken from the log" in out and '[type."paper"]' in out
    cable = '[[cable]]\nname = "A"\nfrom = "a"\nto = "b"\ntype = "paper"\nlength_km = 2\nage_years = 30\n'
    Path("model.toml").write_text(
        f'format = 1\nsource = "a"\ntarget = "b"\n{cable}{Path("types.toml").read_text()}'
    )
    rate = 30.5 / 5  # 4 failures at 20 years and 8 at 40
    assert netrel.analyze(netrel.load("model.toml")).reliability == pytest.approx(math.exp(-0.02 * rate))


def test_the_shipped_fleet_gives_back_the_laws_that_made_it(run):
    shutil.copy(MODELS / "fleet-inventory-synthetic.csv", "cables.csv")
    shutil.copy(MODELS / "fleet-failures-synthetic.csv", "log.csv")
    status, out, err = run("--json --first-year 2015 --last-year 2024 --confidence 0.99 -o types.toml")
    result = json.loads(out, parse_constant=pytest.fail)
    assert (status, result["period_from_log"], err.count("\n")) == (0, False, 1) and "'EPR 22 kV'" in err
    laws = {name: found["law"] or {} for name, found in result["types"].items()}
    assert tomllib.loads(Path("types.toml").read_text()) == {"type": laws}
    for name in ("paper 22 kV", "XLPE 22 kV"):
        low, high = result["types"][name]["fits"]["poisson"]["shape_interval"]
        assert low < SHIPPED[name][0] < high


def test_the_flags_reach_the_study(run):
    result = json.loads(run("--json --fit linear --bin-years 30 --forecast-years 2 --reference-rate 4.85")[1])
    found = result["types"]["paper"]
    assert (found["fit"], len(found["forecast"])) == ("linear", 2)
    assert found["verification"][0]["predicted"]["reference"] == pytest.approx(9.7)


def test_a_types_name_stays_text_in_the_file_and_the_plot(run):
    quoted = '"' + AWKWARD.replace('"', '""') + '"'
    Path("cables.csv").write_text(REGISTER.replace("paper", quoted) + f'K3,c,d,"x{quoted[1:]},2000,1,1\n')
    assert run("-o types.toml --plot rate.svg")[0] == 0
    assert list(tomllib.loads(Path("types.toml").read_text())["type"]) == [AWKWARD, f"x{AWKWARD}"]
    assert "(12 failures)" in Path("rate.svg").read_text()


def test_a_log_with_no_year_laid_still_gives_a_constant_rate(run):
    Path("log.csv").write_text("year,year_laid\n2015,\n2016,\n")
    assert "gets a constant rate" in run()[2]
    status, out, _ = run("--fit constant --plot rate.svg")
    assert status == 0 and "a constant 0.5 failures per 100 km and year" in out
    assert "no rate by age" in Path("rate.svg").read_text()


@pytest.mark.parametrize(
    ("file", "text", "flags", "message"),
    [
        (
            "cables.csv",
            "year_laid,length_km\n1975,1\n\n1995,-1",
            "",
            "cables.csv: row 4: column 'length_km': must be",
        ),
        ("cables.csv", "name,length_km\nK1,1", "", "cables.csv: row 1: no column 'year_laid'"),
        ("log.csv", "year,name\n1990,K2", "", "none of the log's failures is on a cable"),
        ("log.csv", "year,type\n2015,paper\n2015,papr", "", "log.csv: row 3: unknown type 'papr'"),
        ("log.csv", "year,year_laid\nNaN,1975", "", "log.csv: row 2: column 'year'"),
        ("log.csv", "year,name\n2015,K1", "--bin-years -1", "error: bin_years must be"),
        ("log.csv", "year,name\n2015,K1", "--fit constant -o ./cables.csv", "would replace a file"),
    ],
)
def test_bad_input_ends_in_one_line_that_names_the_place(run, file, text, flags, message):
    Path(file).write_text(text)
    status, out, err = run(flags)
    assert (status, out) == (2, "") and message in err.splitlines()[-1]

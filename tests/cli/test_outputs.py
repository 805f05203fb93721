"""An output that cannot be written is refused before the work, and no output is passed over."""

import json
from pathlib import Path

import pytest

import netrel
from netrel.cli import main

MODEL = "net.csv --source a --target b"
REGISTER = "from,to,reliability\na,b,0.9\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("net.csv").write_text(REGISTER)


def never(*_, **__):
    pytest.fail("the work was started")


@pytest.mark.parametrize(
    "line",
    [
        "analyze absent.toml -o no/x.csv",
        "curve absent.toml --plot no/x.svg",
        "insulation absent.toml absent.csv --plot no/x.svg",
        "formula absent.toml -o x.py -o no/x.c",
        "report absent.toml -o no/x.html",
        "draw absent.toml -o no/x.svg",
        "convert absent.toml no/x.gml",
        "batch absent.toml -o no/x.csv",
        "life fit absent.csv -o no/x.toml",
    ],
)
def test_the_output_is_checked_before_the_input_is_read(line, capsys):
    assert main(line.split()) == 2
    assert "cannot write" in capsys.readouterr().err


@pytest.mark.parametrize("command", ["analyze", "batch"])
def test_an_input_is_refused_as_output_before_the_work(command, monkeypatch, capsys):
    monkeypatch.setattr(netrel, "analyze", never)
    monkeypatch.setattr("netrel.portfolio.batch.processes", never)
    assert main(f"{command} {MODEL} -o ./net.csv".split()) == 2
    assert "would replace a file that it comes from" in capsys.readouterr().err
    assert Path("net.csv").read_text() == REGISTER


def test_a_batch_spares_a_register_that_only_a_worker_reads():
    Path("m.toml").write_text('source = "a"\ntarget = "b"\ncables = "net.csv"\n')
    assert main(["batch", "m.toml", "-o", "net.csv"]) == 2
    assert Path("net.csv").read_text() == REGISTER


@pytest.mark.parametrize(
    ("function", "work", "file"),
    [("report", "report.page.analyze", "no/x.html"), ("draw", "diagram.draw.Canvas", "no/x.svg")],
)
def test_python_checks_before_the_work(function, work, file, monkeypatch):
    monkeypatch.setattr(f"netrel.views.{work}", never)
    with pytest.raises(netrel.InputError, match="cannot write"):
        getattr(netrel, function)(netrel.load("net.csv", source="a", target="b"), file)


def test_formula_writes_every_output(capsys):
    assert main(f"formula {MODEL} -o f.py -o f.c --json".split()) == 0
    assert json.loads(capsys.readouterr().out)["files"] == ["f.py", "f.c"]
    assert "def reliability" in Path("f.py").read_text()
    assert "double reliability" in Path("f.c").read_text()


@pytest.mark.parametrize(
    "line",
    [
        f"draw {MODEL} -o x.svg --output=x.dot",
        f"report {MODEL} -o x.html -o x.htm",
        f"convert {MODEL} -o x.toml -o x.gml",
        f"curve {MODEL} --plot x.svg --plot x.png",
        "example bridge -o x.toml -o x.txt",
    ],
)
def test_a_second_output_is_refused_where_one_is_written(line, capsys):
    assert main(line.split()) == 2
    assert "takes one file" in capsys.readouterr().err
    assert not list(Path().glob("x.*"))


def test_a_batch_runs_without_a_cache_folder(monkeypatch, capsys):
    monkeypatch.setenv("XDG_CACHE_HOME", "net.csv")  # no folder can be made in a file, even by root
    assert main(f"batch {MODEL} --jobs 1 --json".split()) == 0
    out, err = capsys.readouterr()
    assert json.loads(out)["models"][0]["reliability"] == 0.9
    assert "--journal" in err

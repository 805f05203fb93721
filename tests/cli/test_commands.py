import json
import runpy
import shutil
from pathlib import Path

import pytest

import netrel
from netrel.cli import main
from netrel.files.shipped import shipped_models
from netrel.symbolic.export import FORMATS
from netrel.symbolic.formula.formula import FORMS
from tests.oracle import bridge, grid


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for file in shipped_models().values():
        shutil.copy(file, tmp_path)
    Path("star.csv").write_text("name,from,to,failures_per_year\nA,a,b,\nB,a,c,\nC,a,[/red],0\nD,y,z,0")


@pytest.fixture
def run(capsys):
    return lambda line, *more: (main([*line.split(), *more]), *capsys.readouterr())


@pytest.fixture
def data(run):
    def parsed(line, *more, status=0):
        result, out, err = run(line, "--json", *more)
        assert (result, err) == (status, "")
        return json.loads(out, parse_constant=pytest.fail)

    return parsed


def test_analyze_gives_the_published_value_of_the_bridge(run, data):
    result = data("analyze bridge.toml")
    assert (result["reliability"], result["unreliability"]) == pytest.approx((0.966435, 0.033565), abs=1e-15)
    assert (result["method"], result["interval"]) == ("exact", None)
    assert "0.966435" in run("analyze bridge.toml")[1]


def test_a_station_is_reported_with_its_subsystems(data):
    result = data("analyze station.toml")
    assert result["reliability"] == pytest.approx(0.998703317140, abs=1e-12)
    assert list(result["subsystems"]) == ["X", "CP", "Y"]


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        ("--source a --target b", 0.5),
        ("--source a --target b --target c", 0.25),
        ("--source b --source c --target a", 0.75),
        ("--source a --source z --all-targets", 0.25),
    ],
)
def test_flags_ask_the_question_of_a_register(flags, expected, data):
    assert data(f"analyze star.csv --reliability 0.5 {flags}")["reliability"] == expected


def test_time_changes_the_horizon(data):
    assert data("analyze large-station.toml --time 0")["reliability"] == 1


def test_sums_gives_the_published_sums_of_the_bridge(data):
    result = data("sums bridge.toml")
    assert [(row["loops"], row["subgraphs"]) for row in result["sums"]] == [(0, 4), (1, 5), (2, 2)]
    assert [row["value"] for row in result["sums"]] == pytest.approx([2.602, 2.449525, 0.81396])
    assert result["check"]["agrees"] is True
    assert data("sums bridge.toml --no-check")["check"]["agrees"] is None


def test_a_check_that_disagrees_ends_with_status_1(data, monkeypatch):
    monkeypatch.setattr("netrel.symbolic.sums.signed_sums.inclusion_exclusion", lambda *_: {(): 1})
    assert data("sums bridge.toml", status=1)["check"]["agrees"] is False


def test_a_formula_of_ones_own_is_compared(run, data):
    assert data("sums bridge.toml --check-formula A*B+C*D", status=1)["differences"]
    assert run("formula bridge.toml --form factored -o own.txt") == (0, "", "")
    assert data("sums bridge.toml --check-formula-file own.txt")["agrees"] is True


def test_the_printed_python_export_runs(run):
    Path("exported.py").write_text(run("formula bridge.toml --format python")[1], encoding="utf-8")
    reliability = runpy.run_path("exported.py")["reliability"]
    assert reliability(dict.fromkeys("ABCDE", 0.9)) == pytest.approx(0.97848)


def test_every_form_and_format_of_the_library_has_its_flag(data):
    for form in FORMS[1:]:
        assert data(f"formula bridge.toml --form {form}")["form"] == form
    for name in FORMATS:
        assert Path(data(f"formula bridge.toml --format {name} -o {name}")["file"]).stat().st_size


@pytest.mark.parametrize("view", ["network", "subgraphs"])
def test_draw_writes_the_file_in_silence(view, run):
    assert run(f"draw bridge.toml --view {view} -o out.svg") == (0, "", "")
    assert "<svg" in Path("out.svg").read_text(encoding="utf-8")


def test_paths_lists_the_four_routes_of_the_bridge(data):
    assert sorted("".join(path) for path in data("paths bridge.toml")["paths"]) == ["AB", "AED", "CD", "CEB"]


def test_every_listed_example_can_be_written_and_printed(run, data):
    names = [row["name"] for row in data("example")["examples"]]
    assert {"bridge", "station", "large-station"} <= set(names)
    assert names.pop(0) == "template"  # it is made on request, and has its own tests
    for name in names:
        assert run(f"example {name} -o copy") == (0, "", "")
        file, (status, out, _) = shipped_models()[name], run(f"example {name}")
        assert Path("copy").read_bytes() == file.read_bytes()
        assert (status, out) == ((2, "") if file.suffix == ".xlsx" else (0, file.read_text("utf-8")))


def test_disconnected_terminals_give_0_and_one_line_of_warning(run):
    status, out, err = run("analyze star.csv --source a --target z --reliability 1 --json")
    assert (status, json.loads(out)["reliability"]) == (0, 0)
    assert err.startswith("warning: no path")
    assert err.count("\n") == 1


def test_names_are_never_taken_as_markup_or_terminal_codes(run):
    netrel.save(bridge(names=["[bold]A", "[/red]", ":smile:", "\x1b[2J", "E"]), "names.toml")
    out = run("paths names.toml")[1]
    assert all(name in out for name in ("[bold]A", "[/red]", ":smile:", r"\x1b[2J"))


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("analyze absent.toml", "absent.toml: cannot read"),
        ("analyze star.csv", "star.csv: the network has no source"),
        ("analyze star.csv --source a --target b", "star.csv: cable 'A', 'B': no failure law"),
        ("analyze star.csv --source [/blue]", "star.csv: unknown source '[/blue]'"),
        ("analyze bridge.toml --reliability nan", "reliability must be between 0 and 1"),
        ("analyze bridge.toml --time -1", "time_years must be"),
        ("analyze bridge.toml --target X --all-targets", "give target or all_targets"),
        ("analyze station.toml --source X", "station.toml: a station runs from X to Y"),
        ("analyze bridge.toml --jsno", "--json"),
        ("analyze bridge.toml --method guess", "'guess'"),
        ("analyze", "netrel analyze --help"),
        ("analyse bridge.toml", "'analyze'"),
        ("sums bridge.toml --check-formula A*Z", "--check-formula"),
        ("sums bridge.toml --check-formula A --no-check", "only one of"),
        ("formula bridge.toml --format excel", "needs a file"),
        ("draw bridge.toml -o absent/out.svg", "error: absent/out.svg: cannot write"),
        ("formula bridge.toml --format text -o ./bridge.toml", "would replace a file"),
        ("example brige", "did you mean 'bridge'?"),
    ],
)
def test_bad_input_is_one_line_and_status_2(line, message, run):
    status, out, err = run(line)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert message in err


@pytest.mark.filterwarnings("ignore::netrel.ModelWarning")
def test_a_job_past_a_limit_is_one_line_and_status_3(run):
    netrel.save(grid(4), "grid.toml")
    status, out, err = run("draw grid.toml --view subgraphs -o out.svg")
    assert (status, out, err.count("\n")) == (3, "", 1)


def test_help_and_version(run):
    assert run("--version") == (0, f"netrel {netrel.__version__}\n", "")
    assert "analyze" in run("")[1]
    assert "--all-targets" in run("draw -h")[1]


def test_ctrl_c_ends_quietly(run, monkeypatch):
    def interrupted(*_, **__):
        raise KeyboardInterrupt

    monkeypatch.setattr("netrel.load", interrupted)
    assert run("analyze bridge.toml") == (130, "", "")

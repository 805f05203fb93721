"""`netrel life fit` and `netrel life thermal`."""

import csv
from pathlib import Path

import pytest

from netrel import life
from tests.cli.test_commands import data, folder, run  # noqa: F401

# ruff: noqa: F811


def test_fit_gives_the_values_of_the_nist_handbook(data):
    result = data("life fit nist-life-test.csv --law weibull --unit hours")
    found = [result[key] for key in ("shape", "scale", "log_likelihood")]
    assert found == pytest.approx([1.7208, 606.528, -75.135], rel=1e-5)
    assert result["law"]["weibull"]["scale_years"] == pytest.approx(result["scale"] / 8760)


def test_the_printed_block_completes_a_model(run, data):
    status, out, _ = run("life fit cable-boxes.csv --law exponential")
    assert status == 0 and "years, assumed" in out
    model = (
        'source = "a"\ntarget = "b"\ncable = [{ name = "A", from = "a", to = "b", type = "cable-boxes" }]\n'
    )
    Path("m.toml").write_text(model + out[out.index("# For") :])
    assert data("analyze m.toml --time 25.8")["reliability"] == pytest.approx(0.36787944)


def test_thermal_gives_the_life_in_service_and_warns_of_extrapolation(run, data):
    assert data("life thermal polyester-synthetic.csv --at 75")["median_life_hours"] == pytest.approx(
        100.9, 1e-3
    )
    status, out, err = run("life thermal motorettes.csv --mle lognormal --at 130")
    assert status == 0 and "47,140 hours" in out and err.startswith("warning: 130 °C is an extrapolation")


@pytest.mark.parametrize(
    ("line", "table"),
    [
        ("fit", "time,failed,entry\n12,1,10\n30,1,3\n35,1,20\n40,0,9"),
        ("fit --law exponential", "time,failed\n1e-9,1"),
        ("fit --law lognormal", "time,failed,count\n1,1,1\n1e4,1,1\n1e5,0,1e4"),
        ("thermal --at 20", "celsius,hours,failed\n70,200,1\n80,50,1\n80,60,1\n60,300,0"),
        ("thermal --curve dakin", "celsius,hours\n70,20\n80,50"),
    ],
)
def test_a_plot_is_saved(run, line, table):
    Path("t.csv").write_text(table)
    assert run(f"life {line} t.csv --plot p.svg")[0] == 0
    assert "<svg" in Path("p.svg").read_text()


@pytest.mark.parametrize(
    ("line", "table", "message"),
    [
        ("fit", "time,failed\n1,1\n\n-2,1", "row 4: column 'time'"),
        ("fit", "time,failed\n1,1\nNaN,1", "row 3"),
        ("fit", "time,broke\n1,1\n2,0", "'failed'"),
        ("fit", "time,failed\n1,0\n2,0", "no failures"),
        ("fit --law weibull", "time,failed\n2,1\n2,1", "one time"),
        ("thermal", "celsius,hours\n70,1\n70,2", "single temperature"),
        ("thermal", "celsius,hours\n70,1\n80,-2", "row 3: column 'hours'"),
    ],
)
def test_bad_input_gets_one_line_and_status_2(run, line, table, message):
    Path("t.csv").write_text(table)
    status, out, err = run(f"life {line} t.csv")
    assert (status, out, err.count("\n")) == (2, "", 1) and "t.csv" in err and message in err


@pytest.mark.parametrize(
    ("command", "table", "flags", "options"),
    [
        ("fit", "time,failed\n2,1\n5,1\n9,1", "", {}),
        ("thermal", "celsius,hours\n70,200\n70,300\n80,50", "--at 75", {"at_celsius": 75}),
        ("indicators", "repair_hours\n3\n5", "--years 2 --network-km 9", {"years": 2, "network_km": 9}),
    ],
)
def test_a_law_is_named_after_its_file_by_the_command_and_the_function(run, command, table, flags, options):
    Path("old-PE.csv").write_text(table)
    function, heading = getattr(life, command), '# For a model file\n[type."{}"]'
    assert heading.format("old-PE") in run(f"life {command} old-PE.csv {flags}")[1]
    assert heading.format("old-PE") in str(function("old-PE.csv", **options))
    assert heading.format("other") in str(function("old-PE.csv", type_name="other", **options))
    assert heading.format("cable") in str(function(csv.DictReader(table.split()), **options))


def test_the_unit_is_called_assumed_only_if_nothing_states_it(run):
    for header, flags, assumed in [("time", "", True), ("time", "--unit days", False), ("days", "", False)]:
        Path("t.csv").write_text(f"{header},failed\n2,1\n5,1\n9,1")
        status, out, _ = run(f"life fit t.csv {flags}")
        assert (status, "assumed" in out) == (0, assumed)

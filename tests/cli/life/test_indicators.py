"""The commands test, indicators and ampacity."""

import json
import shutil
from pathlib import Path

import pytest

from netrel.cli import main
from netrel.files.shipped import shipped_models

CABLE = "--max-celsius 90 --ambient-celsius 20 --rated-amps 400 --derating 0.8 --life-beta 12000"


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("cable-boxes", "duty-cycle-synthetic", "fault-log-synthetic"):
        shutil.copy(shipped_models()[name], tmp_path)
    Path("tied.csv").write_text("time,failed,count\n1,yes,300\n2,yes,200\n3,yes,130\n3,no,270\n")
    Path("hot.csv").write_text("hours,celsius\n8660,70\n100,130\n")
    return lambda line: (main(["life", *line.split()]), *capsys.readouterr())


@pytest.fixture
def data(run):
    def parsed(line):
        status, out, err = run(f"{line} --json")
        assert (status, err) == (0, "")
        return json.loads(out, parse_constant=pytest.fail)

    return parsed


def test_the_cable_boxes_are_exponential_with_a_mean_life_of_25_8_years(run, data):
    result = data("test cable-boxes.csv")
    assert result["exponential"] is True and result["mean_life"] == pytest.approx(25.8)
    assert [item["statistic"] for item in result["tests"]] == pytest.approx(
        [0.031167, 1.640507, 5.714286], abs=1e-6
    )
    assert "15.101 to 53.802" in run("test cable-boxes.csv")[1]
    assert data("test cable-boxes.csv --with-replacement 30")["mean_life"] == 30
    assert not data("test cable-boxes.csv --alpha 0.2")["exponential"]


def test_a_rejection_is_an_answer_and_raw_times_come_with_a_warning(run):
    status, out, err = run("test cable-boxes.csv --raw")
    assert status == 0 and "not exponential" in out and err.startswith("warning:")


def test_indicators_come_from_flags_or_from_a_log(data):
    result = data("indicators --failures-per-100km-year 4.85 --repair-hours 30")
    assert result["mtbf_hours"] == pytest.approx(1776.19, abs=0.005)
    result = data("indicators fault-log-synthetic.csv --years 2 --network-km 100")
    assert [form["mtbf_hours"] for form in result["forms"]] == pytest.approx([1752 - 5, 1752 - 34, 1714.5])
    assert [mode["failures_per_100km_year"] for mode in result["modes"]] == [3, 1.5, 0.5]


def test_ampacity_takes_repeated_factors_and_a_duty_cycle(data):
    assert data(f"ampacity {CABLE} --derating 0.5")["ampacity_amps"] == 160
    duty = data(f"ampacity duty-cycle-synthetic.csv {CABLE}")["duty"]
    assert (duty["cycle_hours"], duty["overload_hours"]) == (24, 2)
    assert duty["rms_amps"] < duty["equivalent_amps"] < 390


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("test cable-boxes.csv", "10 failures"),
        ("test tied.csv", "spread at random"),
        (f"ampacity {CABLE}", "steady current"),
        ("ampacity --max-celsius 90 --life-beta 12000", "life (years)"),
        (f"ampacity duty-cycle-synthetic.csv {CABLE} --time-constant-hours 1", "current (A)"),
        ("ampacity hot.csv --max-celsius 90 --life-beta 12000", "duty cycle"),
    ],
)
def test_a_plot_is_saved(run, line, words):
    assert run(f"{line} --plot plot.svg")[::2] == (0, "")
    assert words in Path("plot.svg").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("line", "text", "message"),
    [
        ("test bad.csv", "time,failed\n1,1\n\n-2,1\n", "bad.csv: row 4: column 'time'"),
        ("test bad.csv", "time,failed\n1,1\nNaN,1\n", "bad.csv: row 3: column 'time'"),
        ("test bad.csv", "time,failed\n1,1\n2,0\n", "at least 2 failures"),
        ("test bad.csv", "failed\n1\n0\n", "no column 'time'"),
        ("indicators", "", "network_km"),
        ("indicators bad.csv", "up_hours\n5\n-1\n", "bad.csv: row 3: column 'up_hours'"),
        ("indicators bad.csv --repair-hours 1", "repair_hours\n5\n", "both a column and an option"),
        (f"ampacity bad.csv {CABLE}", "hours,amps\n1,100\n1,5000\n", "bad.csv: row 3: 5000 A"),
        (f"ampacity bad.csv {CABLE}", "hours\n1\n", "amps or celsius"),
        ("ampacity --max-celsius 90 --rated-amps 5 --plot plot.svg", "", "nothing to plot"),
    ],
)
def test_bad_input_is_one_line_and_status_2(run, line, text, message):
    Path("bad.csv").write_text(text)
    status, out, err = run(line)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert message in err

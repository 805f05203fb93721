import csv
import hashlib
import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

import netrel
from netrel import InputError, ModelWarning
from netrel.arguments import on_command_line
from netrel.cli import main
from netrel.portfolio import jobs
from netrel.runtime import pools
from netrel.tables.table import Hints


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """Model n is one cable that fails with the chance n/100."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    Path("m").mkdir()
    for number in (2, 3, 1):
        write(number)


def write(number, chance=None):
    cable = f'name = "A"\nfrom = "a"\nto = "b"\nunreliability = {chance or number / 100}'
    Path(f"m/{number}.toml").write_text(f'name = "={number}"\nsource = "a"\ntarget = "b"\n[[cable]]\n{cable}')


@pytest.fixture
def run(capsys):
    def ran(line):
        status = main(["batch", *line.split(), "--json"])
        out, err = capsys.readouterr()
        return status, out and json.loads(out), err

    return ran


def chances(result):
    return [row["unreliability"] for row in result["models"]]


@pytest.mark.parametrize("models", ["m", "m/*.toml --jobs 1", "m/1.toml m/2.toml m/3.toml ./m/1.toml"])
def test_models_are_ranked_worst_first(run, models):
    status, result, err = run(f"{models} -o all.csv")
    assert (status, chances(result), err) == (0, [0.03, 0.02, 0.01], "")
    rows = list(csv.DictReader(Path("all.csv").read_text().splitlines()))
    assert [(row["rank"], row["name"]) for row in rows] == [("1", "'=3"), ("2", "'=2"), ("3", "'=1")]
    assert not Path("all.csv.journal").exists()


def test_a_bad_model_costs_no_other_result_and_only_it_is_redone(run):
    write(2, 1.5)
    status, result, err = run("m m/absent.toml")
    assert (status, chances(result), result["errors"]) == (2, [0.03, 0.01, None, None], 2)
    assert "2.toml: cable 'A': unreliability must be" in result["models"][2]["error"] in err
    write(2)
    write(1, 0.5)
    status, result, _ = run("m m/absent.toml")
    assert (chances(result), result["resumed"]) == ([0.5, 0.03, 0.02, None], 1)
    assert run("m m/absent.toml --failed A")[1]["resumed"] == 0


def test_a_model_past_a_limit_gives_status_3(run):
    netrel.save(netrel.load(Path(__file__).parents[2] / "models/bridge.toml"), "m/bridge.toml")
    status, result, _ = run("m --method exact --max-states 1")
    assert (status, chances(result)) == (3, [0.03, 0.02, 0.01, None])


def test_a_change_to_a_named_file_is_seen_and_that_file_is_no_model(run):
    Path("m/cables.csv").write_text("from,to,type\na,b,PE")
    Path("m/4.toml").write_text('source = "a"\ntarget = "b"\ncables = "cables.csv"\ntypes = "types.toml"')
    for chance in (0.4, 0.6):
        Path("m/types.toml").write_text(f"[type.PE]\nunreliability = {chance}")
        assert chances(run("m absent.toml")[1]) == [chance, 0.03, 0.02, 0.01, None]
    assert run("m -o m/cables.csv")[0] == 2
    assert Path("m/cables.csv").read_text().startswith("from")


def test_a_journal_that_was_cut_short_still_serves_and_another_file_is_left_alone(run):
    run("m absent.toml --journal j --jobs 1")
    Path("j").write_bytes(Path("j").read_bytes()[:-20])
    assert [run("m absent.toml --journal j")[1]["resumed"] for _ in "12"] == [2, 3]
    before = Path("m/1.toml").read_text()
    assert (run("m --journal m/1.toml")[0], Path("m/1.toml").read_text()) == (2, before)


def test_warnings_name_their_model_and_unlike_horizons_are_pointed_out():
    Path("m/4.toml").write_text(
        "time_years = 5\n" + Path("m/1.toml").read_text() + '\n[[risk]]\nname = "r"\nreliability = 1'
    )
    with pytest.warns(ModelWarning) as caught:
        netrel.batch("m")
    assert [str(own.message)[:25] for own in caught] == [
        f"{Path('m/4.toml')}: no cable names ",
        "the models have different",
    ]


@pytest.mark.parametrize(
    ("models", "options", "cause"),
    [
        ([], {}, "no models"),
        ("m", {"time_years": -1}, "time_years"),
        ("m", {"reliability": 5}, "reliability"),
        (None, {}, "names of files"),
        ("m", {"jobs": 0}, "jobs"),
        ("m", {"sorce": "a"}, "'source'"),
        ("m", {"seed": -1}, "seed"),
    ],
)
def test_a_bad_call_is_refused_as_a_whole(models, options, cause):
    with pytest.raises(InputError, match=cause):
        netrel.batch(models, **options)


def test_a_folder_of_registers_loses_none_and_may_hold_its_types_and_its_ranking(run):
    Path("r").mkdir()
    Path("r/types.toml").write_text("[type.PE]\nunreliability = 0.25")
    Path("r/a.csv").write_text("from,to,type\na,b,PE")
    line = "r --source a --target b --types r/types.toml -o"
    for name in ("all.csv", "all.xlsx", "all.json", "all.csv"):
        status, result, err = run(f"{line} r/{name}")
        assert (status, chances(result), err) == (0, [0.25], "")
    assert run(f"{line} r/a.csv")[0] == 2 and Path("r/a.csv").read_text().startswith("from")
    status, result, err = run("m r")
    assert (status, len(result["models"])) == (0, 3) and "a.csv" in err and "types.toml" in err


def test_no_bad_model_or_empty_folder_goes_unreported(run):
    for own, other in ("ab", "ba"):
        Path(f"m/{own}.toml").write_text(f'[station]\ncp = 1\nx = "{other}.toml"\ny = "{other}.toml"')
    status, result, _ = run("m none*")
    assert (status, chances(result)) == (2, [0.03, 0.02, 0.01, None, None, None])


def test_a_table_that_cannot_be_saved_costs_no_work(run, monkeypatch):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    with monkeypatch.context() as patch:
        patch.setattr("os.fsync", full_disk)
        assert run("m -o all.csv")[0] == 2
    assert run("m -o all.csv")[1]["resumed"] == 3


def test_a_worker_words_its_messages_for_whoever_made_the_job():
    Path("r.csv").write_bytes("from,to,reliability\na,Žďár nad Sázavou,0.9".encode("cp1250"))
    todo = []
    for command_line in (True, False):
        with on_command_line(command_line):
            todo.append(jobs.Job("r.csv", Hints(), {"source": "a", "all_targets": True}, {}))
    with pools.processes(1) as pool:
        for_command, for_python = (pool.submit(jobs.work, job).result().row.warnings[0] for job in todo)
    assert "--encoding" in for_command
    assert "encoding=" in for_python and "--" not in for_python


def test_a_file_is_hashed_once(monkeypatch):
    content, sha256, hashed = Path("m/1.toml").read_bytes(), hashlib.sha256, []
    monkeypatch.setattr(hashlib, "sha256", lambda data: hashed.append(data) or sha256(data))
    outcome = jobs.work(jobs.Job("m/1.toml", Hints(), {}, {}))
    assert hashed == [content]
    assert list(outcome.files.values()) == [sha256(content).hexdigest()]


class Fatal:
    """Ends the process that unpickles it."""

    def __reduce__(self):
        return os._exit, (1,)


def test_a_model_that_kills_its_process_takes_no_other_with_it():
    todo = [jobs.Job(f"m/{n}.toml", Hints(), {"failed": Fatal()} if n == 2 else {}, {}) for n in (1, 2, 3)]
    with pools.processes(2) as pool:
        rows = {own.row.model: own.row for own in jobs.outcomes(todo, pool)}
    assert "worker died" in rows["m/2.toml"].error
    assert [rows[f"m/{n}.toml"].unreliability for n in (1, 3)] == [0.01, 0.03]


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs a named pipe to hold the run up")
@pytest.mark.parametrize(("sign", "status"), [("SIGINT", 130), ("SIGKILL", -9)])
def test_an_interrupted_run_resumes(run, sign, status):
    os.mkfifo("last.toml")
    line = "m last.toml --jobs 1 -o all.csv"
    with subprocess.Popen(
        [sys.executable, "-m", "netrel", "batch", *line.split()], stderr=subprocess.PIPE, text=True
    ) as process:
        journal, deadline = Path("all.csv.journal"), time.monotonic() + 120
        while not (journal.exists() and journal.read_text().count("\n") == 4) and time.monotonic() < deadline:
            time.sleep(0.05)
        process.send_signal(getattr(signal, sign))
        assert "Traceback" not in process.communicate(timeout=60)[1]  # which ends only when no worker is left
    assert process.returncode == status
    Path("last.toml").unlink()
    Path("last.toml").write_text(Path("m/1.toml").read_text())
    status, result, _ = run(line)
    assert (status, result["resumed"], chances(result)) == (0, 3, [0.03, 0.02, 0.01, 0.01])

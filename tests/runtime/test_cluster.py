"""A real scheduler and workers on loopback, each a process in a folder that has none of the models."""

import json
import re
import shutil
import socket
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import netrel
from netrel import InputError
from netrel.cli import main
from netrel.runtime import cluster
from tests.portfolio.stations import write_station

distributed = pytest.importorskip("distributed")


def until(condition):
    deadline = time.monotonic() + 120
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return found


class Cluster:
    def __init__(self, folder):
        self.folder, self.processes = folder, []
        self.start("scheduler", "--port", "0", "--scheduler-file", "address.json")
        file = folder / "address.json"
        self.address = json.loads(
            until(lambda: file.exists() and file.read_text().rstrip().endswith("}") and file.read_text())
        )["address"]
        self.client = distributed.Client(self.address, set_as_default=False)

    def start(self, *arguments):
        local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        command = [sys.executable, "-m", "dask", *arguments, *local]
        self.processes.append(subprocess.Popen(command, cwd=self.folder, stderr=subprocess.DEVNULL))
        return self.processes[-1]

    def add_worker(self):
        count = len(self.client.nthreads())
        worker = self.start("worker", self.address, "--nthreads", "1", "--no-nanny")
        self.client.wait_for_workers(count + 1, timeout=120)
        return worker


@pytest.fixture
def dask(tmp_path, monkeypatch):
    (tmp_path / "elsewhere").mkdir()
    monkeypatch.chdir(tmp_path)
    running = Cluster(tmp_path / "elsewhere")
    yield running
    running.client.close()
    for process in running.processes:
        process.kill()
        process.wait()


def test_workers_are_sent_the_files_and_one_may_die_midway(dask):
    for seed in range(150):
        write_station(f"m/{seed}.toml", seed)
    Path("m/cables.csv").write_text("from;to;reliability\na;b;0,25")
    for name in ("cables", "absent"):
        Path(f"m/{name}.toml").write_text(f'source = "a"\ntarget = "b"\ncables = "{name}.csv"')
    expected = netrel.batch("m")
    assert (expected.models[0].reliability, expected.errors) == (0.25, 1)
    victim, _ = dask.add_worker(), dask.add_worker()
    with ThreadPoolExecutor() as threads:
        run = threads.submit(netrel.batch, "m", scheduler=dask.address, journal="j")
        until(lambda: Path("j").exists() and Path("j").read_text().count("\n") > 10)
        victim.kill()
        assert not run.done()
        assert run.result() == expected
    assert len(dask.client.nthreads()) == 1

    root = Path(__file__).parents[2]
    shutil.copytree(root / "models", "models")
    lines = re.findall(
        r"^netrel (.*--scheduler) ", (root / "docs/guides/batch.md").read_text("utf-8"), re.MULTILINE
    )
    assert [main([*line.split(), dask.address, "-o", "out.csv"]) for line in lines] == [0, 0]


def test_a_workers_messages_name_flags_or_keywords(dask, capsys):
    Path("r.csv").write_bytes("from,to,reliability\na,Žďár nad Sázavou,0.9".encode("cp1250"))
    dask.add_worker()
    line = f"batch r.csv --source a --all-targets --journal j --scheduler {dask.address}"
    assert main(line.split()) == 0
    assert "--encoding" in capsys.readouterr().err
    with pytest.warns(netrel.ModelWarning, match="encoding="):
        netrel.batch("r.csv", source="a", all_targets=True, scheduler=dask.address)


def test_one_seed_gives_one_answer_on_any_number_of_workers(dask):
    net = netrel.load(file := write_station("m/s.toml", 1))
    options = {"method": "sample", "seed": 7, "precision": 0.004}
    expected = netrel.analyze(net, **options)
    assert expected.unreliability == pytest.approx(netrel.analyze(net).unreliability, rel=0.02)
    for workers in (1, 2):
        dask.add_worker()
        assert netrel.analyze(net, **options, scheduler=dask.address) == expected
        with distributed.get_task_stream(dask.client) as stream:
            (row,) = netrel.batch(file, **options, scheduler=dask.address).models
        assert (row.unreliability, row.interval) == (expected.unreliability, expected.interval)
        assert len({task["worker"] for task in stream.data if "batches" in task["key"]}) == workers


def test_a_cluster_that_is_absent_or_empty_or_lost_is_an_error(dask, monkeypatch, capsys):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 1)
    monkeypatch.setattr(cluster, "PATIENCE_SECONDS", 1)
    file = write_station("m/s.toml", 1)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        assert (
            main(["batch", file, "--journal", "j", "--scheduler", f"127.0.0.1:{closed.getsockname()[1]}"])
            == 2
        )
    assert "no Dask scheduler answers" in capsys.readouterr().err
    with pytest.raises(InputError, match="has no worker"):
        netrel.batch(file, scheduler=dask.address)
    for victim, cause in ((-1, "has had no worker"), (0, "connection to the scheduler is lost")):
        dask.add_worker()
        with pytest.raises(InputError, match=cause), cluster.connected(dask.address) as pool:
            task = pool.submit(time.sleep, 100)
            dask.processes[victim].kill()
            pool.result(task)

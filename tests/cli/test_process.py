"""What only a real process shows: imports, pipes and encodings."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from netrel import save
from tests.oracle import bridge

ROOT = Path(__file__).parents[2]


def netrel(*arguments, stdout=subprocess.PIPE, **environment):
    command = [sys.executable, "-m", "netrel", *map(str, arguments)]
    return subprocess.run(
        command, cwd=ROOT, env=os.environ | environment, stdout=stdout, stderr=subprocess.PIPE
    )


def test_a_small_analysis_imports_nothing_heavy():
    done = netrel("analyze", "models/bridge.toml", PYTHONPROFILEIMPORTTIME="1")
    imported = {
        line.rpartition("|")[2].strip().partition(".")[0] for line in done.stderr.decode().splitlines()
    }
    assert b"0.966435" in done.stdout
    assert "typer" in imported
    assert imported.isdisjoint({"networkx", "numba", "sympy", "matplotlib", "scipy", "pygraphviz"})


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX pipes")
def test_a_closed_pipe_ends_quietly():
    reader, writer = os.pipe()
    os.close(reader)
    done = netrel("paths", "models/bridge.toml", stdout=writer)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, b"")


def test_a_terminal_without_unicode_gets_escapes_and_a_redirected_export_stays_utf_8(tmp_path):
    save(bridge(names="ÄBCDE"), tmp_path / "model.toml")
    assert rb"\xc4" in netrel("paths", tmp_path / "model.toml", PYTHONIOENCODING="ascii").stdout
    assert "Ä" in netrel("formula", tmp_path / "model.toml", PYTHONIOENCODING="ascii").stdout.decode()

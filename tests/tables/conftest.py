import json

import pytest

from netrel.cli import main


@pytest.fixture
def write(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def written(content, name="t.csv"):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return name

    return written


@pytest.fixture
def run(write, capsys):
    """The exit status, the JSON if there is any, and standard error."""

    def ran(line, *more):
        status = main([*line.split(), *more, "--json"])
        out, err = capsys.readouterr()
        return status, out and json.loads(out), err

    return ran

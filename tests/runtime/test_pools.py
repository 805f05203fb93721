from concurrent import futures
from types import SimpleNamespace

import pytest

from netrel.runtime import pools


@pytest.mark.parametrize(("platform", "started"), [("win32", 61), ("darwin", 128)])
def test_windows_gets_no_more_workers_than_it_allows(monkeypatch, platform, started):
    counts = []
    monkeypatch.setattr(pools, "sys", SimpleNamespace(platform=platform))
    monkeypatch.setattr(futures, "ProcessPoolExecutor", lambda count, *_: counts.append(count))
    pools.Processes(128)
    assert counts == [started]

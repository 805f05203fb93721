import pytest

from netrel.engine import kernels
from netrel.engine.ordering import order, without_kernels


@pytest.fixture
def no_kernels(monkeypatch):
    """Make the kernels too dear for any core, and prefer NumPy wherever it serves."""
    monkeypatch.setattr(order, "PLAIN_WORK", -1)
    monkeypatch.setattr(kernels, "price", lambda *needed: 1e9)
    monkeypatch.setattr(without_kernels, "_ARRAY_STEP", 0.0)


@pytest.fixture(params=["plain", "arrays", "compiled"])
def path(request, monkeypatch):
    """Send every core down one of the paths, whatever its size."""
    monkeypatch.setattr(order, "PLAIN_WORK", float("inf") if request.param == "plain" else -1)
    if request.param == "arrays":
        request.getfixturevalue("no_kernels")
    return request.param

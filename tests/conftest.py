import pytest

from netrel.engine import kernels


@pytest.fixture(autouse=True)
def free_kernels(monkeypatch):
    """Which code runs must not depend on the tests before. The engine's `path` fixture tries each way."""
    monkeypatch.setattr(kernels, "price", lambda *needed: 0.0)

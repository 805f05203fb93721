import pytest

from netrel.engine.ordering import order


@pytest.fixture(params=["plain", "compiled"])
def path(request, monkeypatch):
    """Send every core down one of the two paths, whatever its size."""
    monkeypatch.setattr(order, "PLAIN_WORK", float("inf") if request.param == "plain" else -1)
    return request.param

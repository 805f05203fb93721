import pytest

from netrel.engine.ordering import without_kernels


@pytest.fixture(autouse=True)
def settled_choice_of_kernels(monkeypatch):
    """Which search runs must not depend on the tests before. The engine's `path` fixture tries each."""
    monkeypatch.setattr(without_kernels, "SEARCH_KERNELS", ())

"""Failure laws. This package knows nothing of graphs."""

__all__: list[str] = []

"""The model: networks of cables, nodes and shared risks; chains of them; stations."""

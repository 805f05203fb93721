"""Helpers for plots of many points on logarithmic axes."""

from typing import Any

import numpy as np
from matplotlib import ticker


def thinned(x: Any, y: Any, cells: int = 250) -> Any:
    """The places of the points worth drawing: one in each cell of a fine grid."""
    column, row = (((v - v.min()) / (np.ptp(v) or 1) * (cells - 1)).astype(int) for v in (x, y))
    return np.unique(column * cells + row, return_index=True)[1]


def plain_ticks(axis: Any, ratio: float) -> None:
    """Ordinary numbers on a logarithmic axis whose ends differ by `ratio`."""
    steps = (1, 2, 5) if ratio < 2000 else (1,)
    axis.set_major_locator(ticker.MaxNLocator(6) if ratio < 6 else ticker.LogLocator(subs=steps))
    axis.set_major_formatter(lambda value, _: f"{value:,.9g}")
    axis.set_minor_formatter(ticker.NullFormatter())

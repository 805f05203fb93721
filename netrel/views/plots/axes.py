"""Helpers for plots of many points on logarithmic axes."""

import numpy as np
from matplotlib import ticker
from matplotlib.axis import Axis
from numpy.typing import NDArray


def thinned(x: NDArray[np.float64], y: NDArray[np.float64], cells: int = 250) -> NDArray[np.intp]:
    """The places of the points worth drawing: one in each cell of a fine grid."""

    def cell_of(values: NDArray[np.float64]) -> NDArray[np.intp]:
        share: NDArray[np.float64] = (values - values.min()) / (np.ptp(values) or 1)
        return (share * (cells - 1)).astype(np.intp)

    _, first_in_cell = np.unique(cell_of(x) * cells + cell_of(y), return_index=True)
    return first_in_cell


def plain_ticks(axis: Axis, ratio: float) -> None:
    """Ordinary numbers on a logarithmic axis whose ends differ by `ratio`."""
    steps = (1, 2, 5) if ratio < 2000 else (1,)
    axis.set_major_locator(ticker.MaxNLocator(6) if ratio < 6 else ticker.LogLocator(subs=steps))
    axis.set_major_formatter(lambda value, _: f"{value:,.9g}")
    axis.set_minor_formatter(ticker.NullFormatter())

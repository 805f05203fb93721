"""The nines of every pair of sites, as a heat map. Darker is worse, so it reads in grey too."""

import math

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import BoundaryNorm
from matplotlib.figure import Figure
from matplotlib.image import AxesImage
from scipy.cluster import hierarchy
from scipy.spatial.distance import squareform

from netrel.analysis.pairs import Pairs
from netrel.engine.arrays import Floats
from netrel.laws.scalar import HOURS_PER_YEAR
from netrel.views.plots.plotting import literal
from netrel.wording import figure as rounded

_MOST_NAMES, _MOST_LETTERS = 200, 24
_MOST_WRITTEN = 16
"""With no more sites than this, each cell also holds its figure."""
_MOST_BANDS = 9
_BEST_NINES = 12.0
"""The scale ends here at the latest, at 30 microseconds a year."""


def paint(result: Pairs, figure: Figure) -> None:
    with np.errstate(divide="ignore"):
        nines = np.abs(np.log10(result._matrix))
    order = _clustered(np.minimum(nines, _BEST_NINES))
    cells = nines[np.ix_(order, order)]
    np.fill_diagonal(cells, np.nan)
    side = float(np.clip(2.5 + 0.085 * len(order), 5.5, 18))
    figure.set_size_inches(side + 1.8, side)
    axes, edges = figure.subplots(), _bands(cells)
    colours = colormaps["viridis"].resampled(len(edges) - 1).with_extremes(bad="white")
    image = axes.imshow(
        np.minimum(cells, edges[-1]), cmap=colours, norm=BoundaryNorm(edges, colours.N), interpolation="none"
    )
    axes.grid(False)
    axes.set_title("The nines of each pair of sites; darker is worse")
    if result.both_ways:
        axes.set(xlabel="to", ylabel="from")
    _name_sites(axes, [result.sites[place]["name"] for place in order], side)
    _add_scale(figure, image, edges, is_open=bool(np.nanmax(cells) > edges[-1]))
    if len(order) <= _MOST_WRITTEN:
        _write_figures(axes, cells, dark_below=edges[len(edges) // 2])


def _clustered(nines: Floats) -> list[int]:
    """The worst sites first, but with those that seldom lose each other together, as light squares."""
    distances = squareform(_BEST_NINES - np.minimum(nines, nines.T), checks=False)
    groups = [[site] for site in range(len(nines))]  # the sites are numbered worst first
    for joined in hierarchy.linkage(distances, "average")[:, :2].astype(int):
        worse, better = sorted((groups[place] for place in joined), key=lambda group: sum(group) / len(group))
        groups.append(worse + better)
    return groups[-1]


def _bands(cells: Floats) -> Floats:
    """Round numbers of nines, few enough for their shades to be told apart."""
    finite = np.minimum(cells[np.isfinite(cells)], _BEST_NINES)
    low, high = (finite.min(), np.quantile(finite, 0.99)) if len(finite) else (_BEST_NINES, _BEST_NINES)
    for step in (0.1, 0.25, 0.5, 1.0, 2.0):
        first = math.floor(low / step)
        last = max(math.ceil(high / step), first + 2)
        if last - first <= _MOST_BANDS:
            break
    return step * np.arange(first, last + 1, dtype=float)


def _name_sites(axes: Axes, names: list[str], inches: float) -> None:
    places = range(0, len(names), math.ceil(len(names) / _MOST_NAMES))
    short = [name if len(name) <= _MOST_LETTERS else f"{name[: _MOST_LETTERS - 1]}…" for name in names]
    labels = [literal(short[place]) for place in places]
    size = min(9.0, 0.92 * 72 * (inches - 1.5) / len(places))
    axes.set_xticks(places, labels, rotation=90, fontsize=size)
    axes.set_yticks(places, labels, fontsize=size)
    axes.tick_params(length=1.5, width=0.4, pad=1.5)


def _add_scale(figure: Figure, image: AxesImage, edges: Floats, *, is_open: bool) -> None:
    bar = figure.colorbar(image, shrink=0.6, pad=0.02, extend="max" if is_open else "neither")
    labels = [f"{edge:g}  ({_time_down(edge)})" for edge in edges]
    bar.set_ticks(edges.tolist(), labels=labels)
    bar.set_label("nines (time down a year)")


def _time_down(nines: float) -> str:
    hours = HOURS_PER_YEAR * 10**-nines
    if hours >= 1:
        return f"{rounded(hours, 2)} h"
    if 60 * hours >= 1:
        return f"{rounded(60 * hours, 2)} min"
    return f"{rounded(3600 * hours, 2)} s"


def _write_figures(axes: Axes, cells: Floats, dark_below: float) -> None:
    for (row, column), nines in np.ndenumerate(cells):
        if row != column:
            shown = "∞" if math.isinf(nines) else f"{math.floor(10 * nines) / 10:.1f}"
            colour = "white" if nines < dark_below else "black"
            axes.text(column, row, shown, color=colour, ha="center", va="center", fontsize=7)

"""The Arrhenius plot: life against temperature, on axes that make the fitted curve straight."""

import numpy as np
from matplotlib import ticker
from matplotlib.figure import Figure
from numpy.typing import NDArray

from netrel.life.arrhenius.curves import coldest, stress
from netrel.life.arrhenius.thermal import Thermal
from netrel.views.plots.axes import plain_ticks, thinned
from netrel.views.plots.plotting import BLUE, GREEN, GREY, ORANGE
from netrel.wording import about


def paint(result: Thermal, figure: Figure) -> None:
    curve, specimens, axes = result._line, result._specimens, figure.subplots()

    def place(celsius: float | NDArray[np.float64]) -> NDArray[np.float64]:
        return np.asarray(-stress(result.curve, np.asarray(celsius, float)))

    low, high = specimens.celsius.min(), specimens.celsius.max()
    index, reach = result.index_celsius, max(5 * (high - low), 50)
    if index is not None and not low - reach < index < high + reach:
        index = None  # it would squeeze the data into a corner
    marked = [low, high, *(celsius for celsius in (result.at_celsius, index) if celsius is not None)]
    low, high = min(marked), max(marked)
    margin = 0.05 * (high - low)
    grid = np.linspace(max(low - margin, (low + coldest(result.curve)) / 2), high + margin, 300)
    line, error = curve.log_median(grid), curve.half_width(grid, result.confidence)

    for rows, marker, face, label in (
        (specimens.failed, "o", "black", "failed"),
        (~specimens.failed, "^", "none", "still working"),
    ):
        if rows.any():
            x, hours = place(specimens.celsius[rows]), specimens.hours[rows]
            shown = thinned(x, np.log(hours), 100)
            axes.plot(
                x[shown], hours[shown], marker, color="black", mfc=face, markersize=5, zorder=3, label=label
            )
    seen = specimens.celsius[specimens.failed]
    ends = np.array([seen.min(), seen.max()])
    axes.plot(place(ends), _hours(curve.log_median(ends)), color=BLUE, linewidth=2, label="median life")
    axes.plot(place(grid), _hours(line), "--", color=BLUE, linewidth=1, label="extrapolated")
    if result.shape is not None:
        band = f"{100 * result.confidence:g} % interval of the median"
        axes.fill_between(
            place(grid),
            _hours(line - error),
            _hours(line + error),
            color=BLUE,
            alpha=0.13,
            linewidth=0,
            label=band,
        )
    if index is not None:
        axes.axhline(result.index_hours, color=GREY, linewidth=0.8)
        label = f"{result.index_hours:,.12g} hours at {about(index, '°C')}"
        axes.plot(place(index), result.index_hours, "s", color=GREEN, label=label)
    if result.median_life_hours is not None and result.at_celsius is not None:
        label = f"{about(result.median_life_hours, 'hours')} at {result.at_celsius:g} °C"
        axes.plot(
            place(result.at_celsius), result.median_life_hours, "D", color=ORANGE, zorder=4, label=label
        )

    ticks = ticker.MaxNLocator(8, steps=[1, 2, 5, 10]).tick_values(grid[0], grid[-1])
    ticks = [tick for tick in ticks if grid[0] <= tick <= grid[-1]]
    axes.set_xticks([place(tick) for tick in ticks], [f"{tick:g}" for tick in ticks])
    scale = ", on a reciprocal scale" if result.curve.startswith("arrhenius") else ""
    axes.set(
        xlim=place(grid[[0, -1]]), yscale="log", xlabel=f"temperature (°C){scale}", ylabel="life (hours)"
    )
    bottom, top = axes.get_ylim()
    plain_ticks(axes.yaxis, top / bottom)
    axes.set_title(result._method())
    axes.legend(loc="upper right" if curve.slope > 0 else "upper left", fontsize="small")


def _hours(logarithm: NDArray[np.float64]) -> NDArray[np.float64]:
    return np.exp(np.clip(logarithm, -200, 200))

"""The failure rate by age over the histogram of ages, with a panel for each type of cable."""

import math

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from netrel.life.fleet_rates.results import FITS, Fleet, FleetType
from netrel.views.plots.plotting import BLUE, GREEN, GREY, ORANGE, literal
from netrel.wording import counted

MOST_PANELS = 12

_COLOURS = {"poisson": BLUE, "power": ORANGE, "linear": GREEN, "constant": GREY}


def paint(result: Fleet, figure: Figure) -> None:
    aged = [name for name, found in result.types.items() if found.bins]
    shown = sorted(aged, key=lambda name: -result.types[name].failures)[:MOST_PANELS]
    title = f"Failure rate by age, from the records of {result._period()}"
    if len(shown) < len(result.types):
        title += f" ({len(shown)} of {len(result.types)} types)"
    figure.suptitle(title, x=0.01, ha="left")
    if not shown:
        figure.text(0.5, 0.5, "No failure has a year laid, so there is no rate by age.", ha="center")
        return
    columns = 1 if len(shown) < 3 else 2
    rows = math.ceil(len(shown) / columns)
    figure.set_size_inches(7.5 if columns == 1 else 12, 1.6 + 3.2 * rows)
    entries: dict[str, Artist] = {}
    for index, name in enumerate(shown, 1):
        bars = figure.add_subplot(rows, columns, index)
        for axes in (_panel(bars, name, result.types[name], result.confidence), bars):
            handles, labels = axes.get_legend_handles_labels()
            entries = dict(zip(labels, handles, strict=True)) | entries
    figure.legend(entries.values(), entries, loc="outside lower center", ncols=3, frameon=False)


def _panel(bars: Axes, name: str, found: FleetType, confidence: float) -> Axes:
    """Draw the histogram on `bars`, and the rates on axes over it, which are returned."""
    first, last = np.array([part.ages_years for part in found.bins]).T
    left, right = np.maximum(first - 0.5, 0), last + 0.5
    heights = np.array([part.exposure_km_years for part in found.bins]) / (right - left)
    bars.bar(left, heights, right - left, align="edge", color="#dde2e8", edgecolor="white", label="exposure")
    axes = bars.twinx()
    bars.yaxis.tick_right()
    bars.yaxis.set_label_position("right")
    bars.set(xlabel="age (years)", ylabel="km-years per year of age", xlim=(0, right[-1] + 0.5))
    bars.grid(False)
    axes.yaxis.tick_left()
    axes.yaxis.set_label_position("left")
    axes.spines["right"].set_visible(True)

    rates = np.array([part.failures_per_100km_year for part in found.bins])
    low, high = np.array([part.interval for part in found.bins]).T
    ages = np.linspace(max(left[0], right[-1] / 200), right[-1], 200)
    for key, curve in found.fits.items():
        style = {"linewidth": 2.2} if key == found.fit else {"linewidth": 1.1, "linestyle": "--"}
        axes.plot(ages, curve._rate(ages), color=_COLOURS[key], label=FITS[key], **style)
    axes.errorbar(
        [part.mean_age_years for part in found.bins],
        rates,
        np.abs([rates - low, high - rates]),
        fmt="o",
        color="#222222",
        markersize=4,
        elinewidth=0.8,
        label=f"recorded, {100 * confidence:g} % interval",
    )
    top = max(1.25 * rates.max(), 1.1 * float(np.median(high)))  # a bin with little cable has a huge interval
    heading = literal(name if len(name) <= 40 else name[:39] + "…")
    axes.set(ylabel="failures per 100 km and year", ylim=(-0.02 * top, top))
    axes.set_title(f"{heading} ({counted(round(found.failures), 'failure')})")
    tallest = 1.1 * heights.max()
    bars.set_ylim(-0.02 * tallest, tallest)
    return axes

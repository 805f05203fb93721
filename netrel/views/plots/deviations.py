"""The chance of a mean's deviation, and the critical deviation against the size of the sample."""

from matplotlib.figure import Figure

from netrel.life.subgroups.chance_deviations import Deviations
from netrel.views.plots.plotting import BLUE, GREY, ORANGE

_SIZES = (4, 22, 150)
_ALPHAS = (0.05, 0.25, 0.95)
_COLOURS = (BLUE, ORANGE, GREY)


def paint(result: Deviations, figure: Figure) -> None:
    chances, critical = figure.subplots(1, 2)
    table = result._by_size()
    sizes = list(table)
    shown = _SIZES if set(_SIZES) <= set(sizes) else sorted({sizes[0], sizes[len(sizes) // 2], sizes[-1]})
    for size, colour in zip(shown, _COLOURS, strict=False):
        chances.plot(
            list(table[size].values()), [1 - p for p in table[size]], color=colour, label=f"n = {size}"
        )
    chances.set(xlabel="relative deviation δ", ylabel="chance of a larger one", xlim=(0, 1), ylim=(0, 1))
    for alpha, colour in zip(_ALPHAS, _COLOURS, strict=True):
        deviations = [column[round(1 - alpha, 2)] for column in table.values()]
        critical.plot(sizes, deviations, "o-", color=colour, markersize=3, label=f"α = {alpha:g}")
    critical.set(xlabel="number of values n", ylabel="critical deviation", ylim=(0, None))
    for axes in (chances, critical):
        axes.legend(frameon=False)
    figure.suptitle("How far the mean of n uniform values strays by chance", x=0.02, ha="left")

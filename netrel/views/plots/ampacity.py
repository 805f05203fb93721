"""A duty cycle's load, temperature and ageing; or without one, what a steady load does."""

import numpy as np
from matplotlib.figure import Figure

from netrel.arguments import argument
from netrel.errors import InputError
from netrel.laws.scalar import HOURS_PER_YEAR
from netrel.life.current_rating.ampacity import Ampacity
from netrel.life.current_rating.duty import Duty
from netrel.views.plots.plotting import BLUE, GREEN, GREY, ORANGE

_POINTS = 4000


def paint(result: Ampacity, figure: Figure) -> None:
    if result.duty:
        _cycle(result, result.duty, figure)
    else:
        _steady(result, figure)


def _cycle(result: Ampacity, duty: Duty, figure: Figure) -> None:
    figure.set_size_inches(8, 6.5)
    *load, heat, wear = figure.subplots(2 if duty._amps is None else 3, sharex=True)
    edges = np.r_[0, np.cumsum(duty._hours)]
    within = duty._hours[:, None] * np.linspace(0, 1, max(2, _POINTS // len(duty._hours)))
    time, celsius = (edges[:-1, None] + within).ravel(), duty._start_celsius[:, None] + 0 * within
    if load and result._heating:
        celsius = result._heating.after(celsius, duty._amps[:, None], within)
        load[0].plot(np.repeat(edges, 2)[1:-1], np.repeat(duty._amps, 2), color=BLUE)
        load[0].axhline(result.ampacity_amps, color=ORANGE, linestyle="--")
        load[0].axhline(duty.equivalent_amps, color=GREEN, linestyle=":")
        load[0].set(ylabel="current (A)", ylim=(0, None))
    heat.plot(time, celsius.ravel(), color=BLUE)
    heat.axhline(result.max_celsius, color=ORANGE, linestyle="--", label="rating")
    heat.axhline(duty.equivalent_celsius, color=GREEN, linestyle=":", label="equivalent steady load")
    heat.set(ylabel="conductor (°C)")

    assert result._ageing  # no duty cycle is worked out without it
    rates = result._ageing.rate(celsius)
    shares = np.cumsum(rates[:, 1:] + rates[:, :-1], axis=1)
    shares = np.insert(shares / np.maximum(shares[:, -1:], 1e-300), 0, 0, axis=1)
    used = np.cumsum(duty._life_used)[:, None] - (1 - shares) * duty._life_used[:, None]
    wear.plot(time, 100 * used.ravel() / duty.life_used_per_cycle, color=BLUE)
    wear.set(xlabel="hours", ylabel="the cycle's ageing (%)", xlim=(0, edges[-1]))
    figure.suptitle(f"Life under this duty cycle: {duty.life_years:.3g} years", x=0.01, ha="left")
    figure.legend(loc="outside lower center", ncols=2, frameon=False)


def _steady(result: Ampacity, figure: Figure) -> None:
    if not (result._heating or result._ageing):
        needed = f"{argument('ambient_celsius')} or {argument('life_beta')}"
        raise InputError(f"there is nothing to plot without {needed}")
    if result._heating:
        top = result._heating.steady_amps(result.max_celsius + 40) or 0
        x = np.linspace(top / 2, top, 200)
        celsius, rated, label = result._heating.steady_celsius(x), result._heating.amps, "steady current (A)"
    else:
        x = celsius = result.max_celsius + np.linspace(-30, 40, 200)
        rated, label = result.max_celsius, "conductor (°C)"
    curves = {"conductor (°C)": celsius} if result._heating else {}
    if result._ageing:
        curves["life (years)"] = 1 / (HOURS_PER_YEAR * result._ageing.rate(celsius))
    panels = figure.subplots(len(curves), sharex=True, squeeze=False)[:, 0]
    for axes, (name, y) in zip(panels, curves.items(), strict=True):
        axes.plot(x, y, color=BLUE)
        axes.axvline(rated, color=GREY, linestyle="--", label=f"rating: {rated:.4g}")
        axes.set(ylabel=name, yscale="log" if name.startswith("life") else "linear")
    panels[0].set(title="At a steady load")
    panels[0].legend()
    panels[-1].set(xlabel=label)

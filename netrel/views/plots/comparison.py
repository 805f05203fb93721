"""A subgroup against the simulated means, or the classes of a split."""

import textwrap

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from netrel.life.subgroups.results import Class, Comparison, name_of
from netrel.views.plots.plotting import BLUE, GREY, ORANGE, literal

_MOST_CLASSES = 25


def paint(result: Comparison, figure: Figure) -> None:
    axes = figure.subplots()
    if result.classes:
        _classes(result, axes)
    else:
        _simulation(result, axes)
    figure.suptitle(textwrap.fill(_short(result._headline(), 160), 75), x=0.02, ha="left")
    figure.legend(loc="outside lower center", ncols=2, frameon=False)


def _short(text: str, width: int) -> str:
    return literal(text if len(text) <= width else f"{text[: width // 2]}…{text[-width // 2 :]}")


def _simulation(result: Comparison, axes: Axes) -> None:
    (group,) = result.subgroups
    run = group.simulation
    laws = (
        ("population", BLUE, group.population_mean, run.alpha_critical_mean, f"α = {result.alpha:g}"),
        ("subgroup", ORANGE, group.mean, run.beta_critical_mean, f"β = {result.beta:g}"),
    )
    for means, (name, colour, mean, critical, level) in zip(run._means, laws, strict=True):
        low, high = np.quantile(means, [0.0005, 0.9995])
        edges = np.unique(np.linspace(low, high, 50))
        if len(edges) > 1:
            heights = np.histogram(means, edges)[0] / len(means) / np.diff(edges)
            axes.stairs(heights, edges, fill=True, color=colour, alpha=0.3, label=f"drawn from the {name}")
        axes.axvline(mean, color=colour, label=f"mean of the {name}")
        if np.isfinite(critical):
            axes.axvline(critical, color=colour, linestyle="--", label=f"critical mean, {level}")
    axes.set(xlabel=f"mean of {group.rows:,} values", ylabel="density")
    if result.rule == "simulation":
        basis = f"by the simulation's steps, with risks of {run.alpha_risk:.2g} and {run.beta_risk:.2g}"
    else:
        basis = f"two-sided p = {group.p_value:.3g} ({group.method}), against α = {result.alpha:g}"
    axes.set_title(basis, size="medium")


def _classes(result: Comparison, axes: Axes) -> None:
    largest = sorted(result.classes, key=lambda part: -part.rows)[:_MOST_CLASSES]
    shown = sorted(largest, key=lambda part: part.mean)
    places = np.arange(len(shown))
    low, median, high = np.transpose([part._quartiles for part in shown])
    total = sum(part.rows for part in result.classes)
    axes.hlines(places, low, high, color=BLUE, alpha=0.35, linewidth=7, label="middle half of the values")
    axes.plot(median, places, "|", color=BLUE, markersize=9, label="median")
    axes.plot([part.mean for part in shown], places, "o", color=ORANGE, label="mean")
    overall = sum(part.rows / total * part.mean for part in result.classes)
    axes.axvline(overall, color=GREY, linestyle="--", label="mean of all rows")

    def label(part: Class) -> str:
        text = name_of(part.where)
        return textwrap.fill(_short(text, 100), 36) if len(shown) <= 7 else _short(text, 50)

    axes.set_yticks(places, [f"{label(part)} ({part.rows:,})" for part in shown], size="small")
    axes.set(xlabel="value", ylabel="class (rows)", ylim=(-0.7, len(shown) - 0.3))
    if len(shown) < len(result.classes):
        axes.set_title(f"the {len(shown)} largest", size="medium")

"""Reliability and hazard over time, and the failure modes' shares."""

import numpy as np
from matplotlib.figure import Figure

from netrel.analysis.curve.results import WITHOUT_MODES, Curve
from netrel.errors import listing
from netrel.views.plots.plotting import BLUE, GREEN, GREY, ORANGE, literal
from netrel.wording import years

_BARS = 6


def paint(result: Curve, figure: Figure) -> None:
    modes = result.modes if any(mode.name != WITHOUT_MODES for mode in result.modes) else []
    bars = [(literal(mode.name[:30]), 100 * mode.share) for mode in modes]
    if len(bars) > _BARS:
        named, others = bars[: _BARS - 1], bars[_BARS - 1 :]
        bars = [*named, (f"{len(others)} others", sum(share for _, share in others))]
    heights = [3, 1.8, *([0.25 + 0.22 * len(bars)] if bars else [])]
    figure.set_size_inches(7.5, sum(heights) + 0.55 * len(heights))
    top, middle, *bottom = figure.subplots(len(heights), height_ratios=heights)

    times, wait = result.times_years, result.time_to_required_years
    top.plot(times, result.reliability, color=BLUE)
    falls = "no higher today" if wait == 0 else result._wait_in_words(3)
    required = f"falls to {result.required_reliability!r}: {falls}"
    top.axhline(result.required_reliability, color=ORANGE, linestyle="--", linewidth=1, label=required)
    if 0 < wait <= times[-1]:
        top.plot(wait, result.required_reliability, "o", color=ORANGE)
    mean = result.mttf_years
    label = f"mean time to failure: {result._mean_in_words(3)}"
    top.plot([mean if mean <= times[-1] else np.nan] * 2, [0, 1.02], color=GREEN, linestyle=":", label=label)
    top.set(title="Reliability without repair", ylabel="reliability", xlim=(0, times[-1]), ylim=(0, 1.02))
    if result.bounds:
        least, most = np.transpose(result.bounds.unreliability)
        top.fill_between(times, 1 - most, 1 - least, color=BLUE, alpha=0.2, label="certain bounds")
    top.legend(loc="best")

    middle.plot(times, np.ma.masked_invalid(result.hazard_per_year), color=BLUE)
    middle.set(xlabel="years from today", ylabel="hazard (a year)", xlim=(0, times[-1]))
    middle.set_ylim(0, 1.05 * middle.get_ylim()[1])
    for axes in bottom:
        drawn = axes.barh(range(len(bars)), [share for _, share in bars], color=GREY)
        axes.bar_label(drawn, fmt="%.3g %%", padding=3)
        axes.set_yticks(range(len(bars)), [name for name, _ in bars])
        axes.set(
            title=f"What brings the network down within {years(result.time_years)}", xticks=[], xlim=(0, 112)
        )
        axes.invert_yaxis()
        axes.grid(False)
        axes.spines["bottom"].set_visible(False)
    lists = {"Held constant": result.held_constant, "Out of service": result.out_of_service}
    if notes := [f"{what}: {listing(names, 3)}" for what, names in lists.items() if names]:
        figure.supxlabel(literal(". ".join(notes)), x=0.01, ha="left", fontsize="small", color=GREY)

"""The product-limit (Kaplan–Meier) estimate, with late entry and counts."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from netrel.life.arrays import Floats
from netrel.life.lifetimes import Lifetimes


class Positions(NamedTuple):
    """The points of a probability plot."""

    ages: Floats
    """Each age at which items failed."""
    hazards: Floats
    """The cumulative hazard halfway up the step at that age."""
    anchored: bool
    """Whether some of them start from the fitted law."""


def plotting_positions(lives: Lifetimes, log_survival: Callable[[Floats], Floats]) -> Positions:
    """The product-limit estimate at each age at which items failed.

    The records say nothing of an age at which nothing was watched. After each such gap, the estimate is
    anchored: it starts from the fitted law, whose `log_survival` takes an array of ages above 0.
    """
    times, place = np.unique(lives.time, return_inverse=True)
    entries, entry_place = np.unique(lives.entry, return_inverse=True)
    left = np.concatenate([[0.0], np.cumsum(np.bincount(place, lives.count))])
    entered = np.concatenate([[0.0], np.cumsum(np.bincount(entry_place, lives.count))])
    at_risk = entered[np.searchsorted(entries, times)] - left[:-1]
    failures = np.bincount(place, lives.count * lives.failed)
    ages, share = times[failures > 0], (failures / at_risk)[failures > 0]

    # A stretch starts where all who entered earlier have left; at that very age only if they all failed.
    before = left[np.searchsorted(times, entries, "left")]
    through = left[np.searchsorted(times, entries, "right")]
    emptied = (entered[:-1] == through) & ((before == through) | np.isin(entries, ages[share == 1]))
    starts = entries[emptied]
    anchors = np.zeros(len(starts))
    anchors[starts > 0] = -log_survival(starts[starts > 0])
    stretch = np.searchsorted(starts, ages) - 1
    steps = -np.log1p(-np.where(share < 1, share, 0.0))  # a step to 0 ends its stretch
    gained = np.concatenate([[0.0], np.cumsum(steps[:-1])])
    gained -= gained[np.searchsorted(stretch, stretch)]
    hazards = anchors[stretch] + gained - np.log1p(-share / 2)
    return Positions(ages, hazards, anchored=bool(starts[stretch[-1]] > 0))

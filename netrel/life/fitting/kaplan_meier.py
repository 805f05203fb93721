"""The product-limit (Kaplan–Meier) estimate, with late entry and counts."""

from collections.abc import Callable
from typing import Any

import numpy as np

from netrel.life.lifetimes import Lifetimes


def plotting_positions(lives: Lifetimes, log_survival: Callable[[Any], Any]) -> tuple[Any, Any, bool]:
    """Each age at which items failed, the cumulative hazard halfway up its step, and whether it is anchored.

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
    before, through = (left[np.searchsorted(times, entries, side)] for side in ("left", "right"))
    emptied = (entered[:-1] == through) & ((before == through) | np.isin(entries, ages[share == 1]))
    starts = entries[emptied]
    anchors = np.zeros(len(starts))
    anchors[starts > 0] = -log_survival(starts[starts > 0])
    stretch = np.searchsorted(starts, ages) - 1
    steps = -np.log1p(-np.where(share < 1, share, 0.0))  # a step to 0 ends its stretch
    gained = np.concatenate([[0.0], np.cumsum(steps[:-1])])
    gained -= gained[np.searchsorted(stretch, stretch)]
    return ages, anchors[stretch] + gained - np.log1p(-share / 2), bool(starts[stretch[-1]] > 0)

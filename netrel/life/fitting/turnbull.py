"""Turnbull's estimate of survival, for failures that are known only between two ages.

The records' ages cut time into cells. Each round shares every failure among the cells of its span, by their
present chances, and then takes the product-limit estimate of those shares. That allows for late entry.
"""

from collections.abc import Callable

import numpy as np

from netrel.life.arrays import Floats, Integers
from netrel.life.fitting.inspections import Inspections
from netrel.life.fitting.kaplan_meier import Positions
from netrel.life.lifetimes import Lifetimes

_MOST_CELLS = 400
"""With more ages than this, each is moved to a near one, as a plot could not tell them apart."""
_MOST_ROUNDS = 3000
_SETTLED = 1e-8


def turnbull_positions(
    lives: Lifetimes, found: Inspections, log_survival: Callable[[Floats], Floats]
) -> Positions:
    """The estimate at the end of each cell in which it falls, unless it falls to 0.

    Where no item is known to have lived through a cell, the fitted law's `log_survival` stands in.
    """
    failed = lives.failed
    lower = np.append(np.where(failed, np.nextafter(lives.time, 0), lives.time), found.lower)
    upper = np.append(lives.time[failed], found.upper)
    entry, count = np.append(lives.entry, found.entry), np.append(lives.count, found.count)
    ended = np.append(failed, np.ones(len(found.count), dtype=bool))
    edges = np.unique(np.concatenate([[0.0], lower, upper, entry]))
    if len(edges) > _MOST_CELLS:
        edges = edges[np.linspace(0, len(edges) - 1, _MOST_CELLS).astype(int)]
    size = len(edges)
    entered, seen = (np.searchsorted(edges, ages, "right") - 1 for ages in (entry, lower))
    spans, place = np.unique(seen[ended] * size + np.searchsorted(edges, upper), return_inverse=True)
    (first, last), weights = np.divmod(spans, size), np.bincount(place, count[ended])

    def covering(starts: Integers, ends: Integers, amounts: Floats) -> Floats:
        """For each cell, the sum of the amounts whose span holds it."""
        steps = np.bincount(starts, amounts, size) - np.bincount(ends, amounts, size)
        return np.cumsum(steps, dtype=float)[:-1]

    lived = covering(entered, seen, count)
    by_law = -np.expm1(np.diff(log_survival(edges)).clip(-30, -1e-12))
    unwatched = lived == 0
    by_law[seen.max() :] = 1.0
    shares = np.where(unwatched, by_law, 1 / size)
    survival = np.append(1.0, np.cumprod(1 - shares))
    for _ in range(_MOST_ROUNDS):
        ratios = weights / np.maximum(survival[first] - survival[last], 1e-300)
        holding = covering(first, last, ratios)
        failures = survival[:-1] * shares * holding
        waiting = survival[:-1] * holding - covering(first, last, ratios * survival[last])
        shares = np.where(unwatched, by_law, failures / np.maximum(lived + waiting, 1)).clip(0, 1)
        before, survival = survival, np.append(1.0, np.cumprod(1 - shares))
        if np.abs(survival - before).max() < _SETTLED:
            break
    shown = (failures > 0.01) & (survival[1:] > 0)
    return Positions(edges[1:][shown], -np.log(survival[1:][shown]), bool(unwatched[: seen.max()].any()))

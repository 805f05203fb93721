"""Choose which states of a level to keep, by their masses. NumPy does it, so there is nothing to compile."""

import numpy as np

from netrel.engine.arrays import Floats, Int64s
from netrel.engine.frontier.dropping import Dropping

_SAMPLE = 256
"""The masses from which `threshold` judges a level."""


def survivors(masses: Floats, keep: int, spare: float, dropping: Dropping) -> Int64s | None:
    """The places of at most `keep` masses, less light ones that sum to about `spare`. None for all of them.

    The rest go to the account of `dropping`.
    """
    floor = threshold(masses, spare) if spare else 0.0
    if not floor and len(masses) <= keep:
        return None
    kept, mass = heaviest(masses, keep, floor)
    light = len(kept) < keep or len(masses) <= keep
    if light and not dropping.affords(mass):  # the sample misled
        return survivors(masses, keep, 0.0, dropping)
    dropping.drop(mass, light=light)
    return kept


def heaviest(masses: Floats, keep: int, floor: float = 0.0) -> tuple[Int64s, float]:
    """The places, in rising order, of the `keep` heaviest masses that reach `floor`; and the sum of the rest.

    Of equal masses the earlier stay, so every machine keeps the same ones. `keep` is at least 1.
    """
    light = masses < floor
    if len(masses) - np.count_nonzero(light) > keep:
        least = np.partition(masses, -keep)[-keep]
        light = masses < least
        if surplus := len(masses) - np.count_nonzero(light) - keep:
            light[np.flatnonzero(masses == least)[-surplus:]] = True
    return np.flatnonzero(~light), float(masses.compress(light).sum())


def threshold(masses: Floats, allowance: float) -> float:
    """A floor below which the masses sum to about `allowance`; 0 if under a tenth of them would go."""
    stride = len(masses) // _SAMPLE + 1
    sample = np.sort(masses[::stride])
    count = int(sample.cumsum().searchsorted(allowance / stride, "right"))
    return float(sample[count - 1]) if 10 * count > len(sample) else 0.0

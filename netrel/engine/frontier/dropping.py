"""Which states one search may drop, and the account of their mass."""

import math

_ROUNDOFF = 2.0**-53
_ROUNDINGS = 64
"""Allowed to each step, beside the root of its states, for the products and sums that make a mass."""


class Dropping:
    """The rules for one search of `steps` levels. Afterwards `mass` is all that it dropped.

    A level keeps at most `keep` states of the smallest kind. Besides, the lightest go for as long as their
    mass stays within `allowance`, which is spread over the levels; but not until `patience` states are met.
    """

    def __init__(
        self, steps: int, keep: float = math.inf, allowance: float = 0.0, patience: float = 0.0
    ) -> None:
        self.keep, self._steps, self._allowance, self._patience = keep, steps, allowance, patience
        self.mass = self._light = 0.0
        self._level = self._met = 0
        self.rounding = 0.0
        """The allowance for rounding, as a share of any mass."""

    def meet(self, states: int) -> None:
        """Begin a level."""
        self._level += 1
        self._met += states
        self.rounding += (_ROUNDINGS + math.sqrt(states)) * _ROUNDOFF

    def spare(self) -> float:
        """The mass that this level may drop for being light."""
        if self._met < self._patience:
            return 0.0
        return max(self._allowance * self._level / self._steps - self._light, 0.0)

    def affords(self, mass: float) -> bool:
        """Whether what is left of the whole allowance covers `mass`."""
        return self._light + mass <= self._allowance

    def drop(self, mass: float, *, light: bool) -> None:
        """Account for states that go for being `light`, or else for want of room."""
        self.mass += mass
        if light:
            self._light += mass

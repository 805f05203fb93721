"""Go over the states of a mesh, forward and backward.

Forward, each state gets its mass F. Backward, each slot of each state gets the chance U that its node is
never fed: p times its value where the step works, plus q times its value where it fails. U is 0 for the
source, and 1 for a block whose root leaves the frontier. A node is unfed with the chance `Σ F·U`, over the
states of any level at which it holds a slot. With 0 and 1 exchanged, the same pass gives the chance that
it is fed.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from netrel.engine.arrays import Floats
from netrel.engine.every_target.search import (
    DOWN,
    HEAD_IF_DOWN,
    HEAD_IF_UP,
    TAIL_IF_DOWN,
    TAIL_IF_UP,
    UP,
    Level,
    Search,
)
from netrel.engine.every_target.steps import SOURCE

Numbers = NDArray[np.inexact[Any]]
"""Floats, or complex numbers where they carry a rate of change."""

_SIDES = np.array([[UP], [UP], [UP], [DOWN], [DOWN]])
"""The decision that each row of `Level.roots` follows."""
_TAIL, _HEAD = np.array([TAIL_IF_UP, TAIL_IF_DOWN]), np.array([HEAD_IF_UP, HEAD_IF_DOWN])


class Passes:
    """The passes over one search. `chances` has a row for each step: that it is up, and that it is down."""

    def __init__(self, search: Search, chances: Numbers) -> None:
        self._levels, self._slots, self._chances = search.levels, search.slots, chances
        self._masses: list[Numbers] = [np.ones(1, chances.dtype)]
        for level, chance in zip(self._levels, chances, strict=True):
            after = np.zeros(level.size + 1, chances.dtype)
            np.add.at(after, level.children.ravel(), (chance[:, None] * self._masses[-1]).ravel())
            self._masses.append(after[:-1])

    def ends(self, branches: int, *, fed: bool) -> Numbers:
        """For each branch, the five chances of `merging.Ends`: that the end is `fed`, or that it is not.

        Dropped states add nothing to either, so each is a lower bound.
        """
        found = np.empty((branches, len(_SIDES)), self._chances.dtype)
        for place, _, ends in self._backward(fed=fed):
            if ends is not None:
                found[self._levels[place].step.branch] = np.einsum("ij,j->i", ends, self._masses[place])
        return found

    def derivatives(self, weights: Floats) -> Floats:
        """The derivative of `Σ weights · ends(fed=False)` by each step's chance of being down.

        A step moves the sum through the U before it, and through the F after it.
        """
        slopes_of_u = self._slopes_of_u(weights)
        slopes_of_f = np.zeros(self._levels[-1].size + 1)
        found = np.empty(len(self._levels))
        for place, sides, ends in self._backward(fed=False):
            level = self._levels[place]
            later = slopes_of_f.take(level.children)
            found[place] = np.einsum("ij,ij", slopes_of_u.pop(), sides[DOWN] - sides[UP])
            found[place] += np.einsum("i,i", self._masses[place], later[DOWN] - later[UP])
            slopes_of_f = np.zeros(later.shape[1] + 1)
            slopes_of_f[:-1] = np.einsum("i,ij->j", self._chances[place], later)
            if ends is not None:
                slopes_of_f[:-1] += np.einsum("i,ij->j", weights[level.step.branch], ends)
        return found

    def _backward(self, *, fed: bool) -> Iterator[tuple[int, Numbers, Numbers | None]]:
        """From the last level on: its place, U by decision, state and slot, and U for the branch's ends."""
        cut_off = float(not fed)
        after = np.zeros((self._levels[-1].size + 1, self._slots), self._chances.dtype)
        after[:, SOURCE] = 1 - cut_off
        for place in reversed(range(len(self._levels))):
            level, ends = self._levels[place], None
            step = level.step
            for slot in step.leaving:
                after[:, slot] = cut_off
            sides = after.take(level.children, axis=0)
            if step.flag is None:
                ends = sides.take(self._cells(level))
                if step.tail in step.leaving:
                    sides[:, :, step.tail] = ends[_TAIL]
                if step.head in step.leaving:
                    sides[:, :, step.head] = ends[_HEAD]
            yield place, sides, ends
            after = np.empty((sides.shape[1] + 1, self._slots), sides.dtype)
            sides *= self._chances[place][:, None, None]
            np.add(sides[UP], sides[DOWN], out=after[:-1])
            after[-1] = 0
            after[:, SOURCE] = 1 - cut_off

    def _slopes_of_u(self, weights: Floats) -> list[Floats]:
        """For each level, the weighted sum's derivative by U before it: `_backward` in reverse."""
        found = [np.zeros((1, self._slots))]
        for level, chance, masses in zip(self._levels, self._chances, self._masses, strict=False):
            step = level.step
            sides = chance[:, None, None] * found[-1]
            if step.flag is None:
                ends = weights[step.branch][:, None] * masses
                if step.tail in step.leaving:
                    ends[_TAIL] += sides[:, :, step.tail]
                if step.head in step.leaving:
                    ends[_HEAD] += sides[:, :, step.head]
                np.add.at(sides.reshape(-1), self._cells(level).ravel(), ends.ravel())
            cells = level.children[:, :, None] * np.intp(self._slots) + np.arange(self._slots)
            after = np.zeros((level.size + 1, self._slots))
            np.add.at(after.reshape(-1), cells.ravel(), sides.ravel())
            after[:, [SOURCE, *step.leaving]] = 0  # these are constants
            found.append(after[:-1])
        return found[:-1]

    def _cells(self, level: Level) -> NDArray[np.intp]:
        """Where the roots of the branch's ends lie in a flat array by decision, state and slot."""
        size = level.children.shape[1] * self._slots
        cells: NDArray[np.intp] = np.arange(0, size, self._slots) + _SIDES * size
        cells += level.roots
        return cells

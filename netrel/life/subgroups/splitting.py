"""The repeated split of a table by its attribute columns."""

from collections import deque
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from netrel import progress
from netrel.arguments import argument
from netrel.errors import warn
from netrel.life.arrays import Floats, Integers
from netrel.life.subgroups.mean_tests import Population, describe, simulate
from netrel.life.subgroups.resampling import Family, Sampler
from netrel.life.subgroups.results import Class, Simulation, Subgroup, Where

MOST_WORK = 3_000_000_000
"""The random values that one split may draw. It then stops with a warning, and is not `complete`."""

_TEST_OVERHEAD = 200_000  # what setting a test up costs, in random values


class Attribute(NamedTuple):
    """A column of text: its distinct values, and each row's place among them."""

    labels: list[str]
    codes: Integers


class _Candidate(NamedTuple):
    column: str
    label: str
    members: Integers


class _Part(NamedTuple):
    """Some rows of the table, as a condition and as their places."""

    where: Where
    rows: Integers


class Split(NamedTuple):
    """The outcome of the repeated split."""

    subgroups: list[Subgroup]
    """Those that differ, or else the one that came nearest."""
    classes: list[Class]
    complete: bool


@dataclass
class Splitter:
    """Takes out the subgroups that differ, and treats each of them and the rest in the same way."""

    values: Floats
    attributes: Mapping[str, Attribute]
    rule: str
    beta: float
    min_rows: int
    sampler: Sampler

    def run(self) -> Split:
        waiting: deque[_Part] = deque([_Part({}, np.arange(len(self.values)))])
        subgroups: list[Subgroup] = []
        classes: list[Class] = []
        complete, settled = True, 0
        with progress.task("Splitting") as report:
            while waiting:
                where, rows = waiting.popleft()
                parts: list[_Part] = []
                if candidates := self.candidates(rows):
                    if self.sampler.spent < MOST_WORK:
                        found, parts = self._split(where, rows, candidates)
                        subgroups += found
                    else:
                        complete = False
                waiting += parts
                if not parts:
                    classes.append(class_of(where, self.values[rows]))
                    settled += len(rows)
                report(settled / len(self.values))
        if not complete:
            message = "the split reached its limit of work, and some classes may split further"
            warn(f"{message}; use fewer columns or a larger {argument('min_rows')}")
        return Split(subgroups, sorted(classes, key=lambda part: -part.mean), complete)

    def candidates(self, rows: Integers) -> list[_Candidate]:
        """The subgroups of `rows` that have `min_rows` rows and leave as many."""
        found = []
        for name, (labels, codes) in self.attributes.items():
            order = np.argsort(codes[rows], kind="stable")
            present, starts, sizes = np.unique(codes[rows[order]], return_index=True, return_counts=True)
            for i in np.flatnonzero(np.minimum(sizes, len(rows) - sizes) >= self.min_rows):
                found.append(_Candidate(name, labels[present[i]], order[starts[i] : starts[i] + sizes[i]]))
        return found

    def _split(
        self, within: Where, rows: Integers, candidates: list[_Candidate]
    ) -> tuple[list[Subgroup], list[_Part]]:
        """Test one population. Gives the subgroups to report, and the parts to test next."""
        population = Population.of(self.values[rows])
        values = population.values
        if np.ptp(values) == 0:
            return [], []
        self.sampler.spent += _TEST_OVERHEAD
        family = Family(values, [each.members for each in candidates], population.slack, self.sampler)
        # The two halves of a column score alike, up to rounding. The smaller is the one to name.
        ranked = np.lexsort((family.sizes, -family.scores.astype(np.float32))).tolist()
        simulations = {}

        def simulation(i: int) -> Simulation:
            if i not in simulations:
                self.sampler.spent += _TEST_OVERHEAD
                simulations[i] = simulate(population, values[candidates[i].members], self.beta, self.sampler)
            return simulations[i]

        def differs(i: int) -> bool:
            if self.rule == "simulation":
                return simulation(i).verdict == "differs"
            return bool(family.corrected[i] <= self.sampler.alpha)

        def subgroup(i: int) -> Subgroup:
            name, label, members = candidates[i]
            return describe(
                population,
                values[members],
                np.delete(values, members),
                where={name: [label]},
                within=within,
                differs=differs(i),
                p_values=(float(family.p_values[i]), float(family.corrected[i])),
                draws=family.draws,
                simulation=simulation(i),
            )

        if (first := next(filter(differs, ranked), None)) is None:
            return [] if within else [subgroup(ranked[0])], []
        name = candidates[first].column
        others = [i for i in ranked if i != first and candidates[i].column == name and differs(i)]
        taken = self._peel(family, first, others, len(rows))
        rest = np.delete(rows, np.concatenate([candidates[i].members for i in taken]))
        labels, codes = self.attributes[name]
        parts = [_Part(within | {name: [candidates[i].label]}, rows[candidates[i].members]) for i in taken]
        parts.append(_Part(within | {name: [labels[code] for code in np.unique(codes[rest])]}, rest))
        return list(map(subgroup, taken)), parts

    def _peel(self, family: Family, first: int, others: list[int], total: int) -> list[int]:
        """The subgroups to take out in one pass: `first`, then those that stand out from what is left.

        One extreme subgroup drags the population's mean away from all the others, though they may be alike.
        Whatever stays behind is tested again, so this only saves passes.
        """
        taken, left, mean = [first], np.array(others, dtype=int), family.surprise.mean
        while True:
            size = family.sizes[taken[-1]]
            mean += (mean - family.means[taken[-1]]) * size / (total - size)
            total -= size
            left = left[total - family.sizes[left] >= self.min_rows]
            if not len(left):
                return taken
            scores = family.surprise(family.means[left] - mean, family.sizes[left], total)
            best = int(np.argmax(scores))
            if self.rule == "permutation" and family.chance_of(scores[best]) > self.sampler.alpha:
                return taken
            taken.append(int(left[best]))
            left = np.delete(left, best)


def class_of(where: Where, values: Floats) -> Class:
    population = Population.of(values)
    outward = population.scale.outward
    quartiles = outward(np.quantile(population.values, [0.25, 0.5, 0.75]))
    return Class(where, len(values), float(outward(population.mean)), tuple(quartiles.tolist()))

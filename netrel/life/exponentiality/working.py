"""The three tests' arithmetic, failure by failure, for a reader who follows it by hand."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from netrel.life.arrays import Floats
from netrel.results import Result, TextTable

MOST_STEPS = 10_000


@dataclass(frozen=True)
class Step(Result):
    """Row i of the working tables, for r failures.

    Attributes
    ----------
    rank : int
        The number i, from 1.
    value : float
        The i-th smallest of the values x that the first two tests take: spacings, or raw times.
    deviation, squared_deviation : float
        `x − mean` and its square. Hahn and Shapiro's statistic is the sum of the squares over `(Σx)²`.
    probability : float
        `F = 1 − exp(−x/mean)`.
    above, below : float
        `i/r − F` and `F − (i − 1)/r`.
    distance : float
        The larger of those two in size. Finkelstein and Schafer's statistic is the sum of the distances.
    time, gap : float
        The time of the i-th failure, and the time since the one before.
    spacing : float
        The time on test in that gap. Hartley's statistic is the largest over the smallest.
    """

    rank: int
    value: float
    deviation: float
    squared_deviation: float
    probability: float
    above: float
    below: float
    distance: float
    time: float
    gap: float
    spacing: float


def steps_of(ordered: Floats, times: Floats, spacings: Floats) -> tuple[Step, ...]:
    """`ordered` has the sorted values, and the other two are in the order of the failures."""
    r, mean = len(ordered), float(ordered.mean())
    steps = []
    for index, gap in enumerate(np.diff(times, prepend=0).tolist()):
        value = float(ordered[index])
        probability = float(-np.expm1(-value / mean))
        above, below = (index + 1) / r - probability, probability - index / r
        steps.append(
            Step(
                rank=index + 1,
                value=value,
                deviation=value - mean,
                squared_deviation=(value - mean) * (value - mean),
                probability=probability,
                above=above,
                below=below,
                distance=max(abs(above), abs(below)),
                time=float(times[index]),
                gap=gap,
                spacing=float(spacings[index]),
            )
        )
    return tuple(steps)


def working_tables(steps: Sequence[Step], raw: bool, spread: bool) -> list[TextTable]:
    """A table for each test. If the failures were `spread`, they show one of the draws."""
    x = "time" if raw else "spacing"
    draw = " (one random spreading of the ties; the statistic above is the median of many)" if spread else ""
    values_draw = "" if raw else draw
    total, squares = sum(step.value for step in steps), sum(step.squared_deviation for step in steps)
    distance, spacings = sum(step.distance for step in steps), [step.spacing for step in steps]
    most, least = max(spacings), min(spacings)

    def rows(*fields: str) -> list[list[str]]:
        return [[str(step.rank), *(f"{getattr(step, name):.6g}" for name in fields)] for step in steps]

    return [
        TextTable(
            f"Hahn-Shapiro: {squares:.6g} / {total:.6g}^2 = {squares / total / total:.5g}{values_draw}",
            ("i", x, f"less the mean, {total / len(steps):.6g}", "squared"),
            [*rows("value", "deviation", "squared_deviation"), ["sum", f"{total:.6g}", "", f"{squares:.6g}"]],
        ),
        TextTable(
            f"Finkelstein-Schafer: the sum is {distance:.5g}{values_draw}",
            ("i", x, "F", "A = i/r - F", "B = F - (i-1)/r", "max(|A|, |B|)"),
            [
                *rows("value", "probability", "above", "below", "distance"),
                ["sum", "", "", "", "", f"{distance:.6g}"],
            ],
        ),
        TextTable(
            f"Hartley: {most:.6g} / {least:.6g} = {most / least:.5g}{draw}",
            ("i", "time", "since the last", "spacing"),
            rows("time", "gap", "spacing"),
        ),
    ]

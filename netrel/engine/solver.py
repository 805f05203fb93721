"""One answer for one set of probabilities: exact where that fits, else sampled."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from netrel import progress
from netrel.engine.budget import LEVELS, MAX_STATES, Budget
from netrel.engine.diagram.builder import Values
from netrel.engine.frontier import python_search
from netrel.engine.ordering import without_kernels
from netrel.engine.ordering.order import ordered
from netrel.engine.problem import Problem
from netrel.engine.reduction.cores import reduce, single_source
from netrel.errors import LimitError
from netrel.runtime.gc_pause import in_bulk

Method = Literal["auto", "exact", "sample"]


class Answer(NamedTuple):
    """Exact, unless it has a 95 % `interval` on the unreliability, from `samples` histories."""

    reliability: float
    unreliability: float
    interval: tuple[float, float] | None = None
    samples: int | None = None
    refusal: str | None = None
    """Why the exact search gave way to sampling."""


@in_bulk()
def solve(
    problem: Problem,
    works: Sequence[float],
    fails: Sequence[float],
    method: Method = "exact",
    *,
    max_states: int = MAX_STATES,
    seed: int = 0,
    precision: float = 0.01,
) -> Answer:
    """The problem's reliability, given each component's chances. Keeps no diagram.

    A further independent part with the chances r and u turns R into R · r, and Q into Q + R · u, so nothing
    is subtracted. The reductions, and under "auto" every core that fits, stay exact when sampling. Under
    "exact", a core that does not fit raises LimitError.
    """
    gates = Values(works, fails)
    required, cores = reduce(problem, gates)
    if method == "sample" and not cores:  # nothing would be left to sample
        required = []
        cores = [single_source(problem, required)]
    root = gates.series(required)
    p, q = gates.p, gates.q
    reliability, unreliability = p[root], q[root]

    to_search, to_sample = ([], cores) if method == "sample" else (cores, [])
    refusal = None
    with progress.task("Exact search") as report:
        budget = Budget(max_states, LEVELS * max_states, report)
        for order in ordered(to_search):
            try:
                if order.small:
                    success, failure = python_search.stream(order.plan(budget), p, q, budget)
                elif chances := without_kernels.stream(order, p, q, budget):
                    success, failure = chances
                else:
                    from netrel.engine.frontier import compiled_search

                    success, failure = compiled_search.stream(order.plan(budget, lanes=True), p, q, budget)
                reliability, unreliability = reliability * success, unreliability + reliability * failure
            except (LimitError, MemoryError) as error:
                refusal = (
                    str(error) if isinstance(error, LimitError) else "the exact search ran out of memory"
                )
                if method == "exact":
                    raise LimitError(refusal) from None
                to_sample.append(order.core)
    if not to_sample:
        return Answer(*consistent(reliability, unreliability))

    from netrel.engine.sampling.estimate import sample

    estimate = sample(to_sample, p, q, seed, precision, unreliability / max(reliability, 1e-300))
    sampled = (estimate.value, estimate.low, estimate.high)
    value, low, high = (min(unreliability + reliability * part, 1.0) for part in sampled)
    return Answer(
        *consistent(reliability * (1 - estimate.value), value), (low, high), estimate.samples, refusal
    )


def consistent(reliability: float, unreliability: float) -> tuple[float, float]:
    """The pair, with the larger taken from the smaller, which has more correct digits."""
    if unreliability < reliability:
        return 1 - unreliability, unreliability
    return reliability, 1 - reliability

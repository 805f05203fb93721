"""One answer for one set of probabilities: exact where that fits, else certain bounds, else sampled."""

from collections.abc import Sequence
from typing import NamedTuple

from netrel import progress
from netrel.engine.bounds import LAST_DIGIT, Bracket, Searcher
from netrel.engine.budget import MAX_STATES
from netrel.engine.diagram.builder import Values
from netrel.engine.ordering.order import ordered
from netrel.engine.problem import Problem
from netrel.engine.reduction.cores import reduce, single_source
from netrel.engine.strategy import SAMPLING_PRECISION, Method, Strategy, reason
from netrel.errors import LimitError
from netrel.runtime.gc_pause import in_bulk

_SIGNAL_ROUNDING = 2.0**-50
"""The share of the answer allowed for rounding in each signal's chances."""


class Answer(NamedTuple):
    """Exact, unless it has an `interval` on the unreliability: certain, or at 95 % if there are `samples`."""

    reliability: float
    unreliability: float
    interval: tuple[float, float] | None = None
    samples: int | None = None
    refusal: str | None = None
    """Why the exact search gave way to another method."""


@in_bulk()
def solve(
    problem: Problem,
    works: Sequence[float],
    fails: Sequence[float],
    method: Method = "exact",
    *,
    max_states: int = MAX_STATES,
    seed: int = 0,
    precision: float | None = None,
) -> Answer:
    """The problem's reliability, given each component's chances. Keeps no diagram.

    The reductions, and under "auto" every core that is searched, keep their results when sampling. Under
    "exact" and "bounded", a core that does not fit raises LimitError.
    """
    gates = Values(works, fails)
    required, cores = reduce(problem, gates)
    if method == "sample" and not cores:  # nothing would be left to sample
        required = []
        cores = [single_source(problem, required)]
    root = gates.series(required)
    p, q = gates.p, gates.q
    whole = Bracket(p[root], q[root], 0.0, len(p) * _SIGNAL_ROUNDING)

    to_search, to_sample = ([], cores) if method == "sample" else (cores, [])
    with progress.task("Searching") as report:
        orders = ordered(to_search)
        strategy = Strategy(method, max_states, precision, orders, report)
        odds = whole.failure / max(whole.success, 1e-300) / max(len(orders), 1)
        for order in orders:
            try:
                whole = _in_series(whole, strategy.bracket(order, Searcher(p, q, order.small), odds))
            except (LimitError, MemoryError) as error:
                if method != "auto":
                    raise LimitError(reason(error)) from None
                strategy.refusal = strategy.refusal or reason(error)
                to_sample.append(order.core)

    reliability, unreliability = whole.success, whole.failure
    closed = whole.gap <= LAST_DIGIT * min(reliability, unreliability)
    low = high = unreliability
    if not closed:
        low = max(unreliability * (1 - whole.rounding) - 1e-300, 0.0)
        high = min((unreliability + whole.gap) * (1 + whole.rounding) + 1e-300, 1.0)
        ended = reliability + unreliability  # the dropped mass is taken to end as the rest did
        reliability, unreliability = (reliability / ended, unreliability / ended) if ended else (0.5, 0.5)
    if not to_sample:
        if closed:
            return Answer(*consistent(reliability, unreliability))
        reliability, unreliability = consistent(reliability, unreliability)
        return Answer(reliability, min(max(unreliability, low), high), (low, high), None, strategy.refusal)

    from netrel.engine.sampling.estimate import sample

    odds = unreliability / max(reliability, 1e-300)
    estimate = sample(to_sample, p, q, seed, precision or SAMPLING_PRECISION, odds)
    value = min(unreliability + reliability * estimate.value, 1.0)
    interval = min(low + (1 - low) * estimate.low, value), min(high + (1 - high) * estimate.high, 1.0)
    pair = consistent(reliability * (1 - estimate.value), value)
    return Answer(*pair, interval, estimate.samples, strategy.refusal)


def _in_series(first: Bracket, second: Bracket) -> Bracket:
    """Two independent parts that must both work. Nothing is subtracted."""
    return Bracket(
        success=first.success * second.success,
        failure=first.failure + (first.success + first.gap) * second.failure,
        gap=first.gap * (second.success + second.gap) + first.success * second.gap,
        rounding=first.rounding + second.rounding,
    )


def consistent(reliability: float, unreliability: float) -> tuple[float, float]:
    """The pair, with the larger taken from the smaller, which has more correct digits."""
    if unreliability < reliability:
        return 1 - unreliability, unreliability
    return reliability, 1 - reliability

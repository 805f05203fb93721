"""The frontier search in plain Python, for cores too small to be worth loading Numba."""

from collections.abc import Iterator

from netrel.engine.budget import Budget
from netrel.engine.diagram.builder import Gates
from netrel.engine.frontier.plan import Plan
from netrel.engine.frontier.state import UNDECIDED, State, advance
from netrel.engine.problem import ALWAYS, NEVER


def stream(plan: Plan, works: list[float], fails: list[float], budget: Budget) -> tuple[float, float]:
    """The core's reliability and unreliability, given those of every signal."""
    masses = [0.0, 0.0, 1.0]
    for step, pairs in zip(plan.steps, _levels(plan, budget), strict=True):
        following = masses[:UNDECIDED] + [0.0] * 2 * len(pairs)
        for mass, (high, low) in zip(masses[UNDECIDED:], pairs, strict=False):
            following[high] += mass * works[step.signal]
            following[low] += mass * fails[step.signal]
        masses = following
    return masses[ALWAYS], masses[NEVER]


def build(plan: Plan, gates: Gates, budget: Budget) -> int:
    """Add the core's reduced decision diagram to `gates`, and return its signal."""
    signals = [NEVER, ALWAYS]
    for step, arcs in reversed(list(zip(plan.steps, _levels(plan, budget), strict=True))):
        pairs = [(signals[high], signals[low]) for high, low in arcs]
        made = {pair: gates.choice(step.signal, *pair) for pair in dict.fromkeys(pairs)}
        signals = [NEVER, ALWAYS, *(made[pair] for pair in pairs)]
    return signals[UNDECIDED]


def _levels(plan: Plan, budget: Budget) -> Iterator[list[tuple[int, int]]]:
    """For each step, every state's children: NEVER, ALWAYS, or UNDECIDED plus a place in the next level."""
    states = {State(0, 0, (0,) * plan.slots, ()): UNDECIDED}
    for step in plan.steps:
        following: dict[State, int] = {}
        children = [
            following.setdefault(child, UNDECIDED + len(following)) if isinstance(child, State) else child
            for state in states
            for child in (advance(state, step, True), advance(state, step, False))
        ]
        budget.spend(len(following))
        yield list(zip(children[::2], children[1::2], strict=True))
        states = following

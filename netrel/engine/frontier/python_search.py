"""The frontier search in plain Python, for cores too small to be worth loading Numba."""

from collections.abc import Iterator

from netrel.engine.budget import Budget
from netrel.engine.diagram.builder import Gates
from netrel.engine.frontier.dropping import Dropping
from netrel.engine.frontier.plan import Plan
from netrel.engine.frontier.state import UNDECIDED, State, advance
from netrel.engine.problem import ALWAYS, NEVER


def stream(
    plan: Plan, works: list[float], fails: list[float], budget: Budget, dropping: Dropping | None = None
) -> tuple[float, float]:
    """The masses that end in success and in failure, given every signal's chances."""
    level: dict[State, float] = {State(0, 0, (0,) * plan.slots, ()): 1.0}
    ends = [0.0, 0.0]
    for step in plan.steps:
        following: dict[State, float] = {}
        branches = (True, works[step.signal]), (False, fails[step.signal])
        for state, mass in level.items():
            for branch, chance in branches:
                child = advance(state, step, branch)
                if isinstance(child, State):
                    following[child] = following.get(child, 0.0) + mass * chance
                else:
                    ends[child] += mass * chance
        budget.spend(len(following))
        if dropping:
            _trim(following, dropping)
        level = following
    return ends[ALWAYS], ends[NEVER]


def _trim(level: dict[State, float], dropping: Dropping) -> None:
    dropping.meet(len(level))
    if len(level) <= dropping.keep and not dropping.spare():
        return
    for state in sorted(level, key=level.__getitem__):
        crowded = len(level) > dropping.keep
        if not crowded and level[state] >= dropping.spare():
            return
        dropping.drop(level.pop(state), light=not crowded)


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

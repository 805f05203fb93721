"""The frontier search in plain Python, for cores too small to be worth loading Numba."""

from netrel.engine.gates import Gates
from netrel.engine.plan import Plan
from netrel.engine.problem import ALWAYS, NEVER
from netrel.engine.reach import COLUMNS, NEED_COUNT, UNDECIDED, advance


def build(plan: Plan, gates: Gates) -> int:
    """Add the core's reduced decision diagram to `gates`, and return its signal."""
    states = {(0,) * (COLUMNS + plan.slots): UNDECIDED}
    levels = []
    for step in plan.steps:
        following: dict[tuple[int, ...], int] = {}
        children = []
        for state in states:
            for works in (True, False):
                row = [*state, 0, 0]
                child = advance(row, plan.slots, step, works)
                if child == UNDECIDED:
                    key = tuple(row[: COLUMNS + plan.slots + row[NEED_COUNT]])
                    child = following.setdefault(key, UNDECIDED + len(following))
                children.append(child)
        levels.append(children)
        states = following

    signals = [NEVER, ALWAYS]
    for step, children in zip(reversed(plan.steps), reversed(levels), strict=True):
        pairs = [
            (signals[high], signals[low]) for high, low in zip(children[::2], children[1::2], strict=True)
        ]
        made = {pair: gates.choice(step.signal, *pair) for pair in dict.fromkeys(pairs)}
        signals = [NEVER, ALWAYS, *(made[pair] for pair in pairs)]
    return signals[UNDECIDED]

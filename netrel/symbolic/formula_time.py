"""A failure law as an expression of the time t, in years from today."""

from collections.abc import Callable
from typing import Any

from netrel.engine.diagram import Diagram
from netrel.engine.problem import ALWAYS, FIRST_COMPONENT, NEVER
from netrel.life.laws import Bundle, Exponential, Fixed, Law, Lifetime, Modes, Service, Weibull
from netrel.symbolic.formula_factored import factored
from netrel.symbolic.formula_lines import Expression, Line, Names, add, multiply, power, term


def _weibull(law: Weibull, age: float, t: str) -> Expression:
    start = age - law.location_years
    worn = add(t, term(start)) if start >= 0 else ("max", add(t, term(start)), 0)
    # Today's hazard is written as the same expression, so that t = 0 gives exactly 1.
    later, today = (power(("/", x, law.scale_years), law.shape) for x in (worn, start))
    return add(later, ("-", today)) if start > 0 else later


HAZARDS: dict[type[Lifetime], Callable[[Any, float, str], Expression]] = {
    Exponential: lambda law, age, t: multiply(law.failures_per_year, t),
    Weibull: _weibull,
}
"""For each kind of lifetime, `H(age + t) − H(age)` for the reference length."""


def law_lines(name: str, law: Law, service: Service, t: str, names: Names) -> list[Line]:
    """Lines that end by defining `name` as the chance of surviving until `t`."""
    lines: list[Line] = []

    def survival(law: Law, service: Service) -> Expression:
        if isinstance(law, Fixed):
            return law.reliability
        if isinstance(law, Lifetime):
            hazard = multiply(law.lengths(service), HAZARDS[type(law)](law, service.age_years, t))
            return 1 if hazard == 0 else ("exp", ("-", hazard))
        if isinstance(law, Modes):
            return multiply(*(survival(mode, service) for _, mode in law.modes))
        assert isinstance(law, Bundle)
        members = [survival(*member) for member in law.members]
        if law.needed is None:
            return ("/", add(*members), len(members)) if len(members) > 1 else members[0]
        if law.needed == len(members):
            return multiply(*members)
        inputs = [names.numbered("M") for _ in members]
        lines.extend(zip(inputs, members, strict=True))
        *steps, (_, enough) = factored(_at_least(law.needed, len(members)), inputs, name, names, "K")
        lines.extend(steps)
        return enough

    expression = survival(law, service)
    return [*lines, (name, expression)]


def _at_least(needed: int, members: int) -> Diagram:
    gates: list[tuple[int, int, int]] = []
    enough = [ALWAYS] + [NEVER] * needed  # enough[k]: k or more of the members so far work
    for seen in range(1, members + 1):
        for k in range(min(seen, needed), max(0, needed - 1 - (members - seen)), -1):
            gates.append((FIRST_COMPONENT + members - seen, enough[k - 1], enough[k]))
            enough[k] = FIRST_COMPONENT + members + len(gates) - 1
    return Diagram(members, gates, enough[needed])

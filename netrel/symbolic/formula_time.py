"""A failure law as an expression of the time t, in years from today."""

import math
from collections.abc import Callable
from typing import Any

from netrel.engine.diagram import Diagram
from netrel.engine.problem import ALWAYS, FIRST_COMPONENT, NEVER
from netrel.life.laws import Bundle, Exponential, Fixed, Law, Lifetime, Lognormal, Modes, Service, Weibull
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
"""For each lifetime whose hazard is elementary, `H(age + t) − H(age)` for the reference length."""


_LAST_ERFC = 25.0
"""A little further on, erfc underflows to 0."""


def _lognormal(law: Lognormal, service: Service, t: str, named: Callable[[Expression], str]) -> Expression:
    """The chance of surviving: `(erfc(Z(age + t)) / erfc(Z(age))) ^ lengths`."""
    age, lengths, width = service.age_years, law.lengths(service), law.sigma * math.sqrt(2)
    ages: list[Expression] = [add(t, age), age] if age else [("max", t, 1e-300)]  # log(0) is an error
    scores: list[Expression] = [("/", ("log", ("/", x, law.median_years)), width) for x in ages]
    beyond: Expression = 1
    if lengths and law.score(age + 1e6) > _LAST_ERFC * math.sqrt(2):
        # The asymptotic series takes over there: only if a cable may get so far within a million years.
        last = law.median_years * math.exp(_LAST_ERFC * width)
        if last <= age or lengths * law.hazard_gained(age, last - age) < 100:
            scores = [named(score) for score in scores]
            later, *today = (_log_decay(named(("max", score, _LAST_ERFC))) for score in scores)
            gained = add(later, ("-", today[0] if today else _log_decay(_LAST_ERFC)))
            beyond = ("exp", ("-", multiply(lengths, gained)))
            scores = [("min", score, _LAST_ERFC) for score in scores]
    share = ("/", ("erfc", scores[0]), ("erfc", scores[1]) if age else 2)
    return multiply(power(share, lengths), beyond)


def _log_decay(x: Expression) -> Expression:
    """`−ln erfc(x)`, less a constant, for a large x."""
    terms = [("/", 0.5, x), ("-", ("/", 0.5, power(x, 3))), ("/", 1.25, power(x, 5))]
    return add(power(x, 2), ("log", add(x, *terms)))


def law_lines(name: str, law: Law, service: Service, t: str, names: Names) -> list[Line]:
    """Lines that end by defining `name` as the chance of surviving until `t`."""
    lines: list[Line] = []

    def named(expression: Expression) -> str:
        lines.append((names.numbered("Z"), expression))
        return lines[-1][0]

    def survival(law: Law, service: Service) -> Expression:
        if isinstance(law, Fixed):
            return law.reliability
        if isinstance(law, Lognormal):
            return _lognormal(law, service, t, named)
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

"""A failure law as an expression of the time t, in years from today."""

import math
from collections.abc import Callable
from fractions import Fraction
from typing import Any, NamedTuple

from netrel.engine.diagram.diagram import Diagram
from netrel.engine.problem import ALWAYS, FIRST_COMPONENT, NEVER
from netrel.laws.scalar import Bundle, Exponential, Fixed, Law, Lifetime, Lognormal, Modes, Service, Weibull
from netrel.symbolic.formula.factored import factored
from netrel.symbolic.formula.lines import Expression, Line, Names, add, multiply, power, term

_LAST_ERFC = 25.0
"""A little further on, erfc underflows to 0."""

_LONGEST_YEARS = 1e6
"""The formulas are made safe for any time up to this."""

_LARGEST_POWER = 1e100
"""A cumulative hazard of this size is as good as infinite, and a product of two does not overflow."""

_Namer = Callable[[Expression], str]


class _Hazard(NamedTuple):
    """`gained − ln(share)`. The logarithm is never taken, so the share may underflow to 0."""

    gained: Expression
    share: Expression = 1


def _typed(value: float) -> Fraction:
    """The decimal number that was typed. Arithmetic on it makes 0.7 / 100 into 0.007, with no noise."""
    return Fraction(str(value))


def _lengths(law: Lifetime, service: Service) -> float:
    if law.reference_km is None or service.length_km is None:
        return law.lengths(service)
    return float(_typed(service.length_km) / _typed(law.reference_km))


def _weibull(law: Weibull, service: Service, t: str, named: _Namer) -> _Hazard:
    start = float(_typed(service.age_years) - _typed(law.location_years))
    worn = add(t, term(start)) if start >= 0 else ("max", add(t, term(start)), 0)
    cap = _LARGEST_POWER ** (1 / max(law.shape, 1))
    if start / law.scale_years > cap:  # as a multiple of today's hazard, which itself would overflow
        growth = power(("min", ("/", worn, start), cap), law.shape)
        return _Hazard(multiply(_LARGEST_POWER, add(growth, ("-", 1))))
    ratio: Expression = ("/", worn, law.scale_years)
    if (start + _LONGEST_YEARS) / law.scale_years > cap**2:
        ratio = ("min", ratio, cap**2)
    # Today's hazard is written as the same expression, so that t = 0 gives exactly 1.
    later, today = power(ratio, law.shape), power(("/", start, law.scale_years), law.shape)
    return _Hazard(add(later, ("-", today)) if start > 0 else later)


def _lognormal(law: Lognormal, service: Service, t: str, named: _Namer) -> _Hazard:
    age, width = service.age_years, law.sigma * math.sqrt(2)
    ages: list[Expression] = [add(t, age), age] if age else [("max", t, 1e-300)]  # log(0) is an error
    scores: list[Expression] = [("/", ("log", ("/", x, law.median_years)), width) for x in ages]
    gained: Expression = 0
    if law.score(age + _LONGEST_YEARS) > _LAST_ERFC * math.sqrt(2):
        # The asymptotic series takes over there: only if a cable may get so far within a million years.
        last = math.exp(math.log(law.median_years) + _LAST_ERFC * width)
        if last <= age or 0 < law.lengths(service) * law.hazard_gained(age, last - age) < 100:
            scores = [named(score) for score in scores]
            later, *today = (_log_decay(named(("max", score, _LAST_ERFC))) for score in scores)
            gained = add(later, ("-", today[0] if today else _log_decay(_LAST_ERFC)))
            scores = [("min", score, _LAST_ERFC) for score in scores]
    return _Hazard(gained, ("/", ("erfc", scores[0]), ("erfc", scores[1]) if age else 2))


def _log_decay(x: Expression) -> Expression:
    """`−ln erfc(x)`, less a constant, for a large x."""
    terms = [("/", 0.5, x), ("-", ("/", 0.5, power(x, 3))), ("/", 1.25, power(x, 5))]
    return add(power(x, 2), ("log", add(x, *terms)))


HAZARDS: dict[type[Lifetime], Callable[[Any, Service, str, _Namer], _Hazard]] = {
    Exponential: lambda law, service, t, named: _Hazard(multiply(law.failures_per_year, t)),
    Weibull: _weibull,
    Lognormal: _lognormal,
}
"""For each kind of lifetime, `H(age + t) − H(age)` for the reference length."""


def law_lines(name: str, law: Law, service: Service, t: str, names: Names) -> list[Line]:
    """Lines that end by defining `name` as the chance of surviving until `t`."""
    lines: list[Line] = []

    def named(expression: Expression) -> str:
        lines.append((names.numbered("Z"), expression))
        return lines[-1][0]

    def survival(law: Law, service: Service) -> Expression:
        if isinstance(law, Fixed):
            return law.reliability
        if isinstance(law, Lifetime):
            gained, share = HAZARDS[type(law)](law, service, t, named)
            hazard = multiply(lengths := _lengths(law, service), gained)
            return multiply(
                1 if share == 1 else power(share, lengths), 1 if hazard == 0 else ("exp", ("-", hazard))
            )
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

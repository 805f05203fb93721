"""Failure laws: the chance that a component in service survives the coming years.

A law answers with the pair (reliability, unreliability). Each is computed directly, because
`1 - 0.999999999999` has only four correct digits.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Context, Decimal
from typing import NamedTuple

from netrel.errors import InputError
from netrel.laws import normal

Chances = tuple[float, float]
"""Reliability, then unreliability."""

HOURS_PER_YEAR = 8760.0

_DECIMAL = Context(prec=40)
"""Over twice a float's 17 digits, so that the only rounding that shows is the last one, back to a float."""

_STEPS = 10**15
"""A float tells apart all the decimals from 0 to 1 that are multiples of one over this."""

_MAX_SCORE = 1e150
"""The most standard deviations that the lognormal law counts, so that their square stays finite."""


class Service(NamedTuple):
    """What a law needs to know of the component that follows it."""

    age_years: float = 0.0
    length_km: float | None = None


class Law(ABC):
    """How a component fails."""

    __slots__ = ()

    @abstractmethod
    def chances(self, years: float, service: Service) -> Chances:
        """Reliability and unreliability over the next `years`, given that it works today."""

    def chances_of_each(self, years: float, services: Sequence[Service]) -> list[Chances]:
        """The `chances` of each of many components that follow this law."""
        return [self.chances(years, service) for service in services]


@dataclass(frozen=True, slots=True)
class Fixed(Law):
    """A stated probability, whatever the horizon."""

    reliability: float
    unreliability: float

    def chances(self, years: float, service: Service) -> Chances:
        return self.reliability, self.unreliability


def complement(probability: float) -> float:
    """One minus the decimal number that was typed.

    >>> complement(0.999999999)
    1e-09
    """
    steps = round(probability * _STEPS)
    if steps / _STEPS == probability:  # it has at most 15 decimals, so whole numbers do it exactly
        return (_STEPS - steps) / _STEPS
    return float(_DECIMAL.subtract(1, Decimal(repr(probability))))


@dataclass(frozen=True, kw_only=True)
class Lifetime(Law):
    """A law with a cumulative hazard H: `R(t) = exp(−(H(age + t) − H(age)))`.

    With `reference_km` the law describes that length of cable, and the hazard grows in proportion
    to the length. Without it, the law describes the whole component.
    """

    reference_km: float | None = None

    @abstractmethod
    def hazard_gained(self, age: float, years: float) -> float:
        """`H(age + years) − H(age)` for the reference length; `years` is above 0."""

    @abstractmethod
    def hazard(self, age: float) -> float:
        """Failures a year just after `age`, for the reference length. It may be infinite."""

    def lengths(self, service: Service) -> float:
        """How many reference lengths the component has."""
        if self.reference_km is None:
            return 1.0
        if service.length_km is None:
            raise InputError("length_km is missing, and the failure law is given per length")
        return service.length_km / self.reference_km

    def chances(self, years: float, service: Service) -> Chances:
        lengths = self.lengths(service)
        hazard = lengths * self._gained(service.age_years, years) if lengths and years else 0.0
        return math.exp(-hazard), -math.expm1(-hazard)

    def chances_of_each(self, years: float, services: Sequence[Service]) -> list[Chances]:
        """The hazard is worked out once for each age, since a register has few."""
        gained: dict[float, float] = {}
        chances = []
        for service in services:
            lengths, age = self.lengths(service), service.age_years
            if lengths and years and age not in gained:
                gained[age] = self._gained(age, years)
            hazard = lengths * gained[age] if lengths and years else 0.0
            chances.append((math.exp(-hazard), -math.expm1(-hazard)))
        return chances

    def _gained(self, age: float, years: float) -> float:
        try:
            return self.hazard_gained(age, years)
        except OverflowError:
            return math.inf


@dataclass(frozen=True)
class Exponential(Lifetime):
    """A constant failure rate."""

    failures_per_year: float

    def hazard_gained(self, age: float, years: float) -> float:
        return self.failures_per_year * years

    def hazard(self, age: float) -> float:
        return self.failures_per_year


@dataclass(frozen=True)
class Weibull(Lifetime):
    """`H(t) = ((t − location) / scale) ** shape`, and 0 before the location."""

    shape: float
    scale_years: float
    location_years: float = 0.0

    def hazard_gained(self, age: float, years: float) -> float:
        start = age - self.location_years
        total = (max(start + years, 0.0) / self.scale_years) ** self.shape
        # As a share of H(end), since the plain difference cancels for a short horizon.
        return total * -math.expm1(-self.shape * math.log1p(years / start)) if start > 0 else total

    def hazard(self, age: float) -> float:
        if age < self.location_years:
            return 0.0
        try:
            worn = (age - self.location_years) / self.scale_years
            return self.shape * worn ** (self.shape - 1) / self.scale_years
        except (OverflowError, ZeroDivisionError):
            return math.inf


@dataclass(frozen=True)
class Lognormal(Lifetime):
    """The logarithm of the life is normal, with the standard deviation `sigma`."""

    median_years: float
    sigma: float

    def score(self, age: float) -> float:
        """How many standard deviations `age`, which is above 0, lies past the median."""
        ratio = age / self.median_years
        gap = math.log(ratio) if 0 < ratio < math.inf else math.log(age) - math.log(self.median_years)
        return max(-_MAX_SCORE, min(gap / self.sigma, _MAX_SCORE))

    def hazard_gained(self, age: float, years: float) -> float:
        if years >= age:
            end = normal.cumulative_hazard(self.score(age + years))
            return end - normal.cumulative_hazard(self.score(age)) if age else end
        step = min(math.log1p(years / age) / self.sigma, _MAX_SCORE)
        return normal.hazard_gained(self.score(age), step)

    def hazard(self, age: float) -> float:
        return normal.hazard(self.score(age)) / self.sigma / age if age > 0 else 0.0


@dataclass(frozen=True)
class Modes(Law):
    """Independent failure modes that compete: the first to strike ends the life."""

    modes: tuple[tuple[str, Law], ...]

    def chances(self, years: float, service: Service) -> Chances:
        return at_least(len(self.modes), [law.chances(years, service) for _, law in self.modes])


@dataclass(frozen=True)
class Bundle(Law):
    """Several cables, each with its own age and length, that count as one.

    The bundle works while `needed` of them do. With None it stands for one cable picked at random:
    the mean.
    """

    members: tuple[tuple[Law, Service], ...]
    needed: int | None

    def chances(self, years: float, service: Service) -> Chances:
        pairs = [law.chances(years, own) for law, own in self.members]
        if self.needed is not None:
            return at_least(self.needed, pairs)
        return _mean([p for p, _ in pairs]), _mean([q for _, q in pairs])


def _mean(values: list[float]) -> float:
    """The mean of the decimals as typed, so that 0.92 and 0.88 give 0.9 and no float beside it."""
    total = Decimal(0)
    for value in values:
        total = _DECIMAL.add(total, Decimal(repr(value)))
    return float(_DECIMAL.divide(total, len(values)))


def at_least(needed: int, members: Iterable[Chances]) -> Chances:
    """The chances that `needed` or more independent members work, with no subtraction."""
    pairs = list(members)
    if 2 * needed > len(pairs) + 1:  # counting failures is shorter
        failed, working = at_least(len(pairs) - needed + 1, [(q, p) for p, q in pairs])
        return working, failed
    # Of the members so far, exactly[k] is the chance that k work, and `enough` that `needed` or more do.
    exactly, enough = [1.0] + [0.0] * (needed - 1), 0.0
    for p, q in pairs:
        enough += exactly[-1] * p
        exactly = [same * q + fewer * p for same, fewer in zip(exactly, [0.0, *exactly], strict=False)]
    return min(enough, 1.0), min(math.fsum(exactly), 1.0)

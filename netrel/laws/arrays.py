"""The failure laws in array form: many components at many times.

A time is a `start` and an `offset` from it, in years from today. A Weibull law of a small shape spends
much of its probability closer to its location than one float could tell.
"""

import math
from collections.abc import Callable, Hashable, Sequence
from typing import NamedTuple, cast

import numpy as np
from numpy.typing import NDArray

from netrel.laws.normal import SHORT_STEP
from netrel.laws.rates import Flow, Values, bundled, leaves, members_of, wears
from netrel.laws.scalar import Bundle, Exponential, Law, Lifetime, Lognormal, Modes, Service, Weibull

Member = tuple[Law, Service]
Array = NDArray[np.float64]
_Curves = Callable[[Values, Array, bool], Flow[Array]]
"""Takes a start, the offsets from it, and whether the densities are wanted."""


class _Hazards(NamedTuple):
    gained: Array
    """The cumulative hazard gained since today."""
    rate: Callable[[], Array]
    """Gives the hazard itself, which only the densities need."""


class Survival:
    """Components' chances and failure densities through time. Laws of one build are computed together."""

    def __init__(self, members: Sequence[Member]) -> None:
        distinct: dict[Member, int] = {}
        self._places = np.array([distinct.setdefault(member, len(distinct)) for member in members], int)
        self._members = list(distinct)
        builds: dict[Hashable, list[int]] = {}
        for place, member in enumerate(self._members):
            builds.setdefault(_build(*member), []).append(place)
        self._groups = [(np.array(at), _stack([self._members[i] for i in at])) for at in builds.values()]
        simple = [leaf for member in self._members for leaf in leaves(*member)]
        self.laws = len(simple)
        waits = {law.location_years - own.age_years for law, own in simple if isinstance(law, Weibull)}
        self.onsets = np.array(sorted({0.0, *(wait for wait in waits if wait > 0)}))
        """Today, and the times at which a law sets in. Between them every curve is smooth."""

    def at(self, start: Values, offset: Array, *, densities: bool = False) -> Flow[Array]:
        """Arrays with a row for each time and a column for each component."""
        shape = len(self._members), len(offset)
        works, fails = np.empty(shape), np.empty(shape)
        failures: dict[str | None, Array] = {}
        with np.errstate(all="ignore"):
            for places, curves in self._groups:
                works[places], fails[places], found = curves(start, offset, densities)
                for mode, density in found.items():
                    if mode not in failures:
                        failures[mode] = np.zeros(shape)
                    failures[mode][places] = density
        return Flow(
            np.minimum(works, 1.0)[self._places].T,
            np.minimum(fails, 1.0)[self._places].T,
            {mode: density[self._places].T for mode, density in failures.items()},
        )

    def in_the_end(self) -> tuple[Array, Array]:
        """The chances once all that can wear out has, as one row."""
        pairs = np.array([_end(*member)[:2] for member in self._members]).reshape(-1, 2)[self._places]
        return pairs[None, :, 0], pairs[None, :, 1]


def _end(law: Law, service: Service) -> Flow[float]:
    """The chances after an unlimited time."""
    if isinstance(law, Modes | Bundle):
        needed = law.needed if isinstance(law, Bundle) else len(law.modes)
        return bundled(needed, [_end(*member) for member in members_of(law, service)])
    return Flow(0.0, 1.0, {}) if wears(law, service) else Flow(*law.chances(0, service), {})


def _build(law: Law, service: Service) -> Hashable:
    """All of a law but its numbers."""
    if isinstance(law, Modes | Bundle):
        rule = law.needed if isinstance(law, Bundle) else tuple(name for name, _ in law.modes)
        return rule, tuple(_build(*member) for member in members_of(law, service))
    return type(law) if wears(law, service) else None


def _stack(group: Sequence[Member]) -> _Curves:
    """The curves of laws of one build, with a row for each."""
    first = group[0][0]
    if isinstance(first, Modes | Bundle):
        wholes = cast(Sequence[tuple[Modes | Bundle, Service]], group)
        members = [members_of(law, service) for law, service in wholes]
        parts = [_stack(column) for column in zip(*members, strict=True)]

        def combined(start: Values, offset: Array, densities: bool) -> Flow[Array]:
            flows = [part(start, offset, densities) for part in parts]
            if isinstance(first, Bundle):
                return bundled(first.needed, flows)
            named = []
            for (name, _), flow in zip(first.modes, flows, strict=True):
                total = cast(Array, sum(flow.failures.values()))
                named.append(Flow(flow.works, flow.fails, {name: total} if flow.failures else {}))
            return bundled(len(named), named)

        return combined
    if not wears(*group[0]):
        works, fails = _columns([law.chances(0, service) for law, service in group])
        return lambda start, offset, densities: Flow(works, fails, {})

    lifetimes = cast(Sequence[tuple[Lifetime, Service]], group)
    lengths, age = _columns([(law.lengths(service), service.age_years) for law, service in lifetimes])
    hazards, names = _HAZARDS[type(first)]
    parameters = _columns([[getattr(law, name) for name in names] for law, _ in group])

    def simple(start: Values, offset: Array, densities: bool) -> Flow[Array]:
        gained, rate = hazards(start, offset, age, *parameters)
        exponent = -lengths * gained
        works = np.exp(exponent)
        failures: dict[str | None, Array] = {}
        if densities:
            failures[None] = np.where(works > 0, lengths * rate() * works, 0.0)
        return Flow(works, -np.expm1(exponent), failures)

    return simple


def _columns(rows: Sequence[Sequence[float]]) -> Array:
    """Each place in the `rows` as a column, which broadcasts against a row of times."""
    return np.array(rows, float).T[:, :, None]


def _exponential(start: Values, offset: Array, age: Array, rate: Array) -> _Hazards:
    return _Hazards(rate * (start + offset), lambda: rate)


def _weibull(
    start: Values, offset: Array, age: Array, shape: Array, scale: Array, location: Array
) -> _Hazards:
    today = age - location
    worn = (today + start) + offset
    logarithm = np.log(np.maximum(worn, 0.0)) - np.log(scale)
    share = np.where(today > 0, -np.expm1(-shape * np.log1p((start + offset) / today)), 1.0)

    def rate() -> Array:
        power = np.where(shape == 1, 0.0, (shape - 1) * logarithm)
        return np.where(worn < 0, 0.0, shape * np.exp(power - np.log(scale)))

    return _Hazards(np.where(share > 0, np.exp(shape * logarithm) * share, 0.0), rate)


def _lognormal(start: Values, offset: Array, age: Array, median: Array, sigma: Array) -> _Hazards:
    from scipy.special import erfcx, log_ndtr

    def hazard(z: Array) -> Array:
        return math.sqrt(2 / math.pi) / erfcx(z / math.sqrt(2))

    years = start + offset
    before, after = ((np.log(t) - np.log(median)) / sigma for t in (age, age + years))
    step = np.log1p(years / age) / sigma
    # As in `normal.hazard_gained`: the plain difference cancels for a short step, and far into the tail.
    side = math.sqrt(0.15) * step
    middle = before + step / 2
    short = step * (5 * hazard(middle - side) + 8 * hazard(middle) + 5 * hazard(middle + side)) / 18
    tail = step * middle + np.log(hazard(after) / hazard(before))
    plain = log_ndtr(-before) - log_ndtr(-after)
    gained = np.select([step * (1 + abs(before)) < SHORT_STEP, before > 0], [short, tail], plain)

    def rate() -> Array:
        return np.where(age + years > 0, hazard(after) / sigma / (age + years), 0.0)

    return _Hazards(gained + 0.0, rate)  # the sum turns -0.0 into 0.0


_HAZARDS: dict[type[Law], tuple[Callable[..., _Hazards], tuple[str, ...]]] = {
    Exponential: (_exponential, ("failures_per_year",)),
    Weibull: (_weibull, ("shape", "scale_years", "location_years")),
    Lognormal: (_lognormal, ("median_years", "sigma")),
}
"""For each law that wears, its function, and the attributes that this takes after the times and the age."""

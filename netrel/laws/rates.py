"""Chances together with how fast a component passes from working to failed."""

from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Generic, NamedTuple, TypeAlias, TypeVar, cast

from netrel.laws.scalar import Bundle, Exponential, Law, Lifetime, Modes, Service

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

Values: TypeAlias = "float | NDArray[np.float64]"
_V = TypeVar("_V", bound=Values, covariant=True)


class Flow(NamedTuple, Generic[_V]):
    """A component's chances, and how often it fails. The values are all floats, or all arrays.

    Attributes
    ----------
    works, fails
        The chances of working and of being down.
    failures
        The failures a year by mode, with those of no named mode under None. They are not conditional on
        working: they are a density, or a steady frequency.
    """

    works: _V
    fails: _V
    failures: Mapping[str | None, _V]


def leaves(law: Law, service: Service) -> Iterator[tuple[Law, Service]]:
    """The simple laws within modes and bundles."""
    if isinstance(law, Modes | Bundle):
        for member in members_of(law, service):
            yield from leaves(*member)
    else:
        yield law, service


def members_of(law: Modes | Bundle, service: Service) -> Sequence[tuple[Law, Service]]:
    """A bundle's cables, each with its own service, or the modes, which share `service`."""
    return law.members if isinstance(law, Bundle) else [(mode, service) for _, mode in law.modes]


def wears(law: Law, service: Service) -> bool:
    """Whether a simple law ends in a failure, given time."""
    immortal = isinstance(law, Exponential) and law.failures_per_year == 0
    return isinstance(law, Lifetime) and law.lengths(service) > 0 and not immortal


def bundled(needed: int | None, members: Sequence[Flow[_V]]) -> Flow[_V]:
    """The flow of `needed` or more independent members, or with None of one picked at random.

    A member's failure is the bundle's if exactly `needed − 1` of the others work. Nothing is subtracted.
    """
    flow = _mean(members) if needed is None else _at_least(needed, members)
    return cast(Flow[_V], flow)


def _modes_of(members: Sequence[Flow[Values]]) -> list[str | None]:
    return list(dict.fromkeys(mode for member in members for mode in member.failures))


def _mean(members: Sequence[Flow[Values]]) -> Flow[Values]:
    def mean(values: list[Values]) -> Values:
        return sum(values) / len(values)

    return Flow(
        mean([member.works for member in members]),
        mean([member.fails for member in members]),
        {mode: mean([member.failures.get(mode, 0.0) for member in members]) for mode in _modes_of(members)},
    )


def _at_least(needed: int, members: Sequence[Flow[Values]]) -> Flow[Values]:
    count = len(members)
    if 2 * needed > count + 1:  # counting failures is shorter
        fails, works, failures = _at_least(count - needed + 1, [Flow(q, p, f) for p, q, f in members])
        return Flow(works, fails, failures)

    def joined(counts: list[Values], p: Values, q: Values) -> list[Values]:
        return [same * q + fewer * p for same, fewer in zip(counts, [0.0, *counts], strict=False)]

    # Of the members so far, exactly[k] is the chance that k work, and beside[mode][k] is the failures
    # of one while k of the others work.
    zeros: list[Values] = [0.0] * needed
    exactly: list[Values] = [1.0, *zeros[1:]]
    enough: Values = 0.0
    beside = dict.fromkeys(_modes_of(members), zeros)
    for p, q, failures in members:
        for mode, counts in beside.items():
            own = failures.get(mode, 0.0)
            beside[mode] = [a + own * b for a, b in zip(joined(counts, p, q), exactly, strict=True)]
        enough = enough + exactly[-1] * p
        exactly = joined(exactly, p, q)
    return Flow(enough, sum(exactly), {mode: counts[-1] for mode, counts in beside.items()})

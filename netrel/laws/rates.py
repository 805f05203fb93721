"""Chances together with how fast a component passes from working to failed."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from netrel.laws.scalar import Bundle, Exponential, Law, Lifetime, Modes, Service


class Flow(NamedTuple):
    """The chances of working and of being down, and the failures a year by mode. Floats or arrays.

    The failures are not conditional on working: they are a density, or a steady frequency. Those of no
    named mode are under None.
    """

    works: Any
    fails: Any
    failures: dict[str | None, Any]


def leaves(law: Law, service: Service) -> Iterator[tuple[Law, Service]]:
    """The simple laws within modes and bundles."""
    if isinstance(law, Modes | Bundle):
        for member in members_of(law, service):
            yield from leaves(*member)
    else:
        yield law, service


def members_of(law: Modes | Bundle, service: Service) -> Sequence[tuple[Law, Service]]:
    return law.members if isinstance(law, Bundle) else [(mode, service) for _, mode in law.modes]


def wears(law: Law, service: Service) -> bool:
    """Whether a simple law ends in a failure, given time."""
    immortal = isinstance(law, Exponential) and law.failures_per_year == 0
    return isinstance(law, Lifetime) and law.lengths(service) > 0 and not immortal


def bundled(needed: int | None, members: Sequence[Flow]) -> Flow:
    """The flow of `needed` or more independent members, or with None of one picked at random.

    A member's failure is the bundle's if exactly `needed − 1` of the others work. Nothing is subtracted.
    """
    count = len(members)
    modes = dict.fromkeys(mode for member in members for mode in member.failures)
    if needed is None:
        return Flow(
            sum(member.works for member in members) / count,
            sum(member.fails for member in members) / count,
            {mode: sum(member.failures.get(mode, 0.0) for member in members) / count for mode in modes},
        )
    if 2 * needed > count + 1:  # counting failures is shorter
        fails, works, failures = bundled(count - needed + 1, [Flow(q, p, f) for p, q, f in members])
        return Flow(works, fails, failures)

    def joined(counts: list[Any], p: Any, q: Any) -> list[Any]:
        return [same * q + fewer * p for same, fewer in zip(counts, [0.0, *counts], strict=False)]

    # Of the members so far, exactly[k] is the chance that k work, and beside[mode][k] is the failures
    # of one while k of the others work.
    exactly, enough = [1.0] + [0.0] * (needed - 1), 0.0
    beside = {mode: [0.0] * needed for mode in modes}
    for p, q, failures in members:
        for mode, counts in beside.items():
            own = failures.get(mode, 0.0)
            beside[mode] = [a + own * b for a, b in zip(joined(counts, p, q), exactly, strict=True)]
        enough, exactly = enough + exactly[-1] * p, joined(exactly, p, q)
    return Flow(enough, sum(exactly), {mode: counts[-1] for mode, counts in beside.items()})

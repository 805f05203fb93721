"""The times that a model states for its switchgear as a whole."""

from collections.abc import Mapping
from typing import NamedTuple

from netrel.checks import number


class Times(NamedTuple):
    """How long switching takes, and how long an interruption may be and still count as momentary."""

    switching_hours: float = 1.0
    remote_switching_hours: float = 0.1
    momentary_minutes: float = 5.0


SWITCHING_KEYS = Times._fields


def stated_times(given: Mapping[str, object]) -> dict[str, float]:
    """Those of the times that `given` has, checked. None stands for one that is not stated."""
    return {key: number(key, given[key]) for key in SWITCHING_KEYS if given.get(key) is not None}


def times_given(
    switching_hours: float | None, remote_switching_hours: float | None, momentary_minutes: float | None
) -> dict[str, float]:
    """The `stated_times` among a function's three keywords."""
    values = switching_hours, remote_switching_hours, momentary_minutes
    return stated_times(dict(zip(SWITCHING_KEYS, values, strict=True)))

"""The life that a repeated duty cycle uses up. Each hour uses its share of the life at its temperature."""

import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from netrel.errors import InputError, warn
from netrel.laws.scalar import HOURS_PER_YEAR
from netrel.life.columns import column, require
from netrel.life.current_rating.heating import KELVIN, Ageing, Heating
from netrel.results import Result

_HOTTEST_CELSIUS = 250.0
"""Even cross-linked insulation bears no more, for the seconds of a short circuit."""


@dataclass(frozen=True)
class Duty(Result):
    """A duty cycle, repeated for the cable's whole life. Life used is a share of that life."""

    life_years: float
    life_used_per_year: float
    life_used_per_cycle: float
    cycle_hours: float
    equivalent_amps: float | None
    """The steady current that ages the insulation as fast."""
    equivalent_celsius: float
    rms_amps: float | None
    peak_celsius: float
    overload_hours: float
    """In the steps that are above the ampacity, or above the rated temperature if they state one."""
    overload_share: float
    """Of the life used, the share that falls in those steps."""
    _hours: Any = field(repr=False, compare=False)
    _amps: Any = field(repr=False, compare=False)
    _start_celsius: Any = field(repr=False, compare=False)
    _life_used: Any = field(repr=False, compare=False)


def duty_cycle(
    hours: Any, amps: Any, celsius: Any, max_celsius: float, ageing: Ageing | None, heating: Heating | None
) -> Duty:
    if hours is None or (amps is None) == (celsius is None):
        raise InputError("a duty cycle needs hours, and either amps or celsius")
    if ageing is None:
        raise InputError("a duty cycle needs life_beta, the insulation's Arrhenius slope in kelvin")
    hours = column("hours", hours)
    if not len(hours):
        raise InputError("the duty cycle has no steps")
    require(hours > 0, "hours", hours, "above 0")
    if celsius is not None:
        start = end = column("celsius", celsius, len(hours))
        require(start > -KELVIN, "celsius", start, "above absolute zero")
        used, overloaded = hours * ageing.rate(start), start > max_celsius
    elif heating is None:
        raise InputError("a duty cycle in amps needs rated_amps, or ohms_per_km and thermal_resistance")
    else:
        amps = column("amps", amps, len(hours))
        require(amps >= 0, "amps", amps, "0 or more")
        start, end = heating.cycle(amps, hours)
        used = hours * heating.mean_rate(ageing, start, amps, hours)
        overloaded = amps > heating.amps * (1 + 1e-12)

    cycle_hours, total = float(hours.sum()), float(used.sum())
    if not 1e-300 < (rate := total / cycle_hours) < math.inf:
        raise InputError(
            "the life under this duty cycle is out of range; check life_beta and the temperatures"
        )
    if end.max() > _HOTTEST_CELSIUS and end.max() > max_celsius:
        message = (
            f"the conductor reaches {end.max():.0f} °C, where insulation fails outright rather than ages"
        )
        warn(message)
    if total > 1:
        warn("the insulation does not last one cycle; its life is an average")
    return Duty(
        life_years=1 / (rate * HOURS_PER_YEAR),
        life_used_per_year=rate * HOURS_PER_YEAR,
        life_used_per_cycle=total,
        cycle_hours=cycle_hours,
        equivalent_amps=heating.steady_amps(ageing.celsius(rate)) if heating else None,
        equivalent_celsius=ageing.celsius(rate),
        rms_amps=None if amps is None else math.sqrt(np.average(amps**2, weights=hours)),
        peak_celsius=float(end.max()),
        overload_hours=float(hours[overloaded].sum()),
        overload_share=float(used[overloaded].sum()) / total,
        _hours=hours,
        _amps=amps,
        _start_celsius=start,
        _life_used=used,
    )

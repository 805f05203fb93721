"""The life that a repeated duty cycle uses up. Each hour uses its share of the life at its temperature."""

import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from netrel.errors import InputError, warn
from netrel.laws.scalar import HOURS_PER_YEAR
from netrel.life.arrays import Floats
from netrel.life.columns import column, require
from netrel.life.current_rating.heating import KELVIN, Ageing, Heating
from netrel.results import Result

_HOTTEST_CELSIUS = 250.0
"""Even cross-linked insulation bears no more, for the seconds of a short circuit."""


@dataclass(frozen=True)
class Duty(Result):
    """The thermal ageing under a duty cycle that is repeated for the cable's whole life.

    Attributes
    ----------
    life_years : float
        How long the insulation lasts. Only thermal ageing is counted.
    life_used_per_year, life_used_per_cycle : float
        The share of that life that a year uses, and that one cycle uses.
    cycle_hours : float
        The length of one cycle.
    equivalent_amps : float or None
        The steady current that ages the insulation as fast, if the rating and the ambient determine one.
    equivalent_celsius : float
        The steady temperature that ages it as fast.
    rms_amps : float or None
        The root mean square of the current, or None for a cycle of temperatures.
    peak_celsius : float
        The conductor's highest temperature.
    overload_hours : float
        The hours of a cycle in steps above the ampacity, or above the rated temperature if the steps state
        temperatures.
    overload_share : float
        Of the life used, the share that falls in those steps.
    """

    life_years: float
    life_used_per_year: float
    life_used_per_cycle: float
    cycle_hours: float
    equivalent_amps: float | None
    equivalent_celsius: float
    rms_amps: float | None
    peak_celsius: float
    overload_hours: float
    overload_share: float
    _hours: Floats = field(repr=False, compare=False)
    _amps: Any = field(repr=False, compare=False)
    """The current in each step, or None for a cycle of temperatures."""
    _start_celsius: Floats = field(repr=False, compare=False)
    _life_used: Floats = field(repr=False, compare=False)


def duty_cycle(
    hours: object,
    amps: object,
    celsius: object,
    max_celsius: float,
    ageing: Ageing | None,
    heating: Heating | None,
) -> Duty:
    if hours is None or (amps is None) == (celsius is None):
        raise InputError("a duty cycle needs hours, and either amps or celsius")
    if ageing is None:
        raise InputError("a duty cycle needs life_beta, the insulation's Arrhenius slope in kelvin")
    hours = column("hours", hours)
    if not len(hours):
        raise InputError("the duty cycle has no steps")
    require(hours > 0, "hours", hours, "above 0")
    currents = None
    if celsius is not None:
        start = end = column("celsius", celsius, len(hours))
        require(start > -KELVIN, "celsius", start, "above absolute zero")
        used, overloaded = hours * ageing.rate(start), start > max_celsius
    elif heating is None:
        raise InputError("a duty cycle in amps needs rated_amps, or ohms_per_km and thermal_resistance")
    else:
        currents = column("amps", amps, len(hours))
        require(currents >= 0, "amps", currents, "0 or more")
        start, end = heating.cycle(currents, hours)
        used = hours * heating.mean_rate(ageing, start, currents, hours)
        overloaded = currents > heating.amps * (1 + 1e-12)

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
        rms_amps=None if currents is None else math.sqrt(np.average(currents**2, weights=hours)),
        peak_celsius=float(end.max()),
        overload_hours=float(hours[overloaded].sum()),
        overload_share=float(used[overloaded].sum()) / total,
        _hours=hours,
        _amps=currents,
        _start_celsius=start,
        _life_used=used,
    )

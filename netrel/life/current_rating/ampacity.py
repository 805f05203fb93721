"""Conventional life and ampacity: equations 1 and 2 of Ciufudean, Filote and Larionescu."""

import math
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from netrel.checks import number
from netrel.errors import InputError, unknown, warn
from netrel.laws.scalar import HOURS_PER_YEAR
from netrel.life.columns import signed
from netrel.life.current_rating.duty import Duty, duty_cycle
from netrel.life.current_rating.heating import KELVIN, ZERO_RESISTANCE_CELSIUS, Ageing, Heating
from netrel.results import Result, TextTable
from netrel.tables.arguments import takes_table
from netrel.tables.layouts import DUTY_CYCLE
from netrel.tables.table import TableLike

CONVENTIONAL_HOURS = 175_200.0
"""Twenty years, the customary life of a low-voltage cable at its rated temperature."""


@dataclass(frozen=True)
class Ampacity(Result):
    """What `netrel.life.ampacity` found. Whatever the input does not determine is None.

    Attributes
    ----------
    ampacity_amps : float or None
        The steady current that the cable may carry: `rated_amps` times `derating`.
    rated_amps : float or None
        The rated current, as given or as calculated.
    derating : float or None
        The product of all factors, including that for the ambient temperature.
    max_celsius : float
        The conductor's rated temperature.
    conventional_life_hours : float or None
        The life of the insulation at that temperature.
    life_assumed : bool
        Whether the conventional life is the customary 20 years, for want of another.
    life_alpha, life_beta : float or None
        The constants of the life at T °C, `exp(life_alpha + life_beta/(T + 273))` hours.
    duty : Duty or None
        The life under the duty cycle.
    """

    _plot = "ampacity"

    ampacity_amps: float | None
    rated_amps: float | None
    derating: float | None
    max_celsius: float
    conventional_life_hours: float | None
    life_assumed: bool
    life_alpha: float | None
    life_beta: float | None
    duty: Duty | None
    _heating: Heating | None = field(repr=False)
    _ageing: Ageing | None = field(repr=False)

    def _tables(self) -> list[TextTable]:
        rows, at = [], f"at {self.max_celsius:g} °C"
        if self.ampacity_amps is not None:
            derated = "" if self.derating == 1 else f" ({self.rated_amps:.4g} A × {self.derating:.4g})"
            rows.append(("ampacity", f"{self.ampacity_amps:.4g} A {at}{derated}"))
        if life := self.conventional_life_hours:
            assumed = "; assumed, as none was given" if self.life_assumed else ""
            rows.append(
                ("conventional life", f"{life / HOURS_PER_YEAR:.4g} years ({life:.6g} hours) {at}{assumed}")
            )
        if not (duty := self.duty):
            return [TextTable("", (), rows)]
        steady = f"{duty.equivalent_celsius:.1f} °C"
        if duty.equivalent_amps is not None:
            steady = f"{duty.equivalent_amps:.4g} A, {steady}"
        peak = f"{duty.peak_celsius:.1f} °C"
        if self._heating and duty._amps is not None:
            lag = self._heating.time_constant_hours
            response = f"time constant {lag:g} h" if lag else "no thermal lag"
            peak += f" ({self._heating.conductor}, {response})"
        used = f"{100 * duty.life_used_per_year:.3g} % a year; {100 * duty.life_used_per_cycle:.3g} % a cycle"
        cycle = [
            ("life", f"{duty.life_years:.4g} years"),
            ("life used", used),
            ("equivalent steady load", steady),
            ("hottest", peak),
            (
                "overloads",
                f"{duty.overload_hours:.6g} hours, with {100 * duty.overload_share:.1f} % of the ageing",
            ),
        ]
        return [
            TextTable("", (), rows),
            TextTable(f"Under the duty cycle of {duty.cycle_hours:.6g} hours", (), cycle),
        ]


@takes_table(DUTY_CYCLE)
def ampacity(
    hours: ArrayLike | TableLike | None = None,
    amps: ArrayLike | None = None,
    *,
    celsius: ArrayLike | None = None,
    max_celsius: float,
    ambient_celsius: float | None = None,
    dielectric_rise_celsius: float = 0.0,
    ohms_per_km: float | None = None,
    ac_excess: float = 0.0,
    thermal_resistance: float | None = None,
    rated_amps: float | None = None,
    rated_ambient_celsius: float | None = None,
    derating: ArrayLike = (),
    life_alpha: float | None = None,
    life_beta: float | None = None,
    life_hours: float | None = None,
    conductor: str = "copper",
    time_constant_hours: float = 0.0,
) -> Ampacity:
    """Find a cable's ampacity (current rating) and conventional life, and the life that a duty cycle uses.

    The rated current comes from a maker's table, or else from the balance of heat::

        √((max − ambient − dielectric rise) / (R·(1 + ac_excess)·thermal_resistance))

    The ampacity is that current times the derating factors. At T °C the insulation lasts `exp(life_alpha +
    life_beta/(T + 273))` hours, and each moment of a duty cycle uses its share of the life at its
    temperature.

    Parameters
    ----------
    hours : array_like or table, optional
        The length of each step of a duty cycle that repeats. One table may stand for this column and `amps`
        or `celsius`.
    amps : array_like, optional
        The current in each step.
    celsius : array_like, optional
        The conductor's temperature in each step, in place of `amps`.
    max_celsius : float
        The conductor's rated temperature, at which it settles when it carries the ampacity.
    ambient_celsius : float, optional
        The temperature of the surroundings.
    dielectric_rise_celsius : float, default 0
        The rise in temperature from dielectric losses.
    ohms_per_km : float, optional
        R, the DC resistance at `max_celsius`. Data sheets state it at 20 °C.
    ac_excess : float, default 0
        The share that the skin and proximity effects add to R.
    thermal_resistance : float, optional
        From one conductor to the ambient, in K·m/W.
    rated_amps : float, optional
        A rating from a table, in place of those three.
    rated_ambient_celsius : float, optional
        The ambient temperature for which `rated_amps` holds. The rating is corrected to `ambient_celsius`.
    derating : float or array_like, optional
        Factors on the rated current, such as for grouping.
    life_alpha : float, optional
        The constant of the equation of life.
    life_beta : float, optional
        Its Arrhenius slope, in kelvin. Any figure of life needs it.
    life_hours : float, optional
        The life at `max_celsius`, in place of `life_alpha`. With neither, 20 years are assumed.
    conductor : {"copper", "aluminium"}, default "copper"
        The metal, which sets how the resistance rises as it warms.
    time_constant_hours : float, default 0
        The lag of the temperature behind the current. With none, short overloads are overstated.

    Returns
    -------
    Ampacity
        The rating and the conventional life, with the findings on any cycle in `duty`.

    Raises
    ------
    InputError
        For a bad value, for too little or conflicting input, and for a current that would melt the
        conductor.

    References
    ----------
    C. Ciufudean, C. Filote and A. Larionescu, "New Digraph Models for Diagnosis of Electric Cables", 2009,
    equations 1 and 2.

    Examples
    --------
    >>> cable = dict(max_celsius=90, ambient_celsius=20, rated_amps=400, derating=[0.8], life_beta=12_000)
    >>> result = ampacity([23, 1], [250, 380], **cable)
    >>> result.ampacity_amps, round(result.duty.life_years, 1)
    (320.0, 15.9)
    """
    max_celsius = signed("max_celsius", max_celsius, above=-200)
    if conductor not in (*ZERO_RESISTANCE_CELSIUS,):
        raise unknown("conductor", conductor, ZERO_RESISTANCE_CELSIUS)
    rise, excess = number("dielectric_rise_celsius", dielectric_rise_celsius), number("ac_excess", ac_excess)
    lag, factors = number("time_constant_hours", time_constant_hours), _factors(derating)
    ageing, life = _ageing(max_celsius, life_alpha, life_beta, life_hours)

    def headroom(name: str, ambient: float | None) -> float:
        if ambient is None:
            raise InputError(f"the ampacity needs {name}")
        if (left := max_celsius - signed(name, ambient, above=-200) - rise) <= 0:
            raise InputError(f"{name} and the dielectric rise reach max_celsius with no current at all")
        return left

    factor = heating = None
    if rated_amps is not None:
        if ohms_per_km is not None or thermal_resistance is not None or excess:
            raise InputError(
                "give either rated_amps or ohms_per_km, ac_excess and thermal_resistance, not both"
            )
        rated_amps = number("rated_amps", rated_amps, positive=True)
        if rated_ambient_celsius is not None:
            tabled = headroom("rated_ambient_celsius", rated_ambient_celsius)
            factors.append(math.sqrt(headroom("ambient_celsius", ambient_celsius) / tabled))
    elif rated_ambient_celsius is not None:
        raise InputError("rated_ambient_celsius needs rated_amps")
    elif ohms_per_km is not None and thermal_resistance is not None:
        allowed_rise = headroom("ambient_celsius", ambient_celsius)
        watts_per_metre = allowed_rise / number("thermal_resistance", thermal_resistance, positive=True)
        ohms_per_km = number("ohms_per_km", ohms_per_km, positive=True)
        rated_amps = math.sqrt(1000 * watts_per_metre / ohms_per_km / (1 + excess))
    elif (
        ageing is None or factors or (ohms_per_km, thermal_resistance, ambient_celsius) != (None, None, None)
    ):
        raise InputError("give rated_amps, or ohms_per_km and thermal_resistance; for life alone, life_beta")
    allowed = None
    if rated_amps is not None:
        factor = math.prod(factors, start=1.0)
        allowed = number("the ampacity", rated_amps * factor, positive=True)
        if ambient_celsius is not None or amps is not None:
            idle = max_celsius - headroom("ambient_celsius", ambient_celsius)
            heating = Heating(conductor, idle, max_celsius, allowed, lag)

    if lag and amps is None:
        warn("time_constant_hours is used only for a duty cycle in amps")
    duty = None
    if hours is not None or amps is not None or celsius is not None:
        with np.errstate(all="ignore"):  # whatever overflows is refused by name
            duty = duty_cycle(hours, amps, celsius, max_celsius, ageing, heating)
    return Ampacity(
        ampacity_amps=allowed,
        rated_amps=rated_amps,
        derating=factor,
        max_celsius=max_celsius,
        conventional_life_hours=life,
        life_assumed=ageing is not None and life_alpha is None and life_hours is None,
        life_alpha=ageing.alpha if ageing else None,
        life_beta=ageing.beta if ageing else None,
        duty=duty,
        _heating=heating,
        _ageing=ageing,
    )


def _factors(derating: ArrayLike) -> list[float]:
    """A cool site may have a factor above 1, but one above 2 is a percentage."""
    values = np.array(derating, dtype=object, ndmin=1)
    return [number("a derating factor", value, positive=True, most=2) for value in values]


def _ageing(
    celsius: float, alpha: float | None, beta: float | None, hours: float | None
) -> tuple[Ageing | None, float | None]:
    """The law of ageing, and the life at `celsius`."""
    if beta is None:
        if alpha is not None or hours is not None:
            raise InputError("life_alpha and life_hours need life_beta, the Arrhenius slope in kelvin")
        return None, None
    if (beta := number("life_beta", beta, positive=True)) < 2000:
        message = f"life_beta is {beta:g} K, very low for insulation; an activation energy of 1 eV is 11605 K"
        warn(message)
    exponent = beta / (celsius + KELVIN)
    if alpha is None:
        hours = CONVENTIONAL_HOURS if hours is None else number("life_hours", hours, positive=True)
        return Ageing(math.log(hours) - exponent, beta), hours
    if hours is not None:
        raise InputError("give either life_alpha or life_hours, not both")
    if abs((alpha := signed("life_alpha", alpha)) + exponent) > 100:
        raise InputError(
            f"life_alpha and life_beta give a life of exp({alpha + exponent:.4g}) hours; check them"
        )
    return Ageing(alpha, beta), math.exp(alpha + exponent)

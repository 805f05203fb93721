"""How hot a conductor runs at a current, and how fast its insulation ages there."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import expit, exprel

from netrel.errors import InputError, RowError
from netrel.life.arrays import Floats, Values

KELVIN = 273.0
"""As in the equation of conventional life, whose constants are fitted with it."""

ZERO_RESISTANCE_CELSIUS = {"copper": -234.5, "aluminium": -228.0}

MELTING_CELSIUS = {"copper": 1085.0, "aluminium": 660.0}

# The tanh-sinh rule on (0, 1). Its points crowd at both ends, where a long step has all of its change.
_U = np.linspace(-3.25, 3.25, 209)
_POINTS = expit(np.pi * np.sinh(_U))
_WEIGHTS = np.cosh(_U) * _POINTS * _POINTS[::-1]
_WEIGHTS /= _WEIGHTS.sum()


@dataclass(frozen=True)
class Ageing:
    """`ln(life in hours) = alpha + beta/(T + 273)`."""

    alpha: float
    beta: float

    def rate(self, celsius: Values) -> Values:
        """The share of life that an hour uses."""
        return np.exp(-self.alpha - self.beta / (celsius + KELVIN))

    def celsius(self, rate: float) -> float:
        return float(-self.beta / (np.log(rate) + self.alpha) - KELVIN)


@dataclass(frozen=True)
class Heating:
    """A conductor that is at `idle_celsius` with no current, and settles at `max_celsius` at `amps`.

    Its temperature T follows `τ·dT/dt = idle + gain·(T − zero) − T`, where the gain goes with the square
    of the current, and `T − zero` with the resistance.
    """

    conductor: str
    idle_celsius: float
    max_celsius: float
    amps: float
    time_constant_hours: float

    @property
    def zero(self) -> float:
        return ZERO_RESISTANCE_CELSIUS[self.conductor]

    def gain(self, amps: Values) -> Values:
        """The rise that the losses cause, as a share of `T − zero`."""
        loading = (amps / self.amps) ** 2
        return loading * (self.max_celsius - self.idle_celsius) / (self.max_celsius - self.zero)

    def steady_celsius(self, amps: Values) -> Values:
        """Infinite where the losses outgrow the cooling."""
        with np.errstate(divide="ignore"):
            return self.zero + (self.idle_celsius - self.zero) / np.maximum(1 - self.gain(amps), 0)

    def steady_amps(self, celsius: float) -> float | None:
        """None below the idle temperature, which no current gives."""
        gain = (celsius - self.idle_celsius) / (celsius - self.zero)
        if gain > -1e-12:
            return self.amps * math.sqrt(max(gain, 0) / self.gain(self.amps))
        return None

    def after(self, start: Floats | float, amps: Floats, hours: Floats) -> Floats:
        """The temperature after `hours` at `amps`, from the temperature `start`."""
        if not self.time_constant_hours:
            return self.steady_celsius(amps) + 0 * hours
        time, gain = hours / self.time_constant_hours, self.gain(amps)
        slope = self.idle_celsius + gain * (start - self.zero) - start
        return start + slope * time * exprel((gain - 1) * time)

    def cycle(self, amps: Floats, hours: Floats) -> tuple[Floats, Floats]:
        """The temperature at the start and end of each step, once the repeated cycle has settled."""
        if not self.time_constant_hours:
            start = end = self.steady_celsius(amps)
        else:
            # A step maps x = T − zero to kept·x + added; the cycle starts at the fixed point of them all.
            growth = (self.gain(amps) - 1) * hours / self.time_constant_hours
            added = self.after(self.zero, amps, hours) - self.zero
            self._check(self.zero + added, amps)
            if growth.sum() >= 0:
                raise InputError(
                    "the conductor gets hotter with every cycle; check the currents and the rating"
                )
            later = np.r_[np.cumsum(growth[:0:-1])[::-1], 0]
            levels = [float(np.sum(added * np.exp(later)) / -np.expm1(growth.sum()))]
            for kept, more in zip(np.exp(growth).tolist(), added.tolist(), strict=True):
                levels.append(kept * levels[-1] + more)
            start, end = self.zero + np.array(levels[:-1]), self.zero + np.array(levels[1:])
        self._check(end, amps)
        return start, end

    def _check(self, celsius: Floats, amps: Floats) -> None:
        if (molten := ~(celsius < MELTING_CELSIUS[self.conductor])).any():
            row = int(np.argmax(np.where(molten, amps, -1)))
            hint = "" if self.time_constant_hours else "; for a short overload, give time_constant_hours"
            raise RowError({row: f"{amps[row]:g} A would melt a conductor rated {self.amps:.4g} A{hint}"})

    def mean_rate(self, ageing: Ageing, start: Floats, amps: Floats, hours: Floats) -> Floats:
        """The mean rate of ageing over each step."""
        if not self.time_constant_hours:
            return ageing.rate(start)
        mean = np.zeros(len(hours))
        for point, weight in zip(_POINTS, _WEIGHTS, strict=True):
            mean += weight * ageing.rate(self.after(start, amps, point * hours))
        return mean

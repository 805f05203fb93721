"""Maximum-likelihood estimates where some failures are known only between two ages."""

import math

import numpy as np

from netrel.life.arrays import Floats
from netrel.life.fitting.estimates import FARTHEST, FIXED_SHAPES, Estimate, flat, standard_of
from netrel.life.fitting.inspections import Inspections
from netrel.life.fitting.surface import Surface
from netrel.life.lifetimes import Lifetimes
from netrel.life.likelihood import Height, NoMaximum, climb

_MOST_VARIANCE = 100.0
"""Of ln(shape). Beyond it the shape is known only within e^±20."""


class InspectionEstimator:
    """Fits laws to one set of records, by Newton's method on their `Surface`."""

    def __init__(self, lives: Lifetimes, found: Inspections) -> None:
        self.lives, self.found = lives, found
        self.failures = float(lives.count[lives.failed].sum() + found.count.sum())
        logs = np.log(np.concatenate([lives.time, found.upper, found.lower[found.lower > 0]]))
        self._origin, self._range = float(logs.max()), float(np.ptp(logs))

    def estimate(self, law: str) -> Estimate:
        """Raises NoMaximum, with the reason, if the records do not determine `law`."""
        if not len(self.lives.time) and (self.found.lower == self.found.entry).all():
            raise NoMaximum(
                "no item was ever seen working, so the likelihood rises for ever as the life shrinks"
            )
        with np.errstate(all="ignore"):  # a step too far gives −inf or NaN, and is halved
            return self._fixed_shape(law) if law in FIXED_SHAPES else self._free_shape(law)

    def _fixed_shape(self, law: str) -> Estimate:
        shape = FIXED_SHAPES[law]
        surface = Surface(standard_of(law), self.lives, self.found, self._origin, 1 / shape)

        def along_level(point: Floats) -> Height:
            value, noise, gradient, information = surface(np.array([1.0, point[0]]))
            return Height(value, noise, gradient[1:], information[1:, 1:])

        (level,), top = climb(along_level, 1)
        covariance = np.diag([0.0, 1 / (top.information[0, 0] * shape**2)])
        return Estimate(law, shape, self._scale(level / shape), covariance, float(top.value))

    def _free_shape(self, law: str) -> Estimate:
        self._check_scatter()
        surface = Surface(standard_of(law), self.lives, self.found, self._origin, self._range)
        try:
            (a, b), top = climb(surface, 2)
        except NoMaximum:
            raise flat() from None
        spread = float(self._range / a)
        shape, sign = (spread, -1) if law == "lognormal" else (1 / spread, 1)
        jacobian = np.array([[sign / a, 0], [-spread * b / a, spread]])
        covariance = jacobian @ np.linalg.solve(top.information, jacobian.T)
        if not 0 < covariance[0, 0] < _MOST_VARIANCE:
            raise flat()
        return Estimate(
            law, shape, self._scale(spread * b), (covariance + covariance.T) / 2, float(top.value)
        )

    def _check_scatter(self) -> None:
        """Refuse records that are fitted best by no scatter, or by an endless one."""
        lives, found = self.lives, self.found
        last_working = max(lives.time.max(initial=0), found.lower.max())
        first_failed = min(lives.time[lives.failed].min(initial=math.inf), found.upper.min())
        if last_working <= first_failed:
            raise NoMaximum(
                "every failure may have been at one time, with nothing outliving it, "
                "so the records do not tell the scatter; fit the exponential law"
            )
        if lives.failed.any() or lives.entry.any() or found.lower.any():
            return
        failed_age = np.average(np.log(found.upper), weights=found.count)
        if failed_age <= np.average(np.log(lives.time), weights=lives.count):
            raise NoMaximum(
                "the items found failed were no older than those found working, "
                "so the likelihood rises for ever as the scatter grows; fit the exponential law"
            )

    def _scale(self, log_scale: float) -> float:
        if abs(log_scale) > FARTHEST or abs(log_scale + self._origin) > 690:
            raise flat()
        return math.exp(log_scale + self._origin)

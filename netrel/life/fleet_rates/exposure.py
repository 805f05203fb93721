"""How much cable was in service at each age, and how many failures a law expects of it.

Records are grouped in cells by calendar year and by whole age: that year minus the year laid. A cable
laid at an unknown moment of 1990 is between 19 and 21 years old during 2010, so no single age can stand
for a cell. The law is integrated over it instead. With G the integral of the cumulative hazard, cable laid
evenly from c to d and watched from u to v fails

    (G(v − c) − G(u − c) − G(v − d) + G(u − d)) / (d − c)

times, where G is 0 for negative ages. For H(t) = t^β, G(t) = t^(β + 1) / (β + 1). So a cell is a weighted
sum of powers of a few ages, and a whole fleet is one sparse matrix of those weights.
"""

import math

import numpy as np
from scipy import sparse

from netrel.life.arrays import Floats, Integers
from netrel.life.fleet_rates.period import Period
from netrel.tables.dates import LAST_YEAR

REFERENCE_KM = 100.0

_DAYS = 360  # moments are rounded to days of such a year, in which months and halves are exact


class Exposure:
    """The service of some cables during a period, as arrays with a row a year and a column an age."""

    def __init__(self, laid: Floats, removed: Floats, length_km: Floats, period: Period) -> None:
        self.years = np.arange(math.floor(period.start), math.ceil(period.end))
        ages = max(int(self.years[-1] - np.floor(laid.min())) + 1, 1)
        self.shape = (len(self.years), ages)
        spans, group = np.unique(_spans(laid, removed), axis=0, return_inverse=True)
        earliest, latest, stop = spans.T
        weight = np.bincount(group.ravel(), length_km) / REFERENCE_KM * _DAYS / (latest - earliest)
        blocks = []
        for year in self.years.tolist():
            start = max(year * _DAYS, round(period.start * _DAYS))
            end = np.minimum(stop, min((year + 1) * _DAYS, round(period.end * _DAYS)))
            on = (end > np.maximum(start, earliest)) & (weight > 0)
            first, last, until = earliest[on], latest[on], end[on]
            knots = np.concatenate([until - first, start - first, until - last, start - last]).clip(0)
            weights = np.outer([1, -1, -1, 1], weight[on]).ravel()
            cells = np.tile(year - first // _DAYS, 4)
            blocks.append(sparse.csr_array((weights, (cells, knots)), shape=(ages, ages * _DAYS + 1)))
        matrix = sparse.vstack(blocks, format="csr")
        used = np.unique(matrix.indices[matrix.indices > 0])
        self._weights, self._log_ages = matrix[:, used], np.log(used / _DAYS)
        self.amount = self.expected(1.0)
        """In units of 100 km for a year."""

    def expected(self, shape: float, derivative: int = 0) -> Floats:
        """The failures in each cell if 100 km have H(t) = t ** shape, or a derivative of that by shape."""
        logs = self._log_ages - 1 / (shape + 1)
        integral = np.exp((shape + 1) * self._log_ages) / (shape + 1)
        if derivative == 1:
            integral *= logs
        elif derivative == 2:
            integral *= logs**2 + 1 / (shape + 1) ** 2
        return (self._weights @ integral).reshape(self.shape)


def _spans(laid: Floats, removed: Floats) -> Integers:
    """For each cable, in days: the earliest and the latest that it was laid, and when it was removed.

    A whole year of removal stands for the middle of what was left of that year.
    """
    year = np.floor(laid)
    earliest = year * _DAYS + np.minimum(np.round((laid - year) * _DAYS), _DAYS - 1)
    latest = earliest + np.where(laid == year, _DAYS, 1)
    gone = np.minimum(removed, 2 * LAST_YEAR) * _DAYS
    middle = (np.maximum(gone, (earliest + latest) / 2) + gone + _DAYS) / 2
    stop = np.round(np.where(removed == np.floor(removed), middle, gone))
    return np.column_stack([earliest, latest, stop]).astype(np.int64)

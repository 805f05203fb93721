"""How often `netrel.life.test` rejects seeded synthetic lots at alpha = 0.05.

Run: python tests/benchmarks/rejection.py [LOTS]
"""

import sys
import warnings

import numpy as np

from netrel import ModelWarning, life
from netrel.life.exponentiality import criteria

MEAN = 25.0


def first(r, n, shape=1.0):
    """A test of n units that stops at failure r."""

    def lot(rng):
        time = np.sort(MEAN * rng.weibull(shape, n))
        return dict(time=np.minimum(time, time[r - 1]), failed=np.arange(n) < r)

    return lot


def stopped(n, *ends, shape=1.0):
    """Equal lots that stop at fixed times."""

    def lot(rng):
        time, end = MEAN * rng.weibull(shape, n), np.resize(ends, n)
        return dict(time=np.minimum(time, end), failed=time <= end)

    return lot


def late(n):
    """Units aged up to 40 when a record of up to 10 years starts."""

    def lot(rng):
        entry, left, watched = rng.uniform(0, 40, n), rng.exponential(MEAN, n), rng.uniform(0, 10, n)
        return dict(time=entry + np.minimum(left, watched), failed=left <= watched, entry=entry)

    return lot


def rounded(make, step, rule=np.round):
    return lambda rng: {
        name: values if name == "failed" else step * rule(values / step) for name, values in make(rng).items()
    }


def inspected(make, *times):
    """Failures are found only at these times."""

    def lot(rng):
        rows = make(rng)
        return rows | dict(time=np.array(times)[np.searchsorted(times, rows["time"])])

    return lot


def raw(make):
    return lambda rng: make(rng) | dict(raw=True)


LOTS = {
    "first 3 of 10": first(3, 10),
    "first 10 of 30": first(10, 30),
    "first 10 of 30, raw times": raw(first(10, 30)),
    "all of 50": first(50, 50),
    "first 1000 of 3000": first(1000, 3000),
    "40 units stopped at 10 years": stopped(40, 10),
    "40 units stopped at 6 or 15 years": stopped(40, 6, 15),
    "100 units with late entry": late(100),
    "first 10 of 30, to the day": rounded(first(10, 30), 1 / 365),
    "first 10 of 30, to the month": rounded(first(10, 30), 1 / 12),
    "first 10 of 30, to the year": rounded(first(10, 30), 1),
    "all of 50, to the year": rounded(first(50, 50), 1),
    "first 1000 of 3000, to the day": rounded(first(1000, 3000), 1 / 365),
    "first 1000 of 3000, years rounded up": rounded(first(1000, 3000), 1, np.ceil),
    "first 1000 of 3000, years rounded down": rounded(first(1000, 3000), 1, np.floor),
    "100 units with late entry, to the year": rounded(late(100), 1),
    "200 units seen at 1, 2, 4, 8 and 16 years": inspected(stopped(200, 16), 1, 2, 4, 8, 16),
    "Weibull shape 2, first 10 of 30": first(10, 30, 2),
    "Weibull shape 2, all of 50": first(50, 50, 2),
    "Weibull shape 2, all of 50, to the year": rounded(first(50, 50, 2), 1),
    "Weibull shape 0.5, all of 50": first(50, 50, 0.5),
}


def rates(make, lots, seed=0):
    """The shares of lots rejected by each of the three tests, by the verdict and by the trend."""
    rng, rows = np.random.default_rng(seed), []
    drawn = [make(rng) for _ in range(lots)]
    for lot in sorted(drawn, key=lambda lot: lot["failed"].sum()):  # each size is then simulated once
        if len(np.unique(lot["time"][lot["failed"]])) > 1:
            with warnings.catch_warnings(action="ignore", category=ModelWarning):
                result = life.test(**lot)
            rejects = [item.rejects for item in result.tests]
            rows.append([*rejects, not result.exponential, result.trend_p_value < 0.05])
    return np.mean(rows, axis=0)


def asymptotic(samples):
    """The real levels of the asymptotic critical values, from samples that are sorted the plain way."""
    rng = np.random.default_rng(0)
    for r in (criteria.LARGEST_SIMULATED + 1, 500, 3000):
        blocks = (np.sort(rng.standard_exponential((100, r))) for _ in range(samples // 100))
        w0, s = np.hstack([(criteria.hahn_shapiro(x), criteria.finkelstein_schafer(x)) for x in blocks])
        for alpha in (0.05, 0.01):
            first, second, _ = criteria.nulls(r, alpha, 0)
            outside = (w0 < first.quantile(alpha / 2)) | (w0 > first.quantile(1 - alpha / 2))
            above = s > second.quantile(1 - alpha)
            print(f"r = {r}, alpha {alpha}: W0 rejects {outside.mean():.2%}, S {above.mean():.2%}")


if __name__ == "__main__":
    size = int(sys.argv[1]) if len(sys.argv) > 1 else 2000
    asymptotic(50 * size)
    print("| lot | Hahn–Shapiro | Finkelstein–Schafer | Hartley | verdict | trend |\n" + "| --- " * 6 + "|")
    for seed, (name, make) in enumerate(LOTS.items()):
        print(f"| {name} |", *(f"{100 * rate:.1f} |" for rate in rates(make, size, seed)), flush=True)

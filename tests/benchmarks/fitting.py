"""A million censored records against SciPy and SurPyval, and how often the intervals hold the truth.

Run: python tests/benchmarks/fitting.py [speed|coverage]
"""

import sys
import time
import warnings

import numpy as np
from scipy import stats

from netrel import InputError, life

RECORDS = 1_000_000
LOTS = 2000


def timed(action, rounds):
    """The best time, and the answer."""
    best = float("inf")
    for _ in range(rounds):
        start = time.perf_counter()
        answer = action()
        best = min(best, time.perf_counter() - start)
    return best, answer


def speed():
    import surpyval

    rng = np.random.default_rng(0)
    lives, ends = 40 * rng.weibull(1.8, RECORDS), rng.uniform(10, 70, RECORDS)
    ages, failed = np.minimum(lives, ends), lives <= ends
    data = stats.CensoredData.right_censored(ages, ~failed)
    ours, result = timed(lambda: life.fit(ages, failed, law="weibull"), 3)
    print(f"{RECORDS:,} records, {1 - failed.mean():.0%} censored: netrel {ours:.3f} s")
    peers = {
        "SciPy": (10, lambda: stats.weibull_min.fit(data, floc=0)[::2]),
        "SurPyval": (5, lambda: surpyval.Weibull.fit(ages, (~failed).astype(int)).params[::-1]),
    }
    for name, (target, action) in peers.items():
        theirs, answer = timed(action, 2)
        gap = np.abs(np.array(answer) / [result.shape, result.scale] - 1).max()
        print(
            f"{name} {theirs:.2f} s: {theirs / ours:.0f}x (target: {target}x); parameters differ by {gap:.0e}"
        )
    entry = ages * rng.random(RECORDS)
    for name, action in {
        "Weibull with late entry": lambda: life.fit(ages, failed, entry, law="weibull"),
        "all four laws": lambda: life.fit(ages, failed),
    }.items():
        print(f"netrel, {name}: {timed(action, 2)[0]:.2f} s")


def report(title, trial):
    rng, hits = np.random.default_rng(0), []
    for _ in range(LOTS):
        try:
            hits.append([low <= truth <= high for truth, (low, high) in trial(rng)])
        except InputError:
            continue
    print(f"{title}: {', '.join(f'{share:.1%}' for share in np.mean(hits, axis=0))} of {len(hits)} lots")


def coverage():
    warnings.simplefilter("ignore")
    for law, draws in (("weibull", stats.weibull_min(1.8)), ("lognormal", stats.lognorm(0.6))):
        for failures in (10, 100):

            def lot(rng, law=law, draws=draws, failures=failures):
                lives, end = draws.rvs(3 * failures, random_state=rng), draws.ppf(1 / 3)
                result = life.fit(np.minimum(lives, end), lives <= end, law=law)
                return (draws.args[0], result.shape_interval), (1, result.scale_interval)

            report(f"fit, {law}, about {failures} failures of {3 * failures}: shape, scale", lot)
    celsius, ends = np.repeat([150, 170, 190, 220], 10), np.repeat([8064, 5448, 1680, 528], 10)
    for mle in (None, "lognormal", "weibull"):

        def ovens(rng, mle=mle):
            scatter = (
                rng.weibull(3, 40) / np.log(2) ** (1 / 3) if mle == "weibull" else rng.lognormal(0, 0.6, 40)
            )
            lives, stop = np.exp(-13.9 + 9900 / (celsius + 273.15)) * scatter, ends if mle else np.inf
            result = life.thermal(celsius, np.minimum(lives, stop), lives <= stop, mle=mle, at_celsius=130)
            return [(np.exp(-13.9 + 9900 / 403.15), result.median_life_hours_interval)]

        report(f"thermal, {mle or 'least squares'}, 40 specimens: median life at 130 °C", ovens)


if __name__ == "__main__":
    for part in sys.argv[1:] or ("speed", "coverage"):
        {"speed": speed, "coverage": coverage}[part]()

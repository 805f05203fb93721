"""A million censored records against SciPy and SurPyval, and how often the intervals hold the truth.

Run: python tests/benchmarks/fitting.py [speed|coverage|designs|thermal]
"""

import itertools
import sys
import time
import warnings

import numpy as np
from scipy import stats

from netrel import InputError, life

RECORDS = 1_000_000
LOTS = 1000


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


def report(title, trial, lots=LOTS):
    rng, hits = np.random.default_rng(0), []
    for _ in range(lots):
        try:
            hits.append([low <= truth <= high for truth, (low, high) in trial(rng)])
        except InputError:
            continue
    print(
        f"{title}: {', '.join(f'{share:.1%}' for share in np.mean(hits, axis=0))} of {len(hits)} lots",
        flush=True,
    )


def lot(rng, draws, plan, failures):
    """Records with that many failures, or that many on average, as the keywords of `life.fit`."""
    size = (3 if plan != "heavy" else 50) * failures
    lives, end = draws.rvs(size, random_state=rng), draws.ppf(failures / size)
    if plan == "late":  # each is watched until a third of its like would have failed
        alive = rng.uniform(0.3, 1, size)
        lives, end = draws.isf(alive * rng.random(size)), draws.isf(alive * 2 / 3)
        return {"time": np.minimum(lives, end), "failed": lives <= end, "entry": draws.isf(alive)}
    if plan == "inspected":  # four times, at ages that differ from item to item
        gap = end / 4 * rng.uniform(0.7, 1.3, size)
        lower = np.minimum(lives // gap, 4) * gap
        return {"lower": lower, "upper": np.where(lives < 4 * gap, lower + gap, np.nan)}
    if plan == "II":
        end = np.sort(lives)[failures - 1]
    return {"time": np.minimum(lives, end), "failed": lives <= end}


def coverage(plans=("I", "II"), laws=("weibull", "lognormal"), counts=(5, 8, 10, 20)):
    warnings.simplefilter("ignore")
    for failures, law, plan in itertools.product(counts, laws, plans):
        draws = stats.weibull_min(1.8) if law == "weibull" else stats.lognorm(0.6)

        def trial(rng, law=law, draws=draws, plan=plan, failures=failures):
            result = life.fit(**lot(rng, draws, plan, failures), law=law)
            return (draws.args[0], result.shape_interval), (1, result.scale_interval)

        report(f"{law}, plan {plan}, {failures} failures: shape, scale", trial)


def designs():
    coverage(("heavy", "late", "inspected"), ("weibull",), (5,))


def thermal():
    warnings.simplefilter("ignore")
    celsius, ends = np.repeat([150, 170, 190, 220], 10), np.repeat([8064, 5448, 1680, 528], 10)
    for mle in (None, "lognormal", "weibull"):

        def ovens(rng, mle=mle):
            scatter = (
                rng.weibull(3, 40) / np.log(2) ** (1 / 3) if mle == "weibull" else rng.lognormal(0, 0.6, 40)
            )
            lives, stop = np.exp(-13.9 + 9900 / (celsius + 273.15)) * scatter, ends if mle else np.inf
            result = life.thermal(celsius, np.minimum(lives, stop), lives <= stop, mle=mle, at_celsius=130)
            return [(np.exp(-13.9 + 9900 / 403.15), result.median_life_hours_interval)]

        report(f"thermal, {mle or 'least squares'}, 40 specimens: median life at 130 °C", ovens, 2000)


if __name__ == "__main__":
    for part in sys.argv[1:] or ("speed", "coverage", "designs", "thermal"):
        {"speed": speed, "coverage": coverage, "designs": designs, "thermal": thermal}[part]()

"""How often `life.compare` splits groups whose means are equal, and how its time grows.

Run: python tests/benchmarks/splits.py [TABLES]      the false splits, on 1,000 synthetic tables a line
     python tests/benchmarks/splits.py speed
"""

import sys
import time
import warnings
from collections import Counter

import numpy as np

from netrel import life
from netrel.life.subgroups.mean_tests import Population, describe, simulate
from netrel.life.subgroups.resampling import Sampler, permutation_p

ALPHA = 0.05
LAWS = {
    "uniform": lambda rng, n: rng.random(n),
    "exponential": lambda rng, n: rng.exponential(size=n),
    "lognormal, σ 1.5": lambda rng, n: rng.lognormal(0, 1.5, n),
    "Poisson, mean 0.5": lambda rng, n: rng.poisson(0.5, n).astype(float),
}


def one_subgroup(values, size, rng):
    """What `compare` finds for one subgroup, with the shorter runs that it uses in a split."""
    population, sampler = Population.of(values), Sampler(rng, ALPHA, brief=True)
    sample, rest = np.split(population.values, [size])
    p, draws = permutation_p(population.values, np.arange(size), population.slack, sampler)
    run = simulate(population, sample, ALPHA, sampler)
    about = dict(where={}, within={}, differs=p <= ALPHA, p_values=(p, p), draws=draws, simulation=run)
    group = describe(population, sample, rest, **about)
    return {
        "permutation": group.differs,
        **{f"step {step}": (run.verdict, run.step) == ("differs", step) for step in (4, 6, 8)},
        "all steps": run.verdict == "differs",
        "one-sample t": group.one_sample_t.p_value <= ALPHA,
        "two-sample t": group.two_sample_t.p_value <= ALPHA,
    }


def whole_table(values, rng):
    """Three columns that mean nothing, of 2, 5 and 10 values."""
    columns = {str(kinds): rng.integers(kinds, size=len(values)) for kinds in (2, 5, 10)}
    result = life.compare({"value": values} | columns, by=columns, seed=int(rng.integers(2**32)))
    return {"split": result.differs}


def rates(label, tables, trial):
    rng, counts = np.random.default_rng(0), Counter()
    for _ in range(tables):
        counts.update({name: int(split) for name, split in trial(rng).items()})
    print(
        f"{label:32}", ", ".join(f"{name} {100 * n / tables:.1f}" for name, n in counts.items()), flush=True
    )


def false_splits(tables):
    print(f"per cent of {tables} tables that are split falsely, at alpha = beta = {ALPHA}")
    for name, law in LAWS.items():
        for size in (4, 22):
            rates(
                f"{name}, {size} of 150", tables, lambda rng, f=law, k=size: one_subgroup(f(rng, 150), k, rng)
            )
    for name, law in LAWS.items():
        rates(f"{name}, 17 subgroups", tables, lambda rng, f=law: whole_table(f(rng, 150), rng))


def speed():
    for rows in (10_000, 100_000):
        rng = np.random.default_rng(0)
        columns = {"half": rng.integers(2, size=rows), "site": rng.integers(300, size=rows)}
        noise = rng.lognormal(0, 1, rows)
        cases = {
            "one half": (noise, {"half": 0}),
            "no split": (noise, None),
            "every site differs": (noise * rng.lognormal(0, 1, 300)[columns["site"]], None),
        }
        for name, (values, group) in cases.items():
            start = time.process_time()
            classes = life.compare(
                {"value": values} | columns, by=() if group else columns, group=group
            ).classes
            print(f"{rows:,} rows, {name}: {time.process_time() - start:.1f} s, {len(classes)} classes")


if __name__ == "__main__":
    warnings.simplefilter("error")
    if sys.argv[1:] == ["speed"]:
        speed()
    else:
        false_splits(int(sys.argv[1]) if sys.argv[1:] else 1000)

"""Seeded synthetic fleets, simulated cable by cable in continuous time, and how well they are fitted.

`python -m tests.life.fleet_rates.synthetic` writes the two tables in models/ again.
"""

import csv
import warnings
from collections import defaultdict
from pathlib import Path

import numpy as np

from netrel import InputError, ModelWarning, life

MODELS = Path(__file__).parents[3] / "models"

SHIPPED = {  # shape, scale for 100 km, years of laying, cables, share of records with a year laid
    "paper 22 kV": (2.4, 8.0, (1958, 1988), 130, 0.7),
    "XLPE 22 kV": (1.573, 2.138, (1984, 2024), 150, 0.93),
    "EPR 22 kV": (1.0, 50.0, (2012, 2024), 8, 1.0),
}

SCENARIOS = {
    "all records dated": {},
    "36 % dated": {"share": 0.36},
    "dated only from 2016": {"share": lambda year: 0.9 * (year >= 2016)},
    "30 % of cables removed": {"removing": 0.3},
    "all laid during the study": {"oldest": 2010, "km": 12000},
    "falling rate, shape 0.6": {"shape": 0.6, "scale": 0.02, "oldest": 2000},
    "small, 36 % dated": {"km": 250, "share": 0.36},
    "old cables only": {"shape": 2.4, "scale": 8, "oldest": 1958, "newest": 1988, "km": 400},
}


def failures(rng, laid, removed, length_km, shape, scale, start, end):
    """The cable and the moment of each failure. A repair leaves a cable as old as it was."""
    young, old = np.maximum(start - laid, 0), np.maximum(np.minimum(end, removed) - laid, 0)
    before, after = (young / scale) ** shape, (np.maximum(young, old) / scale) ** shape
    cable = np.repeat(np.arange(len(laid)), rng.poisson(length_km / 100 * (after - before)))
    return cable, laid[cable] + scale * rng.uniform(before[cable], after[cable]) ** (1 / shape)


def synthetic(seed, shape=1.573, scale=2.138, *, km=1200, oldest=1970, newest=2020, share=1, removing=0):
    """An inventory and a log for 2010 to 2019, in whole years. `share` may be a function of the year."""
    rng, cables = np.random.default_rng(seed), 4000
    laid, length = rng.uniform(oldest, newest, cables), rng.uniform(0.5, 1.5, cables) * km / cables
    removed = np.where(rng.random(cables) < removing, rng.uniform(np.maximum(laid, 2005), 2020), np.inf)
    cable, moment = failures(rng, laid, removed, length, shape, scale, 2010, 2020)
    known = rng.random(len(cable)) < (share(np.floor(moment)) if callable(share) else share)
    gone = np.where(np.isfinite(removed), np.floor(removed), np.nan)
    return (
        {"year_laid": np.floor(laid), "length_km": length, "year_removed": gone},
        {"year": np.floor(moment), "year_laid": np.where(known, np.floor(laid[cable]), np.nan)},
    )


def recovery(seeds, shape=1.573, scale=2.138, **fleet):
    """For each fleet that could be fitted: estimates over true values, and whether intervals held them.

    The rate is that of 2024, the forecast's last year. It is covered if it lies among the central 95 % of
    the values that draws from the law's `uncertainty` give.
    """
    found = defaultdict(list)
    for seed in seeds:
        inventory, log = synthetic(seed, shape, scale, **fleet)
        try:
            with warnings.catch_warnings(action="ignore", category=ModelWarning):
                result = life.fleet(inventory, log, first_year=2010, last_year=2019)
        except InputError:
            continue
        serving = np.isnan(inventory["year_removed"])
        ages, group = np.unique(2024 - inventory["year_laid"][serving], return_inverse=True)
        km = np.bincount(group, inventory["length_km"][serving])

        def expected(shape, scale, reference_km, ages=ages, km=km):
            return (((ages + 0.5) / scale) ** shape - ((ages - 0.5) / scale) ** shape) @ km / reference_km

        truth, curve = expected(shape, scale, 100), result.types["cable"].fits["poisson"]
        *stated, reference = result.law["weibull"].values()
        covariance = result.law["uncertainty"]["log_covariance"]
        draws = np.exp(np.random.default_rng(seed).multivariate_normal(np.log(stated), covariance, 1000))
        drawn = np.quantile(expected(draws[:, :1], draws[:, 1:], reference), [0.025, 0.975])
        found["failures"].append(len(log["year"]))
        found["shape"].append(curve.shape / shape)
        found["rate"].append(result.forecast[-1].failures / truth)
        for name, value, (low, high) in [
            ("shape", shape, curve.shape_interval),
            ("scale", scale, curve.scale_years_interval),
            ("forecast", truth, result.forecast[-1].interval),
            ("rate", truth, drawn),
        ]:
            found[f"{name} covered"].append(low <= value <= high)
    return found


def shipped_tables():
    """The rows of the inventory and of the log in models/, for 2015 to 2024."""
    rng, inventory, log = np.random.default_rng(0), [], []
    for kind, (shape, scale, (first, last), cables, share) in SHIPPED.items():
        laid, length = np.sort(rng.uniform(first, last + 1, cables)), rng.uniform(1, 9, cables).round(2)
        removed = np.where(
            (laid < 1975) & (rng.random(cables) < 0.3), rng.uniform(2015, 2025, cables), np.inf
        )
        for year, km, gone in zip(laid, length, removed, strict=True):
            name = f"K{len(inventory) + 1:03}"
            inventory.append([name, kind, int(year), f"{km:.2f}", int(gone) if gone < np.inf else ""])
        for cable, moment in zip(
            *failures(rng, laid, removed, length, shape, scale, 2015, 2025), strict=True
        ):
            log.append([int(moment), kind, int(laid[cable]) if rng.random() < share else ""])
    return {
        "fleet-inventory-synthetic.csv": [
            ["name", "type", "year_laid", "length_km", "year_removed"],
            *inventory,
        ],
        "fleet-failures-synthetic.csv": [["year", "type", "year_laid"], *sorted(log, key=lambda row: row[0])],
    }


if __name__ == "__main__":
    for file_name, rows in shipped_tables().items():
        with (MODELS / file_name).open("w", newline="") as file:
            csv.writer(file, lineterminator="\n").writerows(rows)

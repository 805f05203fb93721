"""Seeded synthetic fleets of two types, whose records are spoilt in each way that real ones are.

`python -m tests.life.fleet_rates.dirty` prints how well the true laws are recovered.
"""

import warnings

import numpy as np
from scipy import stats

from netrel import ModelWarning, life
from tests.life.fleet_rates.synthetic import failures

START, END = 2010, 2020
LAWS = {"paper": (2.4, 8.0), "XLPE": (1.573, 4.0)}
LAID = {"paper": (1955, 1990), "XLPE": (1980, 2020)}
SPOILT = 0.2
"""The share of the cables or of the failures that each kind of flaw touches."""

KINDS = (
    "clean",
    "no year laid",
    "no length",
    "no cable",
    "no cable before 2015",
    "types and no cables",
    "renewed",
    "renewed because it failed",
    "replaced under a new name",
    "duplicates",
    "outside the period",
)
"""The kind "misnamed" is apart: where new cable is being laid, it looks just like a replacement."""


def _simulated(rng, types, laid, removed, length):
    """The cable and the moment of each failure."""
    shape, scale = np.array([LAWS[name] for name in types]).T
    cables, moments = [], []
    for law in LAWS.values():
        own = np.flatnonzero((shape == law[0]) & (scale == law[1]))
        cable, moment = failures(rng, laid[own], removed[own], length[own], *law, START, END)
        cables.append(own[cable])
        moments.append(moment)
    return np.concatenate(cables), np.concatenate(moments)


def dirty_fleet(seed, kind, cables=10_000, km=10_000, growing=True):
    """An inventory as it stands at the end, and the log of all that failed, whether it is still there."""
    rng = np.random.default_rng(seed)
    types = rng.choice(list(LAWS), cables).astype(object)
    laid = rng.uniform(*np.array([LAID[name] for name in types]).T)
    if not growing:
        laid = np.where(laid > START, laid - 30, laid)
    length = rng.uniform(0.5, 1.5, cables) * km / cables
    names = np.array([f"K{number}" for number in range(cables)], dtype=object)
    cable, moment = _simulated(rng, types, laid, np.full(cables, np.inf), length)
    chosen, logged = rng.random(cables) < SPOILT, names.copy()

    renewal = np.full(cables, np.inf)
    if kind in ("renewed", "replaced under a new name"):
        chosen &= laid < START
        renewal[chosen] = rng.integers(START + 1, END, chosen.sum()) + 0.003
    elif kind == "renewed because it failed":
        last_straw = (rng.random(len(cable)) < SPOILT) & (moment < END - 1)
        np.minimum.at(renewal, cable[last_straw], np.floor(moment[last_straw]) + 1.003)
    new = np.flatnonzero(np.isfinite(renewal))
    earlier = moment < renewal[cable]
    cable, moment = cable[earlier], moment[earlier]
    laid = np.floor(laid)
    if kind == "replaced under a new name":
        names[new] += " new"
    failed = logged[cable]
    if len(new):
        types[new], laid[new] = "XLPE", renewal[new]
        again, when = _simulated(rng, types[new], laid[new], np.full(len(new), np.inf), length[new])
        cable, moment = np.append(cable, new[again]), np.append(moment, when)
        failed = np.append(failed, names[new[again]])

    inventory = {"name": names, "type": types, "year_laid": laid, "length_km": length}
    log = {"year": moment, "name": failed}
    spoilt = rng.random(len(moment)) < SPOILT
    if kind == "no year laid":
        laid[chosen] = np.nan
    elif kind == "no length":
        length[chosen] = np.nan
    elif kind == "no cable":
        failed[spoilt] = None
    elif kind == "no cable before 2015":
        failed[moment < 2015] = None
    elif kind == "misnamed":
        failed[spoilt] += "?"
    elif kind == "types and no cables":
        log = {"year": moment, "type": types[cable]}
    elif kind == "duplicates":
        log = {key: np.append(values, values[spoilt]) for key, values in log.items()}
    elif kind == "outside the period":
        log = {"year": np.append(moment, moment[spoilt] - 10), "name": np.append(failed, failed[spoilt])}
    return inventory, log


def recovered(seed, kind, **fleet):
    """By type: the fitted mean rate over the true one, for cable of the true ages during the study."""
    inventory, log = dirty_fleet(seed, kind, **fleet)
    with warnings.catch_warnings(action="ignore", category=ModelWarning):
        result = life.fleet(inventory, log, first_year=START, last_year=END - 1, forecast_years=1)
    ratios = []
    for name, (shape, scale) in LAWS.items():
        laid = np.linspace(*LAID[name], 200)
        young, old = (START - laid).clip(0), END - laid
        curve = result.types[name].fits[result.types[name].fit]
        fitted = curve.a / (curve.b + 1) * (old ** (curve.b + 1) - young ** (curve.b + 1))
        ratios.append(fitted.sum() / ((old / scale) ** shape - (young / scale) ** shape).sum())
    return ratios


if __name__ == "__main__":
    cases = [(kind, True) for kind in KINDS] + [("misnamed", True), ("misnamed", False)]
    for kind, growing in cases:
        ratios = np.array([recovered(seed, kind, growing=growing) for seed in range(20)])
        figures = (
            f"{mean:.3f} ± {sem:.3f}" for mean, sem in zip(ratios.mean(0), stats.sem(ratios), strict=True)
        )
        print(f"{kind:28}{'' if growing else 'no growth':10}", *figures, sep="   ", flush=True)

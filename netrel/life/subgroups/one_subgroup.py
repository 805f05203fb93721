"""Test the one subgroup that the user names, against its table or a uniform law."""

import math
import unicodedata
from collections.abc import Mapping

import numpy as np

from netrel.errors import InputError, at, unknown, warn
from netrel.life.arrays import Floats
from netrel.life.columns import column, require
from netrel.life.subgroups.mean_tests import Population, describe, simulate
from netrel.life.subgroups.resampling import Sampler, permutation_p
from netrel.life.subgroups.results import Simulation, Subgroup, Where, name_of
from netrel.life.subgroups.splitting import Attribute

_MOST_EXACT_UNIFORM = 1000
"""Up to so many values, the Irwin–Hall distribution gives the p-value. For more, the simulation does."""


def against_table(
    values: Floats,
    columns: Mapping[str, Attribute],
    group: Mapping[str, object],
    rule: str,
    beta: float,
    sampler: Sampler,
) -> Subgroup:
    where: Where = {str(name): [_label(label)] for name, label in group.items()}
    inside = np.ones(len(values), dtype=bool)
    for name, (label,) in where.items():
        labels, codes = columns[name]
        if label not in labels:
            with at(f"column {name!r}"):
                raise unknown("value", label, labels)
        inside &= codes == labels.index(label)
    if inside.all() or not inside.any():
        raise InputError(f"{'every' if inside.all() else 'no'} row has {name_of(where)}: nothing to compare")

    population = Population.of(values)
    sample, rest = population.values[inside], population.values[~inside]
    p, draws = permutation_p(population.values, np.flatnonzero(inside), population.slack, sampler)
    warn_if_too_few(len(sample), len(rest), sampler.alpha)
    run = simulate(population, sample, beta, sampler)
    return _judged(population, sample, rest, where, p, draws, run, rule, sampler.alpha)


def against_uniform(values: Floats, uniform: object, rule: str, beta: float, sampler: Sampler) -> Subgroup:
    from scipy.stats import irwinhall

    try:
        limits = column("uniform", uniform)
    except InputError:  # its row would be taken for one of the table's
        limits = np.empty(0)
    if len(limits) != 2 or limits[0] >= limits[1]:
        raise InputError(f"uniform must be two finite numbers, the lower first, not {uniform!r}")
    low, high = limits
    require((low <= values) & (values <= high), "value", values, f"between {low:g} and {high:g}")
    population = Population.uniform(limits)
    sample, (low, high) = population.scale.inward(np.sort(values)), population.scale.inward(limits)
    run = simulate(population, sample, beta, sampler)
    p: float = run.p_value
    draws: int | None = run.draws
    if len(sample) <= _MOST_EXACT_UNIFORM:
        nearer = min(np.sum(sample - low), np.sum(high - sample)) / (high - low)
        p, draws = min(1.0, 2 * float(irwinhall.cdf(nearer, len(sample)))), None
    return _judged(population, sample, None, {}, p, draws, run, rule, sampler.alpha)


def _judged(
    population: Population,
    sample: Floats,
    rest: Floats | None,
    where: Where,
    p: float,
    draws: int | None,
    run: Simulation,
    rule: str,
    alpha: float,
) -> Subgroup:
    differs = run.verdict == "differs" if rule == "simulation" else p <= alpha
    return describe(
        population,
        sample,
        rest,
        where=where,
        within={},
        differs=differs,
        p_values=(p, p),
        draws=draws,
        simulation=run,
    )


def warn_if_too_few(size: int, rest: int, alpha: float) -> None:
    subsets = math.comb(size + rest, min(size, rest, 20))  # 20 already give enough for any level
    if 2 / subsets > alpha:
        message = (
            f"too few rows: with {size} of {size + rest}, no permutation p-value can reach alpha {alpha:g}"
        )
        warn(message)


def _label(value: object) -> str:
    """A label of `group`, spelt as the reader spells a cell. None and NaN are the empty label."""
    if value is None or (isinstance(value, float) and np.isnan(value)):
        return ""
    text = str(value).removesuffix(".0") if isinstance(value, float) else str(value)
    return unicodedata.normalize("NFC", text)

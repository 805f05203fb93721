"""One subgroup against its population: the simulation test and the two t-tests."""

import math
from dataclasses import dataclass, field

import numpy as np
from scipy.special import stdtr

from netrel.life.arrays import Floats, Values
from netrel.life.subgroups.resampling import Quantile, Sampler, interpolated, two_sided
from netrel.life.subgroups.results import Simulation, Subgroup, TTest, Where


class Scale:
    """Moves values to about 0 ± 1, so that no unit overflows and no offset swallows their differences."""

    def __init__(self, values: Floats) -> None:
        self.unit = math.ldexp(1.0, math.frexp(np.abs(values).max())[1] - 1)  # a power of 2 divides exactly
        self.origin = float(np.median(values / self.unit))

    def inward(self, values: Values) -> Values:
        return values / self.unit - self.origin

    def outward(self, values: Values) -> Values:
        return (values + self.origin) * self.unit


@dataclass(frozen=True)
class Population:
    """What a subgroup is compared with, on the inner scale. For a uniform law, `values` is empty."""

    scale: Scale
    mean: float
    quantile: Quantile
    slack: float
    """Means that are closer than this differ by rounding alone."""
    values: Floats = field(default_factory=lambda: np.empty(0))

    @classmethod
    def of(cls, raw: Floats) -> "Population":
        scale = Scale(raw)
        values = scale.inward(raw)
        slack = 1e-13 * np.abs(values).mean() + 4e-16 * abs(scale.origin)
        return cls(scale, float(values.mean()), interpolated(values), float(slack), values)

    @classmethod
    def uniform(cls, limits: Floats) -> "Population":
        scale = Scale(limits)
        low, high = scale.inward(limits)
        return cls(scale, (low + high) / 2, lambda level: low + (high - low) * level, 1e-15)


def simulate(population: Population, sample: Floats, beta: float, sampler: Sampler) -> Simulation:
    """Steps 3 to 8 of Farhadzadeh, Farzaliyev and Muradaliyev, mirrored if the sample's mean is the lower."""
    alpha, size, mean = sampler.alpha, len(sample), float(sample.mean())
    side = 1 if mean >= population.mean else -1
    slack = population.slack + 1e-13 * abs(mean)
    from_population = sampler.means(population.quantile, size)
    from_subgroup = sampler.means(interpolated(sample), size)
    theirs, ours, risk, own_risk = np.empty(0), np.empty(0), 1.0, 1.0
    while more := max(sampler.batch(len(ours), 2 * size, p) for p in (risk, own_risk)):
        theirs = np.append(theirs, from_population(more))
        ours = np.append(ours, from_subgroup(more))
        risk = float(np.mean(side * (theirs - mean) >= -slack))
        own_risk = float(np.mean(side * (ours - population.mean) <= slack))

    varies = bool(np.ptp(sample) > 0)
    if abs(mean - population.mean) <= slack:
        verdict, step = "same", None
    elif risk > alpha and not varies:  # step 6 would split every such sample, however ordinary
        verdict, step = "undecided", None
    else:
        verdict, step = decide(risk, own_risk, alpha, beta)
    above, below = int(np.sum(theirs >= mean - slack)), int(np.sum(theirs <= mean + slack))
    outward = population.scale.outward
    return Simulation(
        verdict=verdict,
        step=step,
        p_value=float(two_sided(above, below, len(theirs))),
        alpha_critical_mean=float(outward(side * np.quantile(side * theirs, 1 - alpha))),
        beta_critical_mean=float(outward(side * np.quantile(side * ours, beta))) if varies else math.nan,
        alpha_risk=risk,
        beta_risk=own_risk if varies else math.nan,
        draws=len(theirs),
        _means=() if sampler.brief else (outward(theirs), outward(ours)),
    )


def decide(alpha_risk: float, beta_risk: float, alpha: float, beta: float) -> tuple[str, int]:
    """The verdict, and the step that gives it. A risk below its level is a mean past the critical one."""
    if alpha_risk <= alpha:
        return "differs", 4
    if beta_risk <= beta:
        return "differs", 6
    ratio = (alpha_risk - alpha) / (beta_risk - beta)
    if ratio > 1 + alpha:
        return "same", 8
    if 1 / ratio > 1 + beta:
        return "differs", 8
    return "undecided", 8


def _squares(values: Floats) -> float:
    return float(np.sum((values - values.mean()) ** 2)) if np.ptp(values) > 0 else 0.0


def _t_test(difference: float, squares: float, weight: float, freedom: int) -> TTest:
    if freedom < 1 or squares == 0:
        return TTest(math.nan, freedom, math.nan)
    statistic = difference / math.sqrt(squares) / math.sqrt(weight / freedom)
    return TTest(statistic, freedom, float(2 * stdtr(freedom, -abs(statistic))))


def describe(
    population: Population,
    sample: Floats,
    rest: Floats | None,
    *,
    where: Where,
    within: Where,
    differs: bool,
    p_values: tuple[float, float],
    draws: int | None,
    simulation: Simulation,
) -> Subgroup:
    """The findings on `sample`, with the t-tests added. `rest` is None against a law."""
    p_value, corrected_p_value = p_values
    size, mean, squares = len(sample), float(sample.mean()), _squares(sample)
    pooled = None
    if rest is not None:
        weight, freedom = 1 / size + 1 / len(rest), size + len(rest) - 2
        pooled = _t_test(mean - float(rest.mean()), squares + _squares(rest), weight, freedom)
    return Subgroup(
        where=where,
        within=within,
        rows=size,
        mean=float(population.scale.outward(mean)),
        population_rows=None if rest is None else size + len(rest),
        population_mean=float(population.scale.outward(population.mean)),
        differs=differs,
        p_value=p_value,
        corrected_p_value=corrected_p_value,
        method="exact" if draws is None else "sampled",
        draws=draws,
        simulation=simulation,
        one_sample_t=_t_test(float(mean - population.mean), squares, 1 / size, size - 1),
        two_sample_t=pooled,
    )

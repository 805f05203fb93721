"""What `compare` returns, and how it reads."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from netrel.arguments import either
from netrel.life.arrays import Floats
from netrel.results import Result, TextTable

Where = dict[str, list[str]]
"""Some rows of a table: for each column named, the values that they may have in it."""

_MOST_LINES = 40


@dataclass(frozen=True)
class TTest(Result):
    """A two-sided Student's t-test.

    Attributes
    ----------
    statistic : float
        The difference of the means over its standard error. NaN where the values have no spread.
    degrees_of_freedom : int
        Those of the t distribution.
    p_value : float
        The chance of so large a statistic, for normal values with equal means. NaN with the statistic.
    """

    statistic: float
    degrees_of_freedom: int
    p_value: float


@dataclass(frozen=True)
class Simulation(Result):
    """The simulation test of Farhadzadeh, Farzaliyev and Muradaliyev, by the steps of their paper.

    It draws means of as many values as the subgroup has, from the population and from the subgroup.

    Attributes
    ----------
    verdict : str
        `differs`, `same` or `undecided`.
    step : int or None
        The step that decided: 4 if `alpha_risk` is at most alpha, 6 if `beta_risk` is at most beta, and
        else 8, which weighs the two. None if the means are equal, or if step 4 is passed and the subgroup
        has no spread.
    p_value : float
        The two-sided p-value of the subgroup's mean among those drawn from the population.
    alpha_critical_mean : float
        The mean that a share alpha of the population's draws pass, on the subgroup's side.
    beta_critical_mean : float
        The mean that a share beta of the subgroup's draws pass, on the population's side. NaN if the
        subgroup has no spread.
    alpha_risk : float
        The share of means drawn from the population that reach the subgroup's.
    beta_risk : float
        The share of means drawn from the subgroup that reach the population's. NaN if it has no spread.
    draws : int
        How many means were drawn from each.
    """

    verdict: str
    step: int | None
    p_value: float
    alpha_critical_mean: float
    beta_critical_mean: float
    alpha_risk: float
    beta_risk: float
    draws: int
    _means: tuple[Floats, ...] = field(repr=False, compare=False)
    """Those drawn from the population and from the subgroup. A split keeps none."""


@dataclass(frozen=True)
class Subgroup(Result):
    """Some rows of a table, tested against a population that includes them.

    Attributes
    ----------
    where, within : dict of str to list of str
        The subgroup and its population, each as the labels allowed in each column. Empty means all rows.
    rows : int
        The size of the subgroup.
    mean : float
        Its mean.
    population_rows : int or None
        The size of the population, or None for a uniform law.
    population_mean : float
        Its mean.
    differs : bool
        The verdict of the rule.
    p_value : float
        Of the two-sided permutation test, or against a uniform law of the Irwin–Hall distribution.
    corrected_p_value : float
        The same, corrected for the other subgroups that were tried in this population.
    method : str
        Whether the p-values are `exact` or `sampled`.
    draws : int or None
        How many draws a sampled p-value comes from.
    simulation : Simulation
        The simulation test.
    one_sample_t : TTest
        The subgroup against the population's mean.
    two_sample_t : TTest or None
        The subgroup against the other rows, with pooled variance. None against a uniform law.
    """

    where: Where
    within: Where
    rows: int
    mean: float
    population_rows: int | None
    population_mean: float
    differs: bool
    p_value: float
    corrected_p_value: float
    method: str
    draws: int | None
    simulation: Simulation
    one_sample_t: TTest
    two_sample_t: TTest | None


@dataclass(frozen=True)
class Class(Result):
    """Rows that the split leaves together.

    Attributes
    ----------
    where : dict of str to list of str
        The labels that the rows may have in each column.
    rows : int
        How many there are.
    mean : float
        Their mean.
    """

    where: Where
    rows: int
    mean: float
    _quartiles: tuple[float, ...] = field(repr=False)


@dataclass(frozen=True)
class Comparison(Result):
    """Whether a subgroup's mean differs from its population's, as `netrel.life.compare` found it.

    Attributes
    ----------
    differs : bool
        Whether the subgroup differs, or the table splits.
    subgroups : list of Subgroup
        The one that was tested. In a split, those that were taken out, or else the one that came nearest.
    classes : list of Class
        What a split leaves, the highest mean first. Otherwise it is empty.
    complete : bool
        False if a split stopped at its limit of work.
    rule : str
        The test that decided: `permutation` or `simulation`.
    alpha, beta : float
        The level of the tests, and the simulation's level for a missed split.
    seed : int
        The seed of the random draws.
    """

    _plot = "comparison"

    _main_table = "subgroups"

    differs: bool
    subgroups: list[Subgroup]
    classes: list[Class]
    complete: bool
    rule: str
    alpha: float
    beta: float
    seed: int

    def _headline(self) -> str:
        if not self.classes:
            (group,) = self.subgroups
            verb = "differs" if self.differs else "is not shown to differ"
            return f"The mean of {name_of(group.where, 'the sample')} {verb} from the population's"
        if self.differs:
            return (
                f"The table splits into {len(self.classes)} classes{'' if self.complete else ' (unfinished)'}"
            )
        return "No subgroup is shown to differ: the table stays whole"

    def _tables(self) -> list[TextTable]:
        judge = ", by the simulation's steps" if self.rule == "simulation" else ""
        title = f"{self._headline()} (alpha {self.alpha:g}{judge})."
        return self._split(title) if self.classes else self._single(title)

    def _single(self, title: str) -> list[TextTable]:
        (group,) = self.subgroups
        run, shown = group.simulation, _digits([group.mean, group.population_mean])
        means: list[list[object]] = [
            [name_of(group.where, "sample"), group.rows, shown(group.mean)],
            ["population", group.population_rows or "uniform law", shown(group.population_mean)],
        ]
        how = f"estimated from {group.draws:,} draws" if group.draws else "exact"
        tests = [
            ["permutation" if group.population_rows else "uniform law", _p(group.p_value, group.draws), how],
            ["simulation", _p(run.p_value, run.draws), f"estimated from {run.draws:,} draws"],
        ]
        for name, test in (("one-sample t", group.one_sample_t), ("two-sample t", group.two_sample_t)):
            if test:
                detail = f"t = {test.statistic:.3g}, {test.degrees_of_freedom} degrees of freedom"
                tests.append([name, _p(test.p_value), "no spread" if math.isnan(test.p_value) else detail])
        steps = [
            ["population", f"alpha {self.alpha:g}", shown(run.alpha_critical_mean), _p(run.alpha_risk)],
            ["subgroup", f"beta {self.beta:g}", shown(run.beta_critical_mean), _p(run.beta_risk)],
        ]
        caution = ". They split equal means far more often than alpha" if run.verdict == "differs" else ""
        return [
            TextTable(title, ("", "rows", "mean"), means),
            TextTable("", ("test", "two-sided p", "basis"), tests),
            TextTable(
                f"The simulation's steps say: {_verdict(run)}{caution}.",
                ("drawn from", "level", "critical mean", "risk"),
                steps,
            ),
        ]

    def _split(self, title: str) -> list[TextTable]:
        shown = _digits([part.mean for part in self.classes])
        classes = [[name_of(part.where), part.rows, shown(part.mean)] for part in self.classes]
        tests = [
            [
                name_of(group.where),
                name_of(group.within),
                group.rows,
                shown(group.mean),
                shown(group.population_mean),
                _p(group.corrected_p_value, group.draws),
                _verdict(group.simulation),
                _p(group.one_sample_t.p_value),
                _p(group.two_sample_t.p_value if group.two_sample_t else math.nan),
            ]
            for group in self.subgroups
        ]
        headers = (
            "subgroup",
            "within",
            "rows",
            "mean",
            "against",
            "corrected p",
            "simulation",
            "t1 p",
            "t2 p",
        )
        about = "the corrected p is an estimate; t1 and t2 are the one- and two-sample t-tests, uncorrected"
        tables = [TextTable(title, ("class", "rows", "mean"), _cut(classes))]
        if tests:
            tables.append(
                TextTable(f"{'Splits' if self.differs else 'Nearest'} ({about})", headers, _cut(tests))
            )
        return tables


def name_of(where: Where, whole: str = "all rows") -> str:
    """`where` in words, such as `voltage = 10 kV; maker = A or B`."""

    def choice(labels: list[str]) -> str:
        if len(labels) > 4:
            return f"any of {len(labels)} others"
        return " or ".join(label or "(empty)" for label in labels)

    return "; ".join(f"{column} = {choice(labels)}" for column, labels in where.items()) or whole


def _digits(means: list[float]) -> Callable[[float], str]:
    """A format with 4 digits, or with as many more as tell the highest mean from the lowest."""
    gap, size = max(means) - min(means), max(map(abs, means))
    digits = min(15, max(4, math.ceil(math.log10(size / gap)) + 2)) if 0 < gap < size else 4

    def shown(mean: float) -> str:
        if math.isnan(mean):
            return "undefined"
        rounded = float(f"{mean:.{digits}g}")
        return f"{rounded:.15g}"  # in full, where so few digits would bring an exponent

    return shown


def _p(p: float, draws: int | None = None) -> str:
    if math.isnan(p):
        return "undefined"
    if draws and p <= 2 / (draws + 1):  # no draw went as far
        return f"<= {p:.2g}"
    return f"{p:.3f}" if p >= 0.01 else f"{p:.2g}"


def _verdict(run: Simulation) -> str:
    return f"{run.verdict} at step {run.step}" if run.step else run.verdict


def _cut(rows: Sequence[Sequence[object]]) -> Sequence[Sequence[object]]:
    if len(rows) <= _MOST_LINES:
        return rows
    whole = either("to_dict()", "--json")
    gap = [f"({len(rows) - _MOST_LINES} more in {whole})", *[""] * (len(rows[0]) - 1)]
    return [*rows[: _MOST_LINES // 2], gap, *rows[-_MOST_LINES // 2 :]]

"""Does a subgroup's mean differ from its population's?"""

import math
from collections.abc import Iterable, Mapping
from typing import Any, TypedDict

import numpy as np
from numpy.typing import ArrayLike

from netrel.arguments import argument
from netrel.checks import whole
from netrel.errors import InputError, LimitError, listing, unknown, warn
from netrel.life.arrays import Floats
from netrel.life.intervals import level
from netrel.life.subgroups.one_subgroup import against_table, against_uniform, warn_if_too_few
from netrel.life.subgroups.resampling import Sampler
from netrel.life.subgroups.results import Comparison
from netrel.life.subgroups.splitting import Attribute, Splitter
from netrel.tables.arguments import columns_of
from netrel.tables.headers import plain
from netrel.tables.layouts import Column, Layout
from netrel.tables.names import lookalikes
from netrel.tables.table import TableLike, is_table

RULES = ("permutation", "simulation")

_LEAST_LEVEL = 0.001
_MOST_SIMULATED = 2000
"""The most subgroups that the simulation rule takes, since each needs draws of its own."""


class _Settings(TypedDict):
    """What was asked for, as a `Comparison` repeats it."""

    rule: str
    alpha: float
    beta: float
    seed: int


def compare(
    table: TableLike | ArrayLike,
    *,
    value: str = "value",
    by: str | Iterable[str] = (),
    group: Mapping[str, object] | None = None,
    uniform: tuple[float, float] | None = None,
    rule: str = "permutation",
    alpha: float = 0.05,
    beta: float = 0.05,
    min_rows: int = 2,
    seed: int = 0,
) -> Comparison:
    """Test whether a subgroup's mean differs from its population's, without assuming a normal law.

    The permutation test compares the subgroup's mean with those of all subsets of its size, and its p-value
    is twice the smaller tail. Each subgroup also gets two t-tests, and the simulation test of Farhadzadeh,
    Farzaliyev and Muradaliyev. Give exactly one of `by`, `group` and `uniform`.

    Parameters
    ----------
    table : table or array_like
        A row for each observation. A bare list of numbers will do for `uniform`.
    value : str, default "value"
        The column of numbers.
    by : str or iterable of str, optional
        Columns of labels, which are compared as text. The table is split, and each part again, while some
        subgroup differs.
    group : mapping, optional
        The rows to test against all rows, such as `{"maker": "A"}`.
    uniform : (float, float), optional
        The ends of a uniform law, against which to test all the values.
    rule : {"permutation", "simulation"}, default "permutation"
        The test that decides. By the first, a subgroup differs if its p-value, corrected for the subgroups
        tried, is at most `alpha`. The simulation's steps split equal means far more often than `alpha`.
    alpha : float, default 0.05
        The level of the tests, from 0.001 to 0.5.
    beta : float, default 0.05
        The simulation's level for a missed split, in the same range.
    min_rows : int, default 2
        A split tries a subgroup only if it has so many rows, and leaves as many.
    seed : int, default 0
        Fixes the random draws. The order of the rows has no effect.

    Returns
    -------
    Comparison
        The verdict, the tests of each subgroup, and for a split its classes.

    Raises
    ------
    InputError
        For a value that is not finite, or a subgroup that is empty or is the whole table.
    LimitError
        For a level below 0.001, or more than 2,000 subgroups under the simulation rule.

    Notes
    -----
    In a split, each population has its own chance `alpha` of a false split, so a result with many classes
    is likely to have a few too many.

    References
    ----------
    E. M. Farhadzadeh, Y. Z. Farzaliyev and A. Z. Muradaliyev, "Comparison parameters average and individual
    reliability equipment of electropower systems".

    P. H. Westfall and S. S. Young, "Resampling-Based Multiple Testing", 1993.

    Examples
    --------
    >>> result = compare([0.55, 0.688, 0.542, 0.995], uniform=(0, 1))
    >>> result.differs, round(result.subgroups[0].p_value, 3)
    (False, 0.187)
    >>> hours = [3, 5, 4, 6, 2, 14, 19, 11, 25, 16]
    >>> table = {"value": hours, "laid": ["duct"] * 5 + ["soil"] * 5}
    >>> [(part.where, part.mean) for part in compare(table, by="laid").classes]
    [({'laid': ['soil']}, 17.0), ({'laid': ['duct']}, 4.0)]
    """
    if rule not in RULES:
        raise unknown("rule", rule, RULES)
    alpha = level("alpha", alpha, least=_LEAST_LEVEL, most=0.5)
    beta = level("beta", beta, least=_LEAST_LEVEL, most=0.5)
    min_rows, seed = whole("min_rows", min_rows, 1), whole("seed", seed, 0)
    if not isinstance(group, Mapping | None):
        raise InputError("group must map a column to one of its values, such as {'maker': 'A'}")
    names = list(dict.fromkeys([by] if isinstance(by, str) else by)) or list(group or ())
    if [bool(group), bool(by), uniform is not None].count(True) != 1:
        raise InputError(f"give one of {argument('group')}, {argument('by')} and {argument('uniform')}")
    if len({plain(name) for name in (value, *names)}) <= len(names):
        raise InputError("value and each of by or group must name different columns")
    kinds = {value: Column("number", least=-math.inf)} | dict.fromkeys(names, Column("text", blank=""))
    source: Any = table if is_table(table) else {value: table}
    with columns_of(source, Layout(kinds, (value,), chosen=True)) as found:
        attributes = {name: found.columns[name] for name in names}
        settings = _Settings(rule=rule, alpha=alpha, beta=beta, seed=seed)
        return _compare(found.columns[value], attributes, group, uniform, min_rows, settings)


def _compare(
    value: list[float],
    attributes: Mapping[str, list[str]],
    group: Mapping[str, object] | None,
    uniform: tuple[float, float] | None,
    min_rows: int,
    settings: _Settings,
) -> Comparison:
    values = np.array(value)
    rng = np.random.default_rng(settings["seed"])
    rule, alpha, beta = settings["rule"], settings["alpha"], settings["beta"]

    if uniform is not None:
        found = against_uniform(values, uniform, rule, beta, Sampler(rng, alpha))
        return Comparison(found.differs, subgroups=[found], classes=[], complete=True, **settings)

    columns = _attributes(attributes)
    _warn_if_doubtful(values)
    order = np.lexsort([values, *(each.codes for each in columns.values())])  # so row order cannot matter
    values = values[order]
    columns = {name: Attribute(labels, codes[order]) for name, (labels, codes) in columns.items()}
    if group is not None:
        found = against_table(values, columns, group, rule, beta, Sampler(rng, alpha))
        return Comparison(found.differs, subgroups=[found], classes=[], complete=True, **settings)

    splitter = Splitter(values, columns, rule, beta, min_rows, Sampler(rng, alpha, brief=True))
    candidates = splitter.candidates(np.arange(len(values)))
    tried = {each.column for each in candidates}
    if idle := [name for name in columns if name not in tried]:
        message = f"no value of {listing(idle)} has {min_rows} or more rows and leaves as many"
        if not tried:
            raise InputError(f"there is no subgroup to test: {message}")
        warn(f"{message}, so it cannot split the table")
    if rule == "simulation" and len(candidates) > _MOST_SIMULATED:
        problem = f"{len(candidates):,} subgroups are more than the {_MOST_SIMULATED:,} that can be simulated"
        raise LimitError(
            f"{problem}; use the permutation rule, fewer columns or a larger {argument('min_rows')}"
        )
    size = max(min(len(each.members), len(values) - len(each.members)) for each in candidates)
    warn_if_too_few(size, len(values) - size, alpha)
    subgroups, classes, complete = splitter.run()
    return Comparison(len(classes) > 1, subgroups, classes, complete, **settings)


def _warn_if_doubtful(values: Floats) -> None:
    if negative := np.sum(values < 0):
        message = f"value is negative in {negative:,} of {len(values):,} rows, as no duration can be"
        warn(f"{message}; the lowest is {values.min():g}")
    elif (
        np.count_nonzero(values) > 5
        and values[-1] == values.max()
        and abs(np.sum(values[:-1] / values[-1]) - 1) < 1e-4
    ):
        message = f"the last value, {values[-1]:g}, is the sum of the others; if it is a total, remove it"
        warn(message)


def _attributes(attributes: Mapping[str, list[str]]) -> dict[str, Attribute]:
    columns = {}
    for name, texts in attributes.items():
        places = {label: code for code, label in enumerate(sorted(set(texts)))}
        columns[name] = Attribute(list(places), np.array([places[text] for text in texts]))
        if alike := lookalikes(places):
            first, second, *_ = alike[0]
            warn(f"column {name!r}: {first!r} and {second!r} count as different values")
    return columns

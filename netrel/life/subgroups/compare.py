"""Does a subgroup's mean differ from its population's?"""

import math
import unicodedata
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from netrel.checks import whole
from netrel.errors import InputError, LimitError, listing, unknown, warn
from netrel.life.intervals import level
from netrel.life.subgroups.one_subgroup import against_table, against_uniform, warn_if_too_few
from netrel.life.subgroups.resampling import Sampler
from netrel.life.subgroups.results import Comparison
from netrel.life.subgroups.splitting import Attribute, Splitter
from netrel.tables.arguments import columns_of
from netrel.tables.headers import plain
from netrel.tables.layouts import Column, Layout
from netrel.tables.table import TableLike, is_table

RULES = ("permutation", "simulation")

_LEAST_LEVEL = 0.001
_MOST_SIMULATED = 2000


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

    `value` names the table's column of numbers; a bare list of numbers will do for `uniform`. Labels are
    compared as text. There are three uses:

    - With `group`, such as `{"maker": "A"}`, those rows are tested against all rows.
    - With `by`, some columns of labels, the table is split, and each part again, while some subgroup
      differs. A subgroup is tried if it has `min_rows` rows and leaves as many.
    - With `uniform=(low, high)`, all the values are tested against that uniform law.

    Each subgroup gets a permutation p-value, two t-tests, and the simulation test of Farhadzadeh, Farzaliyev
    and Muradaliyev, "Comparison parameters average and individual reliability equipment of electropower
    systems". By the default `rule` it differs if the permutation p-value, corrected for the subgroups tried,
    is at most `alpha`. With `rule="simulation"` that paper's steps decide, at the levels `alpha` and `beta`;
    they split equal means far more often than `alpha`.

    Raises InputError for a value that is not finite, or a subgroup that is empty or is the whole table, and
    LimitError for a level below 0.001 or more than 2,000 subgroups under the simulation rule.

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
        raise InputError("give one of group, by and uniform (--group, --by, --uniform)")
    if len({plain(name) for name in (value, *names)}) <= len(names):
        raise InputError("value and each of by or group must name different columns")
    kinds = {value: Column("number", least=-math.inf)} | dict.fromkeys(names, Column("text", blank=""))
    source: Any = table if is_table(table) else {value: table}
    with columns_of(source, Layout(kinds, (value,), chosen=True)) as found:
        attributes = {name: found.columns[name] for name in names}
        return _compare(found.columns[value], attributes, group, uniform, rule, alpha, beta, min_rows, seed)


def _compare(
    value: list[float],
    attributes: Mapping[str, list[str]],
    group: Mapping[str, object] | None,
    uniform: tuple[float, float] | None,
    rule: str,
    alpha: float,
    beta: float,
    min_rows: int,
    seed: int,
) -> Comparison:
    values = np.array(value)
    rng = np.random.default_rng(seed)
    settings: Any = {"rule": rule, "alpha": alpha, "beta": beta, "seed": seed}

    if uniform is not None:
        found = against_uniform(values, uniform, rule, beta, Sampler(rng, alpha))
        return Comparison(found.differs, [found], [], True, **settings)

    columns = _attributes(attributes)
    _warn_if_doubtful(values)
    order = np.lexsort([values, *(each.codes for each in columns.values())])  # so row order cannot matter
    values = values[order]
    columns = {name: Attribute(labels, codes[order]) for name, (labels, codes) in columns.items()}
    if group is not None:
        found = against_table(values, columns, group, rule, beta, Sampler(rng, alpha))
        return Comparison(found.differs, [found], [], True, **settings)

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
        raise LimitError(f"{problem}; use the permutation rule, fewer columns or a larger min_rows")
    size = max(min(len(each.members), len(values) - len(each.members)) for each in candidates)
    warn_if_too_few(size, len(values) - size, alpha)
    subgroups, classes, complete = splitter.run()
    return Comparison(len(classes) > 1, subgroups, classes, complete, **settings)


def _warn_if_doubtful(values: Any) -> None:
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
        spellings: dict[str, str] = {}
        for label in places:
            letters = "".join(unicodedata.normalize("NFKC", label).casefold().split()).rstrip(".,;")
            if (other := spellings.setdefault(letters, label)) != label:
                message = f"column {name!r}: {other!r} and {label!r} count as different values"
                warn(message)
                break
    return columns

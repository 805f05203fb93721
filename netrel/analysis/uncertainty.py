"""Carry the uncertainty of fitted laws to an interval on the network's unreliability."""

import copy
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from statistics import NormalDist
from typing import TYPE_CHECKING

from netrel import progress
from netrel.arguments import argument
from netrel.errors import LimitError
from netrel.laws.covariance import parameters_of
from netrel.laws.scalar import Bundle, Law
from netrel.network.components import Component
from netrel.network.network import Network
from netrel.network.properties.resolving import (
    LAW_KEYS,
    Properties,
    Types,
    law_of,
    tables_within,
    with_defaults,
)
from netrel.network.to_problem import chances_of
from netrel.results import Result

if TYPE_CHECKING:
    from numpy.random import Generator

MAX_LAWS = 10_000_000
"""Draws times components."""
MAX_STEPS = 30_000_000_000
"""Draws times gates."""

_QUANTILES = (0.025, 0.5, 0.975)
_GAP = 1e-6
"""Past the exact method, bounds this close are far inside the scatter of the draws."""

_LARGEST = 690.0  # a logarithm whose number is still a float


@dataclass(frozen=True)
class Uncertainty(Result):
    """How the unreliability varies over likely values of the laws' parameters. It is itself sampled.

    The logarithms of a law's parameters are drawn as jointly normal. Components that share a law share each
    draw.

    Attributes
    ----------
    interval : tuple of float
        The central 95 % of the drawn unreliabilities.
    median : float
        Their median.
    draws : int
        The number of draws.
    seed : int
        The seed of the draws.
    error : float or None
        Past the exact method, the ends of the interval and the median may be higher by this much, for the
        same draws. None if each draw is evaluated exactly.
    """

    interval: tuple[float, float]
    median: float
    draws: int
    seed: int
    error: float | None = None


def uncertain_parts(net: Network) -> list[Component]:
    """The components whose law, or a mode or bundled cable of it, states an uncertainty."""
    return [
        part
        for part in net.components.values()
        if not part.out_of_service and any(uncertain_laws(part.properties, net.types))
    ]


def uncertain_laws(properties: Properties, types: Types) -> Iterator[Properties]:
    """The laws within checked properties that state an uncertainty, also in the types that they name."""
    for table in tables_within(properties):
        if "uncertainty" in table:
            yield law_keys(table)
        elif table is not properties and "type" in table:
            yield from uncertain_laws(with_defaults(table, types), types)


def law_keys(properties: Properties) -> Properties:
    """Just the properties that state a failure law."""
    return {key: properties[key] for key in (*LAW_KEYS, "combine") if key in properties}


def shifted(given: Properties, shift_of: Callable[[Properties], Sequence[float]]) -> Properties:
    """Checked properties, with the `shift_of` each uncertain law added to its parameters' logarithms."""
    if not any("uncertainty" in table for table in tables_within(given)):
        return given
    result = copy.deepcopy(given)
    for original, table in zip(tables_within(given), tables_within(result), strict=True):
        if "uncertainty" in original:
            law = law_keys(original)
            paths = parameters_of(law)
            for path, shift in zip(law["uncertainty"]["parameters"], shift_of(law), strict=True):
                if not shift:  # exp(log(x)) need not be x
                    continue
                *keys, last = paths[path][0]
                holder = table
                for key in keys:
                    holder = holder[key]
                most = 0.0 if last in ("reliability", "unreliability") else _LARGEST
                holder[last] = math.exp(max(min(math.log(holder[last]) + shift, most), -_LARGEST))
    return result


def propagate(net: Network, parts: list[Component], draws: int, seed: int) -> Uncertainty:
    """Draw each uncertain law's parameters, once for all the `parts` that share it, and evaluate."""
    import numpy as np

    from netrel.analysis.diagrams import exact_if_it_fits, pruned_evaluator_of, require_narrow
    from netrel.engine.pruning import Aim

    if draws * len(net.components) > MAX_LAWS:
        raise LimitError(
            f"{draws:,} draws of this network are too much work; ask for fewer with {argument('draws')}"
        )
    laws = _Draws(draws, np.random.default_rng(seed))
    places = {name: place for place, name in enumerate(net.components)}
    alike: dict[str, tuple[Properties, list[Component]]] = {}
    for part in parts:
        own = law_keys(part.properties)
        # A bundle's cables take its age and length, so only bundles equal in those share a law.
        key = repr((own, isinstance(part.law, Bundle) and part.service))
        _, group = alike.setdefault(key, (own, []))
        group.append(part)

    works, fails = (np.tile(values, (draws, 1)) for values in chances_of(net))
    for draw in progress.each(range(draws), "Drawing the laws' parameters"):
        types = {name: laws.drawn(given, draw) for name, given in net.types.items()}
        for own, group in alike.values():
            law = law_of(laws.drawn(own, draw), types, group[0].service)
            assert isinstance(law, Law)
            columns = [places[part.name] for part in group]
            works[draw, columns], fails[draw, columns] = zip(
                *(law.chances(net.time_years, part.service) for part in group), strict=True
            )

    evaluator = exact_if_it_fits(net)
    if evaluator is None or draws * len(evaluator.diagram) > MAX_STEPS:
        gloomy = np.quantile(works, 0.1, axis=0), np.quantile(fails, 0.9, axis=0)
        most = min(Aim().most, MAX_STEPS // (4 * draws))  # the two bounds take three passes
        evaluator = pruned_evaluator_of(net, gloomy, Aim(_GAP, most // 4, most))
    unreliabilities = evaluator.chances(works, fails, failing=True)
    least = np.quantile(unreliabilities, _QUANTILES)
    errors = np.quantile(unreliabilities + evaluator.errors(works, fails), _QUANTILES) - least
    for value, error in zip(least, errors, strict=True):
        require_narrow(net, value, error)
    low, median, high = least.tolist()
    return Uncertainty((low, high), median, draws, seed, None if evaluator.exact else float(errors.max()))


class _Draws:
    """Draws for each distinct uncertain law. Equal laws come from one fit, so they share theirs."""

    def __init__(self, count: int, rng: "Generator") -> None:
        self._rng = rng
        self._shifts: dict[str, list[list[float]]] = {}
        self._scores = [NormalDist().inv_cdf((index + 0.5) / count) for index in range(count)]

    def drawn(self, given: Properties, draw: int) -> Properties:
        """A copy of checked properties with the parameters of one draw."""
        return shifted(given, lambda law: self._shift(law)[draw])

    def _shift(self, law: Properties) -> list[list[float]]:
        """Jointly normal changes to the logarithms, stratified along each main direction."""
        import json

        import numpy as np

        if (key := json.dumps(law, sort_keys=True)) not in self._shifts:
            variances, directions = np.linalg.eigh(law["uncertainty"]["log_covariance"])
            scores = np.array([self._rng.permutation(self._scores) for _ in variances]).T
            self._shifts[key] = (scores * np.sqrt(np.maximum(variances, 0)) @ directions.T).tolist()
        return self._shifts[key]

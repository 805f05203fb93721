"""The decision diagrams that a network's analyses share: the exact one, or else some of its likely states."""

from collections.abc import Sequence
from weakref import WeakKeyDictionary

import numpy as np

from netrel.engine.arrays import Floats
from netrel.engine.compiler import Compiler
from netrel.engine.diagram.evaluate import Chances, Evaluator
from netrel.engine.pruning import Aim, Pruner
from netrel.errors import LimitError
from netrel.network.network import Network
from netrel.network.to_problem import chances_of, problem_of

WIDEST_ERROR = 0.05
"""An unreliability whose bounds are further apart than this share of it is not worth giving."""

_KEPT = 2
"""How many diagrams with dropped states a network keeps."""


class _Diagrams:
    def __init__(self, net: Network) -> None:
        self._compiler = Compiler(problem_of(net))
        self.size = len(net.components), len(net.nodes)
        self._pruner: Pruner | None = None
        self._pruned: dict[tuple[bytes, Aim], Evaluator] = {}
        self.exact: Evaluator | None = None
        self.refusal = ""
        try:
            self.exact = Evaluator(self._compiler.exact())
        except LimitError as error:
            self.refusal = str(error)

    def pruned(self, chances: Floats, aim: Aim) -> Evaluator:
        """Only the very same request gets a kept diagram, so no result depends on what was asked before."""
        key = chances.tobytes(), aim
        if key not in self._pruned:
            self._pruner = self._pruner or Pruner(self._compiler)
            if len(self._pruned) == _KEPT:
                del self._pruned[next(iter(self._pruned))]
            self._pruned[key] = self._pruner.evaluator(chances[0], chances[1], aim)
        return self._pruned[key]


_DIAGRAMS: "WeakKeyDictionary[Network, _Diagrams]" = WeakKeyDictionary()


def _diagrams_of(net: Network) -> _Diagrams:
    """A network can only grow, so its size dates its diagrams."""
    kept = _DIAGRAMS.get(net) if isinstance(net, Network) else None
    if kept is None or kept.size != (len(net.components), len(net.nodes)):
        kept = _Diagrams(net)
        _DIAGRAMS[net] = kept
    return kept


def _refused(reason: object) -> LimitError:
    return LimitError(f"{reason}; analyze keeps no diagram, so it reaches further and can sample")


def exact_if_it_fits(net: Network) -> Evaluator | None:
    """The network's exact diagram, or None."""
    return _diagrams_of(net).exact


def exact_evaluator_of(net: Network) -> Evaluator:
    """The network's exact diagram. Raises LimitError if that does not fit."""
    diagrams = _diagrams_of(net)
    if diagrams.exact is None:
        raise _refused(diagrams.refusal)
    return diagrams.exact


def pruned_evaluator_of(net: Network, chances: Sequence[Chances], aim: Aim) -> Evaluator:
    """A diagram of the states that are likely under `chances`, however wide its errors turn out."""
    try:
        return _diagrams_of(net).pruned(np.array(chances, float), aim)
    except LimitError as error:
        raise _refused(error) from None


def evaluator_of(net: Network, chances: Sequence[Chances] | None = None, aim: Aim | None = None) -> Evaluator:
    """The exact diagram if it fits, and otherwise one that suits `chances`: ask that one for its `errors`.

    `chances` are the components' (works, fails), by default over the horizon. Raises LimitError if the
    bounds on the unreliability are too far apart there.
    """
    diagrams = _diagrams_of(net)
    if diagrams.exact is not None:
        return diagrams.exact
    works, fails = np.array(chances_of(net) if chances is None else chances, float)
    evaluator = pruned_evaluator_of(net, (works, fails), aim or Aim())
    least = evaluator.chances(works[None], fails[None], failing=True)[0]
    require_narrow(net, least, evaluator.errors(works[None], fails[None])[0])
    return evaluator


def require_narrow(net: Network, least: float, error: float) -> None:
    """Raise LimitError if an unreliability of at least `least` has too wide an `error` to be of use."""
    if error > WIDEST_ERROR * least:
        reason = _diagrams_of(net).refusal or "the exact diagram is too large for this"
        raise _refused(
            f"{reason}, and the likely states only put the chance of failure between "
            f"{least:.3g} and {min(least + error, 1):.3g}"
        )

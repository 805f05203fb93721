"""Compile a network once, and evaluate it for many probabilities."""

from collections.abc import Mapping
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import ArrayLike

from netrel.engine.compiler import compile_problem
from netrel.engine.diagram.evaluate import Evaluator
from netrel.errors import InputError, LimitError, listing, unknown
from netrel.network.network import Network
from netrel.network.to_problem import problem_of, warn_if_disconnected

Probabilities = ArrayLike | Mapping[str, ArrayLike] | None


_EVALUATORS: "WeakKeyDictionary[Network, tuple[tuple[int, int], Evaluator]]" = WeakKeyDictionary()


def evaluator_of(net: Network) -> Evaluator:
    """The network's diagram, which all analyses share. A network can only grow, so its size dates it."""
    if isinstance(net, Network):
        size = len(net.components), len(net.nodes)
        if net in _EVALUATORS and _EVALUATORS[net][0] == size:
            return _EVALUATORS[net][1]
    try:
        evaluator = Evaluator(compile_problem(problem_of(net)))
    except LimitError as error:
        raise LimitError(f"{error}; analyze keeps no diagram, so it reaches further and can sample") from None
    _EVALUATORS[net] = size, evaluator
    return evaluator


class CompiledNetwork:
    """A network's decision diagram. Later changes to the network do not reach it.

    Each method takes the probabilities of the `components`: an array whose last axis follows them, or a
    mapping from names to numbers or arrays, which broadcast. Components left out keep the model's values.
    """

    def __init__(self, net: Network) -> None:
        self._evaluator = evaluator_of(net)
        self.components = tuple(net.components)
        self._own = np.array([part.chances or (np.nan, np.nan) for part in net.components.values()]).reshape(
            -1, 2
        )

    def reliability(self, p: Probabilities = None) -> Any:
        """The network's reliability, given the components' reliabilities."""
        works, fails, shape = self._inputs(p, 0)
        return self._evaluator.chances(works, fails, failing=False).reshape(shape)[()]

    def unreliability(self, q: Probabilities = None) -> Any:
        """The network's unreliability, given the components' unreliabilities. Tiny ones keep their digits."""
        fails, works, shape = self._inputs(q, 1)
        return self._evaluator.chances(works, fails, failing=True).reshape(shape)[()]

    def derivatives(self, p: Probabilities = None) -> Any:
        """The reliability's derivative by each component's reliability, along the last axis.

        However small one is, it has at least six correct digits.
        """
        works, fails, shape = self._inputs(p, 0)
        rows = [self._evaluator.derivatives(*row, tolerance=1e-7) for row in zip(works, fails, strict=True)]
        return np.reshape(rows, (*shape, len(self.components)))

    def __repr__(self) -> str:
        return f"<CompiledNetwork: {len(self.components)} components, {len(self._evaluator.diagram):,} gates>"

    def _inputs(self, given: Probabilities, side: int) -> tuple[Any, Any, tuple[int, ...]]:
        """The probabilities given and their complements, as rows; and the shape of the results."""
        count = len(self.components)
        if given is None or isinstance(given, Mapping):
            columns = {name: _array(repr(name), value) for name, value in (given or {}).items()}
            try:
                shape = np.broadcast_shapes(*(column.shape for column in columns.values()))
            except ValueError:
                raise InputError("the arrays of probabilities differ in shape") from None
            values, others = (np.tile(self._own[:, at], (*shape, 1)) for at in (side, 1 - side))
            places = {name: place for place, name in enumerate(self.components)}
            for name, column in columns.items():
                if name not in places:
                    raise unknown("component", name, places)
                values[..., places[name]], others[..., places[name]] = column, 1 - column
            lawless = (
                name for name in places if name not in columns and np.isnan(self._own[places[name], 0])
            )
            if missing := listing(lawless):
                raise InputError(f"{missing}: no failure law, and no probability given")
        else:
            values = _array("the array", given)
            values = np.full(count, values) if values.ndim == 0 else values
            if values.shape[-1] != count:
                raise InputError(f"the last axis has {values.shape[-1]} values for {count} components")
            others, shape = 1 - values, values.shape[:-1]
        rows = int(np.prod(shape))
        return values.reshape(rows, count), others.reshape(rows, count), shape


def compile(net: Network) -> CompiledNetwork:
    """Build the network's decision diagram once, to evaluate it for many probabilities.

    Raises LimitError if the diagram is too large to keep.

    >>> net = Network("a", "b")
    >>> net.add_cable("A", "a", "b", reliability=0.5)
    >>> net.add_cable("B", "a", "b", reliability=0.75)
    >>> compiled = compile(net)
    >>> compiled.reliability({"A": [0, 0.5, 1]}).tolist()
    [0.75, 0.875, 1.0]
    >>> compiled.derivatives().tolist()
    [0.25, 0.5]
    """
    compiled = CompiledNetwork(net)
    warn_if_disconnected(net)
    return compiled


def _array(what: str, value: object) -> Any:
    try:
        array = np.asarray(value, dtype=float)
    except (TypeError, ValueError):
        raise InputError(f"{what} must hold numbers only, in rows of equal length") from None
    if (bad := ~((array >= 0) & (array <= 1))).any():
        raise InputError(f"{what} must hold probabilities between 0 and 1, not {float(array[bad][0])!r}")
    return array

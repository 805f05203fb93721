"""Compile a network once, and evaluate it for many probabilities."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from netrel.analysis.diagrams import exact_evaluator_of
from netrel.errors import InputError, listing, unknown
from netrel.network.network import Network
from netrel.network.to_problem import warn_if_disconnected

Probabilities = ArrayLike | Mapping[str, ArrayLike] | None


class _Inputs(NamedTuple):
    """Probabilities with a row for each case and a column for each component."""

    given: NDArray[np.float64]
    complements: NDArray[np.float64]
    shape: tuple[int, ...]
    """How the caller arranged the cases."""


class CompiledNetwork:
    """A network's decision diagram. Later changes to the network do not reach it.

    Each method takes the probabilities of the `components`: an array whose last axis follows them, or a
    mapping from names to numbers or arrays, which broadcast. Components left out keep the model's values.

    Attributes
    ----------
    components : tuple of str
        The components' names, in the order of an array's last axis.
    """

    def __init__(self, net: Network) -> None:
        self._evaluator = exact_evaluator_of(net)
        self.components = tuple(net.components)
        chances = [part.chances or (np.nan, np.nan) for part in net.components.values()]
        self._works, self._fails = np.reshape(chances, (-1, 2)).T

    def reliability(self, p: Probabilities = None) -> NDArray[np.float64] | np.float64:
        """The network's reliability, given the components' reliabilities.

        Parameters
        ----------
        p : array_like or mapping, optional
            The components' reliabilities. One number stands for all of them.

        Returns
        -------
        float or ndarray
            One reliability for each case.

        Raises
        ------
        InputError
            If a value is no probability, the shapes do not fit, a name is unknown, or a component has
            neither a value nor a failure law.
        """
        works, fails, shape = self._inputs(p, self._works, self._fails)
        return self._evaluator.chances(works, fails, failing=False).reshape(shape)[()]

    def unreliability(self, q: Probabilities = None) -> NDArray[np.float64] | np.float64:
        """The network's unreliability, given the components' unreliabilities. Tiny ones keep their digits.

        Parameters
        ----------
        q : array_like or mapping, optional
            The components' unreliabilities. One number stands for all of them.

        Returns
        -------
        float or ndarray
            One unreliability for each case.

        Raises
        ------
        InputError
            If a value is no probability, the shapes do not fit, a name is unknown, or a component has
            neither a value nor a failure law.
        """
        fails, works, shape = self._inputs(q, self._fails, self._works)
        return self._evaluator.chances(works, fails, failing=True).reshape(shape)[()]

    def derivatives(self, p: Probabilities = None) -> NDArray[np.float64]:
        """The reliability's derivative by each component's reliability: its Birnbaum importance.

        Parameters
        ----------
        p : array_like or mapping, optional
            The components' reliabilities. One number stands for all of them.

        Returns
        -------
        ndarray
            The last axis follows `components`. However small a derivative is, it has at least six correct
            digits.

        Raises
        ------
        InputError
            If a value is no probability, the shapes do not fit, a name is unknown, or a component has
            neither a value nor a failure law.
        """
        works, fails, shape = self._inputs(p, self._works, self._fails)
        rows = [self._evaluator.derivatives(*row, tolerance=1e-7) for row in zip(works, fails, strict=True)]
        return np.reshape(rows, (*shape, len(self.components)))

    def __repr__(self) -> str:
        return f"<CompiledNetwork: {len(self.components)} components, {len(self._evaluator.diagram):,} gates>"

    def _inputs(
        self, given: Probabilities, own: NDArray[np.float64], own_complements: NDArray[np.float64]
    ) -> _Inputs:
        """The probabilities given, with the model's `own` for the components that a mapping leaves out."""
        count = len(self.components)
        if given is None or isinstance(given, Mapping):
            columns = {name: _array(repr(name), value) for name, value in (given or {}).items()}
            try:
                shape = np.broadcast_shapes(*(column.shape for column in columns.values()))
            except ValueError:
                raise InputError("the arrays of probabilities differ in shape") from None
            values, complements = np.tile(own, (*shape, 1)), np.tile(own_complements, (*shape, 1))
            places = {name: place for place, name in enumerate(self.components)}
            for name, column in columns.items():
                if name not in places:
                    raise unknown("component", name, places)
                values[..., places[name]] = column
                complements[..., places[name]] = 1 - column
            lawless = (name for name in places if name not in columns and np.isnan(own[places[name]]))
            if missing := listing(lawless):
                raise InputError(f"{missing}: no failure law, and no probability given")
        else:
            values = _array("the array", given)
            if values.ndim == 0:
                values = np.full(count, values)
            if values.shape[-1] != count:
                raise InputError(f"the last axis has {values.shape[-1]} values for {count} components")
            complements, shape = 1 - values, values.shape[:-1]
        rows = int(np.prod(shape))
        return _Inputs(values.reshape(rows, count), complements.reshape(rows, count), shape)


def compile(net: Network) -> CompiledNetwork:
    """Build the network's decision diagram once, to evaluate it for many probabilities.

    Each evaluation then takes time in proportion to the diagram's size, which suits a sensitivity study or
    a search of your own.

    Parameters
    ----------
    net : Network
        The network. A component with no failure law needs a probability at each evaluation.

    Returns
    -------
    CompiledNetwork
        It gives the reliability, the unreliability and the derivatives.

    Raises
    ------
    InputError
        If a source, a target or a risk is missing.
    LimitError
        If the network's decision diagram is too large to keep.

    Examples
    --------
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


def _array(what: str, value: object) -> NDArray[np.float64]:
    try:
        array = np.asarray(value, dtype=float)
    except (TypeError, ValueError):
        raise InputError(f"{what} must hold numbers only, in rows of equal length") from None
    if (bad := ~((array >= 0) & (array <= 1))).any():
        raise InputError(f"{what} must hold probabilities between 0 and 1, not {float(array[bad][0])!r}")
    return array

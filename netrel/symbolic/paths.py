"""Minimal path sets."""

from dataclasses import dataclass

from netrel.arguments import either
from netrel.network.network import Network
from netrel.network.outages import in_service
from netrel.network.to_problem import warn_if_disconnected
from netrel.results import Result, TextTable
from netrel.symbolic.sums.subgraphs import subgraphs

SHOWN = 200
"""Rows in the readable table."""


@dataclass(frozen=True)
class Paths(Result):
    """The minimal path sets, from `paths`.

    Attributes
    ----------
    paths : list of list of str
        The components of each set, smallest set first.
    """

    _main_table = "paths"
    _side_by_side = {"paths": "components"}

    paths: list[list[str]]

    def _tables(self) -> list[TextTable]:
        title = f"Minimal path sets: {len(self.paths):,}"
        if len(self.paths) > SHOWN:
            title += f" (the {SHOWN} smallest are shown; {either('.paths', '--json')} has them all)"
        rows = [(len(path), path or "(nothing has to work)") for path in self.paths[:SHOWN]]
        return [TextTable(title, ("size", "components"), rows)]


def paths(net: Network) -> Paths:
    """The minimal path sets: the smallest sets of components that alone keep every target reached.

    Failing nodes and shared risks count. With one target, each set is a route, in order from the source.
    With several, it is a tree.

    Parameters
    ----------
    net : Network
        The network, with its sources and targets. It needs no failure laws.

    Returns
    -------
    Paths
        The sets, smallest first.

    Raises
    ------
    InputError
        If a source, a target or a risk is missing.
    LimitError
        Past 250,000 sets, or 6,000,000 cables in all.

    References
    ----------
    Barlow and Proschan, "Statistical Theory of Reliability and Life Testing", 1975.

    Examples
    --------
    >>> net = Network("a", "c")
    >>> for name, start, end in ("Aab", "Bbc", "Cac"):
    ...     net.add_cable(name, start, end)
    >>> paths(net).paths
    [['C'], ['A', 'B']]
    """
    net = in_service(net)
    found = [list(path.components) for path in subgraphs(net, direct=True)]
    warn_if_disconnected(net)
    return Paths(sorted(found, key=lambda path: (len(path), path)))

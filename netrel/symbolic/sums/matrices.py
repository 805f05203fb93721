"""Connection matrices: which pairs of subgraphs together make a subgraph with one more loop."""

from collections import defaultdict
from dataclasses import dataclass

from netrel.arguments import either
from netrel.errors import LimitError
from netrel.network.network import Network
from netrel.network.station import Station
from netrel.results import Result, TextTable
from netrel.symbolic.names import text_name
from netrel.symbolic.sums.subgraphs import Subgraph, subgraphs

MAX_ROWS = 24
"""A larger matrix does not fit on a page."""


@dataclass(frozen=True)
class Matrix(Result):
    """The connection matrix Mk, whose rows and columns are the subgraphs with k − 1 loops.

    Attributes
    ----------
    name : str
        "M1", "M2", … or, for a station's end, "M1_X" and so on.
    loops : int
        The number k.
    subgraphs : tuple of tuple of str
        The components of the subgraph that each row, and each column, stands for.
    entries : tuple of tuple of int
        The rows. An entry is 1 if the two subgraphs together are a subgraph with k loops, and otherwise 0.

    References
    ----------
    Ciufudean, Filote and Larionescu, "New Digraph Models for Diagnosis of Electric Cables", Electronics and
    Electrical Engineering, 2009, equations 26 and 28.
    """

    name: str
    loops: int
    subgraphs: tuple[tuple[str, ...], ...]
    entries: tuple[tuple[int, ...], ...]

    def _meaning(self) -> str:
        if self.loops == 1:
            return "A 1 marks two paths that together have one loop."
        return f"A 1 marks two subgraphs of S{self.loops - 1} that together have {self.loops} loops."

    def _tables(self) -> list[TextTable]:
        numbers = [str(number) for number in range(1, len(self.entries) + 1)]
        rows = [
            (number, "*".join(map(text_name, components)), *entries)
            for number, components, entries in zip(numbers, self.subgraphs, self.entries, strict=True)
        ]
        title = f"Connection matrix {self.name}. {self._meaning()}"
        return [TextTable(title, ("row", "subgraph", *numbers), rows)]


def connection_matrices(net: Network) -> tuple[Matrix, ...]:
    """M1, M2, … up to the most loops that a subgraph has. A station has those of each end."""
    if isinstance(net, Station):
        return (*_matrices(net.subsystems["X"], "_X"), *_matrices(net.subsystems["Y"], "_Y"))
    return tuple(_matrices(net, ""))


def _matrices(net: Network, suffix: str) -> list[Matrix]:
    by_loops: defaultdict[int, list[Subgraph]] = defaultdict(list)
    for subgraph in subgraphs(net):
        by_loops[subgraph.loops].append(subgraph)
    place = {name: index for index, name in enumerate(net.components)}.__getitem__
    matrices = []
    for loops in range(1, max(by_loops, default=0) + 1):
        name = f"M{loops}{suffix}"
        rows = sorted(
            by_loops[loops - 1], key=lambda row: (len(row.components), sorted(map(place, row.components)))
        )
        if len(rows) > MAX_ROWS:
            raise LimitError(
                f"the connection matrix {name} would have {len(rows):,} rows, and the most is {MAX_ROWS}; "
                f"leave out {either('matrices=True', '--matrices')}"
            )
        unions = {frozenset(subgraph.arcs) for subgraph in by_loops[loops]}
        entries = tuple(
            tuple(int(frozenset((*row.arcs, *column.arcs)) in unions) for column in rows) for row in rows
        )
        components = tuple(tuple(sorted(row.components, key=place)) for row in rows)
        matrices.append(Matrix(name, loops, components, entries))
    return matrices

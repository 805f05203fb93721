"""The compiled form of a network: a list of if-then-else gates."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from netrel.engine.diagram.passes import forward

if TYPE_CHECKING:
    from netrel.engine.arrays import Int32s

Gate = tuple[int, int, int]
"""The signals (condition, high, low)."""


@dataclass(frozen=True)
class Diagram:
    """A decision diagram, together with the series and parallel steps that fed it.

    Signals are numbered NEVER, ALWAYS, the components, the gates. A gate `(condition, high, low)` is
    the signal `high` if `condition` works, and `low` if it fails. It refers only to earlier signals, and
    its condition shares no component with its branches, so

        R(gate) = R(condition) · R(high) + Q(condition) · R(low)

    and likewise for the unreliability Q: nothing is ever subtracted. Two signals in series are
    `(a, b, NEVER)`, and in parallel `(a, ALWAYS, b)`. The network is the signal `root`.
    """

    components: int
    gates: "list[Gate] | Int32s"
    """A list of triples, or an integer array of three columns unless the problem is small."""
    root: int
    monotone: bool = True
    """Whether no high branch is less reliable than its low one. Dropping states can spoil that."""
    related_conditions: bool = False
    """Whether a condition is also spelt out in other gates. A tiny difference then needs it unrounded."""

    def __iter__(self) -> Iterator[Sequence[int]]:
        return iter(self.gates if isinstance(self.gates, list) else self.gates.tolist())

    def __len__(self) -> int:
        return len(self.gates)

    def fold(self, works: Sequence[Any], fails: Sequence[Any]) -> tuple[Any, Any]:
        """Reliability and unreliability in any arithmetic with + and ·: fractions, residues, polynomials."""
        p, q = [0, 1, *works, *[0] * len(self)], [1, 0, *fails, *[0] * len(self)]
        forward(list(self), p, q)
        return p[self.root], q[self.root]

"""Compile a problem to a decision diagram, to evaluate often."""

from netrel import progress
from netrel.engine.budget import MAX_GATES, Budget
from netrel.engine.diagram.builder import Gates
from netrel.engine.diagram.diagram import Diagram
from netrel.engine.frontier import python_search
from netrel.engine.ordering import without_kernels
from netrel.engine.ordering.order import Order, ordered
from netrel.engine.problem import Problem
from netrel.engine.reduction.cores import reduce
from netrel.engine.reduction.nested_rings import nested_rings
from netrel.runtime.gc_pause import in_bulk

_NESTED_FROM = 100
"""The predicted states for each link from which nested rings are better built without a search."""


class Compiler:
    """A problem after its reductions. It keeps the cores' orders, which are dear, for `pruning`."""

    @in_bulk()
    def __init__(self, problem: Problem) -> None:
        self.gates = Gates(problem.components)
        self.required, cores = reduce(problem, self.gates)
        self.orders = ordered(cores)

    @in_bulk()
    def exact(self, max_gates: int = MAX_GATES) -> Diagram:
        """The reduced diagram. Raises LimitError if the search meets more than `max_gates` states in all."""
        gates = self.gates.copy()
        with progress.task("Building the diagram") as report:
            budget = Budget(max_gates, max_gates, report)
            cores = [exact_signal(order, gates, budget) for order in self.orders]
        return gates.diagram(gates.series([*self.required, *cores]))


def compile_problem(problem: Problem, *, max_gates: int = MAX_GATES) -> Diagram:
    """The exact diagram, as from `Compiler.exact`."""
    return Compiler(problem).exact(max_gates)


def exact_signal(order: Order, gates: Gates, budget: Budget) -> int:
    """Add a core's whole diagram to `gates`."""
    if order.small:
        return python_search.build(order.plan(budget), gates, budget)
    if (
        order.work > _NESTED_FROM * len(order.links)
        and (signal := nested_rings(order.core, gates)) is not None
    ):
        return signal
    if (signal := without_kernels.build(order, gates, budget)) is not None:
        return signal
    from netrel.engine.frontier import compiled_search

    return compiled_search.build(order.plan(budget), gates, budget)

"""Compile a problem to a decision diagram, to evaluate often."""

from netrel import progress
from netrel.engine.budget import MAX_GATES, Budget
from netrel.engine.diagram.builder import Gates
from netrel.engine.diagram.diagram import Diagram
from netrel.engine.frontier import python_search
from netrel.engine.ordering import without_kernels
from netrel.engine.ordering.order import ordered
from netrel.engine.problem import Problem
from netrel.engine.reduction.cores import reduce
from netrel.runtime.gc_pause import in_bulk


@in_bulk()
def compile_problem(problem: Problem, *, max_gates: int = MAX_GATES) -> Diagram:
    """The reduced diagram. Raises LimitError if the search meets more than `max_gates` states in all."""
    gates = Gates(problem.components)
    required, cores = reduce(problem, gates)
    with progress.task("Building the diagram") as report:
        budget = Budget(max_gates, max_gates, report)
        for order in ordered(cores):
            if order.small:
                required.append(python_search.build(order.plan(budget), gates, budget))
            elif (signal := without_kernels.build(order, gates, budget)) is not None:
                required.append(signal)
            else:
                from netrel.engine.frontier import compiled_search

                required.append(compiled_search.build(order.plan(budget), gates, budget))
    return gates.diagram(gates.series(required))

"""Compile a problem to a decision diagram."""

from netrel.engine import plain
from netrel.engine.diagram import Diagram
from netrel.engine.gates import Gates
from netrel.engine.greedy import greedy_order
from netrel.engine.plan import oriented, plan
from netrel.engine.problem import Problem
from netrel.engine.reduce import reduce


def compile_problem(problem: Problem, *, max_gates: int = 10**8) -> Diagram:
    gates = Gates(problem.components)
    required, cores = reduce(problem, gates)
    for core in cores:
        around: list[list[int]] = [[] for _ in core.nodes]
        for a, b in {(min(link[:2]), max(link[:2])) for link in core.links}:
            around[a].append(b)
            around[b].append(a)
        place = {node: i for i, node in enumerate(greedy_order(around, core.source))}
        links = sorted(
            oriented(core), key=lambda link: sorted((place[link[0]], place[link[1]]), reverse=True)
        )
        required.append(plain.build(plan(core, links), gates))
    return gates.diagram(gates.series(required))

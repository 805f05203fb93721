"""How likely is the network to work?"""

from dataclasses import dataclass, field
from typing import Any, Literal

from netrel.engine.compiler import compile_problem
from netrel.network.network import Network
from netrel.network.numbering import chances_of, problem_of, warn_if_disconnected
from netrel.network.station import Station
from netrel.results import Result


@dataclass(frozen=True)
class Analysis(Result):
    reliability: float
    unreliability: float
    method: Literal["exact", "sampled"]
    interval: tuple[float, float] | None
    time_years: float
    needs: str | None = None
    subsystems: dict[str, Any] = field(default_factory=dict)


def analyze(
    net: Network,
    *,
    method: Literal["auto", "exact", "sample"] = "auto",
    seed: int = 0,
    precision: float = 0.01,
    max_states: int | None = None,
) -> Analysis:
    """The probability that every target is reached from at least one source."""
    problem, chances = problem_of(net), chances_of(net)
    warn_if_disconnected(net)
    p, q = map(float, compile_problem(problem).fold(*chances))
    if isinstance(net, Station):
        parts = {name: analyze(part) for name, part in net.subsystems.items()}
        return Analysis(p, q, "exact", None, net.time_years, net.needs, parts)
    return Analysis(p, q, "exact", None, net.time_years)

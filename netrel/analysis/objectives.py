"""The numbers that a ranking or a plan sets out to lower.

An *objective* is such a number. It can also say what each component's *gain* is: how far the number would
fall if that one never failed. Whatever ranks or chooses is written against `Objective`, so a new objective
is a subclass and an entry in `OBJECTIVES`.

The command line reads that table at start-up, so each objective imports its analysis only when it is used.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from netrel.arguments import argument
from netrel.checks import text
from netrel.errors import InputError, unknown
from netrel.wording import about

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    from netrel.network.network import Network


class Gains(NamedTuple):
    """An objective's value, and its fall if each component never failed, in the order of `net.components`."""

    value: float
    components: "NDArray[np.float64]"


class Terms(NamedTuple):
    """For each component, its failures a year, and what one failure a year adds to a linear objective."""

    rates: "NDArray[np.float64]"
    per_failure: "NDArray[np.float64]"


@dataclass(frozen=True)
class Objective(ABC):
    """A number to lower, which a more reliable component never raises.

    Attributes
    ----------
    name
        What the user calls it.
    title
        Its name within a sentence.
    unit
        The unit of its value, as in JSON. It is empty for a probability.
    shown_unit, shown_scale
        The unit of a table or a plot, and how many of those make one `unit`.
    """

    name: str
    title: str
    unit: str
    shown_unit: str
    shown_scale: float = 1.0

    @abstractmethod
    def value(self, net: "Network") -> float:
        """The objective of a network. An `InputError` says what the network lacks for it."""

    @abstractmethod
    def gains(self, net: "Network") -> Gains:
        """The value, and what each component adds to it."""

    def error(self, net: "Network") -> float | None:
        """By how much the objective may be higher than its `value`. None if that is exact."""
        return None

    def words(self, value: float) -> str:
        """A value or a gain for a reader, with its unit."""
        return about(value * self.shown_scale, self.shown_unit)


class LinearObjective(Objective):
    """A sum over the components of a failure rate times a weight, so that gains add."""

    @abstractmethod
    def terms(self, net: "Network") -> Terms:
        """The rates and the weights. No weight depends on a rate, or on another component's repair time."""

    def value(self, net: "Network") -> float:
        return self.gains(net).value

    def gains(self, net: "Network") -> Gains:
        terms = self.terms(net)
        shares = terms.rates * terms.per_failure
        return Gains(float(shares.sum()), shares)


class Unreliability(Objective):
    """The chance that some target is cut off within the horizon, with no repair."""

    def value(self, net: "Network") -> float:
        import numpy as np

        from netrel.analysis.diagrams import evaluator_of
        from netrel.network.to_problem import chances_of, problem_of

        problem_of(net)
        works, fails = map(np.array, chances_of(net))
        return float(evaluator_of(net).chances(works[None], fails[None], failing=True)[0])

    def gains(self, net: "Network") -> Gains:
        import numpy as np

        from netrel.analysis.diagrams import evaluator_of
        from netrel.network.to_problem import chances_of

        value = self.value(net)
        works, fails = map(np.array, chances_of(net))
        return Gains(value, fails * evaluator_of(net).derivatives(works, fails, tolerance=1e-9))

    def error(self, net: "Network") -> float | None:
        import numpy as np

        from netrel.analysis.diagrams import evaluator_of
        from netrel.network.to_problem import chances_of

        works, fails = map(np.array, chances_of(net))
        evaluator = evaluator_of(net)
        return None if evaluator.exact else float(evaluator.errors(works[None], fails[None])[0])

    def words(self, value: float) -> str:
        return f"{value:.6g}"


class Downtime(Objective):
    """The targets' mean outage hours a year, with repair. Customers weight it, if the targets have any."""

    def value(self, net: "Network") -> float:
        return self.gains(net).value

    def gains(self, net: "Network") -> Gains:
        from netrel.analysis.downtime import downtime_gains

        return downtime_gains(net)

    def words(self, value: float) -> str:
        return f"{about(60 * value)} minutes ({about(value)} hours) a year"


class SupplyIndex(LinearObjective):
    """An index of `supply`, which needs sources and no target."""

    def terms(self, net: "Network") -> Terms:
        from netrel.analysis.supply.study import study_of

        study = study_of(net)
        return Terms(study.rates, study.per_failure(self.name))


class _Saidi(SupplyIndex):
    def words(self, value: float) -> str:
        return f"{about(60 * value)} minutes ({about(value)} hours) per customer and year"


SATURATED = 0.9
"""Above this unreliability a failure is so nearly certain that little can change it."""

_INTERRUPTIONS = "interruptions per customer and year"

UNRELIABILITY = Unreliability("unreliability", "unreliability", "", "")
DOWNTIME = Downtime("downtime", "downtime", "hours a year", "minutes a year", 60.0)

OBJECTIVES: dict[str, Objective] = {
    objective.name: objective
    for objective in (
        UNRELIABILITY,
        DOWNTIME,
        _Saidi("saidi", "SAIDI", "hours per customer and year", "minutes per customer and year", 60.0),
        SupplyIndex("saifi", "SAIFI", _INTERRUPTIONS, _INTERRUPTIONS),
        SupplyIndex("ens", "energy not supplied", "MWh a year", "MWh a year"),
    )
}


def objective_named(name: str) -> Objective:
    """The objective that a user has asked for.

    >>> objective_named("saidi").words(0.5)
    '30 minutes (0.5 hours) per customer and year'
    """
    if text("objective", name) not in OBJECTIVES:
        raise unknown("objective", name, OBJECTIVES)
    return OBJECTIVES[name]


def objective_for(net: "Network", name: str) -> Objective:
    """The objective of that name. If a grid with loads lacks the target for it, the error names another."""
    from netrel.network.to_problem import require_network

    require_network(net)
    objective = objective_named(name)
    if objective is UNRELIABILITY and net.sources and not net.targets and (better := _for_loads(net)):
        raise InputError(
            f"the network has no target, which the unreliability needs. It has loads, so give {better}, which"
            f" needs none; or else give {argument('target')} or {argument('all_targets')}"
        )
    return objective


def advice_on(net: "Network", objective: Objective, value: float) -> str | None:
    """If the objective is saturated at this `value`, a sentence that says so and names a better one."""
    if objective is not UNRELIABILITY or value <= SATURATED:
        return None
    better = _with_repair(net)
    return (
        f"the unreliability is saturated: a failure is all but certain, so it is a poor guide; try {better}"
    )


def _with_repair(net: "Network") -> str:
    """The objective to try instead. Switchgear marks a power grid, and loads alone may."""
    cables = [cable.properties for cable in net.cables.values()]
    for_loads, downtime = _for_loads(net), argument("objective", DOWNTIME.name)
    if any(key in own for own in cables for key in ("open", "from_device", "to_device")):
        return for_loads or f"{argument('objective', 'saidi')}, with customers and repair times"
    if for_loads:
        return f"{for_loads} for a power grid, or {downtime} if any working route serves at once"
    if any("repair_hours" in own for own in cables):
        return downtime
    return f"{downtime}, with repair times"


def _for_loads(net: "Network") -> str | None:
    """The argument for the objective that suits what the nodes serve, if they serve anything."""
    for key, name in (("customers", "saidi"), ("load_mw", "ens")):
        if any(node.properties.get(key) for node in net.nodes.values()):
            return argument("objective", name)
    return None

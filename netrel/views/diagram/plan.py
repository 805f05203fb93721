"""What a plan of `renew` or `reinforce` changes, for a drawing to mark."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import NamedTuple

from netrel.errors import InputError, listing
from netrel.network.network import Network
from netrel.wording import counted, names


class NewLink(NamedTuple):
    """A cable that the plan lays, and that the network does not have yet."""

    name: str
    ends: tuple[Hashable, Hashable]


class NewDevice(NamedTuple):
    """A device that the plan fits. Its `side` is 0 at the cable's first end, and 1 at its second."""

    cable: str
    side: int
    device: str


@dataclass
class PlanMarks:
    """A plan's measures. `cables` says in a word or two what is done to each that is renewed or laid."""

    cables: dict[str, str] = field(default_factory=dict)
    links: list[NewLink] = field(default_factory=list)
    devices: list[NewDevice] = field(default_factory=list)
    summary: str = ""

    def actions(self) -> dict[str, str]:
        """What is done to each cable, its devices included."""
        found = dict(self.cables)
        for cable, side, device in self.devices:
            action = f"{device} at its {('from', 'to')[side]} end"
            found[cable] = f"{found[cable]}, {action}" if cable in found else action
        return found


def marks_of(net: Network, plan: object) -> PlanMarks:
    """The marks of a plan, on the network as it is before the plan or after it."""
    from netrel.analysis.planning.results import Renewal
    from netrel.analysis.reinforcement.results import Reinforcement

    marks, nodes = PlanMarks(), {str(node): node for node in net.nodes}
    if isinstance(plan, Renewal):
        for cable in plan.cables:
            marks.cables[cable["name"]] = f"renew in year {cable['year']}" if cable["year"] else "renew"
        missing = [name for name in marks.cables if name not in net.cables]
        work = [f"renew {counted(len(marks.cables), 'cable')}"] if marks.cables else []
    elif isinstance(plan, Reinforcement):
        missing = [end for measure in plan.measures for end in measure.ends if str(end) not in nodes]
        for measure in [] if missing else plan.measures:
            if measure.device is not None:
                marks.devices.append(NewDevice(measure.cable, int(measure.end == "to"), measure.device))
                continue
            marks.cables[measure.cable] = f"new {measure.kind}"
            if measure.cable not in net.cables:
                start, end = (nodes[str(node)] for node in measure.ends)
                marks.links.append(NewLink(measure.cable, (start, end)))
        missing += [new.cable for new in marks.devices if new.cable not in net.cables]
        counts = (("lay", len(marks.cables), "new cable"), ("fit", len(marks.devices), "device"))
        work = [f"{verb} {counted(count, noun)}" for verb, count, noun in counts if count]
    else:
        raise InputError(
            f"plan takes a result of netrel.renew or netrel.reinforce, not {type(plan).__name__}"
        )
    if missing:
        raise InputError(f"plan: the result is of another network; this one has no {listing(missing)}")
    marks.summary = f"the plan: {names(work)}, for {plan.cost:,.12g}" if work else "the plan: nothing to do"
    return marks

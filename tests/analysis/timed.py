"""Networks whose components have laws that depend on time."""

from netrel import Network
from tests.oracle import bridge


def relaid(net, properties, **options):
    """`net` with each component's law replaced by `properties(part)`."""
    other = Network(list(net.sources), list(net.targets), **options)
    for node in net.graph:
        part = net.components.get(str(node))
        other.add_node(node, **(properties(part) if part and part.kind == "node" else {}))
    for name, part in net.components.items():
        if part.kind == "risk":
            other.add_risk(name, **properties(part))
        elif part.kind == "cable":
            other.add_cable(name, *part.ends, one_way=part.one_way, risks=part.risks, **properties(part))
    return other


def timed_bridge(**properties):
    return relaid(bridge(), lambda part: properties)


def parallel(*cables, **options):
    net = Network("a", "b", **options)
    for name, properties in zip("ABCDEF", cables, strict=False):
        net.add_cable(name, "a", "b", **properties)
    return net


def weibull(shape, scale_years, location_years=0):
    return {"weibull": {"shape": shape, "scale_years": scale_years, "location_years": location_years}}


def rate(failures_per_year, repair_hours=None):
    return {"failures_per_year": failures_per_year, "repair_hours": repair_hours}

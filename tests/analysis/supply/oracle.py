"""The failure-mode analysis by brute force, on sets of names. It shares no code with the product."""

import math
import random

from netrel import Network

DEVICES = ("breaker", "fuse", "switch", "remote switch")


def random_grid(seed, most_nodes=9):
    """A small grid with rings, ties, parallel cables, risks, failing nodes and every kind of device."""
    rng = random.Random(seed)
    nodes = [f"n{index}" for index in range(rng.randint(2, most_nodes))]
    net = Network(source=rng.sample(nodes, rng.choice([1, 1, 2])))

    def law():
        return {"failures_per_year": rng.uniform(0.01, 1), "repair_hours": rng.choice([0.05, 0.7, 4, 30])}

    risks = [f"r{index}" for index in range(rng.choice([0, 0, 1, 2]))]
    for risk in risks:
        net.add_risk(risk, **law())
    for node in nodes:
        load = {"customers": rng.randint(1, 300), "load_mw": rng.random()}
        net.add_node(node, **load, **(law() if rng.random() < 0.3 else {}))
    tree = [(rng.choice(nodes[max(0, at - 3) : at]), nodes[at]) for at in range(1, len(nodes))]
    extra = [(rng.choice(nodes), rng.choice(nodes)) for _ in range(rng.randint(0, 4))]
    kinds = rng.choice([[None], [None, None, *DEVICES], [None, "fuse", "remote switch"], list(DEVICES)])
    own_times = rng.choice([[None], [None, None, 0.5, 2], [None, None, 0.03]])
    for index, ends in enumerate(tree + extra):
        net.add_cable(
            f"c{index}",
            *rng.sample(ends, 2),
            **law(),
            from_device=rng.choice(kinds),
            to_device=rng.choice(kinds),
            open=rng.choice(["from", "to", None]) if index >= len(tree) else None,
            switching_hours=rng.choice(own_times),
            risks=[risk for risk in risks if rng.random() < 0.3] or None,
        )
    return net


def hours_off(net, name, switching_hours=1.0, remote_switching_hours=0.1):
    """For each node that a fault of the component `name` interrupts, when it is back."""
    part = net.components[name]
    ends = _ends(net, switching_hours, remote_switching_hours)
    if part.kind == "risk":
        fault = {("cable", own.name) for own in net.cables.values() if name in own.risks}
    else:
        fault = {("cable", name) if part.kind == "cable" else ("node", part.ends[0])}
    sources = {("node", node) for node in net.sources if not net.nodes[node].out_of_service}

    def outside(zone, usable):
        return _reach(sources - zone, [end for end in usable if not end["sides"] & zone])

    closed = [end for end in ends if not end["open"]]
    zone = _reach(fault, [end for end in closed if end["device"] not in ("breaker", "fuse")])
    live = outside(zone, closed)
    interrupted = _reach(sources, closed) - live
    for end in closed:
        if end["device"] == "fuse" and end["sides"] & zone and end["sides"] & live:
            end["open"] = True
    back = dict.fromkeys(interrupted, part.properties["repair_hours"])
    for time in {end["hours"] for end in ends} - {math.inf}:
        isolated = _reach(fault, [end for end in ends if not end["open"] and end["hours"] > time])
        usable = [end for end in ends if not end["open"] or end["hours"] <= time]
        for vertex in outside(isolated, usable) & interrupted:
            back[vertex] = min(back[vertex], time)
    return {node: hours for (kind, node), hours in back.items() if kind == "node"}


def indices(net, switching_hours=1.0, remote_switching_hours=0.1, momentary_minutes=5.0):
    """SAIFI, SAIDI, MAIFI and energy not supplied, for a network whose laws are `failures_per_year`."""
    customers = {node: part.properties.get("customers", 0) for node, part in net.nodes.items()}
    found = dict.fromkeys(["saifi", "saidi_hours", "maifi", "ens_mwh"], 0.0)
    for name, part in net.components.items():
        if part.out_of_service:
            continue
        rate = part.properties["failures_per_year"]
        for node, hours in hours_off(net, name, switching_hours, remote_switching_hours).items():
            share = rate * customers[node] / sum(customers.values())
            if hours * 60 <= momentary_minutes + 1e-9:
                found["maifi"] += share
            else:
                found["saifi"] += share
                found["saidi_hours"] += share * hours
                found["ens_mwh"] += rate * hours * net.nodes[node].properties.get("load_mw", 0)
    return found


def _ends(net, switching_hours, remote_switching_hours):
    named = any(f"{side}_device" in own.properties for own in net.cables.values() for side in ("from", "to"))
    ends = []
    for cable in net.cables.values():
        for side, node in zip(("from", "to"), cable.ends, strict=True):
            parts = [cable, net.nodes[node], *(net.risks[risk] for risk in cable.risks)]
            if any(part.out_of_service for part in parts):
                continue
            is_open = cable.properties.get("open") == side
            device = cable.properties.get(f"{side}_device", "switch" if is_open else None)
            if not named:
                device = "breaker" if node in net.sources else "switch"
            hours = cable.properties.get("switching_hours", switching_hours) if device else math.inf
            if device in ("breaker", "remote switch"):
                hours = min(hours, remote_switching_hours)
            sides = {("cable", cable.name), ("node", node)}
            ends.append({"sides": sides, "device": device, "open": is_open, "hours": hours})
    return ends


def _reach(start, ends):
    reached = set(start)
    while more := {side for end in ends if end["sides"] & reached for side in end["sides"]} - reached:
        reached |= more
    return reached

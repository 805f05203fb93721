"""Seeded grids with options, and the best plan by brute force. The plans are built without the product."""

import random
from itertools import combinations

from netrel import Network
from tests.analysis.supply.oracle import DEVICES, indices

KEYS = {"saidi": "saidi_hours", "saifi": "saifi", "ens": "ens_mwh"}


def feeder_grid(seed, feeders=3, length=3):
    """Feeders from two sources, with open ties. Some grids have a failing source, a risk or a dead island."""
    rng = random.Random(seed)
    net, nodes, named = Network(source=["S0", "S1"]), [], rng.random() < 0.6

    def law():
        return {"failures_per_year": rng.uniform(0.01, 0.3), "repair_hours": rng.choice([4, 30])}

    def add(start, end, head=False, **more):
        if named:
            kinds = ["switch"] * 5 + [None, *DEVICES]
            more["from_device"] = rng.choice(["breaker"] * 9 + kinds[-3:] if head else kinds)
            more["to_device"] = rng.choice(kinds)
        risks = ["trench"] if net.risks and rng.random() < 0.2 else None
        net.add_cable(f"c{len(net.cables)}", start, end, **law(), **more, risks=risks)

    if rng.random() < 0.3:
        net.add_risk("trench", **law())
    if rng.random() < 0.3:
        net.add_node("S0", **law(), customers=5)
    for feeder in range(feeders):
        own = [f"n{feeder}.{place}" for place in range(length)]
        for place, node in enumerate(own):
            net.add_node(node, customers=rng.randint(1, 300), load_mw=rng.random())
            add(rng.choice(own[:place][-2:]) if place else f"S{feeder % 2}", node, head=not place)
        nodes += own
    for _ in range(feeders - 1):
        add(*rng.sample([*nodes, "S1"], 2), open=rng.choice(["from", "to"]))
    if rng.random() < 0.2:
        for node in rng.sample(nodes, 2):
            add(node, "island", open="to")
    return net


def random_options(net, seed, count):
    """Rows of a table of options: changes of device, some of them on one end, and new cables and ties."""
    rng, rows = random.Random(seed), []
    for place in range(count):
        row = {"name": f"o{place}", "cost": rng.randint(1, 5)}
        if rng.random() < 0.7:
            row["cable"], row["end"] = rng.choice(list(net.cables)), rng.choice(["from", "to"])
            row["device"] = rng.choice([*DEVICES, "remote switch", "remote switch"])
        else:
            row["from"], row["to"] = rng.sample(list(net.nodes), 2)
            row |= {"failures_per_year": rng.uniform(0.01, 0.3), "repair_hours": 8}
            row |= {key: rng.choice([None, *DEVICES]) for key in ("from_device", "to_device")}
            row["open"] = rng.choice(["from", "to", "to", None])
            row["risks"] = rng.choice([None, *net.risks])
        rows.append({key: value for key, value in row.items() if value is not None})
    return rows


def built(net, rows):
    """The network with these rows built, or None if two of them are for one end."""
    changes = {(row["cable"], row["end"]): row["device"] for row in rows if "cable" in row}
    cables = {name: (cable.ends, dict(cable.given)) for name, cable in net.cables.items()}
    named = any("from_device" in given or "to_device" in given for _, given in cables.values())
    for row in rows:
        if "cable" not in row:
            given = {key: value for key, value in row.items() if key not in ("name", "from", "to")}
            cables[row["name"]] = (row["from"], row["to"]), given
    if len(changes) + len(cables) < len(rows) + len(net.cables):
        return None
    other = Network(source=list(net.sources))
    for name, risk in net.risks.items():
        other.add_risk(name, **risk.given)
    for name, node in net.nodes.items():
        other.add_node(name, **node.given)
    for name, (ends, given) in cables.items():
        for side, node in zip(("from", "to"), ends, strict=True):
            if not named:
                given.setdefault(f"{side}_device", "breaker" if node in net.sources else "switch")
            if (name, side) in changes:
                given[f"{side}_device"] = changes[name, side]
        other.add_cable(name, *ends, **given)
    return other


def value(net, rows, objective):
    return indices(built(net, rows))[KEYS[objective]]


def best_value(net, rows, budget, objective):
    plans = (plan for size in range(len(rows) + 1) for plan in combinations(rows, size))
    return min(
        value(net, plan, objective)
        for plan in plans
        if sum(row["cost"] for row in plan) <= budget and built(net, plan) is not None
    )

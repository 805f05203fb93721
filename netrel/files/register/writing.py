"""A network's cables as the rows of a register, and what those leave out."""

from collections import defaultdict
from collections.abc import Hashable
from typing import Any

from netrel.errors import InputError, listing
from netrel.network.network import Network
from netrel.network.properties import LAWS, PARAMETERS


def register_rows(net: Network, names: dict[Hashable, str]) -> tuple[list[dict[str, Any]], list[str]]:
    """The rows, each with the properties of its type filled in, and a phrase for each thing that is lost."""
    rows, lost = [], defaultdict[str, list[str]](list)
    for part in net.cables.values():
        row = {"name": part.name, "from": names[part.ends[0]], "to": names[part.ends[1]]}
        given = {key: value for key, value in part.properties.items() if key != "type"}
        if given.pop("uncertainty", None):
            lost["the uncertainty of cable {}"].append(part.name)
        law = next((key for key in given if key in LAWS), "")
        value = given.get(law)
        if law == "modes" or (isinstance(value, list) and any(isinstance(item, dict) for item in value)):
            assert part.chances is not None
            del given[law]
            given.pop("combine", None)
            p, q = part.chances
            given |= {"reliability": p} if p <= q else {"unreliability": q}
            lost["the law of cable {} (its value over the horizon is written)"].append(part.name)
        elif law in PARAMETERS:
            given |= {f"{law}_{key}": item for key, item in given.pop(law).items()}
        rows.append(row | given)
    if not rows:
        raise InputError("the network has no cables for a register to list")

    for name, part in net.components.items():
        if part.kind != "cable":
            risk = "the definition of risk {} (a model file that names the register must give it)"
            lost[risk if part.kind == "risk" else "the failure law of node {}"].append(name)
    degree = net.graph.degree
    for node, name in names.items():
        if not degree(node):
            lost["node {}, which has no cable"].append(name)
        else:
            for key in net.nodes[node].given:
                if key in ("label", "position") or net.nodes[node].law is None:
                    lost[f"the {key} of node {{}}"].append(name)
    if net.types:
        lost["type {} (its properties are written into its cables)"] = list(net.types)
    texts = dict.fromkeys(row.get(key, "") for row in rows for key in ("name", "from", "to", "label"))
    if untidy := [text for text in texts if text != " ".join(text.split()) or not text.isprintable()]:
        lost["the exact spacing of {}"] = untidy
    targets = () if net.all_targets else net.targets
    question = {
        f"the source {listing(names[node] for node in net.sources)}": net.sources,
        f"the target {listing(names[node] for node in targets)}": targets,
        "all_targets": net.all_targets,
        f"time_years = {net.time_years:g}": net.time_years != 1,
    }
    losses = [phrase for phrase, stated in question.items() if stated]
    return rows, losses + [phrase.format(listing(items)) for phrase, items in lost.items()]

"""Export a network as GeoJSON (RFC 7946), with its results as properties."""

import json
import math
from collections.abc import Hashable, Sequence

from netrel.analysis.objectives import DOWNTIME, UNRELIABILITY
from netrel.errors import InputError, LimitError, warn
from netrel.network.components import Component
from netrel.network.network import Network
from netrel.network.places import in_degrees, positions
from netrel.views.diagram import style
from netrel.views.diagram.plan import PlanMarks
from netrel.views.diagram.shading import OUTAGE, Shading, is_switched_grid, key_of, shading_of
from netrel.wording import counted

_INPUTS = (
    *("label", "type", "length_km", "age_years", "repair_hours", "cost", "customers", "load_mw"),
    *("from_device", "to_device", "open", "one_way", "out_of_service"),
)

Place = Sequence[float]


def geojson_of(net: Network, shading: Shading | None, plan: PlanMarks | None) -> str:
    """A line for each cable and a point for each node. One with no coordinates has no geometry."""
    places, degrees = positions(net), in_degrees(net)
    if not degrees:
        warn("the coordinates are not degrees, so set the layer's coordinate system in the GIS")
    if unplaced := len(net.nodes) - len(places):
        warn(f"with no coordinates, and so no geometry in the GeoJSON: {counted(unplaced, 'node')}")
    results, scale = _results(net, shading), shading.scale() if shading else None
    actions, sources, targets = plan.actions() if plan else {}, set(net.sources), set(net.targets)

    def shape(ends: Sequence[Hashable], route: Sequence[Place] = ()) -> dict[str, object] | None:
        if not route and any(end not in places for end in ends):
            return None
        points = [
            [x - 360 if degrees and x > 180 else x, y] for x, y in route or [places[end] for end in ends]
        ]
        if len(points) == 1:
            return {"type": "Point", "coordinates": points[0]}
        return {"type": "LineString", "coordinates": points}

    def properties(part: Component) -> dict[str, object]:
        key = key_of(part)
        found: dict[str, object] = {"kind": part.kind, "name": part.name}
        if part.kind == "cable":
            found |= {"from": str(part.ends[0]), "to": str(part.ends[1])}
            if plan:
                found["plan"] = actions.get(part.name)
        else:
            found |= {"source": part.ends[0] in sources, "target": part.ends[0] in targets}
        found |= {name: part.properties[name] for name in _INPUTS if name in part.properties}
        if part.chances is not None:
            found["unreliability"] = part.chances[1]
        for result in results:
            found |= result.fields.get(key, {})
        if shading and scale and key in shading.values:
            found["colour"] = style.heat_colour(scale.heat(shading.values[key]))
        return found

    features = [
        _feature(shape(part.ends, part.properties.get("geometry", ())), properties(part))
        for part in (*net.cables.values(), *net.nodes.values())
    ]
    for name, ends in plan.links if plan else ():
        own = {"kind": "cable", "name": name, "from": str(ends[0]), "to": str(ends[1]), "plan": actions[name]}
        features.append(_feature(shape(ends), dict(own)))
    return '{"type": "FeatureCollection", "features": [\n' + ",\n".join(features) + "\n]}\n"


def _results(net: Network, shading: Shading | None) -> list[Shading]:
    """The colour's figures, with the shares and the outage hours where the model has what they need."""
    if is_switched_grid(net):
        has_customers = any(node.properties.get("customers") for node in net.nodes.values())
        wanted = {"share": "saidi" if has_customers else "ens", "outage_hours_per_year": OUTAGE}
    elif any("repair_hours" in cable.properties for cable in net.cables.values()):
        wanted = {"share": DOWNTIME.name, "outage_hours_per_year": OUTAGE}
    else:
        wanted = {"share": UNRELIABILITY.name}
    results = [shading] if shading else []
    for name, colour in wanted.items():
        if not (shading and any(name in fields for fields in shading.fields.values())):
            try:
                results.append(shading_of(net, colour))
            except (InputError, LimitError) as error:
                warn(f"the GeoJSON has no {name!r}: {error}")
    return results


def _feature(geometry: dict[str, object] | None, properties: dict[str, object]) -> str:
    """JSON has no infinity, so such a figure is null."""
    finite = {
        name: None if isinstance(value, float) and not math.isfinite(value) else value
        for name, value in properties.items()
    }
    return json.dumps({"type": "Feature", "geometry": geometry, "properties": finite})

"""A network as it would be with some cables new, or some years from now."""

from collections.abc import Callable, Container

from netrel.network.components import Component
from netrel.network.internals import rebuilt
from netrel.network.network import Network
from netrel.network.properties.resolving import LAW_KEYS, Properties, Types, has_law, with_defaults

_WHOLE_LAW = (*LAW_KEYS, "combine")
_BUNDLE_KEYS = ("reliability", "unreliability")


def renewed(net: Network, names: Container[str], new_type: str | None) -> Network:
    """A copy in which these cables have age 0, and the law and any repair time of `new_type`."""
    types = net.types

    def given(part: Component) -> Properties:
        if part.name not in names or part.out_of_service:
            return part.given
        own = part.given
        if new_type is not None:
            new = types[new_type]
            own = _retyped(own, new, types, keep_bundle=has_law(own) and not _bundle_key(new))
            if "length_km" in new and "length_km" not in part.properties:
                own["length_km"] = new["length_km"]
        return _with_ages(own, types, lambda _: 0.0) | {"age_years": 0.0}

    return rebuilt(net, given=given)


def aged(net: Network, years: float) -> Network:
    """A copy in which every component is so many years older."""
    types = net.types

    def given(part: Component) -> Properties:
        if part.law is None:
            return part.given
        return {"age_years": years} | _with_ages(part.given, types, lambda age: age + years)

    return rebuilt(net, given=given) if years else net


def _bundle_key(properties: Properties) -> str | None:
    """The key that lists a bundle's members, if these are a bundle's properties."""
    return next((key for key in _BUNDLE_KEYS if isinstance(properties.get(key), list)), None)


def _law_in(properties: Properties) -> Properties:
    return {key: value for key, value in properties.items() if key in _WHOLE_LAW}


def _retyped(own: Properties, new: Properties, types: Types, *, keep_bundle: bool) -> Properties:
    """`own` with the law of the type `new`. A bundle that is kept has its shape, with new members."""
    resolved, law = with_defaults(own, types), _law_in(new)
    if keep_bundle and (key := _bundle_key(resolved)):
        members = [item if isinstance(item, dict) else {} for item in resolved[key]]
        law = {key: [_retyped(member, new, types, keep_bundle=True) for member in members]}
        law["combine"] = resolved.get("combine", "mean")
    changed = {key: value for key, value in own.items() if key not in _WHOLE_LAW} | law
    if "repair_hours" in new:
        changed["repair_hours"] = new["repair_hours"]
    return changed


def _with_ages(own: Properties, types: Types, change: Callable[[float], float]) -> Properties:
    """`own` with a `change` to each age that it or its type states, also within bundles and modes."""
    resolved, changed = with_defaults(own, types), dict(own)
    if "age_years" in resolved:
        changed["age_years"] = change(resolved["age_years"])
    if key := _bundle_key(resolved):
        members = [
            _with_ages(item, types, change) if isinstance(item, dict) else item for item in resolved[key]
        ]
        changed |= _law_in(resolved) | {key: members}
    elif "modes" in resolved:
        modes = {name: _with_ages(mode, types, change) for name, mode in resolved["modes"].items()}
        changed |= _law_in(resolved) | {"modes": modes}
    return changed

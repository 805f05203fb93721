"""The properties that tell a cable's two ends apart, which a graph's edge may have swapped.

NetworkX does not keep which end of an undirected edge came first. So a two-way cable that has such
properties also states its `from_node`.
"""

from netrel.network.properties.resolving import Properties

FROM_NODE = "from_node"
END_KEYS = ("from_device", "to_device", "open", "geometry")

_OTHER_END = {"from": "to", "to": "from", "from_device": "to_device", "to_device": "from_device"}


def by_end(properties: Properties) -> Properties:
    """Those of the properties that depend on which end is `from`."""
    return {key: properties[key] for key in END_KEYS if key in properties}


def switchgear(properties: Properties, *, from_other_end: bool = False) -> Properties:
    """The devices and the open point, as seen from either end.

    >>> switchgear({"from_device": "fuse", "open": "to", "cost": 1}, from_other_end=True)
    {'to_device': 'fuse', 'open': 'from'}
    """
    own = {key: value for key, value in by_end(properties).items() if key != "geometry"}
    if not from_other_end:
        return own
    return {_OTHER_END.get(key, key): _OTHER_END.get(value, value) for key, value in own.items()}


def is_lopsided(properties: Properties) -> bool:
    """Whether swapping the cable's ends would move a device or an open point."""
    return switchgear(properties) != switchgear(properties, from_other_end=True)

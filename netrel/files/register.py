"""Cable registers: tables with a row for each cable and the keys of a model file as columns."""

import unicodedata
import warnings
from collections import defaultdict
from collections.abc import Collection

from netrel.errors import InputError, ModelWarning, at, listing
from netrel.files.cells import Kind
from netrel.files.tables import read_table
from netrel.network.network import Network
from netrel.network.properties import CABLE_KEYS, PARAMETERS
from netrel.textfiles import FilePath

ENDS = ("name", "from", "to")

_TABLES = (*PARAMETERS, "modes", "uncertainty")

_COLUMNS: dict[str, Kind] = {
    **dict.fromkeys((*ENDS, *CABLE_KEYS), "number"),
    **dict.fromkeys((*ENDS, "type", "label", "combine", *_TABLES), "text"),
    **dict.fromkeys((f"{law}_{key}" for law, keys in PARAMETERS.items() for key in keys), "number"),
    "reliability": "numbers",
    "unreliability": "numbers",
    "one_way": "flag",
    "out_of_service": "flag",
    "risks": "texts",
}


def add_register(net: Network, path: FilePath, risks: Collection[str] = ()) -> None:
    """Add the cables of the register at `path` to `net`. They may name the given `risks`."""
    for place, values in read_table(path, _COLUMNS, required=ENDS):
        with at(place):
            name, start, end = (values.pop(key) for key in ENDS)
            for key in _TABLES:
                if key in values:
                    raise InputError(f"{key} does not fit in one cell; give it in a type, in a model file")
            for key in ("reliability", "unreliability"):
                if len(values.get(key, ())) == 1:
                    values[key] = values[key][0]
            if combine := values.get("combine"):
                values["combine"] = int(combine) if combine.isdecimal() else combine.casefold()
            for law in PARAMETERS:
                if given := [key for key in values if key.startswith(f"{law}_")]:
                    values[law] = {key.removeprefix(f"{law}_"): values.pop(key) for key in given}
            net.add_cable(name, start, end, **values)
            net._components[name].check_risks(risks)
    _warn_of_lookalikes(net, path)


def _warn_of_lookalikes(net: Network, path: FilePath) -> None:
    """One node typed in two ways is two nodes, which cuts the network without any other sign."""
    spellings = defaultdict(list)
    for node in net._graph:
        spellings["".join(unicodedata.normalize("NFKC", node).casefold().split()).rstrip(".")].append(node)
    if alike := [node for group in spellings.values() if len(group) > 1 for node in group]:
        message = f"{path}: nodes {listing(alike)} look alike but count as different nodes"
        warnings.warn(message, ModelWarning, stacklevel=4)

"""Life data: from failure records to the failure laws that networks use. Knows nothing of graphs."""

from typing import TYPE_CHECKING

from netrel.lazy import loader

if TYPE_CHECKING:
    from netrel.life.arrhenius.thermal import thermal
    from netrel.life.current_rating.ampacity import ampacity
    from netrel.life.exponentiality.verdict import test
    from netrel.life.failure_density import indicators
    from netrel.life.fitting.fit import fit
    from netrel.life.fleet_rates.fleet import fleet
    from netrel.life.subgroups.compare import compare

__all__ = ["ampacity", "compare", "fit", "fleet", "indicators", "test", "thermal"]

# No submodule may share a name with a function: importing it would take the function's place.
_MODULES = {
    "ampacity": "current_rating.ampacity",
    "compare": "subgroups.compare",
    "fit": "fitting.fit",
    "fleet": "fleet_rates.fleet",
    "indicators": "failure_density",
    "test": "exponentiality.verdict",
    "thermal": "arrhenius.thermal",
}

if not TYPE_CHECKING:
    __getattr__, __dir__ = loader(__name__, _MODULES), _MODULES.keys

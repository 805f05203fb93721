"""Life data: from failure records to the failure laws that networks use. Knows nothing of graphs."""

from typing import TYPE_CHECKING

from netrel.lazy import loader

if TYPE_CHECKING:
    from netrel.life.ageing import thermal
    from netrel.life.comparing import compare
    from netrel.life.exponentiality import test
    from netrel.life.fitting import fit
    from netrel.life.fleets import fleet
    from netrel.life.indicating import indicators
    from netrel.life.loading import ampacity

__all__ = ["ampacity", "compare", "fit", "fleet", "indicators", "test", "thermal"]

# No submodule may share a name with a function: importing it would take the function's place.
_MODULES = {
    "ampacity": "loading",
    "compare": "comparing",
    "fit": "fitting",
    "fleet": "fleets",
    "indicators": "indicating",
    "test": "exponentiality",
    "thermal": "ageing",
}

if not TYPE_CHECKING:
    __getattr__, __dir__ = loader(__name__, _MODULES), _MODULES.keys

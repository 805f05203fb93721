"""Exact reliability, formulas and diagrams for cable networks."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from netrel.analysis.compiled import compile
    from netrel.analysis.reliability import analyze
    from netrel.errors import InputError, LimitError, ModelWarning
    from netrel.files.reading import load
    from netrel.files.writing import save
    from netrel.network.network import Network
    from netrel.network.series import series
    from netrel.network.station import Station
    from netrel.symbolic.check import check_formula
    from netrel.symbolic.formula import Formula, formula
    from netrel.symbolic.paths import paths
    from netrel.symbolic.sums import signed_sums
    from netrel.views.diagram import draw

__version__ = "0.1.0"

__all__ = [
    "Formula",
    "InputError",
    "LimitError",
    "ModelWarning",
    "Network",
    "Station",
    "analyze",
    "check_formula",
    "compile",
    "draw",
    "formula",
    "load",
    "paths",
    "save",
    "series",
    "signed_sums",
]

# Each name loads on first use, so that a small job never waits for SymPy or Numba.
_MODULES = {
    "Formula": "symbolic.formula",
    "formula": "symbolic.formula",
    "InputError": "errors",
    "LimitError": "errors",
    "ModelWarning": "errors",
    "Network": "network.network",
    "Station": "network.station",
    "analyze": "analysis.reliability",
    "compile": "analysis.compiled",
    "load": "files.reading",
    "save": "files.writing",
    "draw": "views.diagram",
    "series": "network.series",
    "paths": "symbolic.paths",
    "signed_sums": "symbolic.sums",
    "check_formula": "symbolic.check",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name == "life":
            return import_module("netrel.life")
        if name not in _MODULES:
            raise AttributeError(f"module 'netrel' has no attribute {name!r}")
        return getattr(import_module(f"netrel.{_MODULES[name]}"), name)

    def __dir__() -> list[str]:
        return [*__all__, "life"]

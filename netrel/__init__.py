"""Exact reliability, formulas and diagrams for cable networks."""

from typing import TYPE_CHECKING

from netrel.lazy import loader

if TYPE_CHECKING:
    from netrel import life as life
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
    from netrel.views.plot import plot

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
    "plot",
    "save",
    "series",
    "signed_sums",
]

_MODULES = {
    "Formula": "symbolic.formula",
    "InputError": "errors",
    "LimitError": "errors",
    "ModelWarning": "errors",
    "Network": "network.network",
    "Station": "network.station",
    "analyze": "analysis.reliability",
    "check_formula": "symbolic.check",
    "compile": "analysis.compiled",
    "draw": "views.diagram",
    "formula": "symbolic.formula",
    "life": "",
    "load": "files.reading",
    "paths": "symbolic.paths",
    "plot": "views.plot",
    "save": "files.writing",
    "series": "network.series",
    "signed_sums": "symbolic.sums",
}

if not TYPE_CHECKING:
    __getattr__, __dir__ = loader(__name__, _MODULES), _MODULES.keys

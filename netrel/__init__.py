"""Exact reliability, formulas and diagrams for cable networks."""

from typing import TYPE_CHECKING

from netrel.lazy import loader
from netrel.version import __version__ as __version__

if TYPE_CHECKING:
    from netrel import life as life
    from netrel.analysis.availability.availability import availability
    from netrel.analysis.compiled import compile
    from netrel.analysis.curve.curve import curve
    from netrel.analysis.cuts import cuts
    from netrel.analysis.importance import importance
    from netrel.analysis.insulation.insulation import insulation
    from netrel.analysis.planning.renewal import renew
    from netrel.analysis.reliability import analyze
    from netrel.errors import InputError, LimitError, ModelWarning
    from netrel.files.load import load
    from netrel.files.save import save
    from netrel.network.network import Network
    from netrel.network.series import series
    from netrel.network.station import Station
    from netrel.portfolio.batch import batch
    from netrel.symbolic.check.check_formula import check_formula
    from netrel.symbolic.formula.formula import formula
    from netrel.symbolic.paths import paths
    from netrel.symbolic.sums.signed_sums import signed_sums
    from netrel.tables.table import Table
    from netrel.views.diagram.draw import draw
    from netrel.views.plots.plot import plot
    from netrel.views.report.page import report

__all__ = [
    "InputError",
    "LimitError",
    "ModelWarning",
    "Network",
    "Station",
    "Table",
    "analyze",
    "availability",
    "batch",
    "check_formula",
    "compile",
    "curve",
    "cuts",
    "draw",
    "formula",
    "importance",
    "insulation",
    "load",
    "paths",
    "plot",
    "renew",
    "report",
    "save",
    "series",
    "signed_sums",
]

_MODULES = {
    "InputError": "errors",
    "LimitError": "errors",
    "ModelWarning": "errors",
    "Network": "network.network",
    "Station": "network.station",
    "Table": "tables.table",
    "analyze": "analysis.reliability",
    "availability": "analysis.availability.availability",
    "batch": "portfolio.batch",
    "check_formula": "symbolic.check.check_formula",
    "compile": "analysis.compiled",
    "curve": "analysis.curve.curve",
    "cuts": "analysis.cuts",
    "draw": "views.diagram.draw",
    "formula": "symbolic.formula.formula",
    "importance": "analysis.importance",
    "insulation": "analysis.insulation.insulation",
    "life": "",
    "load": "files.load",
    "paths": "symbolic.paths",
    "plot": "views.plots.plot",
    "renew": "analysis.planning.renewal",
    "report": "views.report.page",
    "save": "files.save",
    "series": "network.series",
    "signed_sums": "symbolic.sums.signed_sums",
}

if not TYPE_CHECKING:
    __getattr__, __dir__ = loader(__name__, _MODULES), _MODULES.keys

# The public names of `netrel`, one a line. lazy_loader reads this file, as type checkers do.

from . import life as life
from .analysis.availability.availability import availability as availability
from .analysis.compiled import compile as compile
from .analysis.curve.curve import curve as curve
from .analysis.cuts import cuts as cuts
from .analysis.importance import importance as importance
from .analysis.insulation.insulation import insulation as insulation
from .analysis.pairs import pairs as pairs
from .analysis.planning.renewal import renew as renew
from .analysis.reinforcement.reinforcement import reinforce as reinforce
from .analysis.reliability import analyze as analyze
from .analysis.supply.supply import supply as supply
from .errors import InputError as InputError
from .errors import LimitError as LimitError
from .errors import ModelWarning as ModelWarning
from .files.load import load as load
from .files.save import save as save
from .network.network import Network as Network
from .network.series import series as series
from .network.station import Station as Station
from .portfolio.batch import batch as batch
from .symbolic.check.check_formula import check_formula as check_formula
from .symbolic.formula.formula import formula as formula
from .symbolic.paths import paths as paths
from .symbolic.sums.signed_sums import signed_sums as signed_sums
from .tables.table import Table as Table
from .views.diagram.draw import draw as draw
from .views.plots.plot import plot as plot
from .views.report.page import report as report

__version__: str

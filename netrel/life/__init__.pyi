# The public names of `netrel.life`, one a line. lazy_loader reads this file, as type checkers do.

from .arrhenius.thermal import thermal as thermal
from .current_rating.ampacity import ampacity as ampacity
from .exponentiality.verdict import test as test
from .failure_density import indicators as indicators
from .fitting.fit import fit as fit
from .fleet_rates.by_age import fleet_by_age as fleet_by_age
from .fleet_rates.fleet import fleet as fleet
from .subgroups.chance_deviations import deviations as deviations
from .subgroups.compare import compare as compare

"""The targets' mean outage hours a year, and what each component adds to them.

The downtime is linear in each component's unavailability q. So if that component never failed, it would fall
by exactly q times its derivative by q, and one reverse pass gives all those derivatives.
"""

import numpy as np

from netrel.analysis.availability.every_target import target_weights, weighted_unavailability
from netrel.analysis.availability.repair import steady_states
from netrel.analysis.objectives import Gains
from netrel.errors import warn
from netrel.laws.scalar import HOURS_PER_YEAR
from netrel.network.network import Network
from netrel.network.to_problem import problem_of
from netrel.wording import figure

_UNSEEN = 1e-5
"""An error of this share of the value does not reach the digits that a reader is shown."""


def downtime_gains(net: Network) -> Gains:
    """The downtime in hours a year, and its fall if each component never failed."""
    problem_of(net)
    states = steady_states(net)
    found = weighted_unavailability(net, target_weights(net), states)
    if found.gap > _UNSEEN * found.value:
        error = figure(HOURS_PER_YEAR * found.gap, 2)
        warn(f"the network is too meshed for an exact search, so the downtime may be out by {error} hours")
    gains = np.maximum(found.derivatives, 0.0) * states.unavailability
    return Gains(HOURS_PER_YEAR * found.value, HOURS_PER_YEAR * gains)

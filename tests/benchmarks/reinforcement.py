"""How far the search for a reinforcement plan falls short of the proved optimum, on small seeded grids."""

import warnings
from statistics import mean

from netrel.analysis.objectives import objective_named
from netrel.analysis.reinforcement.feeders import feeder_terms
from netrel.analysis.reinforcement.options import remote_switches
from netrel.analysis.reinforcement.proof import proved_plan
from netrel.analysis.reinforcement.search import searched_plan
from netrel.analysis.reinforcement.table import read_options
from netrel.analysis.reinforcement.terms import NOTHING, Tally
from tests.analysis.reinforcement.cases import feeder_grid, random_options

CASES = 40


def shortfall(seed):
    """The share of the best plan's gain that the search misses. None if there is no proof or no gain."""
    net = feeder_grid(seed, length=2)
    if net.risks:  # which would make the proof slow
        return None
    if seed % 2:
        options, budget = read_options(random_options(net, seed, 12), net, objective_named("saidi")), 10
    else:
        options, budget = remote_switches(net, 1), 4
    tally = Tally(feeder_terms(net, "saidi", options), options, budget)
    found, best = searched_plan(tally), proved_plan(tally)
    if best is None or not (gain := tally.value(NOTHING) - tally.value(best)):
        return None
    return (tally.value(found) - tally.value(best)) / gain


def main():
    warnings.simplefilter("ignore")
    missed = [share for share in map(shortfall, range(CASES)) if share is not None]
    print(f"{len(missed)} cases; the optimum was found in {sum(share < 1e-9 for share in missed)}")
    print(f"share of the gain missed: mean {mean(missed):.3%}, worst {max(missed):.3%}")


if __name__ == "__main__":
    main()

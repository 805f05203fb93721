"""How much of the time can each node reach each other one, if what fails is repaired?"""

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import TypedDict

import numpy as np

from netrel.analysis.availability.every_target import outages_between
from netrel.analysis.availability.nines import in_words, minutes_shown, nines_of, nines_shown
from netrel.analysis.site_names import site_names
from netrel.arguments import argument, either
from netrel.engine.arrays import Floats
from netrel.errors import InputError, LimitError
from netrel.laws.scalar import HOURS_PER_YEAR
from netrel.network.network import Network
from netrel.network.outages import out_of_service
from netrel.network.to_problem import require_network
from netrel.results import Result, TextTable
from netrel.runtime.gc_pause import in_bulk
from netrel.wording import counted, figure, percent

MAX_NODES = 1000
"""That makes half a million pairs, or a million if they count both ways."""

_ROWS = 10
_MOST_NINES = 9
"""The summary counts the pairs that reach each number of nines up to this."""

Pair = TypedDict(
    "Pair",
    {
        "from": Hashable,
        "to": Hashable,
        "from_name": str,
        "to_name": str,
        "unavailability": float,
        "nines": float,
        "outage_hours_per_year": float,
        "failures_per_year": float,
    },
)
"""The figures of the connection from one node to another."""


class Site(TypedDict):
    """One node's figures, as a mean over the pairs that it is in."""

    node: Hashable
    name: str
    unavailability: float
    nines: float
    outage_hours_per_year: float


@dataclass(frozen=True)
class Pairs(Result):
    """The long-run figures of every pair of nodes, from `pairs`.

    Attributes
    ----------
    pairs : list of dict
        Each pair, worst first: its nodes `from` and `to`, their `from_name` and `to_name` for a reader, and
        its `unavailability`, `nines`, `outage_hours_per_year` and `failures_per_year`. The nines are
        `−log10(unavailability)`, so they are infinite for a pair that is never cut.
    sites : list of dict
        Each `node` and its `name`, worst first, with the mean `unavailability` of the pairs that it is in,
        and the `nines` and `outage_hours_per_year` of that mean.
    unavailability, nines, outage_hours_per_year : float
        The mean unavailability of all pairs, and the nines and the hours of that mean.
    both_ways : bool
        Whether each pair is listed in both directions, as it is if any cable is one-way.
    error_bound : float
        No unavailability is out by more than this. It is 0 if the search was exact.
    out_of_service : list of str
        The components that are taken to have failed already.
    """

    _main_table = "pairs"
    _plot = "pairs"

    pairs: list[Pair]
    sites: list[Site]
    unavailability: float
    nines: float
    outage_hours_per_year: float
    both_ways: bool
    error_bound: float
    out_of_service: list[str]
    _matrix: Floats = field(repr=False, compare=False)
    """The unavailabilities `[from, to]`, in the order of `sites`."""

    def __repr__(self) -> str:
        return f"<Pairs: {counted(len(self.pairs), 'pair')} of {len(self.sites):,} sites>"

    def _tables(self) -> list[TextTable]:
        headers = ("nines", "unavailability", "minutes down a year")
        worst = [
            (
                pair["from_name"],
                pair["to_name"],
                *_shown(pair["unavailability"]),
                figure(pair["failures_per_year"]),
            )
            for pair in self.pairs[:_ROWS]
        ]
        sites = [(site["name"], *_shown(site["unavailability"])) for site in self.sites[:_ROWS]]
        return [
            TextTable("", (), self._summary()),
            TextTable("How many pairs reach each level", ("nines", "pairs", "share"), self._levels()),
            TextTable(
                _titled("The worst pairs", "pairs", len(self.pairs)),
                ("from", "to", *headers, "outages a year"),
                worst,
            ),
            TextTable(
                _titled("The worst sites, by the mean of their pairs", "sites", len(self.sites)),
                ("site", *headers),
                sites,
            ),
        ]

    def _summary(self) -> list[tuple[str, object]]:
        count = f"{len(self.pairs):,}, among {len(self.sites):,} sites"
        if self.both_ways:
            count += ", each way on its own"
        rows: list[tuple[str, object]] = [
            ("pairs", count),
            ("mean", in_words(self.unavailability)),
            ("worst", _pair_in_words(self.pairs[0])),
            ("best", _pair_in_words(self.pairs[-1])),
        ]
        if never := sum(pair["nines"] == 0 for pair in self.pairs):
            rows.append(("never connected", counted(never, "pair")))
        if self.out_of_service:
            rows.append(("out of service", self.out_of_service))
        method = "exact"
        if self.error_bound:
            method = f"each unavailability to within {figure(self.error_bound, 2)}"
        return [
            *rows,
            ("method", f"{method}, in the steady state"),
            ("assumes", "independent repairs; any working route serves at once, whatever its capacity"),
        ]

    def _levels(self) -> list[tuple[str, str, str]]:
        whole = np.minimum([pair["nines"] for pair in self.pairs], _MOST_NINES).astype(int)
        return [
            (
                f"{level} to {level + 1}" if level < _MOST_NINES else f"{level} or more",
                f"{count:,}",
                percent(count / len(whole)),
            )
            for level, count in enumerate(np.bincount(whole).tolist())
            if count
        ]


def _titled(title: str, key: str, count: int) -> str:
    if count <= _ROWS:
        return title
    return f"{title}: {_ROWS} of {count:,} ({either(f'.{key}', '-o FILE.xlsx')} has all)"


def _shown(unavailability: float) -> tuple[str, str, str]:
    return nines_shown(nines_of(unavailability)), figure(unavailability), minutes_shown(unavailability)


def _pair_in_words(pair: Pair) -> str:
    return f"{pair['from_name']} to {pair['to_name']}: {in_words(pair['unavailability'])}"


def pairs(net: Network) -> Pairs:
    """The long-run share of the time in which each pair of nodes has no working route.

    This is the two-terminal unavailability of every pair, with components that are repaired as in
    `availability`. A pair is also down while either of its own nodes is. The network's sources and targets
    play no part, and it needs none.

    Parameters
    ----------
    net : Network
        The network. Whatever can fail needs a failure rate and `repair_hours`.

    Returns
    -------
    Pairs
        The figures of each pair and each site. `plot` shows them as a heat map.

    Raises
    ------
    InputError
        If there are fewer than two nodes, or a component that can fail lacks a rate or `repair_hours`.
    LimitError
        If there are more than 1,000 nodes, or the network is too meshed to search.

    See Also
    --------
    availability : The figures of each target, as it is reached from the sources.

    Examples
    --------
    >>> net = Network()
    >>> for start, end in ["ab", "bc", "ca", "cd"]:
    ...     net.add_cable(start + end, start, end, failures_per_year=0.73, repair_hours=12)
    >>> found = pairs(net).pairs
    >>> [(pair["from"], pair["to"], round(pair["nines"], 1)) for pair in (found[0], found[-1])]
    [('a', 'd', 3.0), ('b', 'c', 5.7)]
    """
    require_network(net)
    nodes = list(net.nodes)
    if len(nodes) < 2:
        raise InputError(f"the network has {counted(len(nodes), 'node')}, and a pair needs two")
    if len(nodes) > MAX_NODES:
        raise LimitError(
            f"the network has {len(nodes):,} nodes, and the limit for all pairs is {MAX_NODES:,}; "
            f"availability with {argument('all_targets')} gives all the pairs of one {argument('source')}"
        )
    outages = outages_between(net)
    down = np.clip(outages.unavailability, 0.0, 1.0)
    down[outages.availability + outages.gap == 0] = 1.0
    np.fill_diagonal(down, 0.0)
    both_ways = any(cable.one_way for cable in net.cables.values())
    names = list(site_names(net).values())
    means = (down.sum(0) + down.sum(1)) / (2 * (len(nodes) - 1))
    ranked = _worst_first(means)
    mean = float(means.mean())
    return Pairs(
        pairs=_listed(nodes, names, down, outages.failures_per_year, both_ways=both_ways),
        sites=[
            {
                "node": nodes[place],
                "name": names[place],
                "unavailability": own,
                "nines": nines_of(own),
                "outage_hours_per_year": HOURS_PER_YEAR * own,
            }
            for place, own in zip(ranked, means[ranked].tolist(), strict=True)
        ],
        unavailability=mean,
        nines=nines_of(mean),
        outage_hours_per_year=HOURS_PER_YEAR * mean,
        both_ways=both_ways,
        error_bound=outages.gap,
        out_of_service=out_of_service(net),
        _matrix=down[np.ix_(ranked, ranked)],
    )


def _worst_first(unavailabilities: Floats) -> list[int]:
    """Their places. Those that differ by rounding alone keep their order."""
    fractions, exponents = np.frexp(unavailabilities)
    return list(np.argsort(-np.ldexp(fractions.round(11), exponents), kind="stable").tolist())


@in_bulk()
def _listed(
    nodes: list[Hashable], names: list[str], down: Floats, frequency: Floats, *, both_ways: bool
) -> list[Pair]:
    listed = ~np.eye(len(nodes), dtype=bool)
    starts, ends = np.nonzero(listed if both_ways else np.triu(listed))
    ranked = _worst_first(down[starts, ends])
    starts, ends = starts[ranked], ends[ranked]
    columns = starts, ends, down[starts, ends], frequency[starts, ends]
    return [
        {
            "from": nodes[start],
            "to": nodes[end],
            "from_name": names[start],
            "to_name": names[end],
            "unavailability": own,
            "nines": nines_of(own),
            "outage_hours_per_year": HOURS_PER_YEAR * own,
            "failures_per_year": failures,
        }
        for start, end, own, failures in zip(*(column.tolist() for column in columns), strict=True)
    ]

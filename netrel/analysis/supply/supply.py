"""How often, and for how long, are the customers of a distribution grid without supply?"""

from collections.abc import Hashable, Sequence

import numpy as np

from netrel.analysis.supply.assumptions import assumptions_of
from netrel.analysis.supply.feeders import Feeders, feeders_of
from netrel.analysis.supply.grid import Floats, Indices
from netrel.analysis.supply.interruptions import Impact
from netrel.analysis.supply.intervals import uncertainty_of
from netrel.analysis.supply.one_fault import fault_of, part_named
from netrel.analysis.supply.results import ComponentShare, Feeder, LoadPoint, RecordedFaults, Supply
from netrel.analysis.supply.study import Study, study_of
from netrel.arguments import argument
from netrel.checks import whole
from netrel.laws.scalar import HOURS_PER_YEAR
from netrel.network.internals import origin_of
from netrel.network.network import Network
from netrel.network.outages import out_of_service
from netrel.runtime.gc_pause import in_bulk


@in_bulk()
def supply(net: Network, *, fault: Hashable | None = None, draws: int = 1000, seed: int = 0) -> Supply:
    """The supply indices of a distribution grid: SAIDI or customer minutes lost, SAIFI, and the others.

    This is a failure-mode analysis, of one fault at a time. Breakers and fuses clear the fault. Switching
    then isolates it and closes open points, and whoever is still off waits for the repair. Over the faults
    that interrupt it for more than a moment, a load point has `λ = Σ rate` and `U = Σ rate · hours`. With N
    customers and a mean load P at each, `SAIFI = Σ λN / Σ N`, `SAIDI = Σ UN / Σ N` and `ENS = Σ UP`.

    Parameters
    ----------
    net : Network
        The grid. It needs sources, but no target. Whatever can fail needs a failure rate and `repair_hours`,
        and the indices need `customers` or `load_mw` on nodes. If it names no device, each cable has a
        breaker at a source and a manual switch at every other end.
    fault : hashable, optional
        A cable, node or risk. The result then says who is off after its fault, and until when.
    draws : int
        Where laws state their uncertainty, how many draws give the intervals. At least 40, or 0 for none.
    seed : int
        The seed of the draws. The same seed gives the same answer.

    Returns
    -------
    Supply
        The indices, the figures of each load point and feeder, each component's share, and the assumptions.

    Raises
    ------
    InputError
        If there is no source, a load has no supply in the normal state, a rate or a repair time is missing,
        or `fault` names nothing.
    LimitError
        If the cables have too many different switching times for the grid's size.

    Warns
    -----
    ModelWarning
        If a feeder has no breaker.

    See Also
    --------
    availability : Counts overlapping faults, for meshes that reroute at once.

    References
    ----------
    Billinton and Allan, "Reliability Evaluation of Power Systems", second edition, 1996.

    IEEE Std 1366, "Guide for Electric Power Distribution Reliability Indices".

    Examples
    --------
    >>> net = Network(source="primary")
    >>> net.add_cable("A", "primary", "a", failures_per_year=0.1, repair_hours=10)
    >>> net.add_cable("B", "a", "b", failures_per_year=0.2, repair_hours=10)
    >>> net.add_node("a", customers=300)
    >>> net.add_node("b", customers=100)
    >>> result = supply(net, fault="B")
    >>> round(result.saifi, 9), round(result.saidi_minutes, 9)
    (0.3, 99.0)
    >>> [(point.name, point.outage_hours, point.restored_by) for point in result.fault.load_points]
    [('a', 1.0, 'switching'), ('b', 10.0, 'repair')]
    """
    seed = whole("seed", seed, 0)
    if draws != 0:
        draws = whole("draws", draws, 40)
    faulted = None if fault is None else part_named(net, fault)
    study = study_of(net)
    feeders, suffered, points = feeders_of(net, study), study.of_vertices(), _load_vertices(net, study)
    saifi, saidi, maifi, ens = (
        study.value(index) if study.has(index) else None for index in ("saifi", "saidi", "maifi", "ens")
    )
    record = origin_of(net).fault_record
    return Supply(
        saifi=saifi,
        saidi_hours=saidi,
        saidi_minutes=None if saidi is None else 60 * saidi,
        caidi_hours=None if saidi is None else float(_ratio(np.array(saidi), np.array(saifi))),
        maifi=maifi,
        asai=None if saidi is None else 1 - saidi / HOURS_PER_YEAR,
        ens_mwh=ens,
        customers=float(study.customers.sum()),
        load_mw=float(study.load_mw.sum()),
        faults_per_year=float(study.rates.sum()),
        recorded=RecordedFaults(*record) if record else None,
        uncertainty=uncertainty_of(net, study, draws, seed) if draws else None,
        assumed=assumptions_of(net, study),
        missing=_missing(study),
        out_of_service=out_of_service(net),
        load_points=_load_points(net, study, feeders, suffered, points),
        feeders=_feeders(study, feeders, suffered),
        components=_components(net, study),
        fault=fault_of(net, study, faulted, points) if faulted else None,
    )


def _missing(study: Study) -> list[str]:
    missing = []
    if not study.has("saidi"):
        missing.append(
            f"SAIDI and SAIFI need customers, a column in the table of nodes ({argument('nodes')})"
        )
    if not study.has("ens"):
        missing.append("the energy not supplied needs load_mw, a column in the table of nodes")
    return missing


def _load_vertices(net: Network, study: Study) -> Indices:
    """The nodes with a load. If there is none, the supplied targets, or else all supplied nodes."""
    if study.is_load.any():
        return np.flatnonzero(study.is_load)
    targets, sources = set(net.targets), set(net.sources)
    wanted = [node in targets if targets else node not in sources for node in net.nodes]
    return np.flatnonzero(wanted & study.interruptions.supplied[: len(wanted)])


def _ratio(above: Floats, below: Floats) -> Floats:
    """NaN where `below` is 0."""
    return np.divide(above, below, out=np.full_like(above, np.nan), where=below > 0)


def _largest_first(*keys: Floats) -> Indices:
    """The order by the first of `keys`, then by the next. Rounding noise does not count as a difference."""
    return np.lexsort([-key.astype(np.float32) for key in reversed(keys)])


def _load_points(
    net: Network, study: Study, feeders: Feeders, suffered: Impact, vertices: Indices
) -> list[LoadPoint]:
    vertices = vertices[_largest_first(suffered.hours[vertices], study.customers[vertices])]
    nodes = list(net.nodes)
    columns = (
        study.customers,
        study.load_mw,
        suffered.sustained,
        suffered.hours,
        _ratio(suffered.hours, suffered.sustained),
        suffered.momentary,
        suffered.hours * study.load_mw,
    )
    names = [nodes[vertex] for vertex in vertices.tolist()]
    return list(
        map(LoadPoint, names, feeders.names_at(vertices), *(column[vertices].tolist() for column in columns))
    )


def _feeders(study: Study, feeders: Feeders, suffered: Impact) -> list[Feeder]:
    customers, load_mw = feeders.totals(study.customers), feeders.totals(study.load_mw)
    faults, ens = feeders.totals(study.rates_by_vertex), feeders.totals(suffered.hours * study.load_mw)
    total = Impact(*(feeders.totals(own * study.customers) for own in suffered))
    caidi, has_load = _ratio(total.hours, total.sustained), study.has("ens")

    def per_customer(values: Floats, feeder: int) -> float | None:
        return float(values[feeder] / customers[feeder]) if customers[feeder] else None

    return [
        Feeder(
            name=feeders.names[feeder],
            busbar=feeders.busbars[feeder],
            customers=float(customers[feeder]),
            load_mw=float(load_mw[feeder]),
            faults_per_year=float(faults[feeder]),
            saifi=per_customer(total.sustained, feeder),
            saidi_hours=per_customer(total.hours, feeder),
            caidi_hours=float(caidi[feeder]) if customers[feeder] else None,
            maifi=per_customer(total.momentary, feeder),
            ens_mwh=float(ens[feeder]) if has_load else None,
        )
        for feeder in _largest_first(total.hours, ens, faults).tolist()
    ]


def _components(net: Network, study: Study) -> list[ComponentShare]:
    indices = ("saifi", "saidi", "maifi", "ens")
    shares = {index: study.rates * study.per_failure(index) for index in indices if study.has(index)}
    order = _largest_first(shares.get("saidi", shares.get("ens", study.rates)), study.rates)
    in_model_order = list(net.components.values())
    parts = [in_model_order[place] for place in order.tolist()]

    def share(index: str) -> Sequence[float | None]:
        return shares[index][order].tolist() if index in shares else [None] * len(parts)

    return list(
        map(
            ComponentShare,
            [part.name for part in parts],
            [part.kind for part in parts],
            [part.ends for part in parts],
            study.rates[order].tolist(),
            *(own[order].tolist() for own in study.interruptions.reach(study.customers)),
            *map(share, indices),
        )
    )

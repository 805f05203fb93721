"""Load a network from whatever holds one."""

from __future__ import annotations

import datetime
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Literal, TypeGuard

from netrel.arguments import argument
from netrel.errors import InputError, at, listing, warn, warnings_heard
from netrel.files.formats import format_to_read, readable_suffixes
from netrel.files.register.ages import with_assumed_ages
from netrel.network.graph_view import is_graph
from netrel.network.internals import check_names, origin_of, set_origin, stated_parts
from netrel.network.network import Network, Terminals
from netrel.network.origin import Origin
from netrel.network.requests.patterns import expand_patterns
from netrel.network.requests.request import JOIN_METRES, Request, request_of
from netrel.network.station import Station
from netrel.network.switching import times_given
from netrel.runtime.gc_pause import in_bulk
from netrel.storage.text import hashed
from netrel.tables.costs import check_cost_units
from netrel.tables.names import foreign_letters, lookalikes
from netrel.tables.readings import readings_heard
from netrel.tables.sources.workbooks import parsed_once
from netrel.tables.table import Source, TableLike, as_table, is_file

if TYPE_CHECKING:
    import networkx as nx

MODEL_SUFFIXES = readable_suffixes()


@in_bulk()
def load(
    model: TableLike | nx.Graph,
    *,
    source: Terminals = None,
    target: Terminals = None,
    all_targets: bool = False,
    time_years: float | None = None,
    reliability: float | None = None,
    failures_per_100km_year: float | None = None,
    failed: Terminals = None,
    types: TableLike | None = None,
    as_of: datetime.date | float | str | None = None,
    nodes: TableLike | None = None,
    risks: TableLike | None = None,
    failures: TableLike | None = None,
    first_year: float | None = None,
    last_year: float | None = None,
    repair_hours: float | None = None,
    cost_per_km: float | None = None,
    two_way: bool = False,
    join_metres: float = JOIN_METRES,
    switching_hours: float | None = None,
    remote_switching_hours: float | None = None,
    momentary_minutes: float | None = None,
    needs: Literal["any", "all"] | None = None,
) -> Network:
    """The network or station in a model file, a graph or a cable register.

    Parameters
    ----------
    model : path, table, NetworkX graph or pandapower net
        A model file (`.toml`), a graph file (`.graphml`, `.gml`, `.json`, `.dot`, `.gv`), a NetworkX graph,
        a pandapower net or its JSON file, or a cable register: a table with a row for each cable, in any
        form that `Table` takes. A workbook's sheets of nodes, types and risks are read with its cables.
        The hints of a `Table` round a model file apply to the register that it names.
    source, target : node or list of nodes, optional
        The terminals, in place of the model's own. Names in files are text, so there the integer 7 means
        the node "7". A name with * or ? that no node has is a pattern, and stands for all that match.
    all_targets : bool
        Whether every node is a target.
    time_years : float, optional
        The horizon, in place of the model's own.
    reliability, failures_per_100km_year : float, optional
        The failure law of the cables that have none. Give at most one.
    failed : name or list of names, optional
        The cables, nodes or risks to take out of service.
    types : path or table, optional
        A table with a row for each type, or a model file of types such as `life.fleet` writes.
    as_of : date, year or str, optional
        What ages count to, where the year laid is given. By default it is today, with a warning.
    nodes, risks : path or table, optional
        A table with a row for each node, or for each shared risk. It takes the place of the model's own
        sheet or table of them.
    failures : path or table, optional
        A log of failures. Each type's failure law and mean repair time are fitted to it.
    first_year, last_year : float, optional
        The period that the log covers. By default it runs from the first failure's year to the last's.
    repair_hours : float, optional
        The mean time to repair whatever can fail and has none.
    cost_per_km : float, optional
        The cost of renewing the cables that have a length and no cost.
    two_way : bool
        Whether to ignore arrows, so that every cable works both ways.
    join_metres : float
        On a map whose lines name no ends, how near two ends must be to count as one node.
    switching_hours, remote_switching_hours, momentary_minutes : float, optional
        The times that `supply` uses, as in `Network`, in place of the model's own.
    needs : {"any", "all"}, optional
        For a station: whether an end works while any of its cable groups does, or only while all do.

    Returns
    -------
    Network
        It is a `Station` if the model file describes one, or the table has an end and a group column.

    Raises
    ------
    InputError
        If the model is wrong. The message names the file, the table or row, and the field.
    LimitError
        If the file is past a limit on its size.

    Warns
    -----
    ModelWarning
        Where a reading is likely but not certain, or something that may matter is ignored.

    Examples
    --------
    >>> rows = [{"from": "IN", "to": "X"}, {"from": "X", "to": "OUT"}]
    >>> list(load(rows, source="IN", target="OUT", reliability=0.9).components)
    ['IN-X', 'X-OUT']
    """
    table = as_table(model)
    request = request_of(
        table._hints,
        last_table=table._last,
        source=source,
        target=target,
        all_targets=all_targets,
        time_years=time_years,
        reliability=reliability,
        failures_per_100km_year=failures_per_100km_year,
        failed=failed,
        types=types,
        as_of=as_of,
        nodes=nodes,
        risks=risks,
        failures=failures,
        first_year=first_year,
        last_year=last_year,
        repair_hours=repair_hours,
        cost_per_km=cost_per_km,
        two_way=two_way,
        switching=times_given(switching_hours, remote_switching_hours, momentary_minutes),
        join_metres=join_metres,
    )
    name = _name_of(table._source)
    with hashed() as files, warnings_heard() as heard, readings_heard() as columns, parsed_once():
        net = _read(table._source, request)
        check_cost_units(columns, has_default=cost_per_km is not None)
        with at(name):
            _warn_of_lookalikes(net, name)
            expand_patterns(net)
            check_names(net)
            if needs is not None:
                net = _needing(net, needs)
        if request.failures is not None:
            from netrel.files.failures import with_fitted_laws
            from netrel.files.sheets.reading import log_of

            net = with_fitted_laws(net, replace(request, failures=log_of(request)))
        with at(name):
            if table._last:
                table._hints.check()
            net = request.finish(with_assumed_ages(net))
    set_origin(net, origin_of(net).then(Origin(files, heard, columns)))
    return net


def _needing(net: Network, needs: Literal["any", "all"]) -> Station:
    if isinstance(net, Station):
        parts = stated_parts(net)
        if not (isinstance(parts.x, Network) and isinstance(parts.y, Network)):
            return net.replace(needs=needs)
    raise InputError(
        f"{argument('needs')} is for a station of cable groups, and this model has no such groups"
    )


def _is_pandapower(model: object) -> TypeGuard[Mapping[str, object]]:
    return any(kind.__name__ == "pandapowerNet" for kind in type(model).__mro__)


def _name_of(model: Source | nx.Graph) -> str:
    if is_file(model):
        return str(Path(model))
    if _is_pandapower(model):
        return "the pandapower net"
    return "the graph" if is_graph(model) else "the register"


def _read(model: Source | nx.Graph, request: Request) -> Network:
    if is_graph(model):
        from netrel.network.graphs.from_networkx import read_networkx

        return _with_tables(partial(read_networkx, model), request)
    if _is_pandapower(model):
        from netrel.files.pandapower.reading import read_net

        return _with_tables(partial(read_net, model), request)
    if not is_file(model):
        from netrel.files.sheets.reading import read_tables

        return read_tables(model, request)
    known = format_to_read(Path(model))
    if known.takes_tables:
        return known.read(Path(model), request)
    return _with_tables(partial(known.read, Path(model)), request)


def _with_tables(read: Callable[[Request], Network], request: Request) -> Network:
    if not request.has_tables:
        return read(request)
    from netrel.files.sheets.reading import read_beside

    return read_beside(read, request)


def _warn_of_lookalikes(net: Network, name: str) -> None:
    """One node typed in two ways is two nodes, which cuts the network without any other sign."""
    if alike := [node for group in lookalikes(net.nodes) for node in group]:
        warn(
            f"{name}: nodes {listing(alike)} look alike but count as different nodes{foreign_letters(alike)}"
        )

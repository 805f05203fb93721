"""Load a network from whatever holds one."""

import datetime
from pathlib import Path

from netrel.errors import at, listing, warn, warnings_heard
from netrel.files.formats import format_to_read, readable_suffixes
from netrel.network.internals import check_names, set_origin
from netrel.network.network import Network, Origin, Terminals
from netrel.network.request import Request, request_of
from netrel.runtime.gc_pause import in_bulk
from netrel.storage.text import FilePath, hashed
from netrel.tables.names import lookalikes
from netrel.tables.table import Source, TableLike, as_table, is_file, with_hints

MODEL_SUFFIXES = readable_suffixes()


@in_bulk()
def load(
    model: TableLike,
    *,
    source: Terminals = None,
    target: Terminals = None,
    all_targets: bool = False,
    time_years: float | None = None,
    reliability: float | None = None,
    failures_per_100km_year: float | None = None,
    failed: Terminals = None,
    types: FilePath | None = None,
    as_of: datetime.date | float | str | None = None,
) -> Network:
    """The network or station in a model file, a graph file or a cable register, which may be any table.

    `source`, `target`, `all_targets` and `time_years` replace the model's own. `reliability` or
    `failures_per_100km_year` serves the cables that have no failure law, and `failed` takes components out
    of service. `types` names a file of cable types, such as `life.fleet` writes. Where a register has the
    year laid, ages count to the date or year `as_of`; by default to today, with a warning.

    Names in files are text, so a terminal given as the integer 7 means the node "7". The hints of a `Table`
    round a model file apply to the register that it names.

    Raises InputError, naming the file, the table or row, and the field.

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
    )
    file = Path(table._source) if is_file(table._source) else None
    name = str(file or "the register")
    with hashed() as files, warnings_heard() as heard:
        net = (
            format_to_read(file).read(file, request) if file else read_register_table(table._source, request)
        )
        with at(name):
            if table._last:
                table._hints.check()
            _warn_of_lookalikes(net, name)
            check_names(net)
    set_origin(net, Origin(files, heard))
    with at(name):
        return request.finish(net)


def read_model_file(file: Path, request: Request) -> Network:
    from netrel.files.model.reading import Setting, read_model

    return read_model(file, request.changes_as_lists(), Setting(request.hints, request.as_of, request.types))


def read_register_table(source: Source, request: Request) -> Network:
    from netrel.files.model.reading import Setting, read_register

    document = {"name": source.stem if isinstance(source, Path) else ""} | request.changes_as_lists()
    table = with_hints(source, request.hints, last=request.last_table)
    return read_register(table, document, Setting(request.hints, request.as_of, request.types))


def _warn_of_lookalikes(net: Network, name: str) -> None:
    """One node typed in two ways is two nodes, which cuts the network without any other sign."""
    if alike := [node for group in lookalikes(net.nodes) for node in group]:
        warn(f"{name}: nodes {listing(alike)} look alike but count as different nodes")

"""Load a network from whatever holds one."""

import datetime
import unicodedata
from collections import defaultdict
from pathlib import Path

from netrel.checks import number
from netrel.errors import InputError, at, listing, warn, warnings_heard
from netrel.files import graphs
from netrel.files.model.reading import Document, Setting, read_model, read_register, reference_year
from netrel.network.internals import check_names, set_origin, stated_sources, stated_targets
from netrel.network.network import Network, Origin, Terminals
from netrel.network.properties import fallback_law
from netrel.runtime.gc_pause import in_bulk
from netrel.storage.text import FilePath, hashed
from netrel.tables.table import SUFFIXES, Table, TableLike, as_table, is_file

MODEL_SUFFIXES = (".toml", *SUFFIXES, *graphs.SUFFIXES)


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
    asked = Network(source, target, all_targets=all_targets)
    changes: Document = {}
    if source is not None:
        changes["source"] = list(source) if isinstance(source, tuple) else stated_sources(asked)
    if target is not None or all_targets:
        targets = list(target) if isinstance(target, tuple) else stated_targets(asked)
        changes |= {"target": None if all_targets else targets, "all_targets": all_targets}
    if time_years is not None:
        changes["time_years"] = number("time_years", time_years)
    fallback = fallback_law(reliability, failures_per_100km_year)
    table = as_table(model)
    setting = Setting(
        table._hints, reference_year(as_of, table._hints), None if types is None else Path(types)
    )
    with hashed() as files, warnings_heard() as heard:
        net = _read(table, changes, setting, failures_per_100km_year is not None)
    set_origin(net, Origin(files, heard))
    if not fallback and failed is None:
        return net
    with at(str(table._source) if is_file(table._source) else "the register"):
        return net.replace(**fallback, failed=failed)


def _read(table: Table, changes: Document, setting: Setting, by_length: bool) -> Network:
    file = Path(table._source) if is_file(table._source) else None
    name = str(file or "the register")
    if file is None or file.suffix.lower() in SUFFIXES:
        net = read_register(table, {"name": file.stem if file else ""} | changes, setting)
    elif file.suffix.lower() == ".toml":
        net = read_model(file, changes, setting)
    elif file.suffix.lower() not in graphs.SUFFIXES:
        raise InputError(f"{file}: expected a model file, a register or a graph: {', '.join(MODEL_SUFFIXES)}")
    elif setting.types:
        raise InputError(
            f"{file}: a graph file takes no types; convert it to a register or a model file first"
        )
    else:
        net = graphs.read_graph(file, changes, table._hints.encoding, by_length=by_length)
    with at(name):
        if table._last:
            table._hints.check()
        _warn_of_lookalikes(net, name)
        check_names(net)
    return net


def _warn_of_lookalikes(net: Network, name: str) -> None:
    """One node typed in two ways is two nodes, which cuts the network without any other sign."""
    spellings = defaultdict(list)
    for node in net.nodes:
        letters = "".join(str(node).casefold().split())
        if not letters.isascii():  # accents, invisible marks and kinds of dash
            kinds = ((char, unicodedata.category(char)) for char in unicodedata.normalize("NFKD", letters))
            letters = "".join(
                "-" if kind == "Pd" else char for char, kind in kinds if kind not in ("Mn", "Cf")
            )
        spellings[letters.rstrip(".").removesuffix(".0")].append(node)
    if alike := [node for group in spellings.values() if len(group) > 1 for node in group]:
        message = f"{name}: nodes {listing(alike)} look alike but count as different nodes"
        warn(message)

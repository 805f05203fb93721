"""Save a network in one of the `formats`, or a result."""

from pathlib import Path

from netrel.errors import InputError, at, warn
from netrel.files.formats import format_to_write
from netrel.network.internals import check_names
from netrel.network.network import Network
from netrel.results import Result
from netrel.storage.text import FilePath


def save(net: Network | Result, /, path: FilePath, *, table: str | None = None) -> None:
    """Write a network, a station or a result, in the format that the suffix of `path` names.

    A model file (`.toml`) holds everything. So does a graph file (`.graphml`, `.gml`, `.json`, `.dot`,
    `.gv`), but there a station becomes a plain network. The same goes for a workbook (`.xlsx`), which has
    sheets of cables, nodes, types and risks. A `.csv` or `.tsv` file holds only the cables.

    A result goes into a workbook with all its tables, into a `.csv` or `.tsv` file with its main table,
    or into `.json`. A `.toml` file takes the failure laws that a result has found.

    Parameters
    ----------
    net : Network, Station or result
        What to write.
    path : str or path
        The file. If it exists, it is replaced only once the new one is complete.
    table : str, optional
        For a result, the one table to write.

    Raises
    ------
    InputError
        If the suffix or the `table` is unknown, if two nodes would share a name, if a terminal or risk
        is unknown, or if the file cannot be written.

    Warns
    -----
    ModelWarning
        Says what the format cannot hold. Names in a file are text, so there is also a warning where a
        node such as 7 or (0, 1) is saved as its `str`.

    See Also
    --------
    load : Read a network back.

    Examples
    --------
    >>> from tempfile import TemporaryDirectory
    >>> from netrel import load
    >>> net = Network(source="IN", target="OUT")
    >>> net.add_cable("A", "IN", "OUT", failures_per_year=0.1)
    >>> with TemporaryDirectory() as folder:
    ...     save(net, Path(folder, "line.toml"))
    ...     load(Path(folder, "line.toml")).components == net.components
    True
    """
    if isinstance(net, Result):
        from netrel.files.results import save_result

        save_result(net, path, table)
        return
    with at(str(path)):
        if not isinstance(net, Network):
            raise InputError(
                f"expected a Network or a result, not {type(net).__name__}; call save(net, path)"
            )
        if table is not None:
            raise InputError("table chooses among the tables of a result, and this is a network")
    if lost := save_network(net, path):
        warn(loss_message(path, lost))


def save_network(net: Network, path: FilePath) -> list[str]:
    """Write the file, and return a phrase for each thing that it cannot hold."""
    file = Path(path)
    with at(str(path)):
        file_format = format_to_write(file)
        check_names(net)
    return file_format.write(net, file)


def loss_message(path: FilePath, lost: list[str]) -> str:
    """The warning for the phrases that `save_network` has returned."""
    return f"{path} cannot hold {'; '.join(lost)}. A .toml file holds everything"

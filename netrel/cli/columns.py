"""A command's table, as columns for the function that it calls."""

import warnings
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from netrel.errors import InputError, ModelWarning, listing
from netrel.files.tables import Columns, read_table


@contextmanager
def table_columns(
    path: str, columns: Columns, required: Collection[str], blanks: Mapping[str, Any] | None = None
) -> Iterator[dict[str, list[Any]]]:
    """The columns that a table fills, by name. An InputError from within gets the file's name and row.

    A column that is filled anywhere must be filled everywhere, unless `blanks` has a value for it.
    One that is filled nowhere counts as absent, with a warning.
    """
    from netrel.life.columns import RowError

    rows, found, empty = read_table(path, columns, required, keep_empty=True), {}, []
    for name in filter(rows[0].values.__contains__, columns):
        gaps = [row for row in rows if row.values[name] is None]
        if len(gaps) == len(rows):
            empty.append(name)
            continue
        for gap in gaps:
            if blanks is None or name not in blanks:
                raise InputError(f"{gap.place}: column {name!r}: the cell is empty")
            gap.values[name] = blanks[name]
        found[name] = [row.values[name] for row in rows]
    try:
        yield found
    except RowError as error:
        raise InputError(f"{rows[error.row].place}: {error.problem}") from None
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    if empty:
        message = f"{path}: column {listing(empty)} is empty, so the table was read as if it were not there"
        warnings.warn(message, ModelWarning, stacklevel=3)

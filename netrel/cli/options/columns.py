"""Say on standard error how each column of each table was read."""

import sys
from collections.abc import Sequence

from netrel.tables.readings import ColumnReading


def show_readings(readings: Sequence[ColumnReading]) -> None:
    if sys.stderr is None:  # started with standard error closed
        return
    lines = []
    for table in dict.fromkeys(reading.table for reading in readings):
        lines += [f"Columns of {table}", *_lines([own for own in readings if own.table == table])]
    print("\n".join(lines) or "No columns of a table were read.", file=sys.stderr)


def _lines(readings: Sequence[ColumnReading]) -> list[str]:
    """The columns of one table, aligned."""
    headers = [repr(reading.header) for reading in readings]
    keys = [reading.key or "not used" for reading in readings]
    header_width, key_width = max(map(len, headers)), max(map(len, keys))
    return [
        f"  {header:{header_width}}  {key:{key_width}}  {reading.remark}".rstrip()
        for header, key, reading in zip(headers, keys, readings, strict=True)
    ]

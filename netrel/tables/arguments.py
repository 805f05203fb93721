"""Let a function that takes columns take a whole table."""

import functools
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import TypeVar, cast

from netrel.errors import InputError, LimitError, RowError, at, by_row, warnings_heard
from netrel.tables.layouts import Layout
from netrel.tables.reader import Records, read
from netrel.tables.table import TableLike, is_table

_Function = TypeVar("_Function", bound=Callable[..., object])


@contextmanager
def columns_of(table: TableLike, layout: Layout, name: str = "the table") -> Iterator[Records]:
    """A table's columns. An InputError from within gets its name, and a RowError its lines.

    If some rows are bad, the block still runs on the others, unheard, so that one error has the rows that
    it refuses too.
    """
    records = read(table, layout, name)
    if records.problems and records.lines:
        with warnings_heard(only=True), suppress(InputError, LimitError):
            try:
                yield records
            except RowError as error:
                records.problems |= {records.lines[row]: text for row, text in error.problems.items()}
    records.settle()
    with at(records.name):
        try:
            yield records
        except RowError as error:
            raise InputError(
                by_row({records.lines[row]: text for row, text in error.problems.items()})
            ) from None


def takes_table(layout: Layout, *, timed: bool = False) -> Callable[[_Function], _Function]:
    """A table as the only positional argument stands for its columns. If `timed`, its unit is `unit`."""

    def decorate(function: _Function) -> _Function:
        @functools.wraps(function)
        def call(*arguments: TableLike, **options: object) -> object:
            if not arguments or not is_table(arguments[0]):
                return function(*arguments, **options)
            if len(arguments) > 1:
                raise InputError("after a table, give the other arguments by name")
            with columns_of(arguments[0], layout) as records:
                return function(**_keywords(records, options, timed))

        return cast(_Function, call)

    return decorate


def _keywords(records: Records, options: dict[str, object], timed: bool) -> dict[str, object]:
    """The caller's `options`, the table's columns and, if `timed`, the one unit of time that they share."""
    if not records.columns:
        raise InputError("every column is empty")
    if twice := [key for key in records.columns if options.get(key) is not None]:
        raise InputError(f"{twice[0]} is both a column and an option; give one")
    for key in [key for key, unit in records.units.items() if unit == "minutes"]:
        records.columns[key] = [minutes / 60 for minutes in records.columns[key]]
        records.units[key] = "hours"
    if timed and list(records.units) == ["entry"] and not options.get("unit"):
        raise InputError("entry states its unit and time does not; put it in that header too")
    stated: dict[str, object] = dict(records.units)
    if options.get("unit"):
        stated["the option unit"] = options["unit"]
    if len(set(stated.values())) > 1:
        units = ", ".join(f"{key} is {unit}" for key, unit in stated.items())
        raise InputError(f"the units of time differ: {units}")
    keywords = options | records.columns
    if timed and stated:
        keywords["unit"] = next(iter(stated.values()))
    return keywords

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


def takes_table(
    layout: Layout, *, timed: bool = False, prepare: Callable[[Records], None] | None = None
) -> Callable[[_Function], _Function]:
    """A table as the only positional argument stands for its columns. If `timed`, its unit is `unit`.

    `prepare` may change the columns first.
    """

    def decorate(function: _Function) -> _Function:
        @functools.wraps(function)
        def call(*arguments: TableLike, **options: object) -> object:
            if not arguments or not is_table(arguments[0]):
                return function(*arguments, **options)
            if len(arguments) > 1:
                raise InputError("after a table, give the other arguments by name")
            with columns_of(arguments[0], layout) as records:
                _share_unit(records, options.get("unit"), timed)
                if prepare:
                    prepare(records)
                return function(**_keywords(records, options, timed))

        return cast(_Function, call)

    return decorate


def _share_unit(records: Records, option: object, timed: bool) -> None:
    """Check that the columns, and the `option` if it is given, have one unit of time."""
    units = records.units
    if timed or len(set(units.values())) > 1:
        for key in [key for key, unit in units.items() if unit == "minutes"]:
            records.columns[key] = [minutes and minutes / 60 for minutes in records.columns[key]]
            units[key] = "hours"
    if timed and list(units) == ["entry"] and not option:
        raise InputError("entry states its unit and time does not; put it in that header too")
    stated: dict[str, object] = dict(units)
    if option:
        stated["the option unit"] = option
    if len(set(stated.values())) > 1:
        differing = ", ".join(f"{key} is {unit}" for key, unit in stated.items())
        raise InputError(f"the units of time differ: {differing}")


def _keywords(records: Records, options: dict[str, object], timed: bool) -> dict[str, object]:
    """The caller's `options`, the table's columns and, if `timed`, their unit of time."""
    if not records.columns:
        raise InputError("every column is empty")
    if twice := [key for key in records.columns if options.get(key) is not None]:
        raise InputError(f"{twice[0]} is both a column and an option; give one")
    keywords = options | records.columns
    if timed and records.units:
        keywords["unit"] = next(iter(records.units.values()))
    return keywords

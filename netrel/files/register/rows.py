"""Work on a register's rows while they are held as columns. A place is a row's position among them."""

from collections.abc import Callable, Collection, Sequence
from typing import Any

from netrel.errors import InputError, listing
from netrel.tables.reader import Records


def keep(records: Records, places: Sequence[int]) -> None:
    """Keep the rows at these places, in this order. A place may come more than once."""
    records.lines = [records.lines[place] for place in places]
    for key, values in records.columns.items():
        records.columns[key] = [values[place] for place in places]


def drop(records: Records, places: Collection[int]) -> None:
    """Leave out the rows at these places."""
    if unwanted := set(places):
        keep(records, [place for place in range(len(records.lines)) if place not in unwanted])


def refuse(records: Records, problems: dict[int, str]) -> None:
    """Note what is wrong with the rows at these places, and leave them out."""
    for place, problem in problems.items():
        records.problems[records.lines[place]] = problem
    drop(records, problems)


def doubt(records: Records, places: Collection[int], message: str) -> None:
    """Give one warning on the rows at these places, if there are any."""
    if places:
        lines = sorted({records.lines[place] for place in places})
        records.doubts.append(f"row {listing(lines)}: {message}")


def column(records: Records, key: str) -> list[Any]:
    """The values of a column, which are all None if the register lacks it."""
    return records.columns.get(key) or [None] * len(records.lines)


def convert(records: Records, key: str, function: Callable[[Any], object]) -> None:
    """Put each distinct value of a column through `function`, and refuse the rows for which that fails."""
    values = records.columns.get(key)
    if values is None:
        return
    results: dict[object, object] = {None: None}
    errors = {}
    for value in set(values) - {None}:
        try:
            results[value] = function(value)
        except InputError as error:
            errors[value] = str(error)
    records.columns[key] = list(map(results.get, values))
    if errors:
        refuse(records, {place: errors[value] for place, value in enumerate(values) if value in errors})

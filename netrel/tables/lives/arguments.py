"""Let the functions that take lives take the same tables, and None for an argument that is not given."""

import functools
import inspect
from collections.abc import Callable
from typing import TypeVar, cast

from netrel.arguments import either
from netrel.errors import InputError, RowError, warn
from netrel.tables.arguments import takes_table
from netrel.tables.layouts import Layout
from netrel.tables.lives.statuses import INTERVAL, LEFT, Status
from netrel.tables.reader import Records
from netrel.tables.table import column_hint, is_table

_Function = TypeVar("_Function", bound=Callable[..., object])

_Bounds = tuple[float, float | None]
"""The ages between which an item failed. A survivor has no upper one."""

_INSPECTED = "a failure that is known only to lie before a time or between two needs {}"


def takes_lives(layout: Layout, *, timed: bool = False) -> Callable[[_Function], _Function]:
    """As `takes_table`. Records that the function has no parameter for are refused."""

    def decorate(function: _Function) -> _Function:
        parameters = inspect.signature(function).parameters
        defaults = {name: own.default for name, own in parameters.items() if own.default is not own.empty}

        def prepare(records: Records) -> None:
            _settle(records, cast(str, layout.life), "upper" in parameters)
            if "entry" not in parameters and any(records.columns.pop("entry", ())):
                raise InputError("every item must be watched from new, so entry must be 0")

        with_table = takes_table(layout, timed=timed, prepare=prepare)(function)

        @functools.wraps(function)
        def call(*arguments: object, **options: object) -> object:
            given = list(arguments)
            while len(given) > 1 and given[-1] is None:
                given.pop()
            for place, name in zip(range(len(given)), parameters, strict=False):
                if given[place] is None:
                    given[place] = defaults.get(name)
            options = {
                name: value for name, value in options.items() if value is not None or name not in defaults
            }
            if given and not is_table(given[0]) and "upper" not in parameters:
                _refuse_left((dict(zip(parameters, given, strict=False)) | options).get("failed"))
            return with_table(*given, **options)

        return cast(_Function, call)

    return decorate


def _needs_fit() -> str:
    return _INSPECTED.format(either("life.fit", "life fit"))


def _refuse_left(failed: object) -> None:
    if isinstance(failed, list | tuple) and LEFT in failed:
        raise InputError(_needs_fit())


def _settle(records: Records, time: str, takes_bounds: bool) -> None:
    """Leave the columns as a time and a flag where that says all, and else as `lower` and `upper`."""
    columns = records.columns
    statuses: list[Status] | None = columns.get("failed")
    if "lower" in columns or "upper" in columns:
        bounds = _stated_bounds(records, time)
    elif statuses is None:
        if time == "time":
            warn(f"{records.name}: there is no column failed, so every item is taken to have failed")
        return
    elif INTERVAL in statuses:
        hints = f"{column_hint('lower', 'HEADER')} and {column_hint('upper', 'HEADER')}"
        rows = [row for row, status in enumerate(statuses) if status == INTERVAL]
        raise RowError(
            dict.fromkeys(rows, f"a failure in an interval needs two bounds; name them by {hints}")
        )
    elif LEFT in statuses:
        bounds = [_bounds(age, age, status) for age, status in zip(columns.pop(time), statuses, strict=True)]
    else:
        return

    columns.pop("failed", None)
    inspected = [row for row, (lower, upper) in enumerate(bounds) if upper not in (None, lower)]
    if not inspected:
        columns[time] = [lower for lower, _ in bounds]
        columns["failed"] = [upper is not None for _, upper in bounds]
    elif takes_bounds:
        columns["lower"] = [lower for lower, _ in bounds]
        columns["upper"] = [upper for _, upper in bounds]
    else:
        raise RowError(dict.fromkeys(inspected, _needs_fit()))


def _stated_bounds(records: Records, time: str) -> list[_Bounds]:
    columns = records.columns
    if time in columns:
        denials = f"{column_hint(time, '')}, or {column_hint('lower', '')} and {column_hint('upper', '')}"
        raise InputError(f"there is both a time and a bound; leave one unread with {denials}")
    if "lower" not in columns or "upper" not in columns:
        raise InputError("lower and upper must both have values; write 0 for a lower bound that is unknown")
    statuses = columns.get("failed") or [None] * len(records.lines)
    bounds, problems = [], {}
    for row, cells in enumerate(zip(columns.pop("lower"), columns.pop("upper"), statuses, strict=True)):
        try:
            bounds.append(_bounds(*cells))
        except InputError as error:
            problems[row] = str(error)
    if problems:
        raise RowError(problems)
    return bounds


def _bounds(lower: float | None, upper: float | None, status: Status | None) -> _Bounds:
    """Beside a status, a row's one age may stand in either column or in both."""
    if lower is None and upper is None:
        raise InputError("lower and upper are both empty")
    if lower is not None and upper is not None and upper < lower:
        raise InputError(f"upper must be at least lower, {lower:g}, not {upper:g}")
    has_one_age = lower is None or upper is None or lower == upper
    age = upper or lower or 0.0
    if status is False and has_one_age:
        return age, None
    if status == LEFT and (has_one_age or not lower):
        return 0.0, age
    if status is None or (status in (True, INTERVAL) and upper is not None):
        return lower or 0.0, upper
    raise InputError(f"the status contradicts lower and upper; {column_hint('failed', '')} leaves it unread")

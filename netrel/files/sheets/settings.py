"""The sheet "Model" or "Settings": a key in each row, with its value beside it."""

from collections.abc import Sequence

from netrel.checks import number
from netrel.errors import InputError, at, listing, warn
from netrel.files.sheets.sheet import Sheet
from netrel.network.requests.documents import Document, check_format
from netrel.network.requests.request import reference_year
from netrel.network.switching import SWITCHING_KEYS
from netrel.tables.headers import plain
from netrel.tables.layouts import Column, Layout
from netrel.tables.reader import read
from netrel.tables.sources.grids import filled
from netrel.tables.table import Hints, with_hints
from netrel.tables.values.escapes import decoded
from netrel.tables.values.flags import yes_or_no
from netrel.tables.vocabulary import titles_of

_SPELLINGS = {
    "format": "format",
    "name": "name title",
    "source": "source sources",
    "target": "target targets",
    "all_targets": "alltargets",
    "time_years": "timeyears horizonyears",
    "as_of": "asof",
    "switching_hours": "switchinghours",
    "remote_switching_hours": "remoteswitchinghours",
    "momentary_minutes": "momentaryminutes",
}
_KEYS = {spelling: key for key, spellings in _SPELLINGS.items() for spelling in spellings.split()}
_HEADERS = ("key", "setting", "settings", "parameter", "property")


def read_settings(sheet: Sheet) -> Document:
    """The keys of a model file that the sheet states. A terminal's key may have several rows or cells."""
    place = f"{sheet.source}: sheet {sheet.name!r}"
    document: Document = {}
    strangers, problems = [], []
    for row, line in zip(*sheet.grid.whole(0), strict=True):
        if len(cells := filled(row)) < 2:
            continue
        title, *values = cells
        key = _KEYS.get(plain(str(title)))
        try:
            with at(f"{place}: row {line}"):
                if key in ("source", "target"):
                    document.setdefault(key, []).extend(map(decoded, titles_of(values)))
                elif key in document:
                    raise InputError(f"{key} is given twice")
                elif key is not None:
                    document[key] = _value(key, values, sheet.hints)
                elif plain(str(title)) not in _HEADERS:
                    strangers.append(str(title))
        except InputError as error:
            problems.append(str(error))
    if strangers:
        warn(f"{place}: {listing(strangers)} was not read; the keys are {', '.join(_SPELLINGS)}")
    if problems:
        raise InputError("\n".join(problems))
    return document


def is_as_written(sheet: Sheet) -> bool:
    """Whether the sheet begins as netrel writes it."""
    keys = [row[0] for row in sheet.grid.head[:4] if row]
    return keys == ["key", "name", "time_years", "all_targets"]


def _value(key: str, cells: Sequence[object], hints: Hints) -> object:
    value, *rest = cells
    if key == "name":
        return decoded(titles_of([value])[0])
    if rest and key == "time_years":
        raise InputError(f"time_years is one number, in years, but {rest[0]!r} stands beside it")
    if rest and key in SWITCHING_KEYS:
        raise InputError(f"{key} is one number, in the unit that it names, but {rest[0]!r} stands beside it")
    if key == "as_of":
        return reference_year(value, hints)
    if key == "all_targets":
        if (answer := yes_or_no(value)) is None:
            raise InputError(f"all_targets must be yes or no, not {value!r}")
        return answer
    figure = _number(key, value, hints)
    if key == "format":
        check_format(int(figure) if figure.is_integer() else figure)
    return figure


def _number(key: str, value: object, hints: Hints) -> float:
    """A number in a cell, which may be text with either decimal mark."""
    if not isinstance(value, str):
        return number(key, value)
    table = with_hints({key: [value]}, Hints(decimal=hints.decimal))
    try:
        return float(read(table, Layout({key: Column("number")}, (key,))).columns[key][0])
    except (InputError, LookupError):
        raise InputError(f"{key} must be a number, not {value!r}") from None

"""A layer's attributes as a table for the one reader of tables, and that reader's messages as a map's."""

import contextvars
import re
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from dataclasses import replace
from typing import Any, TypeVar

from netrel.arguments import is_command_line, on_command_line
from netrel.errors import InputError, at, listing, warn, warnings_heard
from netrel.files.gis.geojson import FEATURE_ID
from netrel.files.gis.layers import Layer
from netrel.tables.headers import Match, plain
from netrel.tables.heading import Heading
from netrel.tables.layouts import Column, Layout
from netrel.tables.reader import read
from netrel.tables.readings import ColumnReading, note_reading, readings_heard
from netrel.tables.sources.grids import object_grid
from netrel.tables.table import Hints, column_hint, with_hints
from netrel.tables.vocabulary import Vocabulary

_Result = TypeVar("_Result")

_LONGEST_SHAPEFILE_HEADER = 10
_BOOKKEEPING = re.compile(
    r"fid|ogcfid|objectid\d?|globalid|featureid|(shape|st)(st)?(len|leng|length|area).*"
)
"""What a GIS adds by itself. Its length is in the projection's unit, with the projection's distortion."""
_ROWS = re.compile(r"rows? (\d+(?:, \d+)*)")


class Attributes:
    """The attributes of a layer's features, and which of a layout's keys they state.

    Attributes
    ----------
    columns
        The table, by header. Its owner may change it.
    headers
        The header of each key that has a column.
    matches
        What each of those headers means, by key.
    """

    def __init__(self, layer: Layer, layout: Layout, hints: Hints) -> None:
        self.layer, self._layout, self._hints = layer, layout._replace(required=()), hints
        hinted = {plain(header) for _, header in hints.columns}
        self.columns: dict[str, Sequence[object]] = {}
        self.headers: dict[str, str] = {}
        self.matches: dict[str, Match] = {}
        with at(layer.title):
            for header, values in layer.columns.items():
                if plain(header) in hinted:
                    self.columns[header] = values
                elif not _BOOKKEEPING.fullmatch(plain(header)):
                    self.columns[self._in_full(header)] = values
            _quietly(self._match)
        self._stated = set(self.columns)
        if (
            "name" not in self.headers
            and FEATURE_ID in layer.columns
            and None not in layer.columns[FEATURE_ID]
        ):
            self.put("name", layer.columns[FEATURE_ID])

    def _in_full(self, header: str) -> str:
        """The key of which a Shapefile has kept the start, or else the header."""
        if not self.layer.cuts_headers or len(header) != _LONGEST_SHAPEFILE_HEADER:
            return header
        keys = [key for key in self._layout.columns if key.startswith(header.lower())]
        keys = [key for key in keys if (key, "") not in self._hints.columns]
        if len(keys) > 1:
            raise InputError(
                f"column {header!r} is cut short, and could be {listing(keys)}; "
                f"say which, as with {column_hint(keys[0], header)}"
            )
        return keys[0] if keys else header

    def _match(self) -> None:
        table = {**self.columns, _ALWAYS_KNOWN: [1.0] * len(self.layer.shapes)}
        titles, layout = list(table), _with_filler(self._layout)
        words = Vocabulary(layout, self._hints)
        for index, match in Heading(object_grid(table), words, layout).found.items():
            if titles[index] in self.columns:
                self.headers[match.key], self.matches[match.key] = titles[index], match
        for title in self.columns.keys() - self.headers.values():
            meaning = words.reading(title)
            if isinstance(meaning, Match) and (meaning.key, "") in self._hints.columns:
                del self.columns[title]  # denied, and so no rival to what the map supplies

    def values(self, key: str) -> list[Any]:
        """A key's value for each feature, as the reader of tables gives it, or None where it has none."""
        count = len(self.layer.shapes)
        values: list[Any] = [None] * count
        if key not in self.headers:
            return values
        header = self.headers[key]
        table = {header: self.columns[header], _ALWAYS_KNOWN: [1.0] * count}
        layout = _with_filler(Layout({key: self._layout.columns[key]}))
        hints = self._hints
        if not any(plain(own) == plain(header) for _, own in hints.columns):
            hints = replace(hints, columns=())
        with in_terms_of(self.layer, "the table"):
            records = _quietly(lambda: read(with_hints(table, hints, last=False), layout))
            if records.problems:
                raise records.error()
        for line, value in zip(records.lines, records.columns.get(key, ()), strict=False):
            values[line - 1] = value
        return values

    def in_own_terms(self, table: str) -> AbstractContextManager[None]:
        """Let what is said of these columns, under the name `table`, name the layer."""
        return in_terms_of(self.layer, table, self.columns.keys() - self._stated)

    def keep(self, places: Sequence[int]) -> None:
        """Leave out all features but these."""
        self.layer = self.layer.only(places)
        self.columns = {header: [own[place] for place in places] for header, own in self.columns.items()}

    def drop(self, key: str) -> None:
        if key in self.headers:
            del self.columns[self.headers.pop(key)]

    def put(self, key: str, values: Sequence[object], header: str | None = None) -> None:
        """Give `key` these values, in place of any column that it had."""
        self.drop(key)
        self.headers[key] = header or key
        self.columns[header or key] = values


_ALWAYS_KNOWN = "netrel_feature"
"""A column of figures, by which a table always has a known header, and a row is never taken for a note."""


def _with_filler(layout: Layout) -> Layout:
    return layout._replace(columns={**layout.columns, _ALWAYS_KNOWN: Column("number")})


def _quietly(look: Callable[[], _Result]) -> _Result:
    """Take a first look at a table. What there is to say of it is said when it is read in earnest."""
    with_flags = is_command_line()

    def unheard() -> _Result:
        with on_command_line(with_flags), warnings_heard(only=True):
            return look()

    return contextvars.Context().run(unheard)


@contextmanager
def in_terms_of(layer: Layer, table: str, derived: Collection[str] = ()) -> Iterator[None]:
    """Let what is said within name the layer and its features, and not `table` and its rows.

    The `derived` columns are none of the layer's own, so how they were read is not recorded.
    """

    def features(rows: re.Match[str]) -> str:
        numbers = [int(row) for row in rows[1].split(", ")]
        if not all(0 < row <= len(layer.numbers) for row in numbers):
            return rows[0]
        return "feature " + ", ".join(str(layer.numbers[row - 1]) for row in numbers)

    def reworded(line: str) -> str:
        if not line.startswith(f"{table}: "):
            return line
        rest = line.removeprefix(f"{table}: ")
        if rows := _ROWS.match(rest):
            rest = features(rows) + rest[rows.end() :]
        return f"{layer.title}: {rest}"

    heard: list[str] = []
    readings: list[ColumnReading] = []
    try:
        with warnings_heard(only=True) as heard, readings_heard(only=True) as readings:
            yield
    except InputError as error:
        raise InputError("\n".join(map(reworded, str(error).split("\n")))) from None
    finally:
        for message in heard:
            warn(reworded(message))
        for reading in readings:
            if reading.table != table:
                note_reading(reading)
            elif reading.header not in (*derived, _ALWAYS_KNOWN):
                note_reading(reading._replace(table=layer.title))

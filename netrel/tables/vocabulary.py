"""Which column of a table is which."""

import re
from collections import defaultdict
from collections.abc import Collection
from typing import NamedTuple

from netrel.errors import InputError, listing
from netrel.tables.headers import Match, Matcher, misspelt, parts_of, plain
from netrel.tables.layouts import Layout
from netrel.tables.sources.grids import MERGED, Row, trimmed
from netrel.tables.table import Hints, column_hint


class Score(NamedTuple):
    """How much a row looks like the header. A greater score is a better header."""

    fits: bool
    """Whether it has all the columns needed."""
    known: int
    """How many of its cells have a meaning."""
    width: int = 0
    """How many cells it has, which counts only where none has a meaning."""


def titles_of(row: Row) -> list[str]:
    return list(map(_title, row))


def _title(cell: object) -> str:
    if isinstance(cell, str):
        return "" if cell == MERGED else trimmed(cell)
    return str(cell).removesuffix(".0")


class Vocabulary:
    """The headers that a layout and the user's hints give a meaning."""

    def __init__(self, layout: Layout, hints: Hints) -> None:
        self._layout, self._hints = layout, hints
        self._meaning = Matcher(layout.columns).meaning

    def score(self, titles: list[str]) -> Score:
        keys = {match.key for match in self._named(titles).values()}
        keys |= {match.key for title in titles if (match := self._meaning(title))}
        return Score(bool(keys) and keys.issuperset(self._needed()), len(keys))

    def is_units(self, row: Row, titles: list[str]) -> bool:
        """Whether this row, just under the header, holds only units. A cable may well be named "m"."""
        named = self._named(titles)
        found = []
        for index, (title, cell) in enumerate(zip(titles, titles_of(row), strict=False)):
            if plain(cell) and (match := named.get(index) or self._meaning(title)):
                found.append(not parts_of(cell).stem or plain(cell) in self._layout.columns[match.key].units)
        return bool(found) and all(found)

    def match(self, titles: list[str]) -> dict[int, Match]:
        """The columns that have a meaning, by position. Raises InputError where that would be a guess."""
        found = self._named(titles, note=True)
        taken = {match.key for match in found.values()}
        claims: dict[str, dict[int, Match]] = defaultdict(dict)
        for index, title in enumerate(titles):
            if index not in found and (match := self._meaning(title)) and match.key not in taken:
                claims[match.key][index] = match
        for key, rivals in claims.items():
            own = {index: match for index, match in rivals.items() if plain(titles[index]) == plain(key)}
            if len(own) > 1:
                raise InputError(f"column {titles[max(own)]!r} appears twice")
            if len(own or rivals) > 1:
                several = listing(titles[index] for index in rivals)
                raise InputError(
                    f"columns {several} could each be {key!r}; choose with {column_hint(key, 'HEADER')}"
                )
            found |= own or rivals
        absent = [key for key in self._layout.columns if key not in taken and key not in claims]
        for index, title in enumerate(titles):
            if index not in found and not self._meaning(title):
                self._refuse_near_miss(title, absent)
        found = {index: found[index] for index in sorted(found) if index >= 0}
        keys = {match.key for match in found.values()}
        missing = [key for key in self._needed() if key not in keys]
        if missing or not keys:
            wanted = listing(missing) or f"among {listing(self._layout.columns)}"
            lost = [header for key, header in self._hints.columns if (key, header) not in self._hints.used]
            if lost:
                way_out = f"it has no {listing(lost)} either"
            else:
                way_out = f"{column_hint('KEY', 'HEADER')} names another"
            raise InputError(
                f"no column {wanted} in the header, which has {listing(filter(None, titles), 20)}; {way_out}"
            )
        return found

    def _needed(self) -> list[str]:
        return list(self._layout.columns if self._layout.chosen else self._layout.required)

    def _named(self, titles: list[str], note: bool = False) -> dict[int, Match]:
        """The columns that the user named. A key that has none gets a position below 0."""
        found: dict[int, Match] = {}
        for place, (key, header) in enumerate(self._hints.columns):
            match = self._meaning(key)
            same = _columns_headed(header, titles) if header else [-1 - place]
            if not match or not same:
                continue
            if note:
                self._hints.used.add((key, header))
                if len(same) > 1:
                    raise InputError(f"column {header!r} appears twice")
                if same[0] in found or any(other.key == match.key for other in found.values()):
                    raise InputError(f"{column_hint(key, header)}: that key or header is named twice")
                match = self._as_named(key, match, titles[same[0]] if header else "")
            found[same[0]] = match
        return found

    def _as_named(self, key: str, match: Match, title: str) -> Match:
        """A header's own unit counts, unless the key insists on one."""
        column, parts = self._layout.columns[match.key], parts_of(title)
        remark = parts.remark or ""
        insists = match.unit is not None and plain(key) != plain(match.key)
        own = self._meaning(title)
        if own and own.key == match.key and own.reverse and not match.reverse:
            raise InputError(f"{column_hint(key, title)}: the header says the reverse; leave the hint out")
        unit = column.units.get(plain(remark or _last_word(parts.stem)))
        if insists and unit and unit != match.unit and unit.name != "percent":
            raise InputError(f"{column_hint(key, title)}: the header says {unit.name}")
        understood = unit or insists or not column.is_numeric or not plain(remark)
        return match._replace(
            unit=match.unit if insists else unit or match.unit,
            named=insists or not unit,
            remark="" if understood else remark,
        )

    def _refuse_near_miss(self, title: str, absent: Collection[str]) -> None:
        """A column that was meant to be read, and is ignored, would change the answer."""
        stem, remark = parts_of(title)
        if remark is not None and (match := self._meaning(stem)) and match.key in absent:
            key, problem = match.key, f"column {title!r}: cannot tell what {remark!r} means"
            if opposites := self._layout.columns[key].opposites.split():
                raise InputError(
                    f"{problem}; give {column_hint(key, title)} if 1 is {key}, "
                    f"or {column_hint(opposites[0], title)} if not"
                )
        elif not self._layout.chosen and (near := misspelt(title, absent)):
            key, problem = near, f"unknown column {title!r}"
        else:
            return
        raise InputError(
            f"{problem}; did you mean {key!r}? "
            f"Say so with {column_hint(key, title)}, or deny it with {column_hint(key, '')}"
        )


def _columns_headed(header: str, titles: list[str]) -> list[int]:
    """The positions of the titles that are `header`, or else of those that are much the same."""
    if exact := [index for index, title in enumerate(titles) if title == header.strip()]:
        return exact
    if not (wanted := plain(header)):
        return []
    return [
        index for index, title in enumerate(titles) if wanted in (plain(title), plain(parts_of(title).stem))
    ]


def _last_word(title: str) -> str:
    """The word that may be a unit. A capital alone seldom is."""
    words = re.findall(r"%|[^\W_]+", title)
    if not words or (len(words[-1]) == 1 and words[-1].isupper()):
        return ""
    return words[-1]

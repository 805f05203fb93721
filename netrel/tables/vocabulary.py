"""Which column of a table is which."""

import re
from collections import defaultdict
from collections.abc import Callable, Collection
from itertools import zip_longest
from typing import NamedTuple

from netrel.errors import InputError, listing
from netrel.tables.headers import Match, Matcher, Unclear, misspelt, parts_of, plain
from netrel.tables.headers.matching import stated_factors, unit_in
from netrel.tables.headers.unit_grammar import PER, factors_of
from netrel.tables.headers.words import is_known, words_of
from netrel.tables.layouts import Layout
from netrel.tables.lives.conventions import by_convention
from netrel.tables.sources.grids import MERGED, Row, trimmed
from netrel.tables.table import Hints, column_hint
from netrel.tables.units import spelt_out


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
        self._matcher = Matcher(layout.columns)
        self._meaning = self._matcher.meaning

    def reading(self, title: str) -> Match | Unclear | None:
        return self._matcher.reading(title)

    def is_hinted(self, key: str) -> bool:
        """Whether the user has said which column has `key`, or that none has."""
        return any((match := self._meaning(own)) and match.key == key for own, _ in self._hints.columns)

    def score(self, titles: list[str], *, strictly: bool = False) -> Score:
        """`strictly` counts only whole spellings, since a record's cells may have a header's words too."""
        keys = {match.key for match in self._named(titles).values()}
        keys |= {match.key for match in map(self._meaning, titles) if match and not (strictly and match.rank)}
        keys |= {match.key for match in self._conventional(titles).values()}
        return Score(bool(keys) and not self._missing(keys), len(keys))

    def is_units(self, row: Row, titles: list[str]) -> bool:
        """Whether this row, just under the header, holds only units. A cable may well be named "m".

        A column's own number in brackets is no unit.
        """
        named = self._named(titles)
        found = []
        for index, (title, cell) in enumerate(zip(titles, titles_of(row), strict=False)):
            if plain(cell) and (reading := named.get(index) or self.reading(title)):
                is_bracketed = not parts_of(cell).stem and cell.strip("()[]") != str(index + 1)
                found.append(is_bracketed or self.is_unit(cell, reading))
        return bool(found) and all(found)

    def is_unit(self, cell: str, reading: Match | Unclear) -> bool:
        """Whether `cell` is a unit and nothing else, over or under a column that takes one."""
        units = self._layout.columns[reading.key if isinstance(reading, Match) else reading.keys[0]].units
        is_compound = not any(map(str.isdigit, cell)) or _divides(cell)  # "100 m" is a value
        return plain(cell) in units or bool(units and is_compound and factors_of(words_of(cell)))

    def joined(self, upper: Row, lower: Row) -> list[str] | None:
        """The titles of a header in two rows, where some upper cell spans several lower ones."""
        titles, group, spans = [], "", False
        pairs = list(zip_longest(titles_of(upper), titles_of(lower), fillvalue=""))
        for (above, below), (next_above, next_below) in zip(pairs, [*pairs[1:], ("", "")], strict=True):
            group = above or (group if below else "")
            is_spanned = not above or bool(next_below and not next_above)
            if not below or not group:
                titles.append(above or below)
            elif (reading := self.reading(group)) and self.is_unit(below.strip("()[]"), reading):
                titles.append(f"{group} ({below.strip('()[]')})")
            elif reading and not is_spanned:
                return None  # the lower row is a record
            elif self.reading(f"{group} {below}") or any(map(is_known, words_of(group))):
                titles.append(f"{group} {below}")
            else:
                titles.append(below)
            spans = spans or bool(below and not above)
        return (
            titles
            if spans and not any(below[:1].isdigit() and "/" not in below for _, below in pairs)
            else None
        )

    def match(self, titles: list[str], suits: Callable[[int, Match], bool]) -> dict[int, Match]:
        """The columns that have a meaning, by position. Raises InputError where that would be a guess.

        `suits` says whether the values in a column fit what its header seems to mean.
        """
        found = self._named(titles, note=True)
        found |= self._conventional(titles)
        taken = {match.key for match in found.values()}
        claims: dict[str, dict[int, Match]] = defaultdict(dict)
        for index, title in enumerate(titles):
            match = None if index in found else self._meaning(title)
            if match and match.key not in taken and suits(index, match):
                claims[match.key][index] = match
        for key, claimed in claims.items():
            best = min(match.rank for match in claimed.values())
            rivals = {index: match for index, match in claimed.items() if match.rank == best}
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
        missing = self._missing(keys)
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

    def _missing(self, keys: set[str]) -> list[str]:
        layout = self._layout
        if layout.life and keys >= {"lower", "upper"}:
            keys = keys | {layout.life}
        return [key for key in (layout.columns if layout.chosen else layout.required) if key not in keys]

    def _conventional(self, titles: list[str]) -> dict[int, Match]:
        """The columns of lives that a convention names, unless a hint or another header gives the time."""
        if not (life := self._layout.life):
            return {}
        named = self._named(titles)
        found = by_convention(titles, life, self._layout.columns[life].units)
        others = [self._meaning(title) for index, title in enumerate(titles) if index not in found]
        if any(match and match.key == life and not match.rank for match in others):
            return {}
        if any(match.key == life and index not in found for index, match in named.items()):
            return {}
        return {
            index: match
            for index, match in found.items()
            if index not in named and not self.is_hinted(match.key)
        }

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
        is_reverse = own and own.key == match.key and own.reverse
        if is_reverse and not match.reverse and plain(title) not in column.two_faced.split():
            raise InputError(f"{column_hint(key, title)}: the header says the reverse; leave the hint out")
        stated = stated_factors(title) if column.units else frozenset()
        unit = unit_in(stated, column) if stated else None
        unit = unit or column.units.get(plain(remark or _last_word(parts.stem)))
        if insists and unit and match.unit and unit.size != match.unit.size and unit.name != "percent":
            raise InputError(f"{column_hint(key, title)}: the header says {unit.name}")
        is_compound = column.needs_unit or any(factor.power < 0 for factor in stated)
        if not unit and is_compound and not stated <= stated_factors(key):
            said = " ".join(sorted(map(str, stated)))
            raise InputError(f"{column_hint(key, title)}: the header says {said}, and the key does not")
        needs_no_hint = own and own.key == match.key and not own.remark
        understood = unit or insists or needs_no_hint or not column.is_numeric or not plain(remark)
        states_unit = match.unit is not None and match.unit.name != "fraction"
        if not (understood or states_unit) and column.unit:
            keys = listing(self._keys_with_units(match.key))
            raise InputError(
                f"{column_hint(key, title)}: cannot tell what {remark!r} means as its unit; "
                f"give a key that states the unit, such as {keys}"
            )
        return match._replace(
            unit=match.unit if insists else unit or match.unit,
            named=insists or not unit,
            remark="" if understood else remark,
            rank=0,
        )

    def _refuse_near_miss(self, title: str, absent: Collection[str]) -> None:
        """A column that was meant to be read, and is ignored, would change the answer."""
        if isinstance(unclear := self.reading(title), Unclear):
            if all(key in absent for key in unclear.keys):
                raise InputError(f"column {title!r}: {self._question(title, unclear)}")
        elif self._layout.chosen or all(map(is_known, words_of(title))):
            return
        elif key := misspelt(title, absent):
            raise InputError(f"unknown column {title!r}; {_suggestion(key, title)}")

    def _question(self, title: str, unclear: Unclear) -> str:
        """No hint is offered whole where the unit is in doubt, since it might be the wrong one."""
        key, problem = unclear.keys[0], f"cannot tell what {unclear.said!r} means"
        column = self._layout.columns[key]
        if opposites := column.opposites.split():
            return (
                f"{problem}; give {column_hint(key, title)} if 1 is {key}, "
                f"or {column_hint(opposites[0], title)} if not"
            )
        if not column.units:
            return f"{problem}; {_suggestion(key, title)}"
        problem = f"{problem} as its unit" if unclear.said else "its unit is not stated"
        keys = [example for own in unclear.keys for example in self._keys_with_units(own)]
        return (
            f"{problem}; put the unit in the header, or give {column_hint('KEY', title)} with a KEY that "
            f"states it, such as {listing(keys)}; {column_hint(key, '')} leaves the column unread"
        )

    def _keys_with_units(self, key: str) -> list[str]:
        """Some ways to write `key` in a hint, each with another unit."""
        column = self._layout.columns[key]
        stem = key.partition("_")[0]
        names = dict.fromkeys(unit.name for unit in column.units.values())
        spelt = [
            f"{stem} {spelt_out(name)}".replace(" ", "_").replace("100_", "100").lower() for name in names
        ]
        return [own for own in spelt if (match := self._meaning(own)) and match.key == key][:3] or [key]


def _divides(text: str) -> bool:
    return any(word in (*PER, "-1") for word in words_of(text))


def _suggestion(key: str, title: str) -> str:
    return (
        f"did you mean {key!r}? Say so with {column_hint(key, title)}, or deny it with {column_hint(key, '')}"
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

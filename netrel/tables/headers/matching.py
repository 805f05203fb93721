"""Give a header its meaning among some columns: by a spelling of the whole, or else by its words."""

import difflib
from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from itertools import permutations
from typing import NamedTuple

from netrel.tables.headers.unit_grammar import PER, Factors, factors_of, unit_among
from netrel.tables.headers.words import (
    MAX_LENGTH,
    Words,
    bracketed,
    parts_of,
    plain,
    terms_in,
    terms_of,
    words_of,
)
from netrel.tables.layouts import Column
from netrel.tables.units import USE, Unit

_MAX_WORDS = 12
_YES_OR_NO = ("yn", "yesno", "10", "01", "truefalse", "tf", "1yes", "1yes0no", "janein", "anone", "taknie")
_FAILED_OR_NOT = ("fs", "sf", "fc", "fors", "forc")
_OTHER_WORDS = ("country", "county", "account", "model", "entity", "opened", "customer", "power", "tower")
"""Like a key, and yet no misspelling of it."""
_DATES = ("repairyear", "repairmonth")
"""A name and a unit, and yet they say when."""
_LEADING_UNITS = ("annual", "yearly", "jahrliche", "rocni", "roczna", "fit", "hours", "days")
_NO_NAMES = frozenset(("km", "m", "date", "year", "time", "chainage"))
"""In brackets, these show that a column such as "From" holds no names."""


class Match(NamedTuple):
    """What a header means."""

    key: str
    unit: Unit | None = None
    reverse: bool = False
    """Whether it is a flag that says the opposite of the key, as `in service` does of `out_of_service`."""
    named: bool = False
    """Whether a hint chose it."""
    remark: str = ""
    """Words in the header that may be a unit or a coding, and were passed over."""
    rank: int = 0
    """0 for a spelling of the whole header, or else the place of the phrase. Of rivals, the lowest wins."""


class Unclear(NamedTuple):
    """A header that names a quantity, but whose unit or coding is missing or not understood."""

    keys: tuple[str, ...]
    """Those that it may be."""
    said: str
    """What stands where the unit would."""


class _Phrase(NamedTuple):
    key: str
    rank: int
    needed: tuple[frozenset[str], ...]
    """Each is the choice of terms for one word."""
    beside: frozenset[str]
    only_with_unit: bool

    def is_said_by(self, words: Words) -> bool:
        terms = list(map(terms_of, words))
        if any(all(choice.isdisjoint(own) for own in terms) for choice in self.needed):
            return False
        telling = {place for place, own in enumerate(terms) if self.beside.isdisjoint(own)}
        return len(telling) <= len(self.needed) and any(
            telling.issubset(places)
            and all(map(frozenset.intersection, self.needed, (terms[at] for at in places)))
            for places in permutations(range(len(words)), len(self.needed))
        )


class _Split(NamedTuple):
    """One way to part a header's words into a name and a unit."""

    name: Words
    said: str
    factors: Factors | None
    """None if what is said is not understood."""


class Matcher:
    """Gives a header its meaning among some columns.

    >>> from netrel.tables.layouts import FAULT_LOG
    >>> match = Matcher(FAULT_LOG.columns).meaning("Mean time to repair (days)")
    >>> match.key, match.unit.name
    ('repair_hours', 'days')
    """

    def __init__(self, columns: Mapping[str, Column]) -> None:
        self._columns = columns
        self._spellings: dict[str, Match] = {}
        for key, column in columns.items():
            for name in (*column.names.split(), key):
                self._add_with_units(name, key)
                self._spellings[name] = Match(key)
            self._spellings |= dict.fromkeys(column.opposites.split(), Match(key, reverse=True))
        for key, column in columns.items():  # a key outranks another column's other names
            self._spellings[plain(key)] = Match(key, column.units.get(column.unit or ""))
        self._phrases = [
            phrase for key, column in columns.items() for phrase in _phrases(key, column.words, column.beside)
        ]
        self._terms = frozenset(_LEADING_UNITS).union(
            *(terms for phrase in self._phrases for terms in (*phrase.needed, phrase.beside))
        )
        self._seen: dict[str, Match | Unclear | None] = {}

    def _add_with_units(self, name: str, key: str) -> None:
        stem = plain(name)
        for spelling, unit in self._columns[key].units.items():
            if (stem or len(spelling) > 1) and stem + spelling not in _DATES:  # one letter is no header
                match = Match(key, unit, rank=int(unit in USE.values()))  # beside an age, km is a length
                self._spellings.setdefault(f"{stem}{spelling}", match)
                self._spellings.setdefault(f"{stem}in{spelling}", match)

    def meaning(self, title: str) -> Match | None:
        reading = self.reading(title)
        return reading if isinstance(reading, Match) else None

    def reading(self, title: str) -> Match | Unclear | None:
        """The meaning, or else what keeps a header that names a column from having one."""
        if title not in self._seen:
            self._seen[title] = self._reading(title[:MAX_LENGTH])
        return self._seen[title]

    def _reading(self, title: str) -> Match | Unclear | None:
        spelt = self._by_spelling(title)
        if isinstance(spelt, Match) and not spelt.remark and "/" not in title:
            return spelt
        worded = self._by_words(title)
        if not isinstance(spelt, Match):
            return worded or spelt
        if isinstance(worded, Match) and (spelt.remark or worded.key != spelt.key):
            return worded  # "Cost/ft" is not in forints
        return worded if spelt.remark and not set(PER).isdisjoint(words_of(spelt.remark)) else spelt

    def _by_spelling(self, title: str) -> Match | Unclear | None:
        if match := self._spellings.get(plain(title)):
            return match
        stem, remark = parts_of(title)
        if remark is None or not isinstance(bare := self._by_spelling(stem), Match):
            return None
        return self._with_remark(bare, remark)

    def _with_remark(self, match: Match, remark: str) -> Match | Unclear | None:
        column, said = self._columns[match.key], plain(remark)
        if column.kind in ("flag", "status"):
            return match if said in _YES_OR_NO + _FAILED_OR_NOT else Unclear((match.key,), remark)
        if said in column.units:
            return match._replace(unit=column.units[said])
        if column.kind in ("text", "texts") and not _NO_NAMES.isdisjoint(terms_in(remark)):
            return None
        if column.kind in ("date", "year") and match.rank and said in ("h", "hours", "hrs", "min", "minutes"):
            return None
        if not said or not column.is_numeric or _only_repeats(remark, column):
            return match
        if match.key == "cost":  # the budget is in its unit, whatever that is
            return match._replace(remark=remark)
        return Unclear((match.key,), remark)

    def _by_words(self, title: str) -> Match | Unclear | None:
        outside, remarks = bracketed(title)
        words = words_of(outside)
        if not 0 < len(words) <= _MAX_WORDS or self._terms.isdisjoint(terms_of(words[0])):
            return None
        found: list[Match | Unclear | None] = []
        for split in _splits(words):
            if not any(self._terms.isdisjoint(terms_of(word)) for word in split.name):
                said = [phrase for phrase in self._phrases if phrase.is_said_by(split.name)]
                found += [self._measured(phrase, split, remarks) for phrase in said]
        if matches := [match for match in found if isinstance(match, Match)]:
            best = min(matches, key=lambda match: match.rank)
            return best if all(match.key == best.key or match.rank > best.rank for match in matches) else None
        if unclear := [own for own in found if isinstance(own, Unclear)]:
            return Unclear(tuple(dict.fromkeys(key for own in unclear for key in own.keys)), unclear[0].said)
        return None

    def _measured(self, phrase: _Phrase, split: _Split, remarks: list[str]) -> Match | Unclear | None:
        """What a header with the words of `phrase` means, given the rest of it."""
        column, match = self._columns[phrase.key], Match(phrase.key, rank=phrase.rank)
        if not column.units:
            reading: Match | Unclear | None = None if split.said else match
            for remark in remarks:
                reading = self._with_remark(reading, remark) if isinstance(reading, Match) else reading
            return reading
        remarks = [remark for remark in remarks if not _only_repeats(remark, column)]
        said = ", ".join(filter(None, (split.said, *remarks)))
        parts = [split.factors, *(factors_of(words_of(remark)) for remark in remarks)]
        if None not in parts:
            factors = Factors().union(*filter(None, parts))
            if unit := unit_in(factors, column):
                return match._replace(unit=unit)
            if phrase.key == "cost" and unit_among(factors, column.units):  # the budget is in k€ too
                return match._replace(remark=said)
        is_rate = column.needs_unit and not set(PER).isdisjoint(words_of(said))
        if (phrase.only_with_unit and not is_rate) or split.said in _LEADING_UNITS:  # as in "Annual cost"
            return None
        if not split.said and len(remarks) == 1 and plain(said) in column.units:
            return match._replace(unit=column.units[plain(said)])
        return Unclear((phrase.key,), said) if said or column.needs_unit else match


def unit_in(factors: Factors, column: Column) -> Unit | None:
    """The unit, if `column` can be in it. One whose values are not converted takes only those it lists."""
    unit = unit_among(factors, column.units)
    return unit if column.unit or unit in column.units.values() else None


def stated_factors(title: str) -> Factors:
    """The unit that any header states at its end or in brackets, as far as it is understood."""
    outside, remarks = bracketed(title)
    splits = [split.factors for split in _splits(words_of(outside)[-_MAX_WORDS:]) if split.factors]
    if len(last := outside.replace("_", " ").strip().rpartition(" ")[2]) == 1 and last.isupper():
        splits = [factors for factors in splits if len(factors) > 1]  # a capital alone is seldom a unit
    longest = max(splits, key=lambda factors: sum(1 + (factor.power < 0) for factor in factors), default=None)
    return Factors().union(*filter(None, [longest, *(factors_of(words_of(remark)) for remark in remarks)]))


def _splits(words: Words) -> Iterator[_Split]:
    yield _Split(words, "", Factors())
    leads = len(words) > 1 and words[0] in _LEADING_UNITS and words[1] not in PER
    for start in range(1 + leads):
        for end in range(start, len(words) + 1):
            first, last = words[:start], words[end:]
            if not (first or last) or (last and (last[0][0].isdigit() or _says_when(last))):
                continue
            factors = factors_of((*first, *last))
            if factors or (last and last[0] in (*PER, "in") and end > start):
                # A unit such as FIT names its quantity too.
                yield _Split(words[start:end] or words[:1], " ".join((*first, *last)), factors)


def _says_when(words: Words) -> bool:
    """In "Repair year", the year is no unit."""
    return len(words) == 1 and (words[0] in ("day", "month", "hour") or "year" in terms_of(words[0]))


def _only_repeats(remark: str, column: Column) -> bool:
    """Whether a remark has only words that change nothing, as in "Length (approx.)"."""
    beside, words = set(column.beside.split()), words_of(remark)
    return all(beside & terms_of(word) for word in words) and not (column.units and factors_of(words))


@cache
def _phrases(key: str, words: str, beside: str) -> list[_Phrase]:
    others = frozenset(("of", *beside.split()))
    return [
        _Phrase(
            key,
            rank,
            tuple(frozenset(choice.split("|")) for choice in phrase.split() if choice != "_"),
            others,
            only_with_unit=phrase.endswith("_"),
        )
        for rank, phrase in enumerate(filter(None, words.split(",")), 1)
    ]


def misspelt(title: str, keys: Iterable[str]) -> str | None:
    """The key that `title` is probably a misspelling of.

    >>> misspelt("Reliabilty", ["reliability", "count"]), misspelt("Country", ["count"])
    ('reliability', None)
    """
    name = plain(title[:MAX_LENGTH])
    if name in _OTHER_WORDS:
        return None
    spellings = {plain(key): key for key in keys}
    near = difflib.get_close_matches(name, spellings, n=1, cutoff=0.8)
    return spellings[near[0]] if near else None

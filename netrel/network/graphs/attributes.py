"""What the attributes in a graph mean. Any value may come as text."""

import datetime
import math
import numbers
import re
from collections.abc import Iterable, Mapping
from itertools import islice
from typing import Any, NamedTuple

from netrel.checks import number
from netrel.errors import InputError, at
from netrel.network.graphs.data import Attributes, from_json, truth
from netrel.network.graphs.ends import FROM_NODE
from netrel.network.graphs.places import PLACES, line_of, located, pair_of
from netrel.network.properties.devices import meaning_of_no
from netrel.network.properties.resolving import CABLE_KEYS, LAWS, Properties, has_law
from netrel.network.properties.table import FLAT_KEYS, PROPERTIES, Holder, columns_of, keys_of
from netrel.tables.dates import moment_of
from netrel.tables.headers import Match, Matcher, Unclear, misspelt, plain
from netrel.tables.headers.words import terms_in
from netrel.tables.layouts import INVENTORY, Column
from netrel.tables.readings import ColumnReading, note_reading
from netrel.tables.units import LENGTH
from netrel.tables.values.days import day_of
from netrel.tables.values.escapes import decoded, encoded, needs_encoding
from netrel.tables.values.flags import yes_or_no
from netrel.tables.values.numbers import scaled

_TEXTS = ("name", "label", "display_label", "type")
_MARKS = ("source", "target")
_SHARED_WORDS = (
    *_MARKS,
    *("customers", "load_mw", "cost_per_km", "geometry"),
    *("from_device", "to_device", "open", "switching_hours"),
)
"""Keys that a graph made for another tool may have in a sense of its own. They never stop the reading."""
_RECORDED_AS = {
    "pos": "position",
    "lat": "latitude",
    "display_label": "label",
    **dict.fromkeys(("lon", "lng", "long"), "longitude"),
}
_OF_FAILURES = frozenset(("failure", "lambda", "fit", "reliability", "unreliability"))
_NEEDED_BY = {
    "failures_per_100km_year": ("length_km",),
    **dict.fromkeys(("weibull", "lognormal", "modes"), ("length_km", "age_years")),
}
_MOST_READINGS = 200
_FLAGS = (
    "all_targets",
    *(key for key, entry in PROPERTIES.items() if entry.column and entry.column.kind == "flag"),
)
_NUMBER = re.compile(r"[+-]?([0-9]++\.?[0-9]*+|\.[0-9]++)([eE][+-]?[0-9]+)?")
_WEIGHTY = re.compile(
    "reliab|availab|fail|probab|mtbf|mttf|mttr|lambda|repair|weibull|lognormal|risk|srlg|status|service|direct"
    "|twoway|length|weight|laid|installed|removed|^(dist(ance)?(km|m)?|len|km|age|value|rate|price|p|q)$"
)


def escaped(text: str, unwritable: re.Pattern[str] | None) -> str:
    """`text`, percent-encoded if the format, or trimming, would change it."""
    if needs_encoding(text) or (unwritable and unwritable.search(text)):
        return encoded(text)
    return text


def text_of(value: object) -> str:
    return decoded(str(value).strip())


def matters(title: str, known: Iterable[str] = CABLE_KEYS) -> bool:
    """Whether an attribute that is not read may have been meant to count."""
    keys = (key for key in known if key not in (*_TEXTS, "geometry", "open"))
    return bool(_WEIGHTY.search(plain(title)) or misspelt(title, keys))


def value_of(key: str, value: object) -> Any:
    """The number, flag, list or table that text stands for. Other text is left for the checks to refuse."""
    if key in _FLAGS:
        return truth(key, value)
    if not isinstance(value, str):
        return int(value) if key == "combine" and isinstance(value, float) and value.is_integer() else value
    text = text_of(value)
    if text.startswith(("[", "{")):
        with at(key):  # NetworkX writes Python's quotes into DOT
            return from_json(text if '"' in text else text.replace("'", '"'))
    if key == "risks":
        return [name.strip() for name in text.split("|")]
    if _NUMBER.fullmatch(text):
        return value_of(key, float(text))
    if key in ("reliability", "unreliability") and "|" in text:
        return [float(item) if _NUMBER.fullmatch(item.strip()) else item for item in text.split("|")]
    return text.casefold() if key == "combine" else text


def is_blank(value: object) -> bool:
    """igraph, R and pandas write NaN for a value that is missing."""
    if isinstance(value, str):
        return value.strip() in ("", "NaN", "nan")
    return value is None or (isinstance(value, numbers.Real) and value != value)


def with_one_chance(found: Properties) -> Properties:
    """`Network.graph` states both reliability and unreliability. Keep the smaller, which has more digits."""
    p, q = found.get("reliability"), found.get("unreliability")
    if isinstance(p, float) and isinstance(q, float) and abs(p + q - 1) < 1e-12:
        del found["reliability" if q < p else "unreliability"]
    return found


class Dialect(NamedTuple):
    """What a graph as a whole says about the attributes of its parts."""

    has_types: bool
    """Without types, `type` is not read, since other tools have their own use for the word."""
    risks: Mapping[str, object]
    """The shared risks that the graph defines."""
    from_topohub: bool
    """If so, `dist` is in km."""
    in_memory: bool
    has_risks: bool = False
    """Whether the graph, or a table beside it, defines any."""
    supplied: frozenset[str] = frozenset()
    """The keys that a type or a default needs, or would supply where an attribute is not read."""


class _Meaning(NamedTuple):
    match: Match
    firm: bool
    """Whether the attribute is surely meant for netrel. A firm attribute with a bad value is an error. Any
    other, such as `age` or `price`, may be another tool's, and is then passed over with a warning."""


class Meanings:
    """Reads the attributes of nodes, edges or risks, and keeps the names of those that it passes over.

    `tables` are the attributes of all of them, since some words are told apart only by all their values.
    """

    def __init__(self, holder: Holder, dialect: Dialect, tables: Iterable[Attributes] = ()) -> None:
        self._dialect, self._tables = dialect, list(tables)
        self._no_means: str | None = None
        self._columns = {key: column for key, column in columns_of(holder).items() if key not in _TEXTS}
        self._columns["year_laid"] = INVENTORY.columns["year_laid"]
        self._matcher = Matcher(self._columns)
        own = ["name", "display_label", *keys_of(holder), *FLAT_KEYS, *(PLACES if holder == "node" else ())]
        self._own = {plain(key): Match(key) for key in own if dialect.has_types or key != "type"}
        if holder == "cable":
            self._own["edgelabel"] = Match("label")
            self._own[plain(FROM_NODE)] = Match(FROM_NODE)
            if dialect.from_topohub:
                self._own["dist"] = Match("length_km", LENGTH["km"])
        self._seen: dict[str, _Meaning | None] = {}
        self.ignored: dict[str, None] = {}
        """The attributes that have no meaning."""
        self.unusable: dict[str, None] = {}
        """Those that have one, but whose value did not fit it or gave way to another attribute's."""
        self.unitless: dict[str, str] = {}
        """Those that ought to state a unit, each with the unit that was assumed."""
        self.unclear: dict[str, Unclear] = {}
        """Those that name a quantity, in a unit that is not understood."""
        self.undefined: dict[str, None] = {}
        """The laws that were NaN somewhere."""

    def read(self, attributes: Attributes, *, undirected: bool = False) -> Properties:
        """Model properties, and perhaps a `name`, a `display_label` and a `year_laid`."""
        found: Properties = {}
        loose: dict[str, Match] = {}
        for title, value in attributes.items():
            if title not in self._seen:
                self._seen[title] = self._meaning(title)
            if (meaning := self._seen[title]) is None:
                self._pass_over(title, value)
            elif meaning.firm:
                self._take(found, title, meaning.match.key, value)
            elif not is_blank(value):
                loose[title] = meaning.match
        with_one_chance(found)
        for title, match in sorted(loose.items(), key=lambda item: item[1].rank):
            fits = self._offer(found, title, match, attributes[title], undirected)
            if not fits and match.key != "geometry":  # any other shape is as harmless as a colour
                self.unusable[title] = None
        _gather_laws(found)
        if self.unclear:
            self._refuse_unclear(attributes, found)
        self._gather_position(found)
        return found

    def _meaning(self, title: str) -> _Meaning | None:
        meaning = self._meaning_by_name(title)
        key = meaning and meaning.match.key
        if key in _MARKS and any(yes_or_no(value) is None for value in self._values(title)):
            return None  # such as the source of the data
        if key == "open":
            self._no_means = meaning_of_no(self._values(title))
        return meaning

    def _values(self, title: str) -> list[object]:
        return [table[title] for table in self._tables if not is_blank(table.get(title))]

    def _meaning_by_name(self, title: str) -> _Meaning | None:
        if own := self._own.get(plain(title)):
            if own.key in _SHARED_WORDS:
                return _Meaning(own, firm=False)
            # File formats mangle keys: igraph's GML has `lengthkm`. NetworkX keeps them as they are.
            is_spelt_right = title == own.key or not self._dialect.in_memory
            return _Meaning(own, is_spelt_right or own.key in (*_TEXTS, *PLACES, FROM_NODE))
        match = self._matcher.reading(title)
        if isinstance(match, Unclear) and match.said:
            self.unclear[title] = match
        if not isinstance(match, Match):
            return None
        usual = self._columns[match.key].usual
        if match.unit is None and usual is not None and usual < math.inf:
            return None  # graph tools give a bare `length` in metres as often as in km
        if match.key == "load_mw" and match.unit is None:
            return None  # to NetworkX, `load` is a centrality
        if match.key == "risks" and not self._dialect.has_risks:
            return None
        return _Meaning(match, firm=False)

    def _refuse_unclear(self, attributes: Attributes, found: Properties) -> None:
        """Refuse an attribute whose unit is not understood, unless no answer can depend on it."""
        for title, value in attributes.items():
            unclear = self.unclear.get(title)
            if unclear and not is_blank(value) and self._counts(title, unclear.keys[0], found):
                raise InputError(
                    f"attribute {title!r}: the unit {unclear.said!r} is not understood; "
                    f"convert the values, and name it {unclear.keys[0]!r}"
                )

    def _counts(self, title: str, key: str, found: Properties) -> bool:
        if key in LAWS:  # a bare "rate" may be one of data
            return not has_law(found) and not _OF_FAILURES.isdisjoint(terms_in(title))
        needed = {own for law in found.keys() & _NEEDED_BY.keys() for own in _NEEDED_BY[law]}
        return key not in found and (key in needed or key in self._dialect.supplied)

    def _pass_over(self, title: str, value: object) -> None:
        if title == "weight" and self._dialect.in_memory:  # it is for NetworkX's own algorithms
            return
        is_one = isinstance(value, str | int | float) and value in (1, "1", "1.0")
        if title in ("weight", "value") and is_one:  # Gephi gives every edge a weight of 1
            return
        if not is_blank(value):
            self.ignored[title] = None

    def _take(self, found: Properties, title: str, key: str, value: object) -> None:
        if key in _TEXTS:
            is_missing = not isinstance(value, str) and is_blank(value)  # the text "NaN" may be a name
            if not is_missing and (text := text_of(value)) and (title == key or key not in found):
                found[key] = text
        elif key in PLACES or key == FROM_NODE:
            found[key] = value
        elif is_blank(value):
            if key in LAWS and str(value).strip().lower() == "nan":
                self.undefined[key] = None
        elif key in found:
            raise InputError(f"{key} is given twice, once as {title!r}")
        elif key == "position":
            found[key] = pair_of(value) or value
        elif key == "risks" and isinstance(value, str) and value in self._dialect.risks:
            found[key] = [value]
        else:
            found[key] = value_of(key, value)

    def _offer(self, found: Properties, title: str, match: Match, given: object, undirected: bool) -> bool:
        """Read an attribute that is not firm, unless it is at odds with the others. Say whether it fits."""
        key, column = match.key, self._columns.get(match.key)
        if key == "open" and isinstance(given, str) and given.strip().casefold() == "no":
            given = self._no_means or given
        try:
            value = _converted(given, match, column)
            if key in PROPERTIES and (column or key == "geometry"):
                value = PROPERTIES[key].check(key, value)
        except InputError:
            if match.unit == LENGTH["m"] and plain(title) == "lengthm" and not self._dialect.in_memory:
                raise InputError(f"length_m must be a number, 0 or more, not {given!r}") from None
            return False
        if value is None:  # no device, or no open point
            return True
        if key in found:
            return isinstance(found[key], float | int | str) and found[key] == value
        is_second_law = key in LAWS and any(other in LAWS or other in FLAT_KEYS for other in found)
        if is_second_law or (key == "one_way" and value and undirected):
            return False
        if column and column.unit and column.usual and match.unit is None and plain(title) != plain(key):
            self.unitless[title] = column.unit
        found[key] = value
        return True

    def _gather_position(self, found: Properties) -> None:
        if places := {key: found.pop(key) for key in list(found) if key in PLACES}:
            found |= located(places, found.pop("position", None), in_memory=self._dialect.in_memory)

    def note_readings(self, table: str) -> None:
        """Record what became of each attribute, as of a column in `table`."""
        for title, meaning in islice(self._seen.items(), _MOST_READINGS):
            if meaning is None:
                cause = "its unit is not understood" if title in self.unclear else ""
                note_reading(ColumnReading(table, title, None, cause))
                continue
            match, remarks = meaning.match, []
            if unit := self.unitless.get(title):
                remarks.append(f"it states no unit, so it is read as {unit}")
            elif match.unit and plain(title) != plain(match.key):
                remarks.append(f"given in {match.unit.name}")
            if match.reverse:
                remarks.append("with yes and no reversed")
            if title in self.unusable:
                remarks.append("not used where its value does not fit")
            key = _RECORDED_AS.get(match.key, match.key)
            note_reading(ColumnReading(table, title, key, "; ".join(remarks)))


def _converted(given: object, match: Match, column: Column | None) -> object:
    """The value in its key's own unit and sense."""
    if column and column.kind == "year":
        day = day_of(given.strip(), None) if isinstance(given, str) else None
        return moment_of(day or (given.date() if isinstance(given, datetime.datetime) else given))
    if match.key == "geometry":
        return line_of(given)
    if match.key in ("from_device", "to_device"):
        return text_of(given)
    if match.key == "risks" and isinstance(given, int):
        return [str(given)]
    value = value_of(match.key, given)
    if match.reverse:
        return not value
    if not (column and column.unit and match.unit and match.unit.name != column.unit):
        return value
    factor = match.unit.size / column.units[column.unit].size
    if isinstance(value, list):
        return [scaled(number(match.key, item), factor) for item in value]
    return scaled(number(match.key, value), factor)


def _gather_laws(found: Properties) -> None:
    """Put attributes such as `weibull_shape` into the table of their law."""
    for key in [key for key in found if key in FLAT_KEYS]:
        law, parameter = FLAT_KEYS[key]
        if not isinstance(table := found.get(law, {}), Mapping) or parameter in table:
            raise InputError(f"give {law} or {key}, not both")
        found[law] = {**table, parameter: found.pop(key)}

"""What the attributes in a graph file mean. Any value may come as text."""

import difflib
import math
import re
from collections.abc import Iterable
from typing import Any
from urllib.parse import quote, unquote

from netrel.errors import InputError, at
from netrel.files.graphs.data import Attributes, from_json, truth
from netrel.network.from_networkx import with_one_chance
from netrel.network.properties import CABLE_KEYS, FLAT_KEYS, LAWS, Properties

_ESCAPED = "percent-encoded:"
_COORDINATES = (("longitude", "latitude"), ("lon", "lat"), ("lng", "lat"), ("long", "lat"), ("x", "y"))
_TEXTS = ("name", "label", "display_label", "type")
_PLACES = ("pos", *(key for pair in _COORDINATES for key in pair))
_NUMBER = re.compile(r"[+-]?([0-9]++\.?[0-9]*+|\.[0-9]++)([eE][+-]?[0-9]+)?")
_WEIGHTY = re.compile(
    "reliab|availab|fail|probab|mtbf|mttf|mttr|lambda|repair|weibull|lognormal|risk|srlg|status|service"
    "|direct|twoway|length|weight|laid|installed|^(dist(ance)?(km|m)?|len|km|age|value|rate|price|p|q)$"
)


def escaped(text: str, unwritable: re.Pattern[str] | None) -> str:
    """`text`, percent-encoded if the format, or trimming, would change it."""
    if text != text.strip() or text.startswith(_ESCAPED) or (unwritable and unwritable.search(text)):
        return _ESCAPED + quote(text, errors="surrogatepass")
    return text


def text_of(value: object) -> str:
    text = str(value).strip()
    return unquote(text.removeprefix(_ESCAPED)) if text.startswith(_ESCAPED) else text


def plain(key: str) -> str:
    """Without case or punctuation: igraph's GML has `lengthkm`, and a person may write `Length (km)`."""
    return "".join(filter(str.isalnum, key.casefold()))


def matters(key: str, known: Iterable[str] = CABLE_KEYS) -> bool:
    """Whether an attribute that is not read may have been meant to count."""
    options = [plain(other) for other in known if other not in _TEXTS]
    return bool(_WEIGHTY.search(plain(key)) or difflib.get_close_matches(plain(key)[:50], options, 1, 0.8))


def value_of(key: str, value: Any) -> Any:
    """The number, flag, list or table that text stands for. Other text is left for the checks to refuse."""
    if key in ("one_way", "out_of_service", "all_targets"):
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
    return value is None or value != value or (isinstance(value, str) and value.strip() in ("", "NaN", "nan"))


class Meanings:
    """Reads the attributes of nodes, or of edges, and keeps the names of those that it passes over."""

    def __init__(self, keys: tuple[str, ...], others: dict[str, str], typed: bool) -> None:
        own = (
            "name",
            "display_label",
            "length_m",
            *keys,
            *FLAT_KEYS,
            *(_PLACES if "position" in keys else ()),
        )
        self._keys = {plain(key): key for key in own if typed or key != "type"} | others
        self._seen: dict[str, str | None] = {}
        self.ignored: dict[str, None] = {}
        self.undefined: dict[str, None] = {}  # the laws that were NaN somewhere

    def read(self, attributes: Attributes) -> Properties:
        """Model properties, and perhaps a `name` and a `display_label`."""
        found: Properties = {}
        for title, value in attributes.items():
            if title not in self._seen:
                self._seen[title] = self._keys.get(plain(title))
            if (key := self._seen[title]) is None:
                # Gephi gives every edge a weight of 1.
                if not (title in ("weight", "value") and value in (1, "1", "1.0")) and not is_blank(value):
                    self.ignored[title] = None
            elif key in _TEXTS:
                if value is not None and value == value and (text := text_of(value)):
                    found[key] = text if title == key else found.get(key, text)
            elif key in _PLACES:
                found[key] = value
            elif not is_blank(value):
                if key in found:
                    raise InputError(f"{key} is given twice, once as {title!r}")
                found[key] = _pair(value) or value if key == "position" else value_of(key, value)
            elif key in LAWS and str(value).strip().lower() == "nan":
                self.undefined[key] = None
        for key in [key for key in found if key in FLAT_KEYS]:
            law, parameter = FLAT_KEYS[key]
            if not isinstance(table := found.get(law, {}), dict) or parameter in table:
                raise InputError(f"give {law} or {key}, not both")
            found[law] = table | {parameter: found.pop(key)}
        if (metres := found.pop("length_m", None)) is not None:
            if isinstance(metres, bool) or not isinstance(metres, int | float) or not 0 <= metres < 1e300:
                raise InputError(f"length_m must be a number, 0 or more, not {metres!r}")
            found.setdefault("length_km", metres / 1000)
        if places := {key: found.pop(key) for key in list(found) if key in _PLACES}:
            pairs = [[places.get(x), places.get(y)] for x, y in _COORDINATES]
            for pair in filter(None, map(_pair, (*pairs[:-1], places.get("pos"), pairs[-1]))):
                found.setdefault("position", pair)
        return with_one_chance(found)


def _pair(value: Any) -> list[float] | None:
    """The first two coordinates of a point, as in [1, 2] or Graphviz's "1,2!"."""
    items = value.strip("[]()! \n").split(",") if isinstance(value, str) else value
    try:
        x, y = map(float, items[:2])
    except (TypeError, ValueError, KeyError, OverflowError):
        return None
    return [x, y] if len(items) < 4 and math.isfinite(x + y) else None

"""The names that users give to nodes, cables, types and groups."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Hashable, Iterable
from typing import TypeVar

_Name = TypeVar("_Name", bound=Hashable)

_CYRILLIC = str.maketrans("авекмнорстухіјѕ", "abekmhopctyxijs")
_GREEK = str.maketrans("αβεζηικμνορτυχ", "abezhikmnoptyx")
_TWINS = _CYRILLIC | _GREEK
"""The letters whose capitals look like Latin ones."""
_LEADING_ZEROS = re.compile(r"0(?<!\d0)(?<!\d[.,]0)0*(?=\d)")
_O_FOR_ZERO = re.compile(r"o(?<=\do)(?![^\W\d])")


def lookalikes(names: Iterable[_Name]) -> list[list[_Name]]:
    """The groups of different names that are probably one name, typed in several ways.

    Such names differ only in case, spaces, accents, invisible marks, the kind of dash, punctuation at the
    end, leading zeros, the ".0" that a spreadsheet adds to a number, a letter O for a zero, or Cyrillic and
    Greek letters for the Latin ones of the same shape.

    >>> lookalikes(["Box 1", "Box 2", "box1.", "7", "7.0"])
    [['Box 1', 'box1.'], ['7', '7.0']]
    >>> lookalikes(["TP007", "TP7", "TP70", "1.05", "1.5"])
    [['TP007', 'TP7']]
    """
    distinct = list(dict.fromkeys(names))
    skeletons = list(map(_skeleton, map(str, distinct)))
    if len(set(skeletons)) == len(distinct):
        return []
    spellings = defaultdict(list)
    for name, skeleton in zip(distinct, skeletons, strict=True):
        spellings[skeleton].append(name)
    return [group for group in spellings.values() if len(group) > 1]


def foreign_letters(names: Iterable[object]) -> str:
    """The end of a message about look-alikes, if a name's letters only seem to be Latin ones.

    >>> foreign_letters(["TP1", "\\u0422P1"]).endswith("has Cyrillic letters")
    True
    """
    for name in map(str, names):
        if not name.isascii() and _skeleton(name).isascii():
            for char in name:
                if ord(char.casefold()[0]) in _TWINS:
                    return f"; {name!r} has {unicodedata.name(char).split()[0].title()} letters"
    return ""


def unused(name: str, taken: set[str], last: dict[str, int] | None = None) -> str:
    """`name`, numbered if it is in `taken`; the result is added there.

    `last` keeps each name's highest number, so that many parallel cables are named in linear time.
    """
    result = name
    count = last.get(name, 1) if last else 1
    while result in taken:
        count += 1
        result = f"{name} ({count})"
    taken.add(result)
    if last is not None and count > 1:
        last[name] = count
    return result


def _skeleton(name: str) -> str:
    letters = name.casefold()
    if not letters.isascii():
        letters = "".join(map(_bare, unicodedata.normalize("NFKD", name).casefold()))
        letters = letters.translate(_TWINS)
    if "o" in letters:
        letters = _O_FOR_ZERO.sub("0", letters)
    if "0" in letters:
        letters = _LEADING_ZEROS.sub("", letters)
    return "".join(letters.split()).rstrip(".,;").removesuffix(".0")


def _bare(char: str) -> str:
    category = unicodedata.category(char)
    if category in ("Mn", "Cf"):  # an accent, or an invisible mark
        return ""
    return "-" if category == "Pd" else char

"""The names that users give to nodes, cables, types and groups."""

import unicodedata
from collections import defaultdict
from collections.abc import Hashable, Iterable
from typing import TypeVar

_Name = TypeVar("_Name", bound=Hashable)


def lookalikes(names: Iterable[_Name]) -> list[list[_Name]]:
    """The groups of different names that are probably one name, typed in several ways.

    Such names differ only in case, spaces, accents, invisible marks, the kind of dash, punctuation at the
    end, or the ".0" that a spreadsheet adds to a number.

    >>> lookalikes(["Box 1", "Box 2", "box1.", "7", "7.0"])
    [['Box 1', 'box1.'], ['7', '7.0']]
    """
    spellings = defaultdict(list)
    for name in dict.fromkeys(names):
        spellings[_skeleton(str(name))].append(name)
    return [group for group in spellings.values() if len(group) > 1]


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
    return "".join(letters.split()).rstrip(".,;").removesuffix(".0")


def _bare(char: str) -> str:
    category = unicodedata.category(char)
    if category in ("Mn", "Cf"):  # an accent, or an invisible mark
        return ""
    return "-" if category == "Pd" else char

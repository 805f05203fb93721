"""The words and codes for a status, and the column that has them under an unknown header."""

import re
from collections.abc import Collection, Mapping

from netrel.errors import InputError, listing
from netrel.tables.headers import plain
from netrel.tables.table import column_hint
from netrel.tables.values.flags import yes_or_no

Status = bool | str
"""True for a failure, False for a survivor, or else LEFT or INTERVAL."""

LEFT, INTERVAL = "left", "interval"

_SPELLINGS: dict[Status, str] = {
    True: "failed failure fail fault event broken breakdown exact uncensored observed dead died death "
    "ausfall ausgefallen porucha awaria",
    False: "censored censor cens right rightcensored suspended suspension susp survived survivor running "
    "working ok alive inservice unfailed notfailed runout s c r rc zensiert",
    LEFT: "left leftcensored l lc",
    INTERVAL: "interval intervalcensored ic",
}
_WORDS = {word: status for status, words in _SPELLINGS.items() for word in words.split()}
_LETTERS: dict[str, Status] = {"f": True, "e": True, "d": True, "i": INTERVAL}
"""These are statuses only beside one of the words, since F is also false and I is a yes."""


def statuses_in(cells: Collection[str]) -> dict[str, Status]:
    """The status of each of a column's distinct cells that names one.

    >>> statuses_in(["F", "Right"]), statuses_in(["F", "T"])
    ({'F': True, 'Right': False}, {})
    """
    words = {cell: plain(cell) for cell in cells}
    has_letters = "t" not in words.values() and any(word in _WORDS for word in words.values())
    known = _WORDS | _LETTERS if has_letters else _WORDS
    return {cell: known[word] for cell, word in words.items() if word in known}


def status_column(unused: Mapping[int, Collection[str]], titles: list[str]) -> int | None:
    """Among columns with these distinct cells, the only one that has nothing but statuses."""
    found = []
    for index, cells in unused.items():
        statuses = statuses_in(cells)
        kinds = set(statuses.values())
        has_failures = True in kinds or INTERVAL in kinds  # left and right alone may be sides
        if has_failures and len(statuses) == len(cells):
            found.append(index)
    if len(found) > 1:
        several = listing(titles[index] for index in found)
        raise InputError(
            f"columns {several} could each be 'failed'; choose with {column_hint('failed', 'HEADER')}"
        )
    return found[0] if found else None


def doubt_over(title: str, cells: Collection[str]) -> str | None:
    """Why an unused column may be the status, in a table that has no other."""
    denial = f"{column_hint('failed', '')} says that all failed"
    statuses = statuses_in(cells)
    if survivors := sorted(cell for cell, status in statuses.items() if status is False):
        return (
            f"column {title!r} may be 'failed', since it has {listing(survivors)}; "
            f"{column_hint('failed', title)} reads it so, with any other word as a failure, and {denial}"
        )
    is_flag = all(yes_or_no(cell) is not None or plain(cell) == "f" for cell in cells)
    if cells and (is_flag or set(cells) <= {"-1", "0", "1", "2"}):
        return (
            f"column {title!r} may be 'failed'; give {column_hint('failed', title)} if 1 is a failure, "
            f"or {column_hint('censored', title)} if it is a survivor; {denial}"
        )
    if cells and re.search("fail(ed|ures)|suspen|censor|surviv", plain(title)):
        return (
            f"column {title!r} seems to say how many failed or survived; give failures and survivors rows "
            f"of their own, with the columns failed and count; {denial}"
        )
    return None

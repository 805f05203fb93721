"""Tell the rows that people add to a table, such as notes and totals, from its records."""

import re
from collections.abc import Callable, Collection, Sequence
from operator import itemgetter

from netrel.tables.sources.grids import Row, filled
from netrel.tables.vocabulary import titles_of

_TOTALS = "total|totals|grand total|sum|summe|gesamt|celkem|součet|spolu|razem|suma|összesen"
_SUBTOTALS = "subtotal|sub-total|zwischensumme|mezisoučet"
_SUBTOTAL = {form(word) for word in _SUBTOTALS.split("|") for form in (str, str.capitalize, str.upper)}
_SUM = re.compile(rf"({_TOTALS}|{_SUBTOTALS}|average|mean|mittelwert)\b", re.IGNORECASE)
_SUM_IN_LINES = re.compile(f"^ *{_SUM.pattern}", re.IGNORECASE | re.MULTILINE)
_COMMENT = re.compile(
    r"#\s+[^\W\d]|//\s|```|\*+\s*[^\W\d].* |"
    r"(notes?|remarks?|comments?|sources?|legend|hinweis|anmerkung|quelle|stand|poznámka|zdroj|uwag[ai])\s*:",
    re.IGNORECASE,
)


def other_rows(
    rows: Sequence[Row],
    header: list[str],
    column: int,
    faulty: Collection[int],
    short: Collection[int],
    has_figures: Callable[[int], bool],
) -> dict[int, bool]:
    """The places of the rows that are no records, and for each whether the user should be told.

    `column` is the first that is read, and `has_figures` says whether a row holds a number, a date or
    a flag where one belongs. In doubt a row stays, to be read or refused.
    """
    marked = {"", header[column], *_SUBTOTAL}
    suspects = {*faulty, *short}
    if not marked.isdisjoint(map(itemgetter(column), rows)):
        suspects.update(place for place, row in enumerate(rows) if row[column] in marked)
    others: dict[int, bool] = {}
    for place in suspects:
        row = rows[place]
        ruled = not any(str(cell).strip("-=") for cell in filled(row))  # or blank
        if ruled or (row[column] == header[column] and titles_of(row) == header):
            others[place] = False
        elif (
            row[column] in _SUBTOTAL
            or (place in faulty and _SUM.match(_opening(row)))
            or (_COMMENT.match(_opening(row)) and not has_figures(place))
        ):
            others[place] = True

    # Under the last record there may also be a total that reads as one, prose, or whatever a gap sets apart.
    waiting: list[int] = []
    for place in reversed(range(len(rows))):
        row = rows[place]
        if not filled(row):
            others |= dict.fromkeys(waiting, True) | {place: False}
            waiting.clear()
        elif place in others:
            continue
        elif _is_total(row, rows, place):
            others[place] = True
        elif has_figures(place):
            break
        elif _COMMENT.match(_opening(row)) or (place in suspects and _is_prose(_opening(row))):
            others[place] = True
        elif (
            place in faulty
            and (len(filled(row)) < 3 or " " in _opening(row))
            and not _opening(row)[0].isdigit()
        ):
            waiting.append(place)
        else:
            break
    return others


def sums_among(rows: Sequence[Row]) -> list[int]:
    """The places of the rows that start with a word such as "Total", if they are few."""
    first = [cell if isinstance(cell, str) else "" for cell in map(itemgetter(0), rows)]
    if not _SUM_IN_LINES.search("\n".join(set(first))):
        return []
    places = [place for place, cell in enumerate(first) if _SUM.match(cell.strip())]
    return places if 2 * len(places) < len(rows) else []


def _opening(row: Row) -> str:
    return str(filled(row)[0])


def _is_total(row: Row, rows: Sequence[Row], place: int) -> bool:
    """Whether a row is words such as "Total", which no row above has, and figures."""
    words = [cell for cell in filled(row) if isinstance(cell, str) and cell[0].isalpha()]
    alone = len(words) == 1 and _SUM.match(_opening(row))
    return bool(alone) and not any(words[0] in other for other in rows[:place])


def _is_prose(text: str) -> bool:
    return text[:1] not in "0123456789<>~" and (len(text.split()) > 2 or ": " in text or text.endswith(":"))

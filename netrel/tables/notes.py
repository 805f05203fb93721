"""Tell the rows that people add to a table, such as notes and totals, from its records."""

import re
from collections.abc import Callable, Collection, Sequence
from operator import itemgetter
from typing import NamedTuple

from netrel.tables.sources.grids import Row, filled
from netrel.tables.vocabulary import titles_of

_TOTALS = "total|totals|grand total|sum|summe|gesamt|celkem|součet|spolu|razem|suma|összesen"
_SUBTOTALS = "subtotal|sub-total|zwischensumme|mezisoučet"
_SUBTOTAL = {form(word) for word in _SUBTOTALS.split("|") for form in (str, str.capitalize, str.upper)}
_SUM = re.compile(rf"({_TOTALS}|{_SUBTOTALS}|average|mean|mittelwert)\b", re.IGNORECASE)
_COUNTS = "count|number of|no\\. of|anzahl|insgesamt|počet|liczba|łącznie|ogółem|nombre de|totaux"
_TALLY = re.compile(rf"({_TOTALS}|{_SUBTOTALS}|{_COUNTS})\b", re.IGNORECASE)
_SIGN_OFFS = (
    r"(prepared|checked|approved|compiled|drawn|created|issued|reviewed|signed|printed|exported|generated"
    r"|updated|revised) (by|on|at)\b|end of (report|list|table)|last updated?\b"
    r"|(erstellt|geprüft|bearbeitet|freigegeben|gedruckt)( von| am| durch|:|$)"
    r"|(vypracoval|zpracoval|schválil|kontroloval|sporządził|opracował|zatwierdził)a?\b|készítette"
    r"|(établi|préparé|vérifié|approuvé) par\b|(elaborado|preparado|revisado|aprobado) por\b"
    r"|(page|seite|strana|strona|página|oldal) ?\d+ ?(of|von|z|sur|de|/) ?\d+$"
)
_SIGN_OFF = re.compile(_SIGN_OFFS, re.IGNORECASE)
_LABELS = (
    r"(page|seite|strana|strona|página|oldal)( ?\d+)?:?$"
    r"|(date|datum|author|signature|version|revision|printed|exported|prepared|checked|approved):?$"
)
_LABEL = re.compile(_LABELS, re.IGNORECASE)
_OPENINGS = re.compile(f"{_SUM.pattern}|{_TALLY.pattern}|{_SIGN_OFFS}|{_LABELS}", re.IGNORECASE)
_FIRST_LETTERS = re.compile(r" *[^\W\d]{2}(?:[^\W\d]|\. )")
"""All of the openings begin so, and most codes, such as K12, do not."""
_NUMBERING = re.compile(r"[(\[-]?(\d{1,3})[.)\]-]?")
_LAST_ROWS = 20
"""A footer that does not start in the first column is looked for in this many rows."""
_COMMENT = re.compile(
    r"#\s+[^\W\d]|//\s|```|\*+\s*[^\W\d].* |"
    r"(notes?|remarks?|comments?|sources?|legend|hinweis|anmerkung|quelle|stand|poznámka|zdroj|uwag[ai])\s*:",
    re.IGNORECASE,
)


class Guesses(NamedTuple):
    """The places of rows that read as records, and yet are or may be something else."""

    others: list[int]
    unsure: dict[int, str]
    """Rows that stay, with what else each may be."""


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


def lookalike_rows(
    rows: Sequence[Row], ends: Sequence[int], faulty: Collection[int], has_figures: Callable[[int], bool]
) -> Guesses:
    """Footers, totals and the numbers of the columns, where they fill the columns that a record needs.

    `ends` are the columns of a cable's two nodes, if the table has them. A footer's words are no other
    row's nodes.
    """
    guesses = Guesses([], {})
    _add_numbering(guesses, rows, ends, faulty)
    places = _with_telling_openings(rows)
    last = next((place for place in reversed(range(len(rows))) if filled(rows[place])), 0)
    is_set_apart = bool(ends) and last > 1 and not filled(rows[last - 1]) and not has_figures(last)
    if not places and not is_set_apart:
        return guesses

    nodes = _nodes(rows, ends, but={*places, last} if is_set_apart else set(places))

    def is_island(place: int) -> bool:
        return bool(nodes) and nodes.isdisjoint(titles_of([rows[place][end] for end in ends]))

    sums = []
    for place in places:
        opening = _opening(rows[place])
        is_label = _TALLY.match(opening) or _LABEL.match(opening)
        is_sign_off = _SIGN_OFF.match(opening)
        is_bare = place in faulty or not has_figures(place)
        if (is_sign_off and is_bare) or ((is_sign_off or is_label) and is_island(place)):
            guesses.others.append(place)
        elif is_sign_off:
            guesses.unsure[place] = "a note"
        elif _SUM.match(opening):
            sums.append(place)
    if 2 * len(sums) < len(rows):
        guesses.unsure.update(dict.fromkeys(sums, "a total or an average"))
    if is_set_apart and is_island(last):
        guesses.unsure.setdefault(last, "a note")
    return guesses


def _with_telling_openings(rows: Sequence[Row]) -> list[int]:
    """The places of the rows that start with words such as "Total" or "Prepared by"."""
    first = (cell for cell in set(map(itemgetter(0), rows)) if isinstance(cell, str))
    telling = {cell for cell in filter(_FIRST_LETTERS.match, first) if _OPENINGS.match(cell.strip())}
    places = {place for place, row in enumerate(rows) if row[0] in telling} if telling else set()
    for place in range(len(rows))[-_LAST_ROWS:]:
        if rows[place][0] == "" and filled(rows[place]) and _OPENINGS.match(_opening(rows[place])):
            places.add(place)
    return sorted(places)


def _nodes(rows: Sequence[Row], ends: Sequence[int], but: Collection[int]) -> set[str]:
    cells = {row[end] for place, row in enumerate(rows) if place not in but for end in ends}
    return set(titles_of(list(cells))) - {""}


def _add_numbering(
    guesses: Guesses, rows: Sequence[Row], ends: Sequence[int], faulty: Collection[int]
) -> None:
    """Forms number their columns 1, 2, 3 under the header. A record may have such values by chance."""
    titles = titles_of(rows[0]) if rows else []
    cells = [title for title in titles if title]
    numbers = [int(found[1]) if (found := _NUMBERING.fullmatch(cell)) else -1 for cell in cells]
    if len(cells) < 3 or len(rows) < 2 or numbers != list(range(1, len(cells) + 1)):
        return
    places = [place for place, row in enumerate(rows) if row == rows[0]]  # it may head every page
    below = [titles_of(row) for row in rows[1 : _LAST_ROWS + 1] if row != rows[0] and filled(row)]
    if not below:
        return
    over_words = any(
        all(row[index][:1].isalpha() for row in below)
        for index, title in enumerate(titles)
        if title and index not in ends
    )
    nodes = _nodes(rows, ends, set(places))
    over_names = bool(nodes) and not any(map(str.isdigit, nodes))
    if 0 in faulty or over_words or over_names or not all(map(str.isdigit, cells)):
        guesses.others.extend(places)
    else:
        guesses.unsure[0] = "the numbers of the columns"


def opens_a_note(text: str) -> bool:
    """Whether a row that starts with `text` may be taken for a total, a footer or a comment."""
    return bool(_OPENINGS.match(text) or _COMMENT.match(text))


def _opening(row: Row) -> str:
    return str(filled(row)[0])


def _is_total(row: Row, rows: Sequence[Row], place: int) -> bool:
    """Whether a row is words such as "Total", which no row above has, and figures."""
    words = [cell for cell in filled(row) if isinstance(cell, str) and cell[0].isalpha()]
    alone = len(words) == 1 and _SUM.match(_opening(row))
    return bool(alone) and not any(words[0] in other for other in rows[:place])


def _is_prose(text: str) -> bool:
    return text[:1] not in "0123456789<>~" and (len(text.split()) > 2 or ": " in text or text.endswith(":"))

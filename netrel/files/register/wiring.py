"""How a register's rows are wired: directions, parallel circuits, switchgear and the line on the map."""

from collections.abc import Collection
from functools import partial
from itertools import pairwise

from netrel.errors import InputError, LimitError, listing
from netrel.files.register import rows
from netrel.network.properties import devices
from netrel.tables.names import unused
from netrel.tables.reader import Records
from netrel.tables.table import column_hint

MAX_CIRCUITS = 100
"""A greater number in the column `parallel` is no count of circuits."""
MAX_ADDED_CIRCUITS = 1_000_000

_DIRECTIONS = {"directed": True, "undirected": False, "mutual": False}


def read_directions(records: Records, types: Collection[str]) -> None:
    """Read a column of types that holds only Directed and Undirected, as Gephi writes it, as `one_way`."""
    words = set(records.columns.get("type", ())) - {None}
    if words and all(word.casefold() in _DIRECTIONS and word not in types for word in words):
        values = records.columns.pop("type")
        records.columns["one_way"] = [
            _DIRECTIONS[word.casefold()] if stated is None and word else stated
            for word, stated in zip(values, rows.column(records, "one_way"), strict=True)
        ]


def doubt_both_directions(records: Records) -> None:
    """Warn of a table that lists each link once from either end, as a matrix or a database of arcs does."""
    starts, ends = records.columns["from"], records.columns["to"]
    one_way = rows.column(records, "one_way")
    links = (link for link in zip(starts, ends, one_way, strict=True) if link[0] != link[1] and not link[2])
    first = next(links, None)
    if first is None or first[1] not in starts or first[0] not in ends:  # which spares most tables the rest
        return
    pairs = {link[:2] for link in (first, *links)}
    is_one_named_pair = "name" in records.columns and len(pairs) == 2
    if not is_one_named_pair and all((end, start) in pairs for start, end in pairs):
        records.doubts.append(
            "every cable is listed in both directions, and so counts as two parallel cables"
        )


def expand_circuits(records: Records) -> None:
    """Give a row as many cables as its column `parallel` counts. All but the first are numbered."""
    values = records.columns.pop("parallel", None)
    if values is None:
        return
    counts = {word: _count_of(word) for word in dict.fromkeys(values)}
    if wrong := [word for word, count in counts.items() if not count]:
        records.doubts.append(
            f"the column of parallel circuits holds {listing(wrong, 3)}, which is no count from 1 to "
            f"{MAX_CIRCUITS}, so it is not read and each row is one cable"
        )
        return
    if sum(map(counts.__getitem__, values)) - len(values) > MAX_ADDED_CIRCUITS:
        raise LimitError(f"{records.name}: parallel circuits add more than {MAX_ADDED_CIRCUITS:,} cables")
    several = [place for place, word in enumerate(values) if counts[word] > 1]
    if not several:
        return
    rows.doubt(
        records,
        several,
        "each parallel circuit counts as a cable that fails independently and can carry the whole load; "
        f"if the count means something else, give {column_hint('parallel', '')}",
    )
    places = [place for place, word in enumerate(values) for _ in range(counts[word])]
    rows.keep(records, places)
    if names := records.columns.get("name"):
        taken, last_numbers = set(names), dict[str, int]()
        for index, (previous, place) in enumerate(pairwise(places), 1):
            if place == previous:
                names[index] = unused(names[index], taken, last_numbers)


def _count_of(word: str | None) -> int:
    """The count in a cell, or 0 if it holds none."""
    if word is None:
        return 1
    digits = word.removesuffix(".0").removesuffix(",0")
    is_count = digits.isdecimal() and len(digits) <= len(str(MAX_CIRCUITS)) and int(digits) <= MAX_CIRCUITS
    return int(digits) if is_count else 0


def read_switchgear(records: Records) -> None:
    """Put the devices and the open points into netrel's own words."""
    for key in ("from_device", "to_device"):
        rows.convert(records, key, partial(devices.device, key))
    if "open" not in records.columns:
        return
    words = set(records.columns["open"]) - {None}
    meaning = devices.meaning_of_no(words)
    rows.convert(records, "open", partial(_open_end, meaning_of_no=meaning))
    if meaning == "open" and (noes := sorted(words & {"no", "No"})):
        records.doubts.append(f"{listing(noes)} is read as normally open, since other cables are closed")
    ends = records.columns["open"]
    closed = ends.count(None)
    if len(ends) > max(2 * closed, 2) and not any(map(devices.is_switch_state, words)):
        records.doubts.append("most cables are read as normally open, since 1 or yes means open; is that so?")


def _open_end(word: str, meaning_of_no: str | None) -> str | None:
    if meaning_of_no and word.casefold() == "no":
        word = meaning_of_no
    return devices.open_end("open", word)


def read_geometry(records: Records) -> None:
    """Read lines in well-known text. They change no number, so a cell that holds none is only doubted."""
    texts = records.columns.get("geometry")
    if texts is None:
        return
    lines = records.columns["geometry"] = [text and _line_in(text) for text in texts]
    unread = [place for place, text in enumerate(texts) if text and lines[place] is None]
    rows.doubt(records, unread, "the geometry is left out, since it is not one line in well-known text (WKT)")


def _line_in(text: str) -> list[list[float]] | None:
    """The points of a line, or of several that each start where the last ends."""
    from netrel.files.gis.well_known import lines_in_wkt

    try:
        parts = lines_in_wkt(text)
    except InputError:
        return None
    if not parts or any(before[-1] != after[0] for before, after in pairwise(parts)):
        return None
    return [parts[0][0], *(point for part in parts for point in part[1:])]

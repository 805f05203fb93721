"""Which of a register's cables are in the ground and in service: their status, and their years."""

import math
from typing import Literal

from netrel.errors import listing
from netrel.files.register import rows
from netrel.network.origin import RemovedCable
from netrel.network.properties.devices import is_switch_state
from netrel.tables.dates import is_whole
from netrel.tables.headers import plain
from netrel.tables.reader import Records
from netrel.tables.values.flags import yes_or_no

Status = Literal["in service", "out of service", "planned", "removed"]

_WORDS: dict[Status, str] = {
    "in service": (
        "inservice inoperation inuse operational operating active live energised energized existing on ok "
        "commissioned installed asbuilt built connected up enabled normal inbetrieb betrieb aktiv bestand "
        "ein vprovozu provoz aktivni weksploatacji czynny czynna aktywny enservice enexploitation actif "
        "enservicio operativo activo"
    ),
    "out of service": (
        "outofservice notinservice oos outofoperation outofuse notinuse inactive off down dead disabled "
        "deenergised deenergized disconnected isolated faulted failed underrepair mothballed ausserbetrieb "
        "auerbetrieb inaktiv aus mimoprovoz neaktivni nieczynny nieczynna nieaktywny horsservice inactif "
        "fueradeservicio inactivo"
    ),
    "planned": (
        "planned proposed future design designed projected underconstruction inconstruction geplant "
        "inplanung planung imbau planovany planovano vevystavbe planowany projektowany wbudowie prevu "
        "planifie enprojet enconstruction planificado proyectado previsto enconstruccion"
    ),
    "removed": (
        "removed decommissioned abandoned retired dismantled scrapped disused replaced stillgelegt "
        "demontiert ruckgebaut zuruckgebaut abgebaut zruseny zruseno vyrazeny vyrazeno demontovany "
        "zlikwidowany zdemontowany wycofany depose abandonne demantele retirado desmantelado abandonado baja"
    ),
}
_STATUSES = {word: status for status, words in _WORDS.items() for word in words.split()}


def read_status(records: Records) -> None:
    """Turn the words in the column `status` into a `Status` each, or into open points."""
    values = records.columns.pop("status", None)
    if values is None:
        return
    words = [word for word in dict.fromkeys(values) if word is not None]
    meanings = {word: _status_of(word) for word in words}
    codes = [word for word in words if len(word) == 1 or word.lstrip("-").isdecimal()]
    if any(meanings[code] is None for code in codes):  # among other codes, 0 and 1 may mean anything
        meanings |= dict.fromkeys(codes)
    states = {word for word in words if meanings[word] is None and is_switch_state(word)}
    if states and "open" not in records.columns:
        states |= {word for word in words if word == "NO"}
        meanings |= dict.fromkeys(states)
        records.columns["open"] = [word if word in states else None for word in values]
    if unknown := [word for word in words if meanings[word] is None and word not in states]:
        records.doubts.append(
            f"the status {listing(unknown)} is not understood, so those cables count as in service; "
            f"known: {listing(_WORDS)}"
        )
    records.columns["status"] = list(map(meanings.get, values))


def _status_of(word: str) -> Status | None:
    if (status := _STATUSES.get(plain(word))) is not None:
        return status
    if (len(word) == 1 or word.startswith("-")) and word.upper() not in ("0", "1", "Y", "N"):
        return None  # A, I and X are yes in other columns, but here they may be anything
    is_on = yes_or_no(word)
    if is_on is None:
        return None
    return "in service" if is_on else "out of service"


def leave_out_absent(records: Records, as_of: float | None) -> list[RemovedCable]:
    """Leave out the cables that are gone or yet to come, and mark those out of service.

    Returns those that are gone and whose year of removal is known. A stated year counts before a status.
    """
    removed = []
    if "year_removed" in records.columns:
        assert as_of is not None
        _refuse_removed_before_laid(records)
        removed = _leave_out_removed(records, as_of)
        _leave_out_successors(records)
    if "status" in records.columns:
        _apply_status(records)
    for key in ("status", "year_removed"):
        records.columns.pop(key, None)
    return removed


def _end_of(year: float) -> float:
    """The end of a calendar year. A day stays as it is."""
    return year + 1 if is_whole(year) else year


def _refuse_removed_before_laid(records: Records) -> None:
    years = zip(rows.column(records, "year_laid"), records.columns["year_removed"], strict=True)
    wrong = [place for place, (laid, gone) in enumerate(years) if laid and gone and _end_of(gone) < laid]
    rows.refuse(records, dict.fromkeys(wrong, "year_removed is before year_laid"))


def _leave_out_removed(records: Records, as_of: float) -> list[RemovedCable]:
    end = _end_of(as_of)
    gone = [place for place, year in enumerate(records.columns["year_removed"]) if year and year < end]
    columns = [rows.column(records, key) for key in RemovedCable._fields]
    removed = [RemovedCable(*(values[place] for values in columns)) for place in gone]
    rows.doubt(records, gone, "left out, since the cable has been removed")
    rows.drop(records, gone)
    return removed


def _leave_out_successors(records: Records) -> None:
    """A renewed cable has two rows with one name. While the old one is there, the new one is not."""
    if "name" not in records.columns:
        return
    names, laid, gone = (rows.column(records, key) for key in ("name", "year_laid", "year_removed"))
    first_to_go: dict[str, int] = {}
    for place, year in enumerate(gone):
        if year and year <= gone[first_to_go.get(names[place], place)]:
            first_to_go[names[place]] = place
    later = [
        place
        for place, name in enumerate(names)
        if (old := first_to_go.get(name, place)) != place and (laid[place] or 0) >= math.floor(gone[old])
    ]
    rows.doubt(records, later, "left out, since the cable that it renews is still there at that date")
    rows.drop(records, later)


def _apply_status(records: Records) -> None:
    places: dict[Status, list[int]] = {status: [] for status in _WORDS}
    years = rows.column(records, "year_removed")
    for place, status in enumerate(records.columns["status"]):
        if status and not (status == "removed" and years[place]):
            places[status].append(place)
    if places["out of service"]:
        flags = records.columns["out_of_service"] = rows.column(records, "out_of_service")
        for place in places["out of service"]:
            flags[place] = True
    rows.doubt(records, places["out of service"], "out of service, by the cable's status")
    rows.doubt(records, places["planned"], "left out, since the cable is only planned")
    rows.doubt(records, places["removed"], "left out, since by its status the cable has been removed")
    rows.drop(records, places["planned"] + places["removed"])

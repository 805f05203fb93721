"""The switchgear at a cable's ends, and what utilities call it.

A *breaker* or a *fuse* clears a fault by itself. A *switch* is opened by hand afterwards, and a *remote
switch* from the control room. An *open point* is a cable's end that is open in normal operation.
"""

import re
import unicodedata
from collections.abc import Iterable

from netrel.errors import InputError, listing
from netrel.tables.values.flags import yes_or_no

DEVICES = ("breaker", "fuse", "switch", "remote switch")

# Words are compared without case or accents. Within a phrase, they stand here with nothing between them.
_BREAKER = (
    "breaker circuitbreaker cb mcb mccb acb vcb ocb gcb brk bkr recloser autorecloser acr pmar "
    "leistungsschalter ls vypinac wylacznik reklozer disjoncteur disyuntor interruptorautomatico "
    "reconectador megszakito"
)
_FUSE = (
    "fuse fuses fused fu cutout fuseswitch switchfuse sicherung hhsicherung pojistka poistka bezpiecznik "
    "fusible biztosito"
)
_SWITCH = (
    "switch sw lbs loadbreak loadswitch disconnector disconnect isolator ds rmu ringmainunit abs absd link "
    "links sectionaliser sectionalizer schalter lastschalter lasttrennschalter lts trenner trennschalter "
    "odpinac odpojovac usecnik spinac rozlacznik odlacznik lacznik interrupteur sectionneur seccionador "
    "szakaszolo"
)
_REMOTE = (
    "remote remotely rc rcs scada motorised motorized motor automated telecontrolled telecontrol "
    "fern ferngesteuert ferngesteuerter fernschalter fernsteuerbar fernsteuerbarer dalkovy dalkove zdalny "
    "zdalnie telecommande telemandado telemando telecontrolado"
)
_BY_HAND = "manual manually hand local handbetatigt rucni reczny manuel"
_FILLERS = (
    "circuit control controlled operated load break air vacuum oil gas sf6 auto automatic line feeder ring "
    "main unit with hv mv lv hrc expulsion dropout ovladany sterowany"
)
_NOTHING = "none no nil na nodevice solid direct joint kein keine keiner ohne zadny bez brak aucun ninguno 0"

_MEANINGS = {
    word: meaning
    for meaning, words in {
        "breaker": _BREAKER,
        "fuse": _FUSE,
        "switch": _SWITCH,
        "remote": _REMOTE,
        "by hand": _BY_HAND,
        "filler": _FILLERS,
    }.items()
    for word in words.split()
}
_OPEN = (
    "open opened normallyopen nop openpoint off offen auf aus geoffnet trennstelle otevreno otevreny "
    "rozepnuto rozpojeno vypnuto otwarty otwarte ouvert ouverte abierto abierta nyitva"
)
_CLOSED = (
    "closed close normallyclosed nc none on geschlossen zu ein zavreno uzavreno sepnuto zapnuto zamkniety "
    "zamkniete ferme fermee cerrado cerrada zarva"
)
_ENDS = {
    **dict.fromkeys(("from", "fromend", "start", "von", "od", "atfrom", "openatfrom"), "from"),
    **dict.fromkeys(("to", "toend", "end", "nach", "bis", "do", "atto", "openatto"), "to"),
}
_STATES: dict[str, str | None] = {
    **_ENDS,
    **dict.fromkeys(_OPEN.split(), "to"),
    **dict.fromkeys(("", *_CLOSED.split()), None),
}
_NORMALLY_OPEN = re.compile(r"n[./ -]+o\.?", re.IGNORECASE)


def device(key: str, value: object) -> str | None:
    """One of `DEVICES`, or None where `value` says that there is no device.

    >>> device("from_device", "CB"), device("to_device", "Motorised LBS"), device("to_device", "-")
    ('breaker', 'remote switch', None)
    """
    if isinstance(value, str):
        words = _words(value)
        whole = "".join(words)
        if whole in _NOTHING.split() or not value.strip(" -\u2013\u2014/"):
            return None
        meanings = set(map(_MEANINGS.get, [whole] if whole in _MEANINGS else words))
        if found := _device_of(meanings - {"filler"}):
            return found
    raise InputError(f"{key}: unknown device {value!r}; give one of {listing(DEVICES)}, or none")


def _device_of(meanings: set[str | None]) -> str | None:
    """The device that a phrase names, from the meanings of its words. None if it names no single one."""
    if None in meanings or {"remote", "by hand"} <= meanings or {"breaker", "fuse"} <= meanings:
        return None
    for protection in ("breaker", "fuse"):
        if protection in meanings:
            return protection
    if "remote" in meanings:
        return "remote switch"
    return "switch" if meanings else None


def open_end(key: str, value: object) -> str | None:
    """The end that is normally open, "from" or "to", or None if the cable is closed at both.

    >>> open_end("open", True), open_end("open", "N/O"), open_end("open", "closed"), open_end("open", "from")
    ('to', 'to', None, 'from')
    """
    if isinstance(value, str):
        if value.strip() == "NO":
            raise InputError(
                f"{key}: cannot tell whether 'NO' means normally open or not open; write 'open' or 'closed'"
            )
        if _NORMALLY_OPEN.fullmatch(value.strip()):
            return "to"
        word = "".join(_words(value))
        if word in _STATES and (word or not value.strip(" -\u2013\u2014")):
            return _STATES[word]
    is_open = yes_or_no(value)
    if is_open is None:
        raise InputError(f"{key} must be 'from', 'to', 'open' or 'closed', not {value!r}")
    return "to" if is_open else None


def is_switch_state(word: str) -> bool:
    """Whether `word` says open or closed, or names an end, in so many words and not by a yes or a no."""
    letters = "".join(_words(word))
    return bool(_NORMALLY_OPEN.fullmatch(word)) or (letters in _STATES and letters not in ("", "none"))


def meaning_of_no(values: Iterable[object]) -> str | None:
    """What the word "no", in any case, means among these values of `open`: "open", "closed", or unknown.

    Beside NC or "closed" it is short for normally open. Beside a yes, "open" or an end, it denies them.

    >>> meaning_of_no(["NO", "NC"]), meaning_of_no(["NO", "YES"]), meaning_of_no(["NO"])
    ('open', 'closed', None)
    """
    ends = set()
    for value in values:
        word = "".join(_words(str(value)))
        if word in _STATES and word not in ("", "none"):
            ends.add(_STATES[word])
        elif yes_or_no(value):
            ends.add("to")
    if ends == {None}:
        return "open"
    return "closed" if ends and None not in ends else None


def _words(phrase: str) -> list[str]:
    letters = unicodedata.normalize("NFKD", phrase.casefold().replace("ł", "l"))
    return re.findall(r"[^\W_]+", "".join(char for char in letters if not unicodedata.combining(char)))

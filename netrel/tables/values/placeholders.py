"""What people write in a cell when they do not know its value, or when it is the same as above."""

import re

from netrel.tables.headers import plain

_UNKNOWN = (
    "na nan null none nil nk nd unk unkn unknown notknown notavailable notapplicable notrecorded norecord "
    "nodata nodate missing tbd tbc tba xx xxx xxxx "
    "unbekannt unbek nichtbekannt ka keineangabe nb oa oj "
    "neznamo neznamy neznama nezname nezjisteno neuvedeno nezistene "
    "nieznany nieznana nieznane brak brakdanych bd ismeretlen nincsadat "
    "inconnu inconnue nc nr nonrenseigne desconocido desconocida sindatos sd sconosciuto onbekend"
)
_UNKNOWN_WORDS = frozenset(_UNKNOWN.split())
_DITTO_WORDS = frozenset(("ditto", "dito", "detto", "dto", "dtto", "idem", "ibid", "same", "sameasabove"))
_DITTO_PHRASES = frozenset(("do.", "-do-", "id.", "as above", "see above", "s.o.", "wie oben", "jw.", "j.w."))
_DITTO_MARK = re.compile(r"""[-–— ]*(?:["„“”″〃»«↑]+|''|,,|’’|\|\||//)[-–— ]*""")
_QUESTION_MARKS = re.compile(r"[?？¿ ]+|\(\?+\)|\.{3,}|…")

_LONGEST = 16
"""No placeholder has more characters."""


def is_ditto_mark(text: str) -> bool:
    return len(text) <= _LONGEST and bool(_DITTO_MARK.fullmatch(text))


def is_question_mark(text: str) -> bool:
    return bool(_QUESTION_MARKS.fullmatch(text))


def is_dash(text: str) -> bool:
    """Whether `text` is only dashes, or nothing at all."""
    return not text.strip("-–—")


def says_unknown(text: str) -> bool:
    """Whether `text`, where a number or a date belongs, says that there is none.

    >>> [says_unknown(text) for text in ("?", "n.k.", "Unbekannt", "neznámý", "1970")]
    [True, True, True, True, False]
    """
    if len(text) > _LONGEST or text.startswith("#") or text[-1:].isdigit():
        return False
    return is_question_mark(text) or plain(text) in _UNKNOWN_WORDS


def may_be_no_name(text: str) -> bool:
    """Whether a name may say "unknown" or "as above". Two letters alone are a code, such as NA or DO.

    >>> [may_be_no_name(text) for text in ("n/a", "TBD", "do.", "idem", "NA", "Depot")]
    [True, True, True, True, False, False]
    """
    if not 2 < len(text) <= _LONGEST:
        return False
    return says_unknown(text) or text.casefold() in _DITTO_PHRASES or plain(text) in _DITTO_WORDS


def needs_guard(name: str) -> bool:
    """Whether the reader takes `name` as it is only with an apostrophe in front, which it takes off.

    >>> [needs_guard(name) for name in ("-", "?", '"', "'-", "'s-Hertogenbosch", "")]
    [True, True, True, True, False, False]
    """
    if not (mark := name.lstrip("'")):
        return len(name) > 1  # two apostrophes are a ditto mark
    return is_dash(mark) or is_ditto_mark(mark) or is_question_mark(mark)

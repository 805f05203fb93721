"""Write a component's name so that it stays a name, whatever characters it holds."""

import json
import re
import unicodedata
from functools import lru_cache

from netrel.wording import printable

_PLAIN = re.compile(r"[A-Za-z_][A-Za-z0-9_]*")
_WORDS = re.compile(r"[^\W\d][\w.]*( [\w.]+)*")
_INDEXED = re.compile(r"(?P<letter>[A-Za-z])(?P<number>\d*)(?:_(?=[A-Z]))?(?P<part>[A-Z]{0,2})")

# The accented letters that pdflatex sets with no package: not ogonek, nor most letters with a stroke.
_ACCENTS = {
    chr(code) for code in (*range(0x300, 0x305), *range(0x306, 0x309), 0x30A, 0x30B, 0x30C, 0x326, 0x327)
}
_LETTERS = "ßæÆœŒøØłŁ" + "".join(
    char
    for char in map(chr, (*range(0xC0, 0x180), *range(0x218, 0x21C)))
    if unicodedata.normalize("NFD", char)[1:] in _ACCENTS
)
# Greek letters that look like Latin ones are left out.
_GREEK = "αβγδεζηθλμξπρστφχψωΓΔΘΛΞΠΣΦΨΩ"
_LATEX = {
    **{char: rf"\mbox{{{char}}}" for char in _LETTERS + "-"},
    **{char: rf"{{\{unicodedata.name(char).split()[-1].lower()}}}" for char in _GREEK if char.islower()},
    **{char: rf"{{\{unicodedata.name(char).split()[-1].title()}}}" for char in _GREEK if char.isupper()},
    **{char: "\\" + char for char in "#$%&_{}"},
    **{char: f"{{{char}}}" for char in "!()*+,./:;<=>?@[]|"},
    "λ": r"{\lambda}",
    "Λ": r"{\Lambda}",
    " ": r"\ ",
    "\\": r"{\backslash}",
    "^": r"{\wedge}",
    "~": r"{\sim}",
    "'": r"\mbox{'}",
    '"': r'\texttt{"}',
}


def text_name(name: str) -> str:
    """A plain identifier as it is; any other name as a JSON string, with its letters kept.

    >>> print(text_name("A1"), text_name("W-1"), text_name("Würzburg"))
    A1 "W-1" "Würzburg"
    """
    if _PLAIN.fullmatch(name):
        return name
    quoted = json.dumps(name, ensure_ascii=False)
    return "".join(char if char.isprintable() else json.dumps(char)[1:-1] for char in quoted)


def typeset_name(name: str) -> str:
    """The name as it is, in square brackets if it could be taken for a number or an operation.

    >>> print(typeset_name("Würzburg"), typeset_name("W-1"), typeset_name("12"))
    Würzburg [W-1] [12]
    """
    if _WORDS.fullmatch(name) or (name.isidentifier() and name.isprintable()):
        return name
    return f"[{printable(name)}]"


def indexed(name: str) -> tuple[str, str] | None:
    """The letter and the index of a name of netrel's own, such as G1, F_CP or S0_X."""
    made = _INDEXED.fullmatch(name)
    return (made["letter"], made["number"] + made["part"]) if made else None


@lru_cache(maxsize=4096)
def latex_name(name: str) -> str:
    r"""The name for math mode. It needs no package, and no two names look the same.

    A name that could be read as arithmetic stands in square brackets. A character that pdflatex
    cannot set, or that could not be seen, is shown as its code point.

    >>> print(latex_name("A"), latex_name("CP"), latex_name("50%"))
    A \mathrm{CP} [\mathrm{50\%}]
    """
    if len(name) == 1 and name.isascii() and name.isalpha():
        return name
    pieces = []
    for place, char in enumerate(name):
        unseen = char == " " and (place in (0, len(name) - 1) or name[place - 1] == " ")
        if char.isascii() and char.isalnum():
            pieces.append(char)
        elif char in _LATEX and not unseen:
            pieces.append(_LATEX[char])
        else:
            pieces.append(rf"\langle U{{+}}{ord(char):04X}\rangle ")
    body = rf"\mathrm{{{''.join(pieces)}}}"
    return body if name.isidentifier() else f"[{body}]"

"""Take a header apart: into words, and into what stands in brackets."""

import re
import unicodedata
from collections import defaultdict
from functools import cache, lru_cache
from typing import NamedTuple

from netrel.tables.headers.lexicon import TERMS

MAX_LENGTH = 200
"""No more of a header than this is looked at."""

Words = tuple[str, ...]

_SIGNS = str.maketrans({"%": "percent", "‰": "permille", "‱": "permyriad", "ω": "ohm", "ł": "l"})
_REMARK = re.compile(r"(.*?)\s*[(\[]([^()\[\]]*)[)\]]\s*", re.DOTALL)
_RAISED = re.compile("[⁻⁰¹²³⁴-⁹]+")
_HUMP = re.compile(r"(?<=[A-Za-z][a-z])(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})")
_WORD = re.compile(
    r"10\^-?\d+|1e[-+]?\d+|\d+(?:[ ,.']000)+(?!\d)|\d+(?:[.,]\d+)?"  # a number
    r"|(?<=[a-z^])-1(?!\d)|\^\d"  # a power
    r"|[km][€$£]|[€$£][km]\b|[^\W\d_]+|[/%‰‱€$£#]"
)
_DIVIDES = re.compile(r"(/|\bper|\bpro)\s*$", re.IGNORECASE)
_SHORT_PARTS = ("id", "nr", "no", "to")


class Parts(NamedTuple):
    """A header, and what it has in brackets at its end, if it has brackets."""

    stem: str
    remark: str | None


def plain(title: str) -> str:
    """Without case, accents, spaces or punctuation."""
    letters = unicodedata.normalize("NFKD", title).casefold().translate(_SIGNS)
    return "".join(char for char in letters if char.isalnum() or char in "€$£")


def parts_of(title: str) -> Parts:
    found = _REMARK.fullmatch(title[:MAX_LENGTH])
    return Parts(found[1], found[2]) if found else Parts(title, None)


def bracketed(title: str) -> tuple[str, list[str]]:
    """The text outside brackets, and that within each outer pair. A divisor in brackets stays outside.

    >>> bracketed("Cost (EUR) per m"), bracketed("Faults/(km a)")
    (('Cost  per m', ['EUR']), ('Faults/(km a)', []))
    """
    outside, groups, depth = "", [], 0
    for char in title[:MAX_LENGTH]:
        if char in "([" and (depth or not _DIVIDES.search(outside)):
            depth += 1
            if depth == 1:
                groups.append("")
                continue
        elif char in ")]" and depth:
            depth -= 1
            if not depth:
                continue
        if depth:
            groups[-1] += char
        else:
            outside += char
    return outside, groups


@lru_cache(maxsize=4096)
def words_of(text: str) -> Words:
    """The words, numbers and signs of units, without case or accents.

    >>> words_of("fromNodeID"), words_of("Kabellänge"), words_of("km⁻¹")
    (('from', 'node', 'id'), ('kabel', 'lange'), ('km', '-1'))
    """
    text = unicodedata.normalize("NFKD", _RAISED.sub(r"^\g<0>", text[:MAX_LENGTH]))
    text = "".join(char for char in text if not unicodedata.combining(char))
    text = _HUMP.sub(" ", text).casefold().replace("ł", "l").replace("−", "-")
    return tuple(part for word in _WORD.findall(text) for part in _compound(word) or (word,))


def terms_of(word: str) -> frozenset[str]:
    """All that `word` may mean."""
    return _meanings().get(word) or frozenset((word,))


def terms_in(text: str) -> set[str]:
    return {term for word in words_of(text) for term in terms_of(word)}


def is_known(word: str) -> bool:
    return word in _meanings()


@cache
def _meanings() -> dict[str, frozenset[str]]:
    terms: dict[str, set[str]] = defaultdict(set)
    for term, words in TERMS.items():
        for word in (term, *words.split()):
            terms[word] |= {term, word}
    return {word: frozenset(own) for word, own in terms.items()}


def _compound(word: str, most: int = 3) -> Words:
    """The known words that `word` consists of, as in German or in FROMNODE. Empty if there are none."""
    if is_known(word):
        return (word,)
    if most == 1:
        return ()
    for cut in range(min(len(word) - 2, 20), 1, -1):
        first, rest = word[:cut], word[cut:]
        if _is_part(first):
            others = _compound(rest, most - 1) or _compound(rest.removeprefix("s"), most - 1)
            if others and _is_part(others[0]):
                return (first, *others)
    return ()


def _is_part(word: str) -> bool:
    return is_known(word) and (len(word) > 2 or word in _SHORT_PARTS)

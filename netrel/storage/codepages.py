"""Tell the legacy code page of a file from the words in it.

General detectors need running prose, and misjudge a third of the tables that hold only a few place names.
Here a code page scores by how well its reading of those words fits the alphabet of one language.
"""

import re
from collections import Counter
from itertools import islice

from netrel.arguments import either
from netrel.errors import InputError

_CENTRAL = (
    "áčďéěíňóřšťúůýž",  # Czech
    "áäčďéíĺľňóôŕšťúýž",  # Slovak
    "ąćęłńóśźż",  # Polish
    "áéíóöőúüű",  # Hungarian
    "ăâîşţ",  # Romanian
    "čćđšž",  # Croatian, Slovene
    "äöüßé",  # German
)
_WESTERN = ("äöüßé", "àâçéèêëîïôœùûü", "áéíñóúü", "àèéìòù", "áâãàçéêíóôõú", "åæøé", "åäöé")
_CYRILLIC = ("абвгдеёжзийклмнопрстуфхцчшщъыьэюяіїєґ",)
_PAGES = {
    "cp1250": _CENTRAL,
    "cp1252": _WESTERN,
    "cp1251": _CYRILLIC,
    "iso8859-2": _CENTRAL,
    "cp852": _CENTRAL,
    "cp850": _WESTERN,
    "mac-roman": _WESTERN,
}
"""In order of preference, where the words fit several equally."""

_SIGNS = "°µ€£§±×²³–—„“”‚‘’«»…\u00a0"
_WORD = re.compile(rb"(?<![A-Za-z])[A-Za-z]{0,40}[\x80-\xff][A-Za-z\x80-\xff]{0,40}")
_UTF8_LETTER = re.compile(rb"[\xc2-\xf4][\x80-\xbf]")


def encoding_argument() -> str:
    """How the reader of a message names a file's code page."""
    return either("Table(file, encoding=...)", "--encoding")


def likeliest(data: bytes) -> tuple[str, str]:
    """The code page, and a word to judge it by. Raises InputError if none fits."""
    way_out = f"save the file as UTF-8, or name its code page with {encoding_argument()}"
    words = list(dict.fromkeys(found[0] for found in islice(_WORD.finditer(data), 2000)))
    if sum(map(_is_utf8, words)) > len(words) / 10:
        raise InputError(f"parts of the file are UTF-8 and parts are not; {way_out}")
    readings = {page: [word.decode(page) for word in words] for page in _PAGES if decodes(data, page)}
    scores = {page: _fit(reading, _PAGES[page]) for page, reading in readings.items()}
    best = max(scores, key=scores.__getitem__)
    if scores[best] < 0.7:
        raise InputError(way_out)
    rivals = [readings[page] for page in scores if scores[page] > scores[best] - 0.3]
    spellings = zip(readings[best], *rivals, strict=True)  # of each word, with the best page's first
    most_disputed = max(spellings, key=lambda forms: len(set(forms)))
    return best, most_disputed[0]


def _is_utf8(word: bytes) -> bool:
    return bool(_UTF8_LETTER.search(word)) and decodes(word, "utf-8")


def decodes(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True


def _fit(words: list[str], alphabets: tuple[str, ...]) -> float:
    """From 0 to 1: mostly whether each word could be in some language, and then whether all are in one."""
    fitting, languages = 0.0, Counter[str]()
    for word in words:
        letters = "".join(char for char in word if char not in _SIGNS)
        foreign = [char for char in letters.lower() if not char.isascii()]
        if alphabets is _CYRILLIC:
            likely = len(foreign) == len(letters) != 1
        else:
            likely = len(foreign) < len(letters) or len(letters) < 3
        usual_case = len(letters) < 2 or letters[1:].islower() or letters.replace("ß", "").isupper()
        if likely and usual_case:
            own = [alphabet for alphabet in set(alphabets) if set(foreign) <= set(alphabet)]
            mixed = set(foreign) <= set("".join(alphabets)) and 2 * len(foreign) <= len(letters)
            if own:
                fitting += 1
            elif mixed:
                fitting += 0.9
            languages.update(own)
    return (4 * fitting + max(languages.values(), default=0)) / (5 * len(words))

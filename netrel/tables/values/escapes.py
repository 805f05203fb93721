"""Text that a file cannot hold as it is, such as a name with a space at its end, is percent-encoded."""

import re
import unicodedata
from urllib.parse import quote, unquote

from netrel.tables.values.placeholders import needs_guard

_PREFIX = "percent-encoded:"
_NO_PLAIN_CELL = re.compile(
    r"""
    [-–—=\s]*$ | (NULL|\\N)$       # empty, or a rule
    | \#[^\d] | Err:\d             # a spreadsheet's error, or a comment
    | <r> | .*_x[0-9A-Fa-f]{4}_    # the markup within a workbook
    """,
    re.VERBOSE,
)


def encoded(text: str) -> str:
    return _PREFIX + quote(text, errors="surrogatepass")


def decoded(text: str) -> str:
    """The text that `encoded` was given. Any other stays as it is.

    >>> decoded(encoded(" a")), decoded("5%20")
    (' a', '5%20')
    """
    return unquote(text.removeprefix(_PREFIX)) if text.startswith(_PREFIX) else text


def needs_encoding(text: str) -> bool:
    """Whether trimming or decoding would change `text`."""
    return text != text.strip() or text.startswith(_PREFIX)


def fits_a_cell(text: str) -> bool:
    """Whether a workbook's cell with this text is read back as just that text.

    >>> fits_a_cell("=A1"), fits_a_cell("007"), fits_a_cell("-"), fits_a_cell("#N/A")
    (True, True, False, False)
    """
    is_tidy = text.replace("\xa0", " ").isprintable() and unicodedata.is_normalized("NFC", text)
    return is_tidy and not (needs_encoding(text) or needs_guard(text) or _NO_PLAIN_CELL.match(text))

"""Plain text: lines `name = expression`, the result last."""

from functools import lru_cache

from netrel.symbolic.export.notation import CALLS, Notation
from netrel.symbolic.formula.lines import Listing
from netrel.symbolic.names import text_name

TEXT = Notation(lru_cache(maxsize=4096)(text_name), {"/": "%s/%s", "^": "%s^%s", **CALLS})


def text(listing: Listing) -> str:
    # R(t) holds numbers that rest on assumptions, so it states them.
    notes = [] if listing.years is None else [f"# {note}\n" for note in listing.notes]
    lines = [f"{text_name(name)} = {TEXT.write(expression)}\n" for name, expression in listing.lines]
    matrices = [f"# {row}\n" for matrix in listing.matrices for row in str(matrix).splitlines()]
    return "".join(notes + lines + matrices)

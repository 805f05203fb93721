"""The words and numbers on a diagram, and the room that they take."""

import textwrap
import unicodedata
from collections.abc import Sequence
from functools import cache

from netrel.laws.scalar import Bundle, Fixed, Law, Modes
from netrel.network.network import Network
from netrel.wording import printable, probability

LINE_HEIGHT = 1.2


def visible(value: object) -> str:
    """`value` as text that a diagram can hold."""
    return printable(str(value))


def wrapped(value: object, columns: int = 24, most: int = 4) -> list[str]:
    """A user's text as at most `most` lines. The middle gives way, since names often differ at the end."""
    text = visible(value)
    lines = [text] if len(text) <= columns else textwrap.wrap(text, columns)
    return lines if len(lines) <= most else [*lines[: most - 2], "…", lines[-1]]


def extent(lines: Sequence[str], size: float) -> complex:
    """Width and height in a wide sans-serif font. No font is asked, so all machines agree on a layout."""
    width = max((sum(map(_ems, line)) for line in lines), default=0)
    return complex(width, LINE_HEIGHT * len(lines)) * size


@cache
def _ems(char: str) -> float:
    if char in " .,:;'|!ijlIftr()[]-/\\·":
        return 0.36
    if char in "mwMW%@…" or unicodedata.east_asian_width(char) in "WF":
        return 1.0
    return 0.62 if char.islower() or char.isdigit() else 0.75


def bundle_text(bundle: Bundle, years: float) -> str:
    """How a bundle is combined, with its cables' reliabilities if they are few."""
    size = len(bundle.members)
    rule = {None: "mean", 1: "any", size: "all"}.get(bundle.needed, f"at least {bundle.needed}")
    if size > 4:
        return f"{rule} of {size} cables"
    return f"{rule} of " + ", ".join(probability(law.chances(years, own)) for law, own in bundle.members)


def depends_on_time(law: Law | None) -> bool:
    if isinstance(law, Bundle):
        return any(depends_on_time(member) for member, _ in law.members)
    if isinstance(law, Modes):
        return any(depends_on_time(mode) for _, mode in law.modes)
    return law is not None and not isinstance(law, Fixed)


def is_timed(net: Network) -> bool:
    """Whether the horizon matters to any component."""
    return any(depends_on_time(part.law) for part in net.components.values())

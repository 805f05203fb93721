"""Which of netrel's types each branch has, and so which failure law."""

from collections import Counter

from netrel.arguments import argument
from netrel.errors import listing
from netrel.files.pandapower.elements import Element
from netrel.network.network import Network
from netrel.network.properties.resolving import Properties, has_law
from netrel.network.requests.documents import types_with_file
from netrel.network.requests.request import Request
from netrel.wording import counted

TRANSFORMER, COUPLER = "transformer", "coupler"
NEVER_FAILS = {"failures_per_year": 0.0, "length_km": 0.0}
"""With no length, it would count as a line of the mean length where laws are fitted to a log."""


class BranchTypes:
    """Gives each branch the first of its types that the user has defined, and defines the others.

    Attributes
    ----------
    types
        All the types so far.
    """

    def __init__(self, request: Request) -> None:
        self.types: dict[str, Properties] = dict(types_with_file({}, request.types, request.hints.encoding))
        self._defined = set(self.types)
        self._with_law = {name for name, given in self.types.items() if has_law(given)}
        self._undefined: dict[str, None] = {}
        self._never_failing: dict[str, str] = {}
        """The types that have been given a rate of 0, each with the kind of branch that it is for."""

    def of_line(self, line: Element) -> str | None:
        names = [name for column in ("std_type", "type") if (name := line.text(column))]
        name = next((name for name in names if name in self._defined), names[0] if names else None)
        if name is not None and name not in self.types:
            self.types[name], self._undefined[name] = {}, None
        return name

    def of_other(self, branch: Element) -> str:
        """The type of a transformer or a coupler. It has a law, so that one meant for lines passes it by."""
        kind = TRANSFORMER if branch.table.startswith("trafo") else COUPLER
        name = branch.text("std_type") or kind
        if name not in self._defined:
            name = kind
        if name not in self._with_law:
            self.types[name] = self.types.get(name, {}) | NEVER_FAILS
            self._never_failing[name] = kind
        return name

    def doubts(self, network: Network) -> list[str]:
        doubts = []
        if self._defined and self._undefined:
            doubts.append(f"line type {listing(self._undefined)} is not among the types given")
        types = (part.given.get("type") for part in network.components.values() if not has_law(part.given))
        if counts := Counter(self._never_failing[name] for name in types if name in self._never_failing):
            branches = " and ".join(counted(count, kind) for kind, count in counts.items())
            names = " or ".join(map(repr, counts))
            doubts.append(
                f"{branches} will never fail, unless {argument('types')} gives the type {names} a law"
            )
        return doubts

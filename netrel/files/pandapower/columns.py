"""What an element is called, and which of its columns are the user's own."""

import re
from collections import Counter
from collections.abc import Collection
from functools import lru_cache

from netrel.files.pandapower.elements import Element
from netrel.network.graphs.data import Attributes
from netrel.tables.names import unused

_PANDAPOWERS = re.compile(
    r"name|type|std_type|in_service|parallel|geo|coords|zone|df|alpha|scaling|controllable|length_km|tdpf"
    r"|(\w+_)?bus|(min|max|tap\d?|const|vk|vkr|vk0|vkr0|vn|sn|shift|mag0|si0|leakage)_\w+|[pq](_[abc])?_[km]\w+"
    r"|\w+_(ohm|nf|us)_per_km|\w+_(pu|ohm|degree|degree_celsius)|pfe_kw|i0_percent|vector_group|oltc"
)


def extras(element: Element) -> Attributes:
    """The cells in columns that pandapower does not define."""
    return {column: value for column, value in element.cells.items() if _is_extra(column)}


@lru_cache(maxsize=1000)
def _is_extra(column: str) -> bool:
    return not _PANDAPOWERS.fullmatch(column)


class Names:
    """Unique names for elements: each one's own, else its table and index, or both if it is shared.

    Attributes
    ----------
    shared
        The names that were made because several elements had the same.
    """

    def __init__(self, elements: Collection[Element]) -> None:
        stated = [element.text("name") for element in elements]
        counts = Counter(stated)
        self._taken = {name for name in stated if name}
        self._names: dict[str, str] = {}
        self.shared: list[str] = []
        for element, name in zip(elements, stated, strict=True):
            if not name:
                name = self.new(str(element))
            elif counts[name] > 1:
                name = self.new(f"{name} ({element})")
                self.shared.append(name)
            self._names[str(element)] = name

    def __getitem__(self, element: Element) -> str:
        return self._names[str(element)]

    def new(self, name: str) -> str:
        """A name for something that the net has no element for."""
        return unused(name, self._taken)

"""What every result object shares: one description, shown as text, HTML or JSON."""

import dataclasses
import functools
import html
import math
from collections.abc import Mapping, Sequence
from typing import Any, ClassVar


@dataclasses.dataclass(frozen=True)
class TextTable:
    """Rows of plain values. With no `headers`, each row is a label and its value."""

    title: str
    headers: Sequence[str]
    rows: Sequence[Sequence[object]]


class Result:
    """What every analysis returns: a frozen dataclass whose attributes are the figures.

    `print` shows a result as its command does, and Jupyter shows it as tables. `to_dict` gives its data,
    and `netrel.save` writes it to a file.
    """

    _main_table: ClassVar[str] = "summary"
    """The table that a CSV file gets."""
    _side_by_side: ClassVar[Mapping[str, str]] = {}
    """The lists that are the columns of that table, with their headers."""
    _plot: ClassVar[str | None] = None
    """The module of `netrel.views.plots` that paints it, if it has a plot."""

    def to_dict(self) -> dict[str, Any]:
        """The result as plain data, as the command prints it in JSON.

        Returns
        -------
        dict
            The attributes by name, made only of dicts, lists, text, numbers, booleans and None. A number
            that is infinite or undefined becomes None, since JSON has no way to write it.

        Examples
        --------
        >>> import netrel
        >>> net = netrel.load([{"from": "A", "to": "B", "reliability": 0.75}], source="A", target="B")
        >>> netrel.analyze(net).to_dict()["unreliability"]
        0.25
        """
        kind: type = type(self)
        return {name: plain(getattr(self, name)) for name in _shown_fields(kind)}

    def _tables(self) -> list[TextTable]:
        """The result laid out for a reader."""
        return [TextTable("", (), [(key.replace("_", " "), value) for key, value in self.to_dict().items()])]

    def _status(self) -> int:
        """The exit status of its command."""
        return 0

    def _types(self) -> str:
        """The failure laws that were found, as `[type.…]` blocks."""
        return ""

    def __str__(self) -> str:
        return "\n\n".join(map(_as_text, self._tables()))

    def _repr_html_(self) -> str:
        return "".join(map(_as_html, self._tables()))


@functools.cache
def _shown_fields(kind: type) -> list[str]:
    return [field.name for field in dataclasses.fields(kind) if field.repr]


def plain(value: object) -> Any:
    """`value` as JSON data. Whatever JSON has no type for becomes its text."""
    if isinstance(value, float):  # the commonest come first, for results with many rows
        return float(value) if math.isfinite(value) else None
    if value is None or isinstance(value, (int, str)):
        return value
    if isinstance(value, Result):
        return value.to_dict()
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if hasattr(value, "tolist"):  # NumPy's numbers and arrays
        return plain(value.tolist())
    return str(value)


def cell(value: object) -> str:
    """One value as a reader sees it."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        if math.isinf(value):
            return "infinite" if value > 0 else "-infinite"
        return "undefined" if math.isnan(value) else f"{value:.12g}"
    if isinstance(value, list | tuple):
        return ", ".join(map(cell, value))
    if value is None:
        return "-"
    return "".join(char if char.isprintable() else repr(char)[1:-1] for char in str(value))


def _as_text(table: TextTable) -> str:
    rows = [[cell(value) for value in row] for row in table.rows]
    if table.headers:
        rules = ["-" * len(header) for header in table.headers]
        rows = [list(table.headers), rules, *rows]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
    return "\n".join([cell(table.title), *lines] if table.title else lines)


def _as_html(table: TextTable) -> str:
    def row(tag: str, values: Sequence[object]) -> str:
        return "<tr>" + "".join(f"<{tag}>{html.escape(cell(value))}</{tag}>" for value in values) + "</tr>"

    head = row("th", table.headers) if table.headers else ""
    body = "".join(row("td", values) for values in table.rows)
    # The classes keep Jupyter from typesetting a name that has dollar signs in it.
    return (
        '<table class="tex2jax_ignore mathjax_ignore">'
        f"<caption>{html.escape(table.title)}</caption>{head}{body}</table>"
    )

"""An Excel workbook whose formulas recompute when an input is edited."""

import io
import math
import sys
from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from netrel.arguments import argument
from netrel.errors import LimitError
from netrel.results import cell
from netrel.symbolic.export.notation import Notation
from netrel.symbolic.formula.lines import Expression, Line, Listing, describe, shortened, value_of

if TYPE_CHECKING:
    from xlsxwriter import Workbook
    from xlsxwriter.format import Format
    from xlsxwriter.worksheet import Worksheet

MAX_ROWS = 1_048_576

# POWER, because Excel reads -A1^2 as (-A1)^2.
_TEMPLATES = {
    "/": "%s/%s",
    "^": "POWER(%s,%s)",
    "exp": "EXP(%s)",
    "log": "LN(%s)",
    "erfc": "ERFC(%s)",
    "max": "MAX(%s,%s)",
    "min": "MIN(%s,%s)",
}
_FIRST_INPUT = 6  # the row's number, as Excel shows it
_SMALLEST_POWER = 1e-305


class _CellNotation(Notation):
    """A power that would underflow is 0, as in other languages. LibreOffice would make it an error."""

    def write(self, expression: Expression, enclose: tuple[str, ...] = ()) -> str:
        text = super().write(expression, enclose)
        match expression:
            case ("^", base, exponent) if exponent > 1:  # no base is negative, and every exponent a number
                return f"IF({self.write(base)}<{self.number(_SMALLEST_POWER ** (1 / exponent))},0,{text})"
        return text


def excel(listing: Listing) -> bytes:
    import xlsxwriter

    programs = {"Reliability": shortened(listing.program(), listing.components)}
    if listing.failure:
        programs["Unreliability"] = shortened(listing.failure(), listing.components)
    inputs = _inputs(listing)
    if max(len(inputs) + _FIRST_INPUT, *map(len, programs.values())) >= MAX_ROWS:
        instead = f"{argument('format', 'python')} or {argument('format', 'c')}"
        raise LimitError(f"the formula needs more than Excel's {MAX_ROWS:,} rows; use {instead}")

    output = io.BytesIO()
    book = xlsxwriter.Workbook(output, {"in_memory": True})
    bold = book.add_format({"bold": True})
    sheet = book.add_worksheet("Model")
    _write_inputs(book, sheet, inputs, bold, failure=len(programs) > 1)
    last = _FIRST_INPUT + len(inputs) - 1
    # An empty cell would count as 0, so the results wait until every input is a valid number.
    valid = f'COUNTIF(B{_FIRST_INPUT}:B{last},">=0")'
    if (first := _FIRST_INPUT + (listing.years is not None)) <= last:  # only the time may exceed 1
        valid += f'-COUNTIF(B{first}:B{last},">1")'
    for place, (title, lines) in enumerate(programs.items()):
        symbols = {
            row.name: f"Model!{'BD'[place]}{number}" for number, row in enumerate(inputs, _FIRST_INPUT)
        }
        values = {name: chances[place] for name, chances, _ in inputs}
        value = _write_steps(book.add_worksheet(title), lines, symbols, values, bold)
        result = f"{title}!B{len(lines) + 1}"
        shown = book.add_format({"bold": True, "num_format": ("0.000000000000", "0.000000E+00")[place]})
        sheet.write_string(place, 0, title, bold)
        guarded = f"=IF({valid}={len(inputs)},{result},NA())" if inputs else f"={result}"
        sheet.write_formula(place, 1, guarded, shown, _cached(value))
    sheet.write_string(2, 0, "Edit the shaded cells. A result is #N/A while one of them has no valid number.")
    notes = book.add_worksheet("Notes")
    for row, note in enumerate(listing.notes):
        notes.write_string(row, 0, _text(note))
    book.close()
    return output.getvalue()


class _Input(NamedTuple):
    name: str
    chances: tuple[float, float]
    """Its value and the complement: NaN if the model gives none."""
    description: str


def _inputs(listing: Listing) -> list[_Input]:
    """The cells that a reader may edit."""
    missing = (math.nan, math.nan)
    parts = [listing.components[name] for name in listing.inputs()]
    rows = [_Input(part.name, part.chances or missing, describe(part)) for part in parts]
    if listing.variable is None:
        return rows
    if listing.years is not None:
        return [_Input(listing.variable, (listing.years, math.nan), "years from today"), *rows]
    stated = {part.chances or missing for part in listing.components.values()}
    return [
        _Input(
            listing.variable, stated.pop() if len(stated) == 1 else missing, "every component's reliability"
        )
    ]


def _write_inputs(
    book: "Workbook", sheet: "Worksheet", inputs: Sequence[_Input], bold: "Format", *, failure: bool
) -> None:
    shaded = book.add_format({"bg_color": "#FFF2CC"})
    sheet.set_column(0, 3, 24)
    sheet.set_column(2, 2, 44)
    headers = ["Input", "Value", "Description"]
    if failure:
        headers.append("Unreliability")
    sheet.write_row(_FIRST_INPUT - 2, 0, headers, bold)
    for row, (name, (p, q), description) in enumerate(inputs, _FIRST_INPUT - 1):
        sheet.write_string(row, 0, _text(name))
        sheet.write_string(row, 2, _text(description))
        own = f"B{row + 1}"
        if math.isnan(p):
            sheet.write_formula(own, "=NA()", shaded, "#N/A")
        else:
            sheet.write_number(own, p, shaded)
        if failure:  # until it is edited, the model's own value has digits that 1 − p has lost
            live = f"=1-{own}" if math.isnan(p) else f"=IF({own}={_number(p)},{_number(q)},1-{own})"
            sheet.write_formula(row, 3, live, None, _cached(q))


def _write_steps(
    sheet: "Worksheet",
    lines: Sequence[Line],
    symbols: dict[str, str],
    values: dict[str, float],
    bold: "Format",
) -> float:
    """One line to a row. Returns the last one's value."""
    notation = _CellNotation(symbols.__getitem__, _TEMPLATES, _number, plus="+", minus="-")
    sheet.set_column(0, 1, 24)
    sheet.write_row(0, 0, ["Step", "Value"], bold)
    for row, (name, expression) in enumerate(lines, 1):
        values[name], symbols[name] = value_of(expression, values.__getitem__), f"B{row + 1}"
        sheet.write_string(row, 0, _text(name))
        sheet.write_formula(row, 1, "=" + notation.write(expression), None, _cached(values[name]))
    return values[lines[-1][0]]


def _number(value: float) -> str:
    if abs(value) < sys.float_info.min:  # a spreadsheet has no subnormal numbers
        return "0"
    return repr(float(value)).removesuffix(".0").upper()


def _cached(value: float) -> float | str:
    return value if math.isfinite(value) else "#N/A"


def _text(name: str) -> str:
    text = cell(name)
    return " " + text if text.startswith("<r>") else text  # XlsxWriter would take it for its own markup

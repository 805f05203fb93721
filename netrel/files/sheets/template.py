"""A workbook to fill in. Its example rows are a synthetic ring of four cables, fed at one substation."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from netrel.errors import InputError
from netrel.files.sheets.writing import CHOICES, TEXTS
from netrel.storage.text import FilePath
from netrel.tables.writing import Sheet, write_workbook


class _Column(NamedTuple):
    key: str
    header: str
    examples: Sequence[object]
    note: str


_DEVICE = "The breaker, fuse, switch or remote switch at the cable's {} end, if there is one."
_SHEETS = {
    "Cables": (
        _Column("name", "Cable", ("C1", "C2", "C3", "C4"), "A name that no other cable has."),
        _Column(
            "from",
            "From",
            ("Primary", "North", "East", "South"),
            "Required. The node at one end. Cables are joined wherever they name the same node.",
        ),
        _Column("to", "To", ("North", "East", "South", "Primary"), "Required. The node at the other end."),
        _Column(
            "type",
            "Type",
            ("XLPE", "Paper", "Paper", "XLPE"),
            "A row of the sheet Types, which gives the cable its failure rate, repair time and cost.",
        ),
        _Column("length_km", "Length (km)", (1.2, 0.8, 0.65, 1.5), "For metres, write (m) in the header."),
        _Column("year_laid", "Year laid", (2012, 1978, 1981, 2019), "A year, or a date."),
        _Column("from_device", "From device", ("breaker", "switch", "switch", None), _DEVICE.format("From")),
        _Column("to_device", "To device", ("switch", "remote switch", None, "breaker"), _DEVICE.format("To")),
        _Column(
            "open",
            "Open end",
            (None, "to", None, None),
            "The end that is open in normal operation: from or to. Leave it empty for a closed cable.",
        ),
        _Column(
            "risks",
            "Shared risks",
            ("Trench 1", None, None, "Trench 1"),
            "The rows of the sheet Risks that take this cable out, with | between them.",
        ),
    ),
    "Nodes": (
        _Column("name", "Node", ("Primary", "North", "East", "South"), "As it is spelt under From and To."),
        _Column("source", "Source", ("yes", None, None, None), "Yes, if the node feeds the network."),
        _Column("target", "Target", (None, "yes", "yes", "yes"), "Yes, if the node must be reached."),
        _Column("customers", "Customers", (None, 240, 85, 410), "How many customers the node supplies."),
        _Column("load_mw", "Load (MW)", (None, 0.35, 0.12, 0.6), "Its mean load over the year."),
        _Column(
            "failures_per_year",
            "Failures per year",
            (None, 0.002, 0.002, 0.002),
            "How often the node itself fails. If this is empty, it never does.",
        ),
        _Column("repair_hours", "Repair time (h)", (None, 6, 6, 6), "The mean time to repair the node."),
        _Column(
            "x",
            "X",
            (0, 900, 1600, 1200),
            "With Y, its place in the diagram. For degrees, head the two Longitude and Latitude.",
        ),
        _Column("y", "Y", (0, 600, 300, -200), "See X."),
    ),
    "Types": (
        _Column("name", "Type", ("XLPE", "Paper"), "As it is spelt in the sheet Cables."),
        _Column(
            "failures_per_100km_year",
            "Failures per 100 km per year",
            (1.5, 6),
            "The failure rate of its cables. netrel can also fit it to a log of faults.",
        ),
        _Column("repair_hours", "Repair time (h)", (12, 18), "The mean time to repair one of its cables."),
        _Column("cost_per_km", "Cost per km", (150_000, 150_000), "What renewal costs, in any one currency."),
    ),
    "Risks": (
        _Column("name", "Risk", ("Trench 1",), "A trench, duct or bridge that several cables share."),
        _Column("failures_per_year", "Failures per year", (0.001,), "How often it takes out all of them."),
        _Column("repair_hours", "Repair time (h)", (36,), "The mean time until they are back."),
    ),
}
_MODEL = (
    _Column("name", "name", ("Synthetic ring",), "The title of the report."),
    _Column("time_years", "time_years", (1,), "The period that the reliability is over, in years."),
    _Column("as_of", "as_of", (2026,), "The year that the cables' ages are counted to."),
)
_INTRODUCTION = (
    "The rows are a synthetic example: replace them with your own. Only From and To are required, and "
    "you may delete any other column or sheet. Then run: netrel report FILE.xlsx -o report.html"
)
_CHOICES: Mapping[str, Sequence[str]] = {**CHOICES, "source": ("yes", "no"), "target": ("yes", "no")}


def write_template(path: FilePath) -> None:
    if Path(path).suffix.lower() != ".xlsx":
        raise InputError(f"{path}: the template is a workbook, so its name ends in .xlsx")
    sheets = {name: _sheet(columns) for name, columns in _SHEETS.items()}
    sheets["Model"] = Sheet([{"key": entry.key, "value": entry.examples[0]} for entry in _MODEL])
    notes = [{"Sheet": "All", "Heading": None, "Explanation": _INTRODUCTION}]
    for name, columns in (*_SHEETS.items(), ("Model", _MODEL)):
        notes += [{"Sheet": name, "Heading": own.header, "Explanation": own.note} for own in columns]
    write_workbook(path, sheets | {"Notes": Sheet(notes, wrapped=("Explanation",))})


def _sheet(columns: Sequence[_Column]) -> Sheet:
    headers = [column.header for column in columns]
    examples = zip(*(column.examples for column in columns), strict=True)
    return Sheet(
        [dict(zip(headers, cells, strict=True)) for cells in examples],
        choices={column.header: _CHOICES[column.key] for column in columns if column.key in _CHOICES},
        texts=[column.header for column in columns if column.key in TEXTS],
    )

"""A synthetic 22 kV network. `python -m tests.synthetic_ring` writes its two workbooks again."""

import datetime
from itertools import count, pairwise
from pathlib import Path

import numpy as np
import xlsxwriter

from netrel.tables.dates import date_of
from tests.life.fleet_rates.synthetic import failures

LAWS = {"paper": (2.6, 10.0), "XLPE": (1.6, 2.6)}
"""The Weibull shape, and the scale in years for 100 km."""

FEEDERS = {
    "A": ("North", "North", 10, 1964),
    "B": ("North", "North", 11, 1978),
    "C": ("North", "North", 9, 1996),
    "D": ("North", "South", 12, 1961),
    "E": ("North", "South", 11, 1972),
    "F": ("North", "South", 10, 1992),
    "G": ("South", "South", 12, 1968),
    "H": ("South", "South", 11, 1988),
}
"""Its two ends, its secondary substations, and when it was built."""
TIES = [("B8", "D3"), ("D7", "E6"), ("E9", "G3")]
SPURS = [("A6", "waterworks"), ("H5", "quarry")]


def tables():
    rng, numbers, cables = np.random.default_rng(0), count(101), []

    def lay(start, end, year):
        year = int(year + rng.integers(4) if rng.random() < 0.85 else rng.integers(year, 2000))  # a diversion
        kind, metres = "paper" if year < 1985 else "XLPE", int(rng.uniform(35, 170)) * 10
        cost = round(8000 + metres * rng.uniform(110, 190), -3)
        cables.append(
            [f"K{next(numbers)}", start, end, kind, metres, year, 14 if kind == "paper" else 9, cost]
        )

    for letter, (first, last, size, year) in FEEDERS.items():
        for start, end in pairwise([first, *(f"{letter}{place + 1}" for place in range(size)), last]):
            lay(start, end, year)
    for start, end in TIES + SPURS:
        lay(start, end, 1975 if (start, end) in SPURS else 1994)

    log = []
    for kind, law in LAWS.items():
        own = [cable for cable in cables if cable[3] == kind]
        laid, km = np.array([(cable[5] + 0.5, cable[4] / 1000) for cable in own]).T
        struck, moments = failures(rng, laid, np.inf, km, *law, 2000, 2025)
        log += [[date_of(moment), own[index][0]] for index, moment in zip(struck, moments, strict=True)]
    header = ["Cable", "From", "To", "Type", "Length (m)", "Year laid", "Repair time (h)", "Cost (EUR)"]
    return {
        "ring-register-synthetic": [["22 kV cable register (synthetic)"], [], header, *cables],
        "ring-failures-synthetic": [
            ["22 kV cable failures, 2000 to 2024 (synthetic)"],
            [],
            ["Date", "Cable"],
            *sorted(log),
        ],
    }


if __name__ == "__main__":
    for name, rows in tables().items():
        with xlsxwriter.Workbook(
            Path(__file__).parents[1] / f"models/{name}.xlsx", {"default_date_format": "dd.mm.yyyy"}
        ) as book:
            book.set_properties({"created": datetime.datetime(2025, 1, 1)})
            sheet = book.add_worksheet()
            sheet.set_column(0, 7, 14)
            for line, row in enumerate(rows):
                sheet.write_row(line, 0, row, book.add_format({"bold": True}) if line < 3 else None)

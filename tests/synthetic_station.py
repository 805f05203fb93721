"""A synthetic station's cable plan. `python -m tests.synthetic_station` writes its workbook again."""

import datetime
from itertools import count
from pathlib import Path

import numpy as np
import xlsxwriter

TYPES = [
    [
        "Cable type",
        "Failure rate (FIT/km)",
        "Weibull shape",
        "Weibull scale (years)",
        "Weibull reference (km)",
        "Cost per m (EUR)",
    ],
    ["paper", None, 3.0, 75, 1, None],
    ["PVC", 900, None, None, None, None],
    ["PE", 300, None, None, None, 60],
]
TROUGHS = {"West trough": 0.002, "East trough": 0.001}
"""The failures a year."""

TRUNKS = [
    ("Relay room", "Box W1", "paper", 620, "West trough"),
    ("Relay room", "Box W2", "PVC", 840, "West trough"),
    ("Box W1", "Box W2", "paper", 260, None),
    ("Box W2", "Box W3", "paper", 480, None),
    ("Relay room", "Box E1", "paper", 540, "East trough"),
    ("Relay room", "Box E2", "PE", 910, None),
    ("Box E1", "Box E2", "PVC", 330, None),
    ("Box E1", "Box E3", "paper", 450, None),
    ("Box E2", "Box E3", "PVC", 290, None),
]
"""The ends, the type, the metres and the trough."""

DEVICES = {
    "Box W1": ["Signal N1", "Signal N2", "Point 1", "Track 1"],
    "Box W2": ["Point 2", "Point 3", "Track 2"],
    "Box W3": ["Signal A", "Signal B", "Track 3"],
    "Box E1": ["Signal P1", "Signal P2", "Point 4", "Track 4"],
    "Box E2": ["Point 5", "Point 6", "Track 5"],
    "Box E3": ["Signal F", "Signal G", "Point 7", "Track 6"],
}
YEARS = {"paper": (1968, 1978), "PVC": (1984, 1996), "PE": (2008, 2020)}


def sheets():
    rng, numbers, cables = np.random.default_rng(0), count(101), []

    def lay(start, end, kind, metres, trough=None):
        year = int(rng.integers(*YEARS[kind]))
        cables.append([f"S{next(numbers)}", start, end, kind, metres, year, trough])

    for trunk in TRUNKS:
        lay(*trunk)
    for box, devices in DEVICES.items():
        for device in devices:
            lay(box, device, str(rng.choice(list(YEARS), p=[0.3, 0.4, 0.3])), 10 * int(rng.integers(4, 26)))

    return {
        "Cables": [["Cable", "From", "To", "Cable type", "Length (m)", "Year laid", "Trough"], *cables],
        "Boxes": [
            ["Box", "Failure rate (FIT)"],
            ["Relay room"],
            *([box, 50] for box in DEVICES),
            *([device] for devices in DEVICES.values() for device in devices),
        ],
        "Cable types": TYPES,
        "Troughs": [["Trough", "Failures per year"], *TROUGHS.items()],
    }


if __name__ == "__main__":
    with xlsxwriter.Workbook(Path(__file__).parents[1] / "models/station-plan-synthetic.xlsx") as book:
        book.set_properties({"created": datetime.datetime(2025, 1, 1)})
        bold = book.add_format({"bold": True})
        for title, rows in sheets().items():
            sheet = book.add_worksheet(title)
            sheet.set_column(0, 6, 20)
            sheet.write(0, 0, f"{title} (synthetic)", bold)
            for line, row in enumerate(rows):
                sheet.write_row(line + 2, 0, row, bold if line == 0 else None)

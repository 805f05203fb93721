"""The tutorial's synthetic 20 kV grid. `python -m tests.synthetic_grid` writes its two workbooks again."""

import datetime
import math
from pathlib import Path
from typing import NamedTuple

import numpy as np
import xlsxwriter

from netrel.tables.dates import date_of
from tests.life.fleet_rates.synthetic import failures


class Kind(NamedTuple):
    """A type of cable: its Weibull shape, its scale in years for 100 km, and what repair and renewal take."""

    shape: float
    scale_years: float
    repair_hours: float
    cost_per_km: int


class Feeder(NamedTuple):
    """It leaves its primary on a `bearing` in degrees, and bends by `turn` at each of its substations."""

    primary: str
    bearing: float
    turn: float
    substations: int
    year: int
    is_rural: bool = False


KINDS = {
    "paper": Kind(3.0, 8.5, 12, 140_000),
    "XLPE": Kind(1.0, 0.6, 8, 140_000),
    "overhead": Kind(1.0, 0.14, 4, 110_000),
}
PRIMARIES = {"West": (0.0, 0.0), "East": (13.0, 1.0)}
"""Their places, in km."""
FEEDERS = {
    "A": Feeder("West", 55, 5, 12, 1962),
    "B": Feeder("West", 95, -2, 13, 1970),
    "C": Feeder("West", 20, -5, 11, 1994),
    "D": Feeder("West", 200, 3, 10, 1975, is_rural=True),
    "E": Feeder("East", 300, -5, 12, 1966),
    "F": Feeder("East", 255, 2, 11, 1990),
    "G": Feeder("East", 340, 7, 10, 1976),
    "H": Feeder("East", 150, -3, 9, 1981, is_rural=True),
}
TIES = [("A12", "E12"), ("B13", "F11"), ("C5", "A4"), ("G4", "E3")]
SPURS = {"B4": 3, "B9": 2, "C9": 2, "D3": 4, "D7": 3, "F5": 2, "G7": 3, "H2": 4, "H6": 3}
"""The number of substations on the spur from each of these."""
REMOTE = ("C6", "F6")
FIRST_YEAR, LAST_YEAR = 2005, 2024
ORIGIN = (15.2, 49.6)


class Grid:
    def __init__(self):
        self.rng, self.places = np.random.default_rng(0), dict(PRIMARIES)
        self.cables, self.customers = [], {}

    def build(self, start, end, bearing, feeder, device):
        """A new substation `end`, and the cable to it."""
        km = self.rng.uniform(0.8, 1.5) if feeder.is_rural else self.rng.uniform(0.35, 0.7)
        angle, (east, north) = math.radians(bearing + self.rng.normal(0, 12)), self.places[start]
        self.places[end] = east + km * math.sin(angle), north + km * math.cos(angle)
        self.customers[end] = int(self.rng.lognormal(3.5 if feeder.is_rural else 5.2, 0.6))
        year = int(feeder.year + self.rng.integers(4))
        if self.rng.random() < 0.12:  # a diversion
            year = int(self.rng.integers(year, FIRST_YEAR))
        kind = "overhead" if feeder.is_rural else "paper" if year < 1985 else "XLPE"
        self.lay(start, end, kind, year, device, "switch" if not feeder.is_rural else None)

    def lay(self, start, end, kind, year, from_device, to_device, open_at=None):
        metres = round(1150 * math.dist(self.places[start], self.places[end]), -1)
        name = f"K{101 + len(self.cables)}"
        self.cables.append([name, start, end, kind, metres, year, from_device, to_device, open_at])

    def substations(self):
        for name, (east, north) in self.places.items():
            customers = self.customers.get(name, 0)
            longitude = ORIGIN[0] + east / 111.2 / math.cos(math.radians(ORIGIN[1]))
            place = round(longitude, 5), round(ORIGIN[1] + north / 111.2, 5)
            mean_kw = round(customers * self.rng.uniform(0.5, 1.1))
            yield [name, "yes" if name in PRIMARIES else "no", customers, mean_kw, *place]

    def faults(self):
        for name, kind in KINDS.items():
            own = [cable for cable in self.cables if cable[3] == name]
            laid, km = np.array([(cable[5] + 0.5, cable[4] / 1000) for cable in own]).T
            law = kind.shape, kind.scale_years
            struck, moments = failures(self.rng, laid, np.inf, km, *law, FIRST_YEAR, LAST_YEAR + 1)
            for index, moment in zip(struck, moments, strict=True):
                yield [date_of(moment), own[index][0], round(self.rng.gamma(4, kind.repair_hours / 4), 1)]


def _grid():
    grid = Grid()
    for letter, feeder in FEEDERS.items():
        start = feeder.primary
        for place in range(1, feeder.substations + 1):
            device = "breaker" if place == 1 else "remote switch" if start in REMOTE else "switch"
            grid.build(start, f"{letter}{place}", feeder.bearing + place * feeder.turn, feeder, device)
            start = f"{letter}{place}"
    for root, size in SPURS.items():
        feeder, start = FEEDERS[root[0]], root
        for letter in "abcd"[:size]:
            device = "fuse" if feeder.is_rural and start == root else "switch"
            grid.build(start, root + letter, feeder.bearing + 80, feeder, device)
            start = root + letter
    for start, end in TIES:
        grid.lay(start, end, "XLPE", 1998, "switch", "switch", "to")
    return grid


def workbooks():
    """The rows of each sheet of each workbook."""
    grid = _grid()
    cables = [
        "Cable",
        "From",
        "To",
        "Type",
        "Length (m)",
        "Year laid",
        "From device",
        "To device",
        "Open end",
    ]
    substations = ["Substation", "Source", "Customers", "Mean load (kW)", "Longitude", "Latitude"]
    prices = [[name, kind.cost_per_km] for name, kind in KINDS.items()]
    return {
        "grid-register-synthetic": {
            "Cables": [["20 kV cable register (synthetic)"], [], cables, *grid.cables],
            "Substations": [["Substations (synthetic)"], [], substations, *grid.substations()],
            "Types": [["Cost of renewal (synthetic)"], [], ["Type", "Cost (EUR/km)"], *prices],
        },
        "grid-faults-synthetic": {
            "Faults": [
                [f"20 kV faults, {FIRST_YEAR} to {LAST_YEAR} (synthetic)"],
                [],
                ["Date", "Cable", "Repair time (h)"],
                *sorted(grid.faults()),
            ]
        },
    }


if __name__ == "__main__":
    for name, sheets in workbooks().items():
        file = Path(__file__).parents[1] / f"models/{name}.xlsx"
        with xlsxwriter.Workbook(file, {"default_date_format": "dd.mm.yyyy"}) as book:
            book.set_properties({"created": datetime.datetime(2025, 1, 1)})
            for title, rows in sheets.items():
                sheet = book.add_worksheet(title)
                sheet.set_column(0, 8, 15)
                for line, row in enumerate(rows):
                    sheet.write_row(line, 0, row, book.add_format({"bold": True}) if line < 3 else None)

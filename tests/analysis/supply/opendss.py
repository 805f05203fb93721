"""Seeded radial grids with fuses, as files for netrel and for OpenDSS."""

import csv
import random
from pathlib import Path
from typing import NamedTuple


class Line(NamedTuple):
    """Line number n feeds bus n, which has the `customers`. Bus 0 is the source."""

    parent: int
    length_km: float
    failures_per_km_year: float
    repair_hours: float
    fused: bool
    customers: int


def radial(seed, size):
    """One feeder, whose first line has the breaker. Each bus hangs on any earlier one."""
    rng = random.Random(seed)
    return [
        Line(
            parent=rng.randint(1, index) if index else 0,
            length_km=round(rng.uniform(0.1, 2), 3),
            failures_per_km_year=rng.choice([0.02, 0.05, 0.1]),
            repair_hours=rng.choice([0.5, 3, 8, 24]),
            fused=index > 0 and rng.random() < 0.3,
            customers=rng.randint(1, 200),
        )
        for index in range(size)
    ]


def write_tables(lines, folder):
    """The register and the table of nodes."""
    files = Path(folder, "cables.csv"), Path(folder, "nodes.csv")
    with files[0].open("w", newline="") as first, files[1].open("w", newline="") as second:
        cables, nodes = csv.writer(first), csv.writer(second)
        cables.writerow(
            ["name", "from", "to", "length_km", "failures_per_100km_year", "repair_hours", "from_device"]
        )
        nodes.writerows([["name", "customers"], ["b0", 0]])
        for bus, line in enumerate(lines, 1):
            device = "fuse" if line.fused else "breaker" if bus == 1 else ""
            rate = 100 * line.failures_per_km_year
            ends = f"b{line.parent}", f"b{bus}"
            cables.writerow([f"l{bus}", *ends, line.length_km, rate, line.repair_hours, device])
            nodes.writerow([f"b{bus}", line.customers])
    return files


def write_script(lines, folder):
    """The circuit in OpenDSS's language. Its loads are tiny, so that no fuse blows in the power flow."""
    script = ["clear", "new circuit.grid bus1=b0 basekv=20"]
    for bus, line in enumerate(lines, 1):
        script += [
            f"new line.l{bus} bus1=b{line.parent} bus2=b{bus} length={line.length_km} units=km c1=0 c0=0 "
            f"faultrate={line.failures_per_km_year} pctperm=100 repair={line.repair_hours}",
            f"new load.d{bus} bus1=b{bus} kv=20 kw=0.001 numcust={line.customers}",
        ]
        if line.fused:
            script.append(f"new fuse.f{bus} monitoredobj=line.l{bus} monitoredterm=1")
    script += ["new relay.head monitoredobj=line.l1 monitoredterm=1", "new energymeter.m element=line.l1"]
    file = Path(folder, "grid.dss")
    file.write_text("\n".join([*script, "set controlmode=off", "solve", "relcalc", ""]))
    return file


def opendss_indices(script):
    """SAIFI, and SAIDI in hours."""
    import opendssdirect as dss

    dss.Text.Command(f'redirect "{script}"')
    dss.Meters.First()
    return dss.Meters.SAIFI(), dss.Meters.SAIDI()

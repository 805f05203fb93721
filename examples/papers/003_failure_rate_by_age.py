"""Sikora and Goňo, "MV cables failure rate function analysis", 2007: tables 1 to 3.

The utilities' records are unpublished. The synthetic table has the failures that the power law of table 1
expects, rounded to whole ones, on an age histogram with the km-years that table 3 implies in each half. So
the power fit should come close to table 1.
"""

from pathlib import Path

from netrel import life

TABLE = Path(__file__).parents[2] / "models" / "fleet-by-age-synthetic.csv"


def show(name, published, found):
    print(f"{name:<48}{published:>10}{found:>10.4g}")


print(f"{'':<48}{'published':>10}{'netrel':>10}")
cable = life.fleet_by_age(TABLE, years=5, bin_years=1, fit="power", reference_rate=4.85).types["cable"]
show("Table 1, power fit: shape", 1.573, cable.fits["power"].shape)
show("Table 1, power fit: scale for 100 km (years)", 2.138, cable.fits["power"].scale_years)

# Table 2's line, from failures that follow it: 1.046 + 2·age/3.662² per 100 km and year.
ages = range(1, 47)
failures = [round(1000 * (1.046 + 2 * age / 3.662**2)) for age in ages]
exact = {"age_years": list(ages), "length_km": 100_000, "failures": failures}
line = life.fleet_by_age(exact, years=1, fit="linear").types["cable"].fits["linear"]
show("Table 2, linear fit: constant part", 1.046, line.a)
show("Table 2, linear fit: scale for 100 km (years)", 3.662, line.scale_years)

TABLE_3 = {"all ages": (507.9, 565.3), "younger half": (315.3, 413.7), "older half": (192.6, 151.6)}
for (part, (power, constant)), row in zip(TABLE_3.items(), cable.verification, strict=True):
    show(f"Table 3, {part}: power fit", power, row.predicted["power"])
    show(f"Table 3, {part}: rate of 4.85", constant, row.predicted["reference"])

implied, highest = 4.85 * 192.6 / 151.6, 1.573 / 2.138 * (46 / 2.138) ** 0.573
print(f"\nTable 3's power column cannot follow from table 1. It implies a mean rate of {implied:.2f} in the")
print(f"older half, and table 1's law reaches only {highest:.2f} at the greatest age, 46 years.")

"""The polyester specimens of Oltean and Cârlan, beside what netrel finds.

The paper is "Models for evaluating the durability of electroinsulating materials". Its authors chose the
failure times, so they are synthetic.
"""

from pathlib import Path

from netrel import life

models = Path(__file__).parents[2] / "models"
failures = models / "polyester-synthetic.csv"
w0 = life.test(failures, raw=True).tests[0].statistic
curves = {own["curve"]: own for own in life.thermal(failures, curve="arrhenius-celsius").least_squares}
lot = life.test(models / "polyester-lot-synthetic.csv").mean_life
two_lots = life.test(models / "polyester-two-lots-synthetic.csv").mean_life

rows = [("Hahn-Shapiro, equation 1", 0.0275, w0)]
for curve, coefficients, ratio in (
    ("arrhenius-celsius", {"A": -7.70362, "B": 922.166}, 0.987),
    ("montsinger", {"K": 225.94, "m": 11.2064}, 0.002),
    ("dakin", {"a": 16515763, "b": 0.16}, 0.991),
):
    fitted = curves[curve]
    rows += [
        (f"{curve}, {name}", value, fitted["coefficients"][name]) for name, value in coefficients.items()
    ]
    rows.append(("  correlation ratio", ratio, fitted["correlation_ratio"]))
rows.append(("mean life of the 42, equation 16", 829, lot))

print(f"{'':36}{'paper':>14}{'netrel':>14}")
for label, published, found in rows:
    print(f"{label:36}{published:14.8g}{found:14.6g}")
print("The paper rounds its sums early, which moves A and B. Its ratio of 0.002 is a misprint.")
print(f"The 21 survivors of lot A ran for only 152 hours, which makes the mean life {two_lots:.1f} hours.")
assert (round(w0, 6), round(lot, 1), round(two_lots, 1)) == (0.027473, 829, 686.2)

"""The 30 cable boxes of Cârlan, Oltean, Popovici, Demeni and Lezeu, beside what netrel finds.

The paper is "The evaluation of the endurance of cable boxes for 6kV cables in the city of Oradea".
"""

from pathlib import Path

from netrel import life

boxes = Path(__file__).parents[2] / "models" / "cable-boxes.csv"
result = life.test(boxes, raw=True, working=True)  # netrel warns, since raw times do not suit such a lot
w0, s, ratio = result.tests
print(result, end="\n\n")

print(f"{'':36}{'paper':>10}{'netrel':>10}")
for label, published, found in (
    ("Hahn-Shapiro, equation 3", 0.0216, w0.statistic),
    ("  lower critical value, table 2", 0.025, w0.lower_critical),
    ("  upper critical value, table 2", 0.184, w0.upper_critical),
    ("Finkelstein-Schafer, table 3", 1.42123, s.statistic),
    ("  critical value, table 4", 1.7, s.upper_critical),
    ("Hartley, equation 10", 5.7, ratio.statistic),
    ("  critical value, table 7", 550, ratio.upper_critical),
    ("mean life in years, equation 13", 26, result.mean_life),
):
    print(f"{label:36}{published:10g}{found:10.5g}")
print("Table 3 loses the absolute values in its last three rows. With them, that test rejects.")
print(f"On normalised spacings, life passes as exponential: {life.test(boxes).exponential}")
assert (round(w0.statistic, 6), round(s.statistic, 6), round(ratio.statistic, 6)) == (
    0.021581,
    1.770144,
    5.714286,
)

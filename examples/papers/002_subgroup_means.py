"""The quantiles and the example of Farhadzadeh, Farzaliyev and Muradaliyev, beside what netrel finds.

The paper is "Comparison parameters average and individual reliability equipment of electropower systems".
Its quantiles are simulated and netrel's are exact. `netrel life deviations --plot FILE` draws its figures.
"""

from netrel import life

table = life.deviations()
exact = {(own.size, own.probability): own.deviation for own in table.quantiles}
quantiles = {2: (0.293, 0.776), 4: (0.202, 0.557), 22: (0.083, 0.241), 150: (0.032, 0.093)}
rows = [
    (f"quantile {probability} for n = {size}", published, exact[size, probability])
    for size, pair in quantiles.items()
    for probability, published in zip((0.5, 0.95), pair, strict=True)
]
assert all(abs(published - found) < 0.006 for _, published, found in rows)
for published, factor in zip((1.42, 1.13, 0.95, 0.75), table.factors, strict=True):
    rows.append((f"factor A for alpha {factor.alpha}", published, factor.fitted))
    rows.append(("  by equation 7", published, factor.equation))

sample = [0.55, 0.688, 0.542, 0.995]
(example,) = life.compare(sample, uniform=(0, 1)).subgroups
(own_law,) = life.compare(sample, uniform=(0.5, 1)).subgroups
rows.append(("the example's mean", 0.694, example.mean))
rows.append(("  its deviation from 0.75", 0.075, 1 - own_law.mean / own_law.population_mean))

print(f"{'':32}{'paper':>8}{'netrel':>8}")
for label, published, found in rows:
    print(f"{label:32}{published:8g}{found:8.3f}")
print("The paper measures the example from 0.75, the mean of the sample's own law.")
print(f"Against the population's mean of 0.5, the two-sided p-value is {example.p_value:.4f}.")
assert round(example.p_value, 4) == 0.1868

"""The bridge and the station of Ciufudean, Filote and Larionescu, beside what netrel derives.

The paper is "New Digraph Models for Diagnosis of Electric Cables" (2009). Its results are formulas, so the
reliabilities here are synthetic.
"""

import sympy

import netrel
from netrel import Network, Station


def compare(label: str, published: sympy.Expr, derived: sympy.Expr) -> bool:
    same = sympy.expand(published - derived) == 0
    print(f"{label}: {'the same' if same else 'DIFFERENT'}\n  paper   {published}\n  netrel  {derived}")
    return same


print("The bridge")
bridge = Network("IN", "OUT")
for name, start, end in (
    ("A", "IN", "X"),
    ("B", "X", "OUT"),
    ("C", "IN", "Y"),
    ("D", "Y", "OUT"),
    ("E", "X", "Y"),
):
    bridge.add_cable(name, start, end)
sums = netrel.signed_sums(bridge)
A, B, C, D, E = sympy.symbols("A B C D E")
one_loop = A * B * C * D + A * B * C * E + A * B * D * E + A * C * D * E + B * C * D * E
agreed = [
    compare("S0, equation 15", A * B + C * D + A * E * D + C * E * B, sums[0]),
    compare("S1, equation 16", one_loop, sums[1]),
    compare("S2, equation 17", 2 * A * B * C * D * E, sums[2]),
]

print("\nThe station, equations 24 to 31")
groups = {"c1": 0.9, "c2": 0.9, "c3": 0.9}
station = Station(groups, 0.999, groups)
print(netrel.formula(station, "sums"))

print("\nEnd X")
result = netrel.signed_sums(station, matrices=True)
end_x = result.subsystems["X"]
c1, c2, c3 = sympy.symbols("X.c1 X.c2 X.c3")
s0, s1 = c1 + c2 + c3, c1 * c2 + c1 * c3 + c2 * c3
s2, s3 = sympy.expand(c1 * c2 * c3 * s0), (c1 * c2 * c3) ** 2
pairs = ((0, 1, 1), (1, 0, 1), (1, 1, 0))
agreed += [compare("S0, equation 25", s0, end_x[0]), compare("S1, equation 27", s1, end_x[1])]
for matrix, equation in zip(result.matrices[:2], (26, 28), strict=True):
    print(f"{matrix.name}, equation {equation}\n  paper   {pairs}\n  netrel  {matrix.entries}")
    agreed.append(matrix.entries == pairs)
compare("S2, equation 29", s2, end_x[2])
compare("S3, equation 30", s3, sum(end_x[3:]))

as_printed = (s0 - s1 + s2 - s3).subs({c1: 0.9, c2: 0.9, c3: 0.9})
print(f"F_X with each group at 0.9\n  paper   {as_printed:.4f}\n  netrel  {end_x.reliability:.4f}")
print("Equations 29 and 30 count a cable twice in one product, which takes F_X above 1.")
assert all(agreed)

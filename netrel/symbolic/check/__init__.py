"""Check a user's own formula against a network.

`parsing` reads text or a SymPy expression into a *program*, a flat list of sums, products and powers, and
runs nothing in it. `check_formula` expands that and compares it with the network's polynomial.
"""

"""A network's reliability in symbols, where a component's name stands for its reliability.

`paths` lists the minimal path sets, `sums` builds the signed sums, `formula` writes the reliability in
several forms, `export` turns those into documents and code, and `check` tests a user's own formula. A
*term* is a product of components. Polynomials are plain dictionaries of terms (`terms`), so SymPy loads
only when a caller asks for an expression.
"""

"""The exact search: decide a core's links one by one, and merge the histories that lead to equal states.

If a step's signal has the chances p and q, a state t of the next level has the mass

    m(t) = p · Σ m(s) over the s whose working branch is t  +  q · Σ m(s) over those whose failed branch is.

The mass that ends in ALWAYS is the reliability, and that which ends in NEVER the unreliability.

`plan` turns an order into steps. `python_search` and `compiled_search` both take them, and offer `stream`
for one answer and `build` for a diagram. `state` defines a state in plain Python, and is the place to start
reading. The kernel in `level` uses `packed_state`, which is the same in machine words, or the faster
`partition` and `wide_partition` where all links are two-way. `risk_columns` keeps shared risks out of the
states. A stream may drop states, by the rules of `dropping`; `heaviest` picks those that stay.
`array_search` is the search for two-way links in NumPy, which needs no compiling.

References
----------
Hardy, Lucet and Limnios, "K-terminal network reliability measures with binary decision diagrams".
"""

"""Estimate an unreliability that is beyond the exact search, however small it is.

`estimate.sample` is the entry point: it tunes the simulation, runs it in batches and gives the interval.
`rare_events` is the simulation, by multilevel splitting. A *history* is one course of repairs, from
everything failed. A *root* is a history that is independent of the others, and a *clone* continues one that
is still down. A *part* is a signal that the simulation draws, and *effort* is counted in arcs visited.
"""

"""Reliability over time, with no repair.

`curve` is the entry point. A `timeline.Timeline` evaluates the network at any times, and `quadrature`
integrates over them, for the mean time to failure and for the share of each failure mode. Past the exact
method, `bounded` chooses the time for which to build a diagram, and says how far its figures hold.
"""

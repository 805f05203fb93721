"""Plots of results, drawn with Matplotlib.

A result names its plot in `Result._plot`. That is a module here, whose `paint(result, figure)` draws on an
empty figure. So a new plot is one module and that one attribute. `plot.py` holds `netrel.plot`,
`plotting.py` the look and the saving that all plots share, and `axes.py` help with logarithmic axes.
"""

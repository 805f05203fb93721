"""Diagrams of a network, of a station, and of the subgraphs behind the signed sums. `draw.py` is the entry.

A *figure* (`figure.py`) turns each node and cable into a *mark*: its lines of text and its *look*, which is a
set of Graphviz attributes (`style.py`). A *shading* (`shading.py`) colours the marks by a result. A *layout*
gives each node a point (`placing.py`) and each cable a curve and a place for its label (`routing.py`). All is
then painted on a *canvas* (`canvas.py`), which writes DOT with every position fixed, for Graphviz to render.

Points and sizes are complex numbers, x + iy, in typographic points, with y upwards.
"""

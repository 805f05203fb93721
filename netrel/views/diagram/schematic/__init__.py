"""Drawings of networks that have no coordinates, as engineers make them, and their division into sheets.

`choosing.py` picks the form. Both forms draw a *forest* (`forest.py`) that grows from the sources. A cable
that the forest leaves over is a *tie*, which has a *port*, a loose end, at each of its nodes. A station is
drawn in *ranks* to both sides of its command point (`ranks.py`), and a grid as *feeders* from each busbar
(`feeders.py`). Both use one *pen* (`pen.py`). `paging.py` fits any canvas to a page, and `cutting.py` cuts
one that is too large into *tiles*, one for each sheet.
"""

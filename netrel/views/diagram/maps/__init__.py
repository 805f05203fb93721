"""Maps of a network whose nodes have coordinates. `atlas.py` is the entry.

The *ground* (`ground.py`) is where the nodes and the cables' routes lie on a flat plane. The *features*
(`features.py`) say how each looks and what it is called. A *view* (`view.py`) paints a rectangle of the
ground as SVG, with as many labels as have room (`labels.py`), above its key (`key.py`). An *atlas* is the
view of the whole, which is its *overview*, and the closer views that are its *sheets* (`tiles.py`).
`geojson.py` exports the network.

Points and sizes are complex numbers, x + iy. Here y runs downwards, as in SVG.
"""

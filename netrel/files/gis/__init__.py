"""Networks that are kept as lines on a map: GeoJSON, GeoPackage and Shapefile.

A file holds *layers* of *features*, each with attributes and a *shape*. Lines are cables, and points are
nodes. `geojson` and `datasets` read the layers, and `coordinates` puts them on one *surface*, which is the
Earth or a flat plan. `joining` finds the nodes where lines meet, and `gaps` tells where they nearly do.
`reading` then hands the attributes to the code that reads any register.
"""
